"""The value and unit of each number in a text, however it is spelled.

This joins the atoms of ``text.facts``: "twenty-five" is one number, and so is "1.5 million".
"""

import re
from collections.abc import Iterator, Sequence
from decimal import Context, Decimal
from typing import NamedTuple

from fstsimp.text import facts
from fstsimp.text.facts import Piece
from fstsimp.text.words import words

_DECIMAL = re.compile(r"-?\d{0,30}\.?\d{1,30}")
_EXACT = Context(prec=100)
_SCALES = {"dozen": 12, "hundred": 100, "thousand": 10**3, "million": 10**6, "billion": 10**9}
_SCALES |= {"trillion": 10**12, "bn": 10**9}
_ORDINAL_WORDS = """
    first second third fourth fifth sixth seventh eighth ninth tenth eleventh twelfth thirteenth
    fourteenth fifteenth sixteenth seventeenth eighteenth nineteenth twentieth
"""
_ORDINALS = {word: n for n, word in enumerate(_ORDINAL_WORDS.split(), 1)} | {"thirtieth": 30}
_PARTS = {"half": 2, "halves": 2, "quarter": 4, "quarters": 4}
_PARTS |= {word + end: n for word, n in _ORDINALS.items() if n > 2 for end in ("", "s")}
_GLYPHS = {"½": "1/2", "¼": "1/4", "¾": "3/4", "⅓": "1/3", "⅔": "2/3"}
_TIMES = {"once": "1", "twice": "2", "thrice": "3"}
_ROMAN = "I II III IV V VI VII VIII IX X XI XII XIII XIV XV XVI XVII XVIII XIX XX"
_MONTHS = "january february march april may june july august september october november december"
MONTHS = {name: str(n) for n, month in enumerate(_MONTHS.split(), 1) for name in (month, month[:3])}
_SHORT_YEAR = re.compile(  # "1914-18", but not "1914 - 18 May 1950"
    rf"(?<![\d/-])(1\d|20)(\d\d) ?[-–/] ?(\d\d)(?![\d%]|[/.,-]\d|\s(?i:{'|'.join(MONTHS)})\b)"
)
_NUMERIC_DATE = re.compile(r"\d ?[/-] ?\d\d? ?[/-] ?\d")
_DATE = "<date>"  # what a month counts, so that "June" restates the 6 of "6/2/2001" and no other
ROMAN = {numeral: str(n) for n, numeral in enumerate(_ROMAN.split(), 1)}
# Words that a number may restate, but that no rewrite owes the reader.
_HINTS = {
    word: value
    for value, listed in {
        "0": "none nothing",
        "1": "single sole another initial initially original originally debut",
        "2": "both pair couple double doubled twin twins dual duo",
        "3": "triple tripled trio trilogy",
        "4": "quartet",
        "12": "noon midnight",
    }.items()
    for word in listed.split()
}
_SAME_UNIT = {
    "$": "dollar",
    "£": "pound",
    "€": "euro",
    "lb": "pound",
    "tonne": "ton",
    "sq": "square",
}
_AFTER_DEGREE = {"c": "celsius", "f": "fahrenheit"}
_RATES = {"hourly": "hour", "daily": "day", "weekly": "week", "monthly": "month"}
_RATES |= dict.fromkeys(("yearly", "annual", "annually", "annum"), "year")
_PER = words("per / a an each every")
_RANGES = words("to and or – — -")
_NO_UNITS = _PER | set(_SCALES)
_CLOCK = re.compile(r"\s?([ap])\.?\s?m\b", re.IGNORECASE)
_SIZES = {  # exact conversions only, each to the first unit of its line
    unit: (next(iter(line)), size)
    for line in (
        {"second": 1, "minute": 60, "hour": 3600, "day": 86400, "week": 604800},
        {"month": 1, "year": 12, "decade": 120, "century": 1200},
        {"mcg": 1, "mg": 10**3, "g": 10**6, "kg": 10**9},
        {"mm": 1, "cm": 10, "m": 10**3, "km": 10**6},
        {"ml": 1, "l": 10**3},
    )
    for unit, size in line.items()
}


class Amount(NamedTuple):
    """A number in a text.

    Attributes:
        text: The number and its unit, as they are written.
        value: The number in digits, or a fraction such as "2/3".
        units: Its units of measure, with the day of "twice a day".
        counted: The word after it, if that is no unit of measure.
        firm: False for a word that may or may not be meant as a number, such as "both".
    """

    text: str
    value: str
    units: frozenset[str] = frozenset()
    counted: str = ""
    firm: bool = True

    @property
    def size(self) -> tuple[str, Decimal] | None:
        """What "two weeks" shares with "14 days", and "half" with "50%"."""
        top, _, bottom = self.value.partition("/")
        if not _DECIMAL.fullmatch(top):
            return None
        number = Decimal(top) / int(bottom or 1)
        if self.units == {"%"} or (not self.units and number % 1):
            return "%", number * (1 if self.units else 100)
        if len(self.units) != 1 or min(self.units) not in _SIZES:
            return None
        base, size = _SIZES[min(self.units)]
        return base, number * size


