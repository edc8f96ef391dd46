"""Time and memory of `make model` with an empty cache, and whether it gives the bundled bytes.

python -m benchmarks.training [--keep FAR]
"""

import argparse
import os
import resource
import subprocess
import sys
import tempfile
import time
from contextlib import suppress
from pathlib import Path

from fstsimp.bundle import bundled


def megabytes(pid):
    """The memory of a process and all below it, with shared pages counted once."""
    with suppress(OSError, StopIteration):
        lines = Path(f"/proc/{pid}/smaps_rollup").read_text().splitlines()
        own = next(int(line.split()[1]) for line in lines if line.startswith("Pss:")) / 1024
        children = Path(f"/proc/{pid}/task/{pid}/children").read_text().split()
        return own + sum(map(megabytes, children))
    return 0.0


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--keep", help="where to leave the model")
    keep = parser.parse_args().keep
    with tempfile.TemporaryDirectory() as folder:
        model = Path(keep or Path(folder, "english.far"))
        command = ["make", "model", f"MODEL={model}", f"FSTSIMP={sys.executable} -m fstsimp"]
        start, peak = time.monotonic(), 0.0
        process = subprocess.Popen(command, env={**os.environ, "FSTSIMP_CACHE": folder})
        while process.poll() is None:
            peak = max(peak, megabytes(process.pid))
            time.sleep(2)
        if process.returncode:
            sys.exit(process.returncode)
        usage = resource.getrusage(resource.RUSAGE_CHILDREN)
        print(f"{(time.monotonic() - start) / 60:.1f} minutes", end=", ")
        print(f"{(usage.ru_utime + usage.ru_stime) / 60:.1f} of CPU, peak {peak / 1024:.1f} GB")
        same = model.read_bytes() == bundled("english.far").read_bytes()
        print(f"{model.stat().st_size / 1e6:.1f} MB, {'the' if same else 'NOT the'} bundled bytes")


if __name__ == "__main__":
    main()
