"""How many sentences the default simplifier splits, and a sample of the splits to read.

python -m benchmarks.splits [--part dev] [--model FAR] [--show]

The test part is ASSET's test set and the odd lines of the raw files. The dev part is ASSET's
development set and the even lines.
"""

import argparse

from benchmarks import DATA
from benchmarks.asset import read_asset
from fstsimp import Simplifier
from fstsimp.text import read_lines, sentence_spans

LONG = 30  # words


def long_sentences(part):
    """Each raw file's name, and its sentences of more than ``LONG`` words."""
    for path in sorted((DATA / "raw").glob("*.txt")):
        lines = read_lines(path)[part == "dev" :: 2]
        yield path.stem, [line for line in lines if len(line.split()) > LONG]


def splits(simplifier, sources):
    """The results that a rule has cut into more sentences than their source has."""
    cutting = {rule.name for rule in simplifier.rules if rule.splits}
    for [best] in simplifier.stream(sources):
        used = {name for edit in best.edits for name in edit.rule.split(" + ")}
        more = len(list(sentence_spans(best.text))) > len(list(sentence_spans(best.source)))
        if more or used & cutting:
            yield best


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--part", choices=("dev", "test"), default="test")
    parser.add_argument("--model")
    parser.add_argument("--show", action="store_true", help="print each split, to judge it")
    arguments = parser.parse_args()
    simplifier = Simplifier.load(arguments.model)
    raw = dict(long_sentences(arguments.part))
    sets = {"ASSET": read_asset(arguments.part)[0], **raw}
    counts = {}
    for name, sources in sets.items():
        found = list(splits(simplifier, sources))
        counts[name] = len(found), len(sources)
        for result in found if arguments.show else ():
            print(f"{name}\t{result.source}\t{result.text}")
    counts[f"all raw, over {LONG} words"] = tuple(map(sum, zip(*map(counts.get, raw), strict=True)))
    for name, (split, total) in counts.items():
        print(f"{name:28}{split:5} of {total:5}{split / total:7.1%}")


if __name__ == "__main__":
    main()
