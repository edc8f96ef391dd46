"""The parser's accuracy, confidence and speed, and the accuracy of projected trees.

python -m benchmarks.syntax [--develop] [--parser NAME]

With --develop, only the development data is scored, and the commonest errors are listed.
"""

import argparse
import subprocess
import sys
import time
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import replace
from itertools import pairwise
from typing import Any

import numpy as np
from scipy.stats import rankdata

from benchmarks import DATA
from benchmarks.speed import own_pipeline
from fstsimp.syntax import Parser, Sentence, Tree, load_parser, project, read_conllu, read_trees

TREEBANKS = DATA / "treebanks"
# The first sentences of GUM are for developing the projection; the rest are for reporting.
GUM_DEVELOPMENT = 300
# What evalb leaves out of spans, with the standard COLLINS.prm.
UNSCORED_TAGS = {",", ":", ".", "``", "''"}
START = """
import sys, time, numpy
from fstsimp.syntax import load_parser
start = time.process_time()
load_parser(sys.argv[1]).parse(["The keeper bought a lamp."])
print(time.process_time() - start)
"""


def reparse(parser: Parser, gold: Sequence[Sentence]) -> list[Sentence]:
    return parser.parse_tokens([[token.form for token in s.tokens] for s in gold])


def attachment(name: str, gold: list[Sentence], parses: list[Sentence], show_errors: bool) -> None:
    """CoNLL 2018 scores on gold tokens: punctuation counts, relation subtypes do not."""
    right: Counter[str] = Counter()
    errors: Counter[str] = Counter()
    for wanted, found in zip(gold, parses, strict=True):
        for a, b in zip(wanted.tokens, found.tokens, strict=True):
            label = a.relation.partition(":")[0] == b.relation.partition(":")[0]
            head = a.head == b.head
            right.update(
                words=1, UAS=int(head), LAS=int(head and label), UPOS=int(a.upos == b.upos)
            )
            if not (head and label):
                errors[f"{a.relation} as {b.relation}{'' if head else ', wrong head'}"] += 1
    scores = "  ".join(f"{k} {100 * right[k] / right['words']:.2f}" for k in ("UAS", "LAS", "UPOS"))
    print(f"{name}, {len(gold)} sentences: {scores}")
    if show_errors:
        print_errors(errors)


def confidence(gold: list[Sentence], parses: list[Sentence]) -> None:
    """How often head and relation, subtype included, are right at each level of confidence."""
    pairs = [
        (b.confidence, (a.head, a.relation) == (b.head, b.relation))
        for wanted, found in zip(gold, parses, strict=True)
        for a, b in zip(wanted.tokens, found.tokens, strict=True)
    ]
    stated, right = (np.array(column) for column in zip(*pairs, strict=True))
    print("  confidence  tokens  mean  right")
    gap = 0.0
    for low, high in pairwise([0, 0.5, 0.7, 0.9, 0.97, 1.001]):
        if (band := (low <= stated) & (stated < high)).any():
            mean, share = stated[band].mean(), right[band].mean()
            gap += band.mean() * abs(mean - share)
            print(f"  {low:.2f}-{high:.2f}  {band.mean():7.1%}  {mean:.2f}  {share:5.2f}")
    area = (rankdata(stated)[right].mean() - (right.sum() + 1) / 2) / (~right).sum()
    print(f"  calibration error {gap:.3f}, area under the ROC curve {area:.3f}")


def recased(gold: list[Sentence], change: Callable[[str], str]) -> list[Sentence]:
    return [Sentence(s.text, [replace(t, form=change(t.form)) for t in s.tokens]) for s in gold]


def brackets(tree: Tree, gold: Tree) -> Counter[tuple[str, int, int]]:
    position = [0]
    for leaf in gold.leaves():
        position.append(position[-1] + (leaf.label not in UNSCORED_TAGS))
    return Counter(
        ("ADVP" if node.label == "PRT" else node.label, position[node.start], position[node.end])
        for node in tree.nodes()[1:]
        if node.children and position[node.start] < position[node.end]
    )


