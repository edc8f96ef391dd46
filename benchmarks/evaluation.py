"""Speed of sentence splitting, metric statistics and tuning; accuracy of sentence splitting."""

import itertools
import textwrap
from time import process_time

import numpy as np
import pysbd
from sacrebleu.metrics import BLEU

from benchmarks import DATA
from fstsimp.metrics import Bleu, Sari
from fstsimp.text import read_lines, read_parallel, sentence_spans
from fstsimp.tuning import hill_climb

CANDIDATES, FEATURES = 200, 15


def timed(function, *arguments):
    start = process_time()
    return function(*arguments), process_time() - start


def own_ends(text):
    return {end for _, end in sentence_spans(text)}


def pysbd_ends(text):
    spans = pysbd.Segmenter(char_span=True).segment(text)
    return {span.start + len(span.sent.rstrip()) for span in spans}


def splitting(sentences):
    """Join the sentences into paragraphs of five, and look for the joins."""
    groups = [sentences[start : start + 5] for start in range(0, len(sentences), 5)]
    gold = [set(itertools.accumulate((len(s) + 1 for s in g), initial=-1)) - {-1} for g in groups]
    plain = [" ".join(group) for group in groups]
    wrapped = [textwrap.fill(text, 72, break_on_hyphens=False) for text in plain]
    for name, split, texts in [
        ("fstsimp", own_ends, plain),
        ("fstsimp, wrapped", own_ends, wrapped),
        ("pysbd", pysbd_ends, plain),
    ]:
        found, seconds = timed(list, map(split, texts))
        # The end of a paragraph is given, so it does not count.
        right = sum(len(ours & true) - 1 for ours, true in zip(found, gold, strict=True))
        f1 = 2 * right / sum(len(ends) - 1 for ends in found + gold)
        print(f"{name:<17} F1 {f1:.3f}  {1000 * seconds / len(sentences):.3f} ms a sentence")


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
    for treebank in "en_pud", "en_ewt-dev":
        print(treebank)
        conllu = read_lines(DATA / "treebanks" / f"{treebank}.conllu.gz")
        splitting([line.split(" = ", 1)[1] for line in conllu if line.startswith("# text = ")])
    names = ["asset.dev.src", *(f"asset.dev.ref{n}" for n in range(10))]
    sources, *references = read_parallel([DATA / "simplify" / name for name in names])
    tuning(sources, references)
