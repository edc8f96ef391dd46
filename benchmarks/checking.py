"""What `fstsimp check` catches, and how often it raises a false alarm.

    python -m benchmarks.checking [--references N]   corrupt ASSET dev's references
    python -m benchmarks.checking --peers            what it finds in published systems' outputs
    python -m benchmarks.checking --show KIND        print the references or outputs with a KIND

The corruptions use patterns of their own, not the checker's. One is caught if the check reports
a problem of the right family that it did not report for the untouched reference.
"""

import argparse
import random
import re
from collections import Counter

from benchmarks import DATA
from benchmarks.asset import read_asset
from fstsimp.check import KINDS, check
from fstsimp.check.report import paragraph
from fstsimp.text import read_lines

WORDS = "two three four five six seven eight nine ten eleven twelve twenty thirty forty".split()
NUMBER = re.compile(rf"\d+(?:[.,]\d+)*|\b(?:{'|'.join(WORDS)})\b")
NAME = re.compile(r"\b[A-Z][a-z]{2,}\b")
INNER_NAME = re.compile(r"(?<=[a-z,] )[A-Z][a-z]{2,}\b")
NEGATION = re.compile(r" (?:not|never|no)\b|(?<=[^aoi])n't\b")
AUXILIARY = re.compile(r"\b(?:is|are|was|were|can|will|would|should|must)\b(?! not|')")


def spliced(text, found, new):
    return text[: found.start()] + new + text[found.end() :]


def shared(pattern, source, reference):
    return [found for found in pattern.finditer(reference) if found[0] in source]


def change_number(source, reference, rng, names):
    """Change one digit, or one number word."""
    if not (places := list(NUMBER.finditer(reference))):
        return None
    old = (found := rng.choice(places))[0]
    if old in WORDS:
        return spliced(reference, found, rng.choice([word for word in WORDS if word != old]))
    at = rng.choice([at for at, digit in enumerate(old) if digit.isdigit()])
    digit = rng.choice([digit for digit in "123456789" if digit != old[at]])
    return spliced(reference, found, old[:at] + digit + old[at + 1 :])


def drop_number(source, reference, rng, names):
    places = shared(NUMBER, source, reference)
    return spliced(reference, rng.choice(places), "some") if places else None


def change_name(source, reference, rng, names):
    """Put a name from another sentence in the place of a name, even the sentence's first word."""
    places = [found for found in shared(NAME, source, reference) if found[0] in names]
    new = rng.choice(names[None])
    return spliced(reference, rng.choice(places), new) if places and new not in source else None


def drop_negation(source, reference, rng, names):
    places = list(NEGATION.finditer(reference)) if NEGATION.search(source) else []
    return spliced(reference, rng.choice(places), "") if places else None


def add_negation(source, reference, rng, names):
    if not (places := list(AUXILIARY.finditer(reference))):
        return None
    found = rng.choice(places)
    return spliced(reference, found, f"{found[0]} not")


CORRUPTIONS = {
    change_number: ("number", "unit"),
    drop_number: ("number", "unit"),
    change_name: ("name",),
    drop_negation: ("negation",),
    add_negation: ("negation",),
}


def corruptions(findings, show):
    listed = [name for each in findings for name in INNER_NAME.findall(each.source)]
    openers = {"The", "This", "There"}
    names = dict.fromkeys(set(listed) - openers) | {None: sorted(set(listed) - openers)}
    print("| corruption | references | caught |\n|---|---|---|")
    for corrupt, families in CORRUPTIONS.items():
        rng = random.Random(0)
        cases = [(f, text) for f in findings if (text := corrupt(f.source, f.rewrite, rng, names))]
        after = check([before.source for before, _ in cases], [text for _, text in cases])
        caught = 0
        for (before, _), each in zip(cases, after, strict=True):
            fresh = set(each.problems) - set(before.problems)
            caught += (hit := any(problem.kind.endswith(families) for problem in fresh))
            if not hit and show == corrupt.__name__:
                print(f"  - {each.source}\n  = {before.rewrite}\n  + {each.rewrite}\n")
        print(f"| {corrupt.__name__} | {len(cases)} | {caught / len(cases):.1%} |")
    numbered = [each for each in findings if NUMBER.search(each.rewrite)]
    alarms = counts(numbered)["new-number"]
    print(f"\nnew-number in {alarms / len(numbered):.1%} of {len(numbered)} untouched references")
    print("that have a number. That counts the true reports too.\n")


def counts(findings):
    """How many lines have each kind of problem."""
    return Counter(kind for each in findings for kind in {p.kind for p in each.problems})


def table(systems, show):
    kinds = [k for k in KINDS if any(counts(findings)[k] for findings in systems.values())]
    print(f"| system | lines | any | {' | '.join(kinds)} |\n" + "|---" * (len(kinds) + 3) + "|")
    for name, findings in systems.items():
        found, faulty = counts(findings), sum(bool(each.problems) for each in findings)
        print(f"| {name} | {len(findings)} | {faulty} |", *(f"{found[kind]} |" for kind in kinds))
    for name, findings in systems.items():
        for each in findings:
            if any(problem.kind == show for problem in each.problems):
                print(paragraph(each, f"{name}, line"), end="")


def main():
    layout = argparse.RawDescriptionHelpFormatter
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=layout)
    parser.add_argument("--references", type=int, default=10, choices=range(1, 11), metavar="N")
    parser.add_argument("--peers", action="store_true")
    parser.add_argument("--show", metavar="KIND", help="or a corruption, to see its misses")
    arguments = parser.parse_args()
    sources, references = read_asset("test" if arguments.peers else "dev")
    if arguments.peers:
        peers = sorted((DATA / "simplify" / "asset.test.peers").glob("*.txt"))
        table({peer.stem: check(sources, read_lines(peer)) for peer in peers}, arguments.show)
        return
    findings = [f for lines in references[: arguments.references] for f in check(sources, lines)]
    corruptions(findings, arguments.show)
    table({"references": findings}, arguments.show)


if __name__ == "__main__":
    main()