def amounts(text: str) -> list[Amount]:
    """The numbers of a `plain` text, and the words that a number may restate."""
    pieces = list(_with_units(list(_with_numbers(_with_whole_years(text))), text))
    atoms = [piece.atom for piece in pieces]
    found: list[Amount] = []
    following = len(atoms)
    for span in reversed(list(facts.quantity_spans(atoms))):
        amount = _amount(text, pieces, span)
        between = atoms[span.stop : following]
        if found and not amount.units and len(between) < 2 and _RANGES.issuperset(between):
            amount = amount._replace(units=found[-1].units)  # "5 to 10 mg"
        found.append(amount)
        following = span.start
    return [*reversed(found), *_hints(text, pieces)]


def unit_of(atom: str) -> str:
    """The one name of a unit: "dollar" for "$", and "day" for "daily"."""
    return _SAME_UNIT.get(atom) or _RATES.get(atom, atom)


def _with_whole_years(text: str) -> list[Piece]:
    """A text's pieces, with "1918" as the atom of the "18" in "1914-18"."""
    years = {m.end(): m[1] + m[3] for m in _SHORT_YEAR.finditer(text) if m[3] > m[2]}
    return [piece._replace(atom=years.get(piece.end, piece.atom)) for piece in facts.pieces(text)]


def _with_numbers(pieces: Sequence[Piece]) -> Iterator[Piece]:
    """The pieces, with those of each number joined. Its atom is then its value."""
    at = 0
    while at < len(pieces):
        value, stop = _number(pieces, at)
        first, last = pieces[at], pieces[stop - 1]
        yield first._replace(atom=value, end=last.end)
        at = stop


def _number(pieces: Sequence[Piece], at: int) -> tuple[str, int]:
    """The atom of the number or other piece that begins here, and where it stops."""
    word, after = pieces[at].atom, _word(pieces, at + 1)
    if word == "second" and (pieces[at].text.lower() != word or _is_timed(pieces, at)):
        return word, at + 1
    if word in _ORDINALS or word in _TIMES:
        return _TIMES.get(word) or str(_ORDINALS[word]), at + 1
    if word[-1] == "s" and word[:-1] in _SCALES:  # "millions" is no one number
        return f"{_SCALES[word[:-1]]}s", at + 1
    if word in _GLYPHS or word == "half":
        return _GLYPHS.get(word, "1/2"), at + 1 + (after in ("a", "an"))
    if after in _PARTS and (pieces[at].text.isalpha() and word.isdecimal() and len(word) == 1):
        return f"{word}/{_PARTS[after]}", at + 2
    if word == "a" and after in _PARTS and _word(pieces, at + 2) == "of":
        return f"1/{_PARTS[after]}", at + 2
    if after == "/" and _is_fraction(pieces, at):
        return f"{word}/{pieces[at + 2].atom}", at + 3
    if word == "minus" and _DECIMAL.fullmatch(after):
        value, stop = _cardinal(pieces, at + 1)
        return _digits(-value), stop
    if _DECIMAL.fullmatch(word) or word in _SCALES:
        value, stop = _cardinal(pieces, at)
        return _digits(value), stop
    return word, at + 1


def _cardinal(pieces: Sequence[Piece], at: int) -> tuple[Decimal, int]:
    """The value of a number that begins here, such as "two hundred and five", and its stop."""
    word = pieces[at].atom
    total, part = Decimal(0), Decimal(_SCALES.get(word, word))
    room = _SCALES.get(word) or 10 * (pieces[at].text.isalpha() and part >= 20)
    for _ in range(20):
        at += 1
        word, piece = _word(pieces, at), pieces[min(at, len(pieces) - 1)]
        glued = word and piece.start == pieces[at - 1].end
        if word in _SCALES and _SCALES[word] > 100:
            total, part, room = total + (part or 1) * _SCALES[word], Decimal(0), _SCALES[word]
        elif word in _SCALES:
            part, room = part * _SCALES[word], _SCALES[word]
        elif word == "and" and room >= 100 and _spelled(pieces, at + 1) in range(1, 100):
            continue
        elif 0 < (more := _spelled(pieces, at)) < room:
            part, room = part + more, 10 * (more >= 20)
        elif word == ":" and glued and re.fullmatch(r"[0-5]\d", _word(pieces, at + 1)):
            part, at = part + Decimal(pieces[at + 1].atom) / 100, at + 1  # as "8.30" is read
        elif word == "and" and [_word(pieces, at + n) for n in (1, 2)] == ["a", "half"]:
            part, at = part + Decimal("0.5"), at + 2
        else:
            return total + part, at + bool(glued and piece.text in ("st", "nd", "rd", "th", "s"))
    return total + part, at + 1


def _spelled(pieces: Sequence[Piece], at: int) -> int:
    """The value of a number word, or 0."""
    word = _word(pieces, at)
    if word.isdecimal():
        return int(word) if pieces[at].text.isalpha() else 0
    is_joined = word and pieces[at].start == pieces[at - 1].end + 1 and word != "second"
    return _ORDINALS.get(word, 0) if is_joined or _word(pieces, at + 1) == "century" else 0


