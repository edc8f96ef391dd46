"""Accuracy of the UD conversion and of projected trees, and the parser's speed.

python -m benchmarks.syntax [--develop]

With --develop, only the development data is scored, and the commonest errors are listed.
"""

import argparse
import time
from collections import Counter
from collections.abc import Callable, Sequence
from typing import Any

from benchmarks import DATA
from fstsimp.syntax import Sentence, Tree, load_parser, project, read_conllu, read_trees
from fstsimp.syntax.parser import finish

TREEBANKS = DATA / "treebanks"
# The first sentences of GUM are for developing the projection; the rest are for reporting.
GUM_DEVELOPMENT = 300
# What evalb leaves out of spans, with the standard COLLINS.prm.
UNSCORED_TAGS = {",", ":", ".", "``", "''"}


def reparse(gold: Sequence[Sentence]) -> list[Sentence]:
    return load_parser().parse_tokens([[token.form for token in s.tokens] for s in gold])


def attachment(name: str, gold: list[Sentence], show_errors: bool) -> None:
    """CoNLL 2018 scores on gold tokens: punctuation counts, relation subtypes do not."""
    right: Counter[str] = Counter()
    errors: Counter[str] = Counter()
    for wanted, found in zip(gold, reparse(gold), strict=True):
        for a, b in zip(wanted.tokens, found.tokens, strict=True):
            label = a.relation.partition(":")[0] == b.relation.partition(":")[0]
            head = a.head == b.head
            right.update(
                words=1, UAS=int(head), LAS=int(head and label), UPOS=int(a.upos == b.upos)
            )
            if not (head and label):
                errors[f"{a.relation} as {b.relation}{'' if head else ', wrong head'}"] += 1
    scores = "  ".join(f"{k} {100 * right[k] / right['words']:.1f}" for k in ("UAS", "LAS", "UPOS"))
    print(f"{name}, {len(gold)} sentences: {scores}")
    if show_errors:
        print_errors(errors)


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


def projection(name: str, part: slice, show_errors: bool) -> None:
    sentences = read_conllu(TREEBANKS / "gum.conllu.gz")[part]
    trees = read_trees(TREEBANKS / "gum.ptb.gz")[part]
    if [len(s.tokens) for s in sentences] != [tree.end for tree in trees]:
        raise SystemExit("GUM's two kinds of tree do not have the same tokens")
    bracket_score(f"{name}, from gold UD", trees, sentences, show_errors)
    bracket_score(f"{name}, from spaCy", trees, reparse(sentences), False)


def seconds(work: Callable[[], Any]) -> float:
    """The best processor time of three runs."""
    times = []
    for _ in range(3):
        start = time.process_time()
        work()
        times.append(time.process_time() - start)
    return min(times)


def speed(texts: list[str]) -> None:
    parser = load_parser()
    raw = parser.parse_raw(texts)
    sentences = parser.parse(texts)
    import spacy

    from fstsimp.syntax.spacy_parser import default_folder

    stock = spacy.load(default_folder(), exclude=["ner"])
    base = seconds(lambda: list(stock.pipe(texts)))
    print(f"stock spaCy without NER: {1000 * base / len(texts):.2f} ms a sentence")
    steps = {
        "Parser.parse": lambda: parser.parse(texts),
        "of which conversion": lambda: list(map(finish, texts, raw)),
        "project": lambda: parser.trees(sentences),
    }
    for name, work in steps.items():
        taken = seconds(work)
        print(f"{name}: {1000 * taken / len(texts):.2f} ms, {taken / base:.2f} of stock spaCy")
    changed = sum(parser.parse([text]) != [s] for text, s in zip(texts, sentences, strict=True))
    print(f"parses that differ alone and in a batch: {changed} of {len(texts)}")


def main() -> None:
    arguments = argparse.ArgumentParser(description=__doc__)
    arguments.add_argument("--develop", action="store_true")
    develop = arguments.parse_args().develop
    attachment("EWT dev (development)", read_conllu(TREEBANKS / "en_ewt-dev.conllu.gz"), develop)
    projection("GUM (development)", slice(GUM_DEVELOPMENT), develop)
    if not develop:
        pud = read_conllu(TREEBANKS / "en_pud.conllu.gz")
        attachment("PUD", pud, False)
        projection("GUM (held out)", slice(GUM_DEVELOPMENT, None), False)
        speed([sentence.text for sentence in pud])


if __name__ == "__main__":
    main()
