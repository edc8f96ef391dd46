"""Draw sentences that no rule was developed on, and print what each mode makes of them.

python -m benchmarks.judging ROUND [--model FAR]   100 sentences; no two rounds share one
python -m benchmarks.judging dissim                ASSET test, faithful mode beside DisSim
"""

import argparse
import random
import re

from benchmarks import DATA
from benchmarks.asset import read_asset
from fstsimp import Simplifier
from fstsimp.simplify.spacing import detokenise
from fstsimp.syntax.words import unescape
from fstsimp.text import read_lines, read_pairs, read_text, sentence_spans


def letters(text):
    return re.sub(r"-[lr]rb-|\W", "", text.lower())


def wikipedia():
    for line in read_lines(DATA / "simplify" / "wiki.test.src"):
        words = [unescape(word).replace("``", '"').replace("''", '"') for word in line.split()]
        yield detokenise(words)


def news():
    for path in sorted((DATA / "align" / "onestop" / "advanced").iterdir()):
        for line in read_text(path).splitlines():
            yield from (line[start:end] for start, end in sentence_spans(line))


def draw(number):
    """50 from each source: whole single sentences of 10 to 50 words that no training pair has."""
    pairs = read_pairs(sorted((DATA / "simplify").glob("*.train.tsv.gz")))
    trained = {letters(text) for pair in pairs for text in pair}
    for source in wikipedia, news:
        pool = [
            text
            for text in dict.fromkeys(source())
            if 10 <= len(text.split()) <= 50
            and re.fullmatch(r"[\"“]?[A-Z].*[.!?][\"”]?", text)
            and len(sentence_spans(text)) == 1
            and letters(text) not in trained
        ]
        random.Random(0).shuffle(pool)
        yield from pool[50 * (number - 1) : 50 * number]


def show_round(simplifier, number):
    sources = list(draw(number))
    changed = {"faithful": 0, "balanced": 0}
    for index, source in enumerate(sources, 1):
        print(f"{index}. SOURCE:   {source}")
        for mode in changed:
            text = simplifier.simplify(source, mode=mode)
            changed[mode] += text != source
            print(f"    {mode.upper()}: {'(unchanged)' if text == source else text}")
    print(f"\nchanged, of {len(sources)}: {changed}")


def show_dissim(simplifier):
    """The two systems in random order, for 100 sentences that either splits. The key is last."""
    sources = read_asset("test")[0]
    theirs = read_lines(DATA / "simplify" / "asset.test.peers" / "DisSim.txt")
    ours = [best[0].text for best in simplifier.stream(sources, mode="faithful")]
    split = [
        [len(sentence_spans(text)) > len(sentence_spans(row[0])) for text in row[1:]]
        for row in zip(sources, ours, theirs, strict=True)
    ]
    chance, key = random.Random(0), ""
    for number, at in enumerate(chance.sample([i for i, s in enumerate(split) if any(s)], 100), 1):
        first = chance.random() < 0.5
        a, b = (ours[at], theirs[at]) if first else (theirs[at], ours[at])
        key += "A" if first else "B"
        print(f"{number}. SOURCE: {sources[at]}\n    A: {a}\n    B: {b}")
    counts = [sum(column) for column in zip(*split, strict=True)]
    print(f"\nsplit, of {len(sources)}: fstsimp {counts[0]}, DisSim {counts[1]}; fstsimp is {key}")


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("round")
    parser.add_argument("--model")
    arguments = parser.parse_args()
    simplifier = Simplifier.load(arguments.model)
    if arguments.round == "dissim":
        show_dissim(simplifier)
    else:
        show_round(simplifier, int(arguments.round))


if __name__ == "__main__":
    main()
