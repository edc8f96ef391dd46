"""How many hard words faithful mode replaces, and how often as people proposed.

python -m benchmarks.hard_words [--context MODEL] [--sets lexmturk swords.test] [--show]

Every target of LexMTurk counts as hard, as its authors took it to be. SWORDS has words of every
kind, so a target counts only if it is in lower case, and it and its lemma are each used less than
ten times in a million words (Zipf 4 in wordfreq). That rule was fixed before any result was seen.

A replacement is "as proposed" if at least one person wrote it (LexMTurk) or would use it (SWORDS,
where lemmas are compared). "By many" needs a tenth of the writers, or half of the raters.
"""

import argparse
from typing import NamedTuple

from benchmarks import DATA
from benchmarks.speed import LONG, own_pipeline, timed
from fstsimp import Simplifier
from fstsimp.lexicon.difficulty import zipf
from fstsimp.lexicon.headwords import lemmas_of, tokens_of
from fstsimp.text import read_lines

HARD_BELOW = 4.0
MANY_VOTES, MANY_RATERS = 5, 0.5  # of 50 writers; a share


class Target(NamedTuple):
    sentence: str
    word: str
    start: int
    substitutes: dict[str, float]


def is_hard(word):
    return word.islower() and max(map(zipf, [word, *lemmas_of(word).values()])) < HARD_BELOW


def read_targets(name):
    targets = []
    for line in read_lines(DATA / "words" / f"{name}.tsv.gz")[1:]:
        sentence, word, start, listed = line.split("\t")[:4]
        pairs = (item.rpartition(":") for item in listed.split("|"))
        substitutes = {words.lower(): float(votes) for words, _, votes in pairs}
        targets.append(Target(sentence, word, int(start), substitutes))
    return targets


def replacement(target, result):
    """The words that the edit of a target wrote, or None if the target is still there."""
    word = target.word.lower()
    if tokens_of(result.text.lower()).count(word) >= tokens_of(result.source.lower()).count(word):
        return None
    for edit in result.edits:
        if edit.start <= target.start < edit.end:
            old = {*tokens_of(edit.original.lower()), "a", "an"}
            return [w for w in tokens_of(edit.replacement.lower()) if w not in old and w != ","]
    return None


def support(target, words, as_lemmas):
    """The votes for some words, any one of which may be inflected if lemmas are compared."""
    spellings = [words]
    for at, word in enumerate(words if as_lemmas else ()):
        spellings += [[*words[:at], lemma, *words[at + 1 :]] for lemma in lemmas_of(word).values()]
    return max(target.substitutes.get(" ".join(each), 0.0) for each in spellings)


def measure(simplifier, spacy, name, show):
    is_swords = name.startswith("swords")
    targets = [t for t in read_targets(name) if not is_swords or is_hard(t.word)]
    sentences = [target.sentence for target in targets]
    seconds, results = timed(best for [best] in simplifier.stream(sentences))
    unit, _ = timed(map(len, spacy.pipe(sentences)))
    rows = []
    for target, result in zip(targets, results, strict=True):
        words = replacement(target, result)
        rows.append((target, None if words is None else support(target, words, is_swords)))
        if show and words is not None:
            print(f"{rows[-1][1]:5g}  {target.word} -> {' '.join(words)}  {target.sentence}")
    many = MANY_RATERS if is_swords else MANY_VOTES
    report(name, [votes for _, votes in rows], many, f"{seconds / unit:.1f} times spaCy")
    if not is_swords:
        report("  under Zipf 4", [votes for t, votes in rows if is_hard(t.word)], many)


def report(label, votes, many, note=""):
    made = [count for count in votes if count is not None]
    shares = [sum(count >= least for count in made) / max(len(made), 1) for least in (1e-9, many)]
    print(
        f"{label:16}{len(votes):4} words, {len(made) / len(votes):6.1%} replaced, "
        f"{shares[0]:6.1%} as proposed, {shares[1]:6.1%} by many  {note}",
        flush=True,
    )


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--model")
    parser.add_argument("--context", metavar="MODEL", help="also measure with this masked model")
    parser.add_argument("--sets", nargs="+", default=["lexmturk", "swords.test"])
    parser.add_argument("--show", action="store_true", help="list each replacement")
    arguments = parser.parse_args()
    spacy = own_pipeline()
    spacy(LONG)
    for options in [{}, {"context": arguments.context}] if arguments.context else [{}]:
        print(f"With {arguments.context}" if options else "Without a masked model")
        simplifier = Simplifier.load(arguments.model, mode="faithful", **options)
        simplifier.simplify(LONG)
        for name in arguments.sets:
            measure(simplifier, spacy, name, arguments.show)


if __name__ == "__main__":
    main()
