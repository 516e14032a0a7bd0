#!/usr/bin/env python3
"""Runs each example on an input and on ten times that input, and prints how time and memory grow.

Usage: growth.py [FOLDER], where FOLDER holds the built examples (target/release/examples).
"""

import os
import pathlib
import statistics
import subprocess
import sys
import tempfile

ROOT = pathlib.Path(__file__).resolve().parent.parent
SMALL = 1_000_000
ROUNDS = 5


def sample(path):
    return (ROOT / "examples" / path).read_bytes()


def repeated(unit, before=b"", after=b""):
    return lambda size: before + unit * (size // len(unit)) + after


def after_first(path, marker):
    """Keeps what precedes the marker once, and repeats the rest."""
    head, marker, rest = sample(path).partition(marker)
    return repeated(marker + rest, head)


PCAP = sample("tcp/samples/loopback.pcap")
INPUTS = {
    "anbncn": lambda size: b"".join(letter * (size // 3) for letter in (b"a", b"b", b"c")),
    "c": repeated(sample("c/samples/orchard.c")),
    "calc": repeated(b"x = 2\ny = (let z = x in z ^ 2) - x * 3\n"),
    "compose": repeated(sample("compose/samples/greetings.txt")),
    "examply": after_first("examply/samples/orchard.examply", b"class"),
    "fixity": after_first("fixity/samples/vectors.fix", b"u <+> v"),
    "json": repeated(sample("json/samples/orchard.json") + b",", b"[", b"0]"),
    "python": repeated(sample("python/samples/orchard.py")),
    "tcp": repeated(PCAP[24:], PCAP[:24]),
    "tokens": repeated(sample("tokens/samples/primes.tok")),
    "xml": repeated(b'<tree kind="apple" age="3">ripe &amp; <b>red</b></tree>\n', b"<all>", b"</all>"),
}


def cost(program, path):
    """The processor time in seconds, and the peak memory, of one run."""
    process = subprocess.Popen([program, "--check", path], stdout=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)
    if status != 0:
        sys.exit(f"{program} refuses its input")
    return usage.ru_utime + usage.ru_stime, usage.ru_maxrss


def write(path, name, size):
    # In a child, since the peak memory of a process starts at that of its parent.
    if os.fork() == 0:
        path.write_bytes(INPUTS[name](size))
        os._exit(0)
    os.wait()


def main():
    folder = pathlib.Path(sys.argv[1]) if len(sys.argv) > 1 else ROOT / "target/release/examples"
    print("| 10 MB against 1 MB | Time | Peak memory |\n|---|---|---|")
    with tempfile.TemporaryDirectory() as scratch:
        small, large = (pathlib.Path(scratch, name) for name in ("small", "large"))
        for name in INPUTS:
            write(small, name, SMALL)
            write(large, name, 10 * SMALL)
            rounds = [(cost(folder / name, small), cost(folder / name, large)) for _ in range(ROUNDS)]
            time, memory = (statistics.median(b[i] / a[i] for a, b in rounds) for i in (0, 1))
            print(f"| `{name}` | {time:.1f} | {memory:.1f} |", flush=True)


main()
