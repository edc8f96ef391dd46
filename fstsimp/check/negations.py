"""Whether a rewrite denies what its source denies, and nothing more."""

import re
from collections.abc import Iterator, Sequence
from itertools import pairwise, takewhile
from typing import NamedTuple

from fstsimp.text import facts
from fstsimp.text.facts import Piece
from fstsimp.text.words import words

# Words that can stand for a negation, as "fails to" does for "does not".
_IMPLIED = words("""
    lack fail refuse deny avoid prevent prohibit forbid ban exclude exempt cease stop absent
    absence devoid rarely seldom unless except unlike neither nor non
    dislike disagree disapprove disallow disobey distrust dishonest dissimilar dissatisfied
    discontinue disregard ignore inability refusal failure denial contraindicated
""")
_PREFIXED = re.compile(
    r"(?:non|un(?!der|i[tvof]))(\w{3,})"
    r"|(?:in|im(?=[mpb])|il(?=l)|ir(?=r))"
    r"(\w{2,}(?:bl[ey]|al|[ae]nt|ate|ive|ous|ct|ite|ete|ure|ar|lid)(?:ly)?)"
)
_NOT_PREFIXED = words("intent intact infant inform indent impact impart implant immediate unless")
_IDIOMS = {("not", "only"), ("not", "just"), ("no", "matter"), ("no", "doubt"), ("nothing", "but")}
_CLAUSE_ENDS = words(". ; : ! ? , ( ) but because although though while if unless when")


class _Negation(NamedTuple):
    text: str  # with the first word that it denies
    scope: frozenset[str]  # the lemmas from there to the end of its clause
    spreads: int  # how many more things it denies, joined by "or"


def differences(
    source_text: str, source: Sequence[Piece], rewrite_text: str, rewrite: Sequence[Piece]
) -> Iterator[tuple[str, str]]:
    """The kind and the words of each negation that a rewrite has lost or added."""
    old, new = list(_negations(source_text, source)), list(_negations(rewrite_text, rewrite))
    for kind, ours, theirs, our_pieces, their_pieces in (
        ("lost-negation", old, new, source, rewrite),
        ("new-negation", new, old, rewrite, source),
    ):
        spare = len(ours) - len(theirs)
        stand_ins = len(_implied(their_pieces)) - len(_implied(our_pieces))
        spread = sum(negation.spreads for negation in theirs) - sum(n.spreads for n in ours)
        missing = spare - max(stand_ins, 0) - max(spread, 0)
        if missing > 0:
            denied = set[str]().union(*(negation.scope for negation in theirs))
            unmatched = sorted(ours, key=lambda negation: len(negation.scope & denied))
            yield from ((kind, negation.text) for negation in unmatched[:missing])
        elif ours and spare == 0:
            moved = _moved(ours, theirs, content_words(our_pieces), content_words(their_pieces))
            yield from ((kind, negation.text) for negation in moved)
        if spare >= 0 and stand_ins < 0:
            yield from ((kind, word) for word in _unprefixed(our_pieces, their_pieces))


def content_words(pieces: Sequence[Piece]) -> set[str]:
    """The lemmas of the words that carry meaning."""
    atoms = {p.atom for p in pieces if p.atom.isalnum()} - facts.FUNCTION_WORDS
    return {min(facts.lemmas(atom), key=len, default=atom) for atom in atoms}


def _negations(text: str, pieces: Sequence[Piece]) -> Iterator[_Negation]:
    for at, piece in enumerate(pieces):
        if piece.atom == "not" and _denies(pieces, at):
            rest = pieces[at + 1 : at + 40]
            clause = list(takewhile(lambda p: p.atom not in _CLAUSE_ENDS, rest))
            last = next((p for p in clause[:4] if content_words([p])), piece)
            start = pieces[at - 1].start if at and "'" in piece.text else piece.start
            sentence = takewhile(lambda p: p.atom not in ".;!?", rest)
            spreads = sum(p.text in ("or", "nor") for p in sentence)
            yield _Negation(text[start : last.end], frozenset(content_words(clause)), spreads)


def _denies(pieces: Sequence[Piece], at: int) -> bool:
    """False in "not only", "No. 5" and "whether or not", and for the "nor" of an earlier "not"."""
    word = pieces[at].text.lower()
    before = [piece.text.lower() for piece in pieces[max(0, at - 30) : at]]
    after = [piece.text.lower() for piece in pieces[at + 1 : at + 3]] + ["", ""]
    if word == "no" and after[after[0] == "."].isdecimal() and pieces[at].text != word:
        return False
    if word == "nor":
        return "not" not in map(facts.atom, takewhile(lambda w: w != ".", reversed(before)))
    is_choice = word == "not" and before[-1:] == ["or"] and not {"whether", "if"}.isdisjoint(before)
    return not is_choice and (word, after[0]) not in _IDIOMS and pieces[at].text != "NT"


def _implied(pieces: Sequence[Piece]) -> list[str]:
    """The words that deny something with no "not"."""
    return [
        word
        for word, after in pairwise([*(piece.atom for piece in pieces), ""])
        if positive(word)
        or (word, after) in (("instead", "of"), ("rather", "than"), ("free", "of"))
        or not _IMPLIED.isdisjoint([word, *facts.lemmas(word)])
        or (word.endswith("less") and len(word) > 6 and word[:-4] not in ("nonethe", "neverthe"))
    ]


def positive(word: str) -> str | None:
    """The word without its negative prefix: "able" for "unable"."""
    found = None if word in _NOT_PREFIXED else _PREFIXED.fullmatch(word)
    stem = found and (found[1] or found[2])
    return stem if stem and (facts.lemmas(stem) or stem.endswith("ble")) else None


def _unprefixed(ours: Sequence[Piece], theirs: Sequence[Piece]) -> Iterator[str]:
    """Our words, such as "unsafe", that the other text has only without their prefix."""
    own, other = {piece.atom for piece in ours}, {piece.atom for piece in theirs}
    fresh = other - own
    for piece, after in zip(ours, [*ours[1:], ours[-1]], strict=True):
        if piece.atom not in other and positive(piece.atom) in fresh:
            yield piece.text
        elif piece.atom == "non" and "non" not in other and after.atom in other:
            yield f"{piece.text}-{after.text}"


def _moved(
    ours: Sequence[_Negation],
    theirs: Sequence[_Negation],
    our_words: set[str],
    their_words: set[str],
) -> Iterator[_Negation]:
    """The negations whose words the other text affirms, while it denies other words of ours."""
    scopes = {other.scope for other in theirs}
    for negation in ours:
        scope = negation.scope
        if scope in scopes or not scope <= their_words or any(scope <= other for other in scopes):
            continue
        if any((other - scope) & our_words for other in scopes):
            yield negation