def _is_fraction(pieces: Sequence[Piece], at: int) -> bool:
    top, bottom = pieces[at].atom, _word(pieces, at + 2)
    is_date = "/" in (_word(pieces, at - 1), _word(pieces, at + 3))
    return bool(re.fullmatch(r"[1-9]/([2-9]|10)", f"{top}/{bottom}")) and not is_date


def _is_timed(pieces: Sequence[Piece], at: int) -> bool:
    before = _word(pieces, at - 1)
    is_count = facts.is_number(before) and not re.fullmatch(r"\d{4}", before)
    return is_count or before in ("per", "/", "every")


def _digits(value: Decimal) -> str:
    return format(value.normalize(_EXACT), "f")


def _word(pieces: Sequence[Piece], at: int) -> str:
    return pieces[at].atom if 0 <= at < len(pieces) else ""


def _with_units(pieces: Sequence[Piece], text: str) -> Iterator[Piece]:
    """The pieces, with "per cent", "km2", "mph" and "°C" in the atoms of their other spellings."""
    skip = False
    for at, piece in enumerate(pieces):
        word, before, after = piece.atom, _word(pieces, at - 1), _word(pieces, at + 1)
        power = re.match(r"(?:[ckm]?m|mi|ft)([23²³])(?![\w.]\d|\w)", text[piece.start :][:6])
        if skip:
            skip = False
        elif (word, after) == ("per", "cent"):
            yield piece._replace(atom="%", end=pieces[at + 1].end)
            skip = True
        elif power:
            yield piece._replace(atom="square" if power[1] in "2²" else "cubic")
            unit = facts.atom(power[0][:-1])
            yield piece._replace(atom=unit, end=piece.start + power.end())
            skip = power[1] in "23"
        elif word == "mph":
            yield from (piece._replace(atom=atom) for atom in ("mile", "per", "hour"))
        elif (before, word) == ("/", "h"):
            yield piece._replace(atom="hour")
        else:
            yield piece._replace(atom=_AFTER_DEGREE.get(word, word)) if before == "°" else piece


def _amount(text: str, pieces: Sequence[Piece], span: range) -> Amount:
    at = span.start + (pieces[span.start].atom in facts.CURRENCIES)
    number, stop = pieces[at], span.stop
    others = [pieces[i].atom for i in span if i != at]
    if others and others[-1] in _PER:
        stop -= 1
    if _word(pieces, stop) in _PER and _word(pieces, stop + 1) in _SIZES:
        stop += 2
    elif _word(pieces, stop) in _RATES:
        stop += 1
    others = [unit_of(pieces[i].atom) for i in range(span.start, stop) if i != at]
    units = {atom for atom in others if atom in facts.MEASURES} - _NO_UNITS
    counted = next((atom for atom in others if atom not in facts.MEASURES | _NO_UNITS), "")
    units |= {"°"} if units.intersection(_AFTER_DEGREE.values()) else set()
    start, end = pieces[span.start].start, pieces[stop - 1].end
    if clock := _CLOCK.match(text, number.end):
        units, counted, end = {f"{clock[1].lower()}m"}, "", clock.end()
    if _NUMERIC_DATE.search(text, max(0, number.start - 7), number.end + 7):
        counted = _DATE
    while start and text[start - 1].isalpha():  # the whole of "B12"
        start -= 1
    firm = _is_firm(number.text.lower(), _word(pieces, at - 1), bool(units), bool(counted))
    return Amount(text[start:end], number.atom, frozenset(units), counted, firm)


def _is_firm(word: str, before: str, has_unit: bool, counts: bool) -> bool:
    """Whether a word is meant as a number: not so in "one of them" or "at first"."""
    if word == "one":
        return (has_unit or counts) and before not in words("not the this that which any each")
    return has_unit if word == "once" else word != "first"


def _is_unit(atom: str) -> bool:
    return atom in facts.MEASURES and atom not in _NO_UNITS and atom not in facts.CURRENCIES


def _hints(text: str, pieces: Sequence[Piece]) -> Iterator[Amount]:
    for at, piece in enumerate(pieces):
        word = unit_of(piece.atom)
        if word in MONTHS and piece.text.istitle():
            yield Amount(piece.text, MONTHS[word], counted=_DATE, firm=False)
        elif word in ("a", "an") and not _is_unit(_word(pieces, at + 1)):
            yield Amount(piece.text, "1", counted=_word(pieces, at + 1), firm=False)
        elif value := _HINTS.get(word) or ROMAN.get(piece.text):
            yield Amount(piece.text, value, firm=False)
        elif _is_unit(word) and not facts.is_number(_word(pieces, at - 1)):
            yield Amount(piece.text, "1", frozenset([word]), firm=False)
        if re.fullmatch(r"(?:19|20)\d0'?s", written := text[piece.start : piece.end]):
            yield Amount(written, word[2:].lstrip("0") or "0", firm=False)  # "the 90s"