def bracket_score(name: str, gold: list[Tree], parses: list[Sentence], show_errors: bool) -> None:
    matched = wanted_total = found_total = 0
    errors: Counter[str] = Counter()
    for tree, sentence in zip(gold, parses, strict=True):
        wanted, found = brackets(tree, tree), brackets(project(sentence), tree)
        matched += (wanted & found).total()
        wanted_total += wanted.total()
        found_total += found.total()
        errors.update(f"missing {label}" for label, _, _ in (wanted - found).elements())
        errors.update(f"extra {label}" for label, _, _ in (found - wanted).elements())
    print(
        f"{name}, {len(gold)} sentences: precision {100 * matched / found_total:.1f}  "
        f"recall {100 * matched / wanted_total:.1f}  "
        f"F1 {200 * matched / (wanted_total + found_total):.1f}"
    )
    if show_errors:
        print_errors(errors)


def print_errors(errors: Counter[str]) -> None:
    for error, count in errors.most_common(20):
        print(f"  {count:5}  {error}")


def projection(parser: Parser, name: str, part: slice, show_errors: bool) -> None:
    sentences = read_conllu(TREEBANKS / "gum.conllu.gz")[part]
    trees = read_trees(TREEBANKS / "gum.ptb.gz")[part]
    if [len(s.tokens) for s in sentences] != [tree.end for tree in trees]:
        raise SystemExit("GUM's two kinds of tree do not have the same tokens")
    bracket_score(f"{name}, from gold UD", trees, sentences, show_errors)
    trained_on = {spelling(s) for s in read_conllu(TREEBANKS / "en_gum-train.conllu.gz")}
    unseen = [i for i, sentence in enumerate(sentences) if spelling(sentence) not in trained_on]
    if unseen:
        parses = reparse(parser, [sentences[i] for i in unseen])
        bracket_score(
            f"{name}, parsed, outside training", [trees[i] for i in unseen], parses, False
        )


def spelling(sentence: Sentence) -> str:
    return "".join(filter(str.isalnum, sentence.text))


def seconds(steps: dict[str, Callable[[list[str]], Any]], texts: list[str]) -> Counter[str]:
    """Processor time. The steps take turns on short batches, so that other work slows all alike."""
    taken: Counter[str] = Counter()
    for first in range(0, len(texts), 100):
        for name, work in steps.items():
            start = time.process_time()
            work(texts[first : first + 100])
            taken[name] += time.process_time() - start
    return taken


def speed(parser: Parser, texts: list[str]) -> None:
    stock, parses = own_pipeline(), dict(zip(texts, parser.parse(texts), strict=True))
    list(stock.pipe(texts))
    steps = {
        "stock spaCy without NER": lambda some: list(stock.pipe(some)),
        "Parser.parse": parser.parse,
        "project": lambda some: parser.trees([parses[text] for text in some]),
    }
    taken = seconds(steps, texts)
    for name, time_taken in taken.items():
        ratio = time_taken / taken["stock spaCy without NER"]
        print(f"{name}: {1000 * time_taken / len(texts):.2f} ms a sentence, {ratio:.2f} of spaCy")
    changed = sum(repr(parser.parse([text])[0]) != repr(parses[text]) for text in texts)
    print(f"parses that differ alone and in a batch: {changed} of {len(texts)}")
    start = subprocess.check_output([sys.executable, "-c", START, parser.name], text=True)
    print(f"loading the parser and parsing one sentence: {float(start):.2f} s")


def main() -> None:
    arguments = argparse.ArgumentParser(description=__doc__)
    arguments.add_argument("--develop", action="store_true")
    arguments.add_argument("--parser", default="builtin")
    options = arguments.parse_args()
    parser = load_parser(options.parser)
    if options.develop:
        gum = read_conllu(TREEBANKS / "en_gum-dev.conllu.gz")
        attachment("GUM dev (development)", gum, reparse(parser, gum), True)
        projection(parser, "GUM (development)", slice(GUM_DEVELOPMENT), True)
        return
    pud = read_conllu(TREEBANKS / "en_pud.conllu.gz")
    for name, gold in ("EWT dev", read_conllu(TREEBANKS / "en_ewt-dev.conllu.gz")), ("PUD", pud):
        parses = reparse(parser, gold)
        attachment(name, gold, parses, False)
        confidence(gold, parses)
    for name, change in ("lower case", str.lower), ("capitals", str.upper):
        attachment(f"PUD in {name}", pud, reparse(parser, recased(pud, change)), False)
    projection(parser, "GUM (held out)", slice(GUM_DEVELOPMENT, None), False)
    speed(parser, [sentence.text for sentence in pud])


if __name__ == "__main__":
    main()
