"""Time, memory and size of training a translation model, and the time to load it.

python -m benchmarks.translation_training [news.en-fr|news.en-de|multi30k.en-de] [--keep FAR]
"""

import argparse
import resource
import tempfile
import time
from pathlib import Path

from benchmarks import DATA
from fstsimp.progress import showing
from fstsimp.text import read_pairs
from fstsimp.translate.model import Model
from fstsimp.translate.training import train


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    corpora = ["news.en-fr", "news.en-de", "multi30k.en-de"]
    parser.add_argument("corpus", nargs="?", default=corpora[0], choices=corpora)
    parser.add_argument("--keep", help="where to leave the model")
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder, showing():
        path = Path(arguments.keep or Path(folder, "model.far"))
        wall, cpu = time.monotonic(), time.process_time()
        pairs = read_pairs(DATA / "translate" / f"{arguments.corpus}.train.tsv.gz")
        train(pairs, *arguments.corpus.split(".")[1].split("-")).save(path)
        wall, cpu = time.monotonic() - wall, time.process_time() - cpu
        peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 2**20
        print(f"{len(pairs):,} pairs: {cpu:.0f} s of CPU, {wall:.0f} s in all, peak {peak:.1f} GB")
        start = time.process_time()
        model = Model.load(path)
        loading = time.process_time() - start
        print(f"{len(model.grammar):,} rules, {path.stat().st_size / 1e6:.0f} MB", end=", ")
        print(f"loaded in {loading:.1f} s of CPU ({loading / cpu:.1%} of training)")


if __name__ == "__main__":
    main()
