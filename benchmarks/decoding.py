"""Processor time to translate 30-token news sentences, and what the skeleton strategies add to it.

It needs the tuned model that ``benchmarks.translation`` leaves in its work folder.
"""

import argparse
import gc
from pathlib import Path
from statistics import mean
from time import process_time

from benchmarks.translation import FIRST, GAPPY, HIERO, read_set, tuned_hiero
from fstsimp.text import cache_dir
from fstsimp.translate import Translator


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("name", choices=["news.en-de", "news.en-fr"])
    parser.add_argument("--work", type=Path, default=cache_dir() / "translation")
    options = parser.parse_args()
    model = tuned_hiero(options.name, options.work)
    sentences, _ = read_set(options.name, "test", model, 1000, tokens=range(30, 31))
    skeletons = [sentence.skeleton for sentence in sentences if sentence.skeleton.gaps]
    # Each has its own translator, so that none finds its rules looked up by another.
    ways = {
        "Plain decode": Translator(model, HIERO).translate,
        "Gappy": Translator(model, GAPPY).translate,
        "Plain decode, keeping the lattice": Translator(model, HIERO).lattice,
        "Gappy, keeping the lattice": Translator(model, GAPPY).lattice,
        "Skeleton-first": Translator(model, FIRST).translate,
    }
    gc.disable()  # as timeit does: a long pause would fall on one row by chance
    seconds = {name: [] for name in ways}
    for number, skeleton in enumerate(skeletons):
        names = list(ways)
        for name in names[::-1] if number % 2 else names:  # the model has caches too
            start = process_time()
            ways[name](skeleton)
            seconds[name].append(process_time() - start)
    plain = seconds["Plain decode"][1:]  # the first sentence loads the kernels
    print(f"{len(plain)} sentences\n| Strategy | Mean | Slowest | Against the plain decode |")
    for name, (_, *times) in seconds.items():
        print(
            f"| {name} | {mean(times):.3f} s | {max(times):.2f} s | {sum(times) / sum(plain):.2f} |"
        )


if __name__ == "__main__":
    main()
