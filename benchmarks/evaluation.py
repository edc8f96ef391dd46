"""Speed of sentence splitting, metric statistics and tuning; accuracy of sentence splitting."""

import itertools
import json
import textwrap
from time import process_time

import numpy as np
from sacrebleu.metrics import BLEU

from benchmarks import DATA
from fstsimp.metrics import Bleu, Sari
from fstsimp.text import read_lines, read_parallel, sentence_spans
from fstsimp.tuning import hill_climb

CANDIDATES, FEATURES = 200, 15


def timed(function, *arguments):
    start = process_time()
    return function(*arguments), process_time() - start


def splitting(name, paragraphs, lang="en"):
    """Join the sentences of each paragraph, and look for the joins."""
    groups = [group for group in ([s.strip() for s in p if s.strip()] for p in paragraphs) if group]
    gold = [set(itertools.accumulate((len(s) + 1 for s in g), initial=-1)) - {-1} for g in groups]
    plain = [" ".join(group) for group in groups]
    wrapped = [textwrap.fill(text, 72, break_on_hyphens=False) for text in plain]
    sentence_spans("", lang)  # loads the language
    for layout, texts in ("plain", plain), ("wrapped", wrapped):
        found, seconds = timed(list, ({end for _, end in sentence_spans(t, lang)} for t in texts))
        # The end of a paragraph is given, so it does not count.
        right = sum(len(ours & true) - 1 for ours, true in zip(found, gold, strict=True))
        f1 = 2 * right / sum(len(ends) - 1 for ends in found + gold)
        each = 1000 * seconds / sum(map(len, groups))
        print(f"{name:<27} {layout:<8} F1 {f1:.3f}  {each:.3f} ms a sentence")


def all_splitting():
    for treebank in "en_pud", "en_ewt-dev":
        conllu = read_lines(DATA / "treebanks" / f"{treebank}.conllu.gz")
        texts = [line.split(" = ", 1)[1] for line in conllu if line.startswith("# text = ")]
        splitting(treebank, [texts[start : start + 5] for start in range(0, len(texts), 5)])
    for path in sorted((DATA / "align").glob("*.test.jsonl")):
        pairs = list(map(json.loads, read_lines(path)))
        paragraphs = [p for pair in pairs for p in pair["complex"] + pair["simple"]]
        splitting(path.name, paragraphs, pairs[0]["lang"])


def candidates(source, references, random):
    """Splices of the source and a reference: as varied as an n-best list, with no model."""
    words = source.split()
    others = [references[n].split() for n in random.integers(len(references), size=CANDIDATES)]
    cuts = random.integers(len(words), size=(CANDIDATES, 2))
    return [" ".join(words[:i] + other[j:]) for other, (i, j) in zip(others, cuts, strict=True)]


def tuning(sources, references):
    random = np.random.default_rng(0)
    references = list(zip(*references, strict=True))
    lists = [candidates(*row, random) for row in zip(sources, references, strict=True)]
    _, seconds = timed(
        lambda: [BLEU(True).corpus_score(lists[0], [[r] * CANDIDATES for r in references[0]])]
    )
    print(f"sacrebleu: {1e6 * seconds / CANDIDATES:.0f} µs a candidate")
    for metric in Bleu(), Sari():
        statistics, seconds = timed(list, map(metric.statistics, sources, lists, references))
        each = 1e6 * seconds / len(sources) / CANDIDATES
        # Each feature is a noisy view of the candidate's own score.
        signal, scale = random.normal(size=FEATURES) / 50, random.lognormal(size=FEATURES)
        features = [
            (np.outer(metric.score(rows), signal) + random.normal(size=(len(rows), FEATURES)))
            * scale
            for rows in statistics
        ]
        hill_climb(features[:2], statistics[:2], metric.score, np.ones(FEATURES))  # compiles
        (_, score), seconds = timed(
            hill_climb, features, statistics, metric.score, np.ones(FEATURES)
        )
        name = type(metric).__name__
        print(f"{name}: {each:.0f} µs a candidate; climbs to {score:.2f} in {seconds:.1f} s")


if __name__ == "__main__":
    all_splitting()
    names = ["asset.dev.src", *(f"asset.dev.ref{n}" for n in range(10))]
    sources, *references = read_parallel([DATA / "simplify" / name for name in names])
    tuning(sources, references)
