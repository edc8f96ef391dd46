"""Sentence alignment: accuracy, time and memory.

python -m benchmarks.align links [--part test] [METHOD...]
python -m benchmarks.align confidence [--part test]
python -m benchmarks.align calibration [--part test]
python -m benchmarks.align unrelated [--part test]
python -m benchmarks.align fit
python -m benchmarks.align paragraphs [METHOD...]
python -m benchmarks.align speed [METHOD...]
python -m benchmarks.align books [METHOD...]
"""

import argparse
import csv
import io
import json
import resource
import time
import warnings
from collections.abc import Iterator
from itertools import islice
from random import Random

import numpy as np

from benchmarks import DATA
from benchmarks.align_variants import example_of, gold_examples, planted, sentences
from fstsimp.align import METHODS, Document, DocumentPair, align, read_documents, read_gold
from fstsimp.align.scoring import LinkScore, LinkSet, score_links
from fstsimp.parallel import chunks, fan_out
from fstsimp.text import read_pairs, read_text

SETS = ("porsimples", "deplain-learner", "irekia", "deplain-bible")
ONESTOP = DATA / "align" / "onestop"
MAIN = ("auto", "hmm", "vicinity", "tfidf")


def gold_sets(part: str) -> Iterator[tuple[list[DocumentPair], dict[str, LinkSet]]]:
    for name in SETS:
        path = DATA / "align" / f"{name}.{part}.jsonl"
        yield read_documents(path), read_gold(path)


def row(*cells: object) -> None:
    print("|", " | ".join(map(str, cells)), "|", flush=True)


def figures(score: LinkScore) -> str:
    return f"{score.f1:.3f} ({score.precision:.3f}, {score.recall:.3f})".replace("0.", ".")


def links(methods: list[str], part: str) -> None:
    sets = list(gold_sets(part))
    row("F1 (precision, recall)", *SETS)
    for method in methods or METHODS:
        row(method, *(figures(score_links(align(p, method=method), gold)) for p, gold in sets))


def confidence(part: str) -> None:
    sets = [(align(pairs), gold) for pairs, gold in gold_sets(part)]
    row("min_confidence", *SETS)
    for least in (0.5, 0.9, 0.99):
        scores = (score_links([a.filtered(least) for a in found], gold) for found, gold in sets)
        row(least, *map(figures, scores))


def calibration(part: str) -> None:
    """How often the links of each confidence are right, and the mean gap (expected error)."""
    edges = (0.5, 0.7, 0.9, 0.99)
    row("links: confidence, share right", "under .5", "to .7", "to .9", "to .99", "above", "gap")
    judged = {
        name: [
            (link.confidence, (link.original, link.simple) in gold[found.pair.id].links)
            for found in align(pairs)
            for link in found.links
            if link.original not in gold[found.pair.id].unjudged
        ]
        for name, (pairs, gold) in zip(SETS, gold_sets(part), strict=True)
    }
    for name, found in (judged | {"all": sum(judged.values(), [])}).items():
        links = np.array(found)
        bins = [links[np.digitize(links[:, 0], edges) == k] for k in range(len(edges) + 1)]
        cells = ["{}: {:.3f}, {:.3f}".format(len(b), *b.mean(0)) if len(b) else "" for b in bins]
        gap = sum(abs(b[:, 0].sum() - b[:, 1].sum()) for b in bins) / len(links)
        row(name, *(cell.replace("0.", ".") for cell in [*cells, f"{gap:.3f}"]))


