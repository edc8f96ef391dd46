"""The simplifier's time as a multiple of spaCy's own, and what a deeper search buys.

python -m benchmarks.speed [--model FAR] [--search]
"""

import argparse
import resource
import time

from benchmarks import DATA
from benchmarks.asset import SYSTEMS, read_asset
from fstsimp import Simplifier
from fstsimp.text import read_lines


def timed(work):
    start = time.process_time()
    result = list(work)
    return time.process_time() - start, result


def own_pipeline():
    """spaCy as its users run it, less NER, with none of our code."""
    import spacy

    from fstsimp.syntax.spacy_parser import default_folder

    return spacy.load(default_folder(), exclude=["ner"])


def compare_searches(simplifier, sentences):
    deepest = [best[0] for best in simplifier.stream(sentences, search=10_000)]
    print("search  ms a sentence  same result as 10,000")
    for search in 1, 5, 20, 100, 1000:
        seconds, found = timed(simplifier.stream(sentences, search=search))
        same = sum(best[0].text == d.text for best, d in zip(found, deepest, strict=True))
        print(f"{search:6} {1000 * seconds / len(sentences):14.1f} {same / len(sentences):10.1%}")


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--model")
    parser.add_argument("--search", action="store_true", help="compare search sizes")
    arguments = parser.parse_args()
    sentences = read_asset("dev")[0] + read_lines(DATA / "compress" / "news.dev.src")[:500]
    simplifier = Simplifier.load(arguments.model)
    simplifier.simplify(sentences[0])
    if arguments.search:
        compare_searches(simplifier, sentences[:500])
        return
    ours = {name: timed(simplifier.stream(sentences, **o))[0] for name, o in SYSTEMS.items()}
    megabytes = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
    pipeline = own_pipeline()
    pipeline(sentences[0])
    theirs, _ = timed(len(doc) for doc in pipeline.pipe(sentences))
    print(f"spaCy alone: {len(sentences) / theirs:.0f} sentences a second of CPU")
    for name, seconds in ours.items():
        print(
            f"{name}: {len(sentences) / seconds:.0f} a second, {seconds / theirs:.1f} times spaCy"
        )
    print(f"peak memory: {megabytes:.0f} MB")


if __name__ == "__main__":
    main()
