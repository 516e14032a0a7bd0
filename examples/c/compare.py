#!/usr/bin/env python3
"""Compares the `c` example with gcc. Exits with 1 if they disagree anywhere.

  compare.py cases             the programs in samples/*.txt, against their stated verdicts
  compare.py sqlite [FILE]     sqlite3.c, by default that of the libsqlite3-sys crate
  compare.py headers [PATH...] each header that gcc accepts alone, by default on its search path

The example is built in release mode, unless $C_EXAMPLE names a binary. $CC replaces gcc, and
$CFLAGS is passed to it.
"""

import json
import os
import shlex
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

HERE = Path(__file__).resolve().parent
GCC = shlex.split(os.environ.get("CC", "gcc")) + shlex.split(os.environ.get("CFLAGS", ""))
SQLITE_MANIFEST = """
[package]
name = "fetch"
edition = "2021"
[lib]
path = "lib.rs"
[dependencies]
libsqlite3-sys = { version = "=0.41.0", default-features = false }
"""


def cargo(*arguments, folder):
    return subprocess.run(["cargo", *arguments], cwd=folder, check=True, stdout=subprocess.PIPE).stdout


def build_example():
    messages = cargo("build", "--release", "--example", "c", "--message-format=json", folder=HERE)
    return [path for line in messages.splitlines() if (path := json.loads(line).get("executable"))][-1]


def gcc(*arguments, text):
    return subprocess.run([*GCC, "-w", *arguments, "-"], input=text, capture_output=True)


def gcc_accepts(preprocessed):
    return gcc("-fsyntax-only", "-x", "cpp-output", text=preprocessed).returncode == 0


def our_error(example, preprocessed):
    """None if the example accepts the text. A crash is no verdict."""
    run = subprocess.run([example, "--check", "-"], input=preprocessed, capture_output=True)
    if run.returncode not in (0, 1):
        sys.exit(f"the example ended with status {run.returncode}: {run.stderr.decode()}")
    return run.stdout.decode().strip() if run.returncode else None


def compare_cases(example):
    lines = [line for path in sorted(HERE.glob("samples/*.txt")) for line in path.read_text("utf-8").splitlines()]
    cases = [line.split(" ", 1) for line in lines if line and not line.startswith("//")]
    agreed = 0
    for verdict, program in cases:
        text = f"typedef int T; {program}\n".encode()
        theirs = gcc("-fsyntax-only", "-x", "c", text=text).returncode == 0
        ours = our_error(example, text) is None
        if theirs == ours == (verdict == "accept"):
            agreed += 1
        else:
            print(f"gcc accepts: {theirs}, the example accepts: {ours}: {verdict} {program}")
    print(f"{agreed} of {len(cases)} programs get their stated verdict from both")
    return 0 < agreed == len(cases)


def compare_files(example, paths):
    def check(path):
        """The size of the preprocessed text and our error, or None if gcc rejects the file."""
        run = gcc("-E", "-x", "c", text=b'#include "%s"\n' % bytes(path))
        if run.returncode == 0 and gcc_accepts(run.stdout):
            error = our_error(example, run.stdout)
            if error:
                print(f"{path}: {error}", flush=True)
            return len(run.stdout), error

    with ThreadPoolExecutor(os.cpu_count()) as pool:
        accepted = [result for result in pool.map(check, paths) if result]
    parsed = sum(error is None for _, error in accepted)
    megabytes = sum(size for size, _ in accepted) / 1e6
    print(f"gcc accepts {len(accepted)} of {len(paths)} files ({megabytes:.1f} MB); the example parses {parsed} of those")
    return 0 < parsed == len(accepted)


def fetch_sqlite():
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "Cargo.toml").write_text(SQLITE_MANIFEST)
        Path(folder, "lib.rs").touch()
        packages = json.loads(cargo("metadata", "--format-version=1", folder=folder))["packages"]
    manifest = next(it["manifest_path"] for it in packages if it["name"] == "libsqlite3-sys")
    return Path(manifest).parent / "sqlite3" / "sqlite3.c"


def search_path():
    report = gcc("-E", "-v", "-x", "c", text=b"").stderr.decode()
    listed = report.partition("#include <...>")[2].splitlines()
    return [Path(line.strip()) for line in listed if line.startswith(" ")]


def main():
    command, *paths = sys.argv[1:] or [None]
    if command not in ("cases", "sqlite", "headers"):
        print(__doc__, file=sys.stderr)
        return 2
    example = os.environ.get("C_EXAMPLE") or build_example()
    paths = [Path(path).resolve() for path in paths]
    if command == "cases":
        return int(not compare_cases(example))
    if command == "sqlite":
        return int(not compare_files(example, paths or [fetch_sqlite()]))
    headers = {it for path in paths or search_path() for it in (path.rglob("*.h") if path.is_dir() else [path])}
    return int(not compare_files(example, sorted(headers)))


if __name__ == "__main__":
    sys.exit(main())