def unrelated(part: str) -> None:
    """How often a sentence of another document is linked, where the next original is due."""
    sets = {name: gold_examples(name, part) for name in SETS}
    # These articles have no gold links, so the aligner's own say where an original is due.
    articles = read_documents(ONESTOP / "advanced", ONESTOP / "elementary")
    sets["onestop"] = [
        example_of(found.pair, [(link.original, link.simple) for link in found.links])
        for found in align(articles[part == "test" :: 6], method="tfidf")
    ]
    random, linked = Random(0), {}
    for name, examples in sets.items():
        linked[name] = []
        for example in examples:
            lines, others = example.lines, [other for other in examples if other is not example]
            due = [
                j
                for j in range(1, len(lines))
                if lines[j - 1].sources and lines[j].sources == (lines[j - 1].sources[-1] + 1,)
            ]
            for j in random.sample(due, len(due))[: (len(due) + 5) // 6]:
                (found,) = align(planted(example, j, others, random).pair())
                linked[name].append(any(link.simple == j for link in found.links))
    linked["all"] = sum(linked.values(), [])
    row(*linked)
    row(*(f"{np.mean(trials):.1%} of {len(trials)}" for trials in linked.values()))


def fit() -> None:
    from benchmarks.align_fit import fit

    print("FITTED =", json.dumps(fit(), indent=4))


def paragraph_pairs() -> Iterator[tuple[DocumentPair, LinkSet]]:
    """Each table's advanced and elementary columns. The gold links are its rows."""
    for path in sorted((ONESTOP / "paragraphs").glob("*.csv")):
        header, *rows = csv.reader(io.StringIO(read_text(path)))
        names = [name.strip() for name in header]
        original, simple, gold = [], [], set()
        for cells in rows:
            level = dict(zip(names, cells, strict=False))
            left, right = (sentences(level.get(name, "")) for name in ("Advanced", "Elementary"))
            if left and right:
                gold.add((len(original), len(simple)))
            original += [left] if left else []
            simple += [right] if right else []
        yield (
            DocumentPair(path.stem, Document(original), Document(simple)),
            LinkSet(frozenset(gold)),
        )


def paragraphs(methods: list[str]) -> None:
    pairs, truths = zip(*paragraph_pairs(), strict=True)
    gold = {pair.id: truth for pair, truth in zip(pairs, truths, strict=True)}
    # Most tables leave no gap for a dropped paragraph, so that their later rows do not match.
    even = [p.id for p in pairs if len(p.original.paragraphs) == len(p.simple.paragraphs)]
    row("F1 (precision, recall)", f"{len(even)} with equally long columns", f"all {len(pairs)}")
    for method in methods or (*MAIN, "vicinity-best"):
        found = {a.pair.id: a.paragraph_links for a in align(pairs, method=method)}
        part = score_links(
            {name: found[name] for name in even}, {name: gold[name] for name in even}
        )
        row(method, figures(part), figures(score_links(found, gold)))


def speed(methods: list[str]) -> None:
    start = time.process_time()
    pairs = read_documents(ONESTOP / "advanced", ONESTOP / "elementary")
    print(f"reading {len(pairs)} pairs: {time.process_time() - start:.1f} s CPU")
    for method in methods or MAIN:
        start = time.process_time()
        align(pairs, method=method)
        row(method, f"{time.process_time() - start:.1f} s CPU")


def book(task: tuple[str, int]) -> str:
    """Align Wikipedia sentence pairs as two books, each of which lacks a passage of the other."""
    method, size = task
    gap = size // 20
    given = read_pairs([DATA / "simplify" / "wiki.train.tsv.gz"])
    text = list(islice(given, size + gap))
    del given
    left = [k for k in range(len(text)) if not 5 * gap <= k < 6 * gap]
    right = [k for k in range(len(text)) if not 14 * gap <= k < 15 * gap]
    sides = [
        Document(list(chunks((text[k][side] for k in kept), 5)))
        for side, kept in enumerate((left, right))
    ]
    place = {k: j for j, k in enumerate(right)}
    gold = LinkSet(frozenset((i, place[k]) for i, k in enumerate(left) if k in place))
    align(DocumentPair("warm-up", Document([["A."]]), Document([["A."]])), method=method)
    start = time.process_time()
    found = align(DocumentPair("book", *sides), method=method)
    spent = time.process_time() - start
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
    return f"{spent:.1f} s CPU, {peak:.0f} MB, F1 {score_links(found, {'book': gold}).f1:.3f}"


def books(methods: list[str]) -> None:
    row("sentences", 500, 5000)
    for method in methods or MAIN:
        # A process for each, so that the peak of memory is its own.
        row(method, *(list(fan_out(book, [(method, size)], 2))[0] for size in (500, 5000)))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    by_part = {task.__name__: task for task in (confidence, calibration, unrelated)}
    by_method = {task.__name__: task for task in (paragraphs, speed, books)}
    parser.add_argument("what", choices=["links", "fit", *by_part, *by_method])
    parser.add_argument("methods", nargs="*")
    parser.add_argument("--part", choices=["dev", "test"], default="dev")
    warnings.filterwarnings("ignore", ".*not UTF-8")
    given = parser.parse_intermixed_args()
    if given.what == "links":
        links(given.methods, given.part)
    elif given.what == "fit":
        fit()
    elif given.what in by_part:
        by_part[given.what](given.part)
    else:
        by_method[given.what](given.methods)


if __name__ == "__main__":
    main()
