"""The command line by the clock: start-up, two jobs against one, and memory over a long stream.

Run it on an idle machine.
"""

import argparse
import os
import subprocess
import sys
import time
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory

from benchmarks import DATA
from fstsimp.text import read_lines

COMMAND = [sys.executable, "-m", "fstsimp"]
ONE_IN = 10  # lines of the long stream that hold words; the rest are blank


def run(*arguments: object) -> tuple[float, float, bytes]:
    """Seconds to the first line and to the end, and the output."""
    start = time.perf_counter()
    with subprocess.Popen([*COMMAND, *map(str, arguments)], stdout=subprocess.PIPE) as process:
        output = process.stdout.readline()
        first = time.perf_counter() - start
        output += process.stdout.read()
    return first, time.perf_counter() - start, output


def start_and_jobs(folder: Path) -> None:
    lines = read_lines(DATA / "simplify" / "asset.dev.src")
    lines += read_lines(DATA / "compress" / "news.dev.src")[:500]
    (folder / "text").write_text("\n".join(lines) + "\n")
    print(f"--help: {median(run('--help')[1] for _ in range(5)):.2f} s")
    sentence = "The lamp, which was purchased in 1920, is located on a narrow island."
    print(f"One sentence: {median(run('simplify', '--text', sentence)[0] for _ in range(3)):.2f} s")
    one, two = (run("simplify", "--lines", folder / "text", "--jobs", jobs) for jobs in (1, 2))
    print(f"First of {len(lines):,} results: {one[0]:.2f} s")
    print(f"One job {one[1]:.1f} s, two {two[1]:.1f} s: {one[1] / two[1]:.2f} times as fast")
    print(f"Identical output: {one[2] == two[2]}")


def stream(folder: Path, size: int) -> None:
    """Every sentence has a word that is new, as names and numbers are in real text."""
    with (folder / "long").open("w") as file:
        for line in range(size):
            file.write("\n" if line % ONE_IN else f"They purchased model X{line}.\n")
    command = [*COMMAND, "simplify", "--lines", str(folder / "long")]
    with subprocess.Popen(command, stdout=subprocess.PIPE) as process:
        for done, _ in enumerate(process.stdout, 1):
            if done % (size // 10) == size // 20:
                pages = int(Path(f"/proc/{process.pid}/statm").read_text().split()[1])
                print(f"{done:>9,} lines: {pages * os.sysconf('SC_PAGESIZE') / 1e6:.0f} MB")
    print(f"{done:,} lines out, of {size:,}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--stream", type=int, metavar="LINES", help="measure memory instead")
    lines = parser.parse_args().stream
    with TemporaryDirectory() as folder:
        stream(Path(folder), lines) if lines else start_and_jobs(Path(folder))


if __name__ == "__main__":
    main()
