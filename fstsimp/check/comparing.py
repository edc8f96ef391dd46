"""Compare the facts of a short rewrite with those of its source."""

import re
import unicodedata
from collections.abc import Container, Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

from fstsimp.automata.terms import pieces as term_pieces
from fstsimp.check import negations
from fstsimp.check.amounts import MONTHS, ROMAN, Amount, amounts, unit_of
from fstsimp.text import facts
from fstsimp.text.facts import Piece
from fstsimp.text.words import is_word, words

_PLACE_ENDINGS = re.compile(r"(?:ians?|ans?|ese|ish|ia|ium|ic|ern|and|[aeiyos])$")
_YEAR = re.compile(r"1\d{3}|20\d\d")
_NOT_NAMES = words("mr mrs ms tv ok")
_OPENING_MARKS = facts.SENTENCE_MARKS | words("• *")


@dataclass(frozen=True)
class Problem:
    """One way in which a rewrite departs from its source.

    Attributes:
        kind: One of ``KINDS``.
        text: The words in question: the rewrite's if they are new, and the source's if lost.
    """

    kind: str
    text: str


class Facts:
    """What a text says that can be compared with no parser."""

    def __init__(self, text: str) -> None:
        self.urls = facts.urls(text)
        self.whole = facts.plain(text)
        self.text = facts.without_urls(self.whole)
        self.pieces = facts.pieces(self.text)

    @cached_property
    def amounts(self) -> list[Amount]:
        return amounts(self.text)

    @cached_property
    def units(self) -> set[str]:
        """Every unit that the text names anywhere."""
        named = {unit_of(piece.atom) for piece in self.pieces}
        implied = {"year"} if named & {"age", "aged", "ages"} else set()
        return named.union(implied, *(amount.units for amount in self.amounts))

    @cached_property
    def names(self) -> set[str]:
        """The words that may have a capital in a rewrite: this text's, their stems and initials."""
        known = facts.known_words(self.whole)
        known |= {_stem(word) for word in known} | _NOT_NAMES
        known |= {word.replace(".", "").lower() for word in re.findall(r"(?:\w\.){2,}", self.text)}
        values = {amount.value for amount in self.amounts}
        known |= {numeral.lower() for numeral, value in ROMAN.items() if value in values}
        dated = {MONTHS[word] for word in known & MONTHS.keys()}
        dated |= values if re.search(r"\d[/.-]\d+[/.-]\d", self.text) else set()
        known |= {month for month, value in MONTHS.items() if value in dated}
        for name in re.findall(r"[A-Z]\w*(?:(?: of| the| and| for)*[ -][A-Z]\w*)+", self.text):
            initials = "".join(re.findall(r"\b[A-Z]", name)).lower()[:12]
            known |= {initials[a:b] for b in range(len(initials) + 1) for a in range(b)}
        return known | self.units

    @cached_property
    def numbers(self) -> list[Amount]:
        """The different amounts that are surely meant as numbers."""
        return list(dict.fromkeys(amount for amount in self.amounts if amount.firm))

    def matches(self, amount: Amount) -> list[Amount]:
        """This text's amounts that have the same value, or the same size in another unit."""
        same = [x for x in self._index.get(amount.value, ()) if x.firm or _restates(x, amount)]
        sized = self._index.get(amount.size, ()) if amount.size else ()
        return same + [x for x in sized if x.value != amount.value]

    @cached_property
    def _index(self) -> dict[object, list[Amount]]:
        index: dict[object, list[Amount]] = {}
        for amount in self.amounts:
            for key in amount.value, amount.size:
                index.setdefault(key, []).append(amount)
        return index

    @cached_property
    def counted(self) -> set[str]:
        """The words that its numbers count."""
        return {amount.counted for amount in self.numbers} - {""}

    def has(self, term: str) -> bool:
        """Whether the text uses a term, in any case. Its last word may go on, as in a plural."""
        return _spaced(term) in self._spaced

    @cached_property
    def _spaced(self) -> str:
        return _spaced(self.whole)


def _spaced(text: str) -> str:
    return "".join(f" {piece}" for piece in term_pieces(text, ignore_case=True))


