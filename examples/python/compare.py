#!/usr/bin/env python3
"""Compares the `python` example with the CPython 3.11 that runs this script. See README.md."""

import argparse
import ast
import collections
import gc
import io
import pathlib
import random
import subprocess
import sys
import sysconfig
import tempfile
import tokenize
import warnings

NOT_NODES = (ast.expr_context, ast.boolop, ast.operator, ast.unaryop, ast.cmpop)
BATCH = 200


def kind(name):
    """One spelling for `match_case` and `MatchCase`."""
    return name.replace("_", "").lower()


def by_cpython(source):
    """The count of each kind of node, or None if the source is refused."""
    try:
        tree = ast.parse(source)
    except (SyntaxError, ValueError):
        return None
    nodes = (node for node in ast.walk(tree) if not isinstance(node, NOT_NODES))
    return collections.Counter(kind(type(node).__name__) for node in nodes)


def by_example(program, sources):
    """For each source, the count of each kind of node, or the error's text."""
    with tempfile.TemporaryDirectory() as folder:
        names = [str(index) for index in range(len(sources))]
        for name, source in zip(names, sources):
            pathlib.Path(folder, name).write_bytes(source)
        run = subprocess.run([program, "--count", *names], cwd=folder, stdout=subprocess.PIPE)
    if run.returncode not in (0, 1):
        sys.exit(f"{program} ended with status {run.returncode}")
    results = collections.defaultdict(collections.Counter)
    for line in run.stdout.decode().split("\n")[:-1]:
        if line.startswith("error "):
            name, message = line.removeprefix("error ").split(":", 1)
            results[name] = message
        else:
            name, node, count = line.split("\t")
            results[name][kind(node)] = int(count)
    return [results[name] for name in names]


def difference(theirs, ours):
    if isinstance(ours, str):
        return None if theirs is None else f"only CPython accepts it: {ours}"
    if theirs is None:
        return "only CPython refuses it"
    return None if ours == theirs else f"too many {dict(ours - theirs)}, too few {dict(theirs - ours)}"


def compare(program, cases):
    """Takes pairs of a label and a source, prints each disagreement, and returns their number."""
    total = accepted = nodes = wrong = 0
    while batch := [case for _, case in zip(range(BATCH), cases)]:
        results = by_example(program, [source for _, source in batch])
        for (label, source), ours in zip(batch, results):
            theirs = by_cpython(source)
            total += 1
            if theirs is not None:
                accepted += 1
                nodes += theirs.total()
            if fault := difference(theirs, ours):
                wrong += 1
                print(f"{label}: {fault}", flush=True)
    if not total:
        sys.exit("nothing to compare")
    print(f"{total - wrong} of {total} agree; CPython accepts {accepted}, with {nodes} nodes")
    return wrong


def whole_files(paths, _):
    return ((path, path.read_bytes()) for path in paths)


def with_a_token_deleted(paths, options):
    """Indents and line breaks are tokens too. What has no text, such as a dedent, is left out."""
    generator = random.Random(options.seed)
    for path in paths:
        source = path.read_bytes()
        if by_cpython(source) is None:
            continue
        encoding, _ = tokenize.detect_encoding(io.BytesIO(source).readline)
        lines = io.StringIO(source.decode(encoding), newline=None).readlines()
        tokens = [
            token
            for token in tokenize.generate_tokens(iter(lines).__next__)
            if token.string and token.type not in (tokenize.COMMENT, tokenize.NL)
        ]
        for token in generator.sample(tokens, min(options.each, len(tokens))):
            (first, start), (last, end) = token.start, token.end
            kept = [*lines[: first - 1], lines[first - 1][:start], lines[last - 1][end:], *lines[last:]]
            label = f"{path}:{first}:{start + 1} without {token.string[:20]!r}"
            yield label, "".join(kept).encode(encoding)


def snippets(paths, _):
    """Each string in the files, and each example in a doctest, as if it were a program."""
    seen = set()
    for path in paths:
        source = path.read_bytes()
        if by_cpython(source) is None:
            continue
        for node in ast.walk(ast.parse(source)):
            if isinstance(node, ast.Constant) and isinstance(node.value, (str, bytes)):
                for snippet in programs_in(node.value):
                    if snippet not in seen:
                        seen.add(snippet)
                        yield f"{path}:{node.lineno} {snippet[:80]!r}", snippet


def programs_in(value):
    if isinstance(value, bytes):
        return [value]
    programs = [value]
    for line in value.split("\n"):
        prompt, code = line.lstrip()[:4], line.lstrip()[4:]
        if prompt == ">>> ":
            programs.append(code)
        elif prompt == "... " and len(programs) > 1:
            programs[-1] += "\n" + code
    return [program.encode(errors="replace") for program in programs]


def samples(*_):
    """The short programs that the example's tests run."""
    for path in sorted(pathlib.Path(__file__).parent.glob("samples/*.txt")):
        for line in path.read_text(encoding="utf-8").splitlines():
            yield f"{path.name} {line}", line.translate(str.maketrans("⏎→␌", "\n\t\f")).encode()


def main():
    modes = {"files": whole_files, "deletions": with_a_token_deleted, "snippets": snippets, "samples": samples}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("mode", choices=modes)
    parser.add_argument("paths", nargs="*", type=pathlib.Path, help="default: the standard library")
    parser.add_argument("--program", type=pathlib.Path, default="target/release/examples/python")
    parser.add_argument("--each", type=int, default=3, help="deletions for each file")
    parser.add_argument("--largest", type=int, default=sys.maxsize, help="leave out files of more bytes")
    parser.add_argument("--seed", type=int, default=1)
    options = parser.parse_args()
    if sys.version_info[:2] != (3, 11):
        parser.error("this needs Python 3.11")
    if not options.program.is_file():
        parser.error(f"no {options.program}; run `cargo build --release --example python`")
    warnings.simplefilter("ignore")
    gc.set_threshold(1_000_000)

    paths = []
    for root in options.paths or [pathlib.Path(sysconfig.get_path("stdlib"))]:
        found = sorted(root.rglob("*.py")) if root.is_dir() else [root]
        paths += (path for path in found if "site-packages" not in path.relative_to(root).parts)
    paths = [path for path in paths if path.stat().st_size <= options.largest]
    cases = modes[options.mode](paths, options)
    sys.exit(1 if compare(options.program.resolve(), cases) else 0)


if __name__ == "__main__":
    main()
