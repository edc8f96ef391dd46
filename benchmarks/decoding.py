"""Processor time to decode 30-token news sentences, and what the skeleton steps add to it."""

import argparse
from collections import defaultdict
from pathlib import Path
from statistics import mean
from time import process_time

from benchmarks.translation import FIRST, GAPPY, HIERO, read_set
from fstsimp.text import cache_dir
from fstsimp.translate import Model
from fstsimp.translate.pipeline import Pipeline


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("name", choices=["news.en-de", "news.en-fr"])
    parser.add_argument("--work", type=Path, default=cache_dir() / "translation")
    options = parser.parse_args()
    pipeline = Pipeline(Model.load(options.work / f"{options.name}.tuned.far"))
    sentences, _ = read_set(options.name, "test", pipeline.model, 1000)
    steps = {  # each finds the work of the steps before it done
        "full sentence": lambda sentence: pipeline.run(HIERO, sentence),
        "skeleton": pipeline.skeleton_lattice,
        "its 1000 best": lambda sentence: pipeline.skeleton_nbest(GAPPY, sentence),
        "gappy composition": lambda sentence: pipeline.run(GAPPY, sentence),
        "skeleton-first": lambda sentence: pipeline.run(FIRST, sentence),
    }
    seconds = defaultdict(list)
    for sentence in sentences:
        if len(sentence.source) == 30 and sentence.skeleton.gaps:
            for name, step in steps.items():
                start = process_time()
                step(sentence)
                seconds[name].append(process_time() - start)
            sentence.steps = {}
    full = seconds["full sentence"][1:]  # the first sentence loads the kernels
    print(f"{len(full)} sentences\n| Step | Mean | Slowest | Of the full decode |")
    for name, (_, *times) in seconds.items():
        print(
            f"| {name} | {mean(times):.3f} s | {max(times):.2f} s | {sum(times) / sum(full):.0%} |"
        )


if __name__ == "__main__":
    main()