def compare(
    source: Facts, rewrite: Facts, keep: Iterable[str] = (), document: Facts | None = None
) -> list[Problem]:
    """The problems of a rewrite. Its names and URLs may come from anywhere in the `document`."""
    if source.whole == rewrite.whole:
        return []
    document = document or source
    found = [
        *_numbers(source, rewrite),
        *(("new-name", name) for name in _new_names(rewrite, document.names)),
        *negations.differences(source.text, source.pieces, rewrite.text, rewrite.pieces),
        *(("lost-term", term) for term in keep if source.has(term) and not rewrite.has(term)),
        *(("lost-url", url) for url in source.urls if url not in rewrite.urls),
        *(("new-url", url) for url in rewrite.urls if url not in document.urls),
    ]
    return [Problem(kind, " ".join(text.split())) for kind, text in dict.fromkeys(found)]


def _numbers(source: Facts, rewrite: Facts) -> Iterator[tuple[str, str]]:
    for old in source.numbers:
        if _is_lost(old, source, rewrite):
            yield "lost-number", old.text
    for new in rewrite.numbers:
        if not (same := source.matches(new)):
            yield "new-number", new.text
        elif kind := _change(new, same, source, rewrite):
            old = next((old for old in same if old.firm), same[0])
            yield kind, f"{old.text} -> {new.text}"


def _is_lost(old: Amount, source: Facts, rewrite: Facts) -> bool:
    """Whether a mention of a number is gone. A year that is named twice need be named only once."""
    same = rewrite.matches(old)
    twins = [other for other in source.matches(old) if other.firm]
    if len(same) >= len(twins) or (same and not old.units and _YEAR.fullmatch(old.value)):
        return False
    before, after = (
        sum((each.units, each.counted) == (old.units, old.counted) for each in side)
        for side in (twins, same)
    )
    return after < before


def _restates(loose: Amount, amount: Amount) -> bool:
    """True of "a pill" and "1 pill", but not of "a meal" and "1 pill", or "both" and "2 mg"."""
    return loose.units == amount.units and loose.counted in ("", amount.counted)


def _change(new: Amount, same: Sequence[Amount], source: Facts, rewrite: Facts) -> str | None:
    """What is wrong with the unit of a number that the source has too."""
    kinds = [_unit_change(old, new, source, rewrite) for old in same]
    if all(kinds):
        return kinds[0]
    # "3 cats and 5 dogs" has become "5 cats and 3 dogs".
    moved = all(old.counted != new.counted and old.counted in rewrite.counted for old in same)
    return "changed-number" if moved and new.counted in source.counted else None


def _unit_change(old: Amount, new: Amount, source: Facts, rewrite: Facts) -> str | None:
    gone, come = old.units - new.units, new.units - old.units
    if old.size and old.size == new.size:
        return None
    if gone and come:
        return "changed-unit"
    if gone - rewrite.units:
        return "changed-unit" if new.counted and not old.counted else "lost-unit"
    if come - source.units:
        return "changed-unit" if old.counted and not new.counted else "new-unit"
    return None


def _new_names(rewrite: Facts, known: Container[str]) -> Iterator[str]:
    """Each run of words with capitals that the source lacks."""
    run: list[Piece] = []
    opens, heading = True, _is_heading(rewrite.pieces)
    for piece in [*rewrite.pieces, Piece("", "", 0, 0)]:
        is_new = facts.has_new_capital(piece.text, known) and _stem(piece.atom) not in known
        if is_new and not ((opens or heading) and facts.may_open_sentence(piece.text)):
            run.append(piece)
        elif run:
            yield rewrite.text[run[0].start : run[-1].end]
            run = []
        if is_word(piece.text):
            opens = False
        elif piece.text in _OPENING_MARKS:
            opens = not re.search(
                r"\b(?:Mrs?|Ms|Dr|St)$", rewrite.text[max(0, piece.start - 4) : piece.start]
            )


def _is_heading(pieces: Sequence[Piece]) -> bool:
    """Whether a text with no stop gives every long word a capital."""
    long = [p.text for p in pieces if p.text.isalpha() and p.atom not in facts.FUNCTION_WORDS]
    return bool(long) and pieces[-1].text != "." and not any(map(str.islower, long))


def _stem(word: str) -> str:
    """What a name shares with its plural, its adjective and its unaccented form."""
    word = "".join(c for c in unicodedata.normalize("NFD", word) if not unicodedata.combining(c))
    stem = _PLACE_ENDINGS.sub("", word)
    return f"{stem}-" if len(stem) >= 4 else word.removesuffix("s")
