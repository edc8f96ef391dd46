"""Automatic skeletons: agreement with reference compressions, gap statistics and speed."""

import argparse
import random
import re
import time
from collections import Counter

from benchmarks import DATA
from fstsimp.syntax import load_parser
from fstsimp.text import read_lines, read_parallel
from fstsimp.translate.skeletons import Compressor, summarise
from fstsimp.translate.skeletons.spacing import marked_text


def words(text: str) -> list[str]:
    return re.findall(r"\w+", text.lower())


def score(outputs: list[list[str]], references: list[list[str]]) -> str:
    """Kept-word precision, recall and F1 over the corpus, and the mean F1 of a sentence."""
    rows = [
        ((Counter(output) & Counter(reference)).total(), len(output), len(reference))
        for output, reference in zip(outputs, references, strict=True)
    ]
    shared, kept, wanted = map(sum, zip(*rows, strict=True))
    mean = sum(2 * both / (ours + theirs) for both, ours, theirs in rows) / len(rows)
    return (
        f"P {shared / kept:.3f}  R {shared / wanted:.3f}  F1 {2 * shared / (kept + wanted):.3f}  "
        f"mean F1 {mean:.3f}"
    )


def wmt_sentences(part: str = "dev") -> list[str]:
    """The sentences of newstest2012 (dev) or newstest2013 (test) with 20 to 40 tokens."""
    lines = read_lines(DATA / "translate" / f"news.en-de.{part}.src")
    return [line for line in lines if 20 <= len(re.findall(r"\w+|\S", line)) <= 40]


def main() -> None:
    options = argparse.ArgumentParser(description=__doc__)
    options.add_argument("--model", help="a model from fstsimp skeleton --train")
    options.add_argument("--sample", action="store_true", help="print 100 skeletons to read")
    arguments = options.parse_args()
    compressor = Compressor.load(arguments.model)
    folder = DATA / "compress"
    sources, references = read_parallel([folder / "news.dev.src", folder / "news.dev.ref0"])
    if arguments.sample:
        chance = random.Random(0)
        lines = chance.sample(sources, 50) + chance.sample(wmt_sentences("test"), 50)
        for line, skeleton in zip(lines, compressor.skeletons(lines), strict=True):
            print(marked_text(line, skeleton))
        return

    list(compressor.skeletons(sources[:5]))  # Loading is not timed.
    started = time.process_time()
    load_parser().parse(sources)
    parsed = time.process_time()
    skeletons = list(compressor.skeletons(sources))
    ratio = (time.process_time() - parsed) / (parsed - started)

    wanted, whole = list(map(words, references)), list(map(words, sources))
    print("Keep everything ", score(whole, wanted))
    print("Keep first 60%  ", score([line[: round(0.6 * len(line))] for line in whole], wanted))
    print("fstsimp skeleton", score([words(" ".join(s.words)) for s in skeletons], wanted))
    print(f"Time, relative to parsing alone: {ratio:.1f}")
    print(f"\nnewstest2012, 20 to 40 tokens\n{summarise(compressor.skeletons(wmt_sentences()))}")


if __name__ == "__main__":
    main()
