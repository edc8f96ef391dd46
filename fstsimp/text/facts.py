"""The words that carry an English text's facts, found with no parser.

Text is cut into atoms: numbers, lower-case words and single marks, in a form that does not
depend on the tokeniser. So "Don't", ``do n't`` and ``don &apos;t`` each hold the atom "not".
"""

import gzip
import html
import re
from collections.abc import Container, Iterator, Sequence
from functools import cache
from pathlib import Path
from typing import NamedTuple

from fstsimp.text.accents import composed
from fstsimp.text.lexicon import DANGLING, OPENERS
from fstsimp.text.words import words

NEGATIONS = words(
    "not n't n’t nt never no nor neither none nobody nothing nowhere without cannot hardly "
    "scarcely barely"
)
CURRENCIES = words("$ £ € ¥ ₹")
SENTENCE_MARKS = words('. ! ? : " “ ‘ ` …')  # A sentence may begin after one of these.
BRACKETS = {"(": ")", "[": "]", "{": "}"}
FUNCTION_WORDS = (
    OPENERS
    | DANGLING
    | words("""
    am will would can could may might must shall should him them us me about above across against
    along among around below down near off out over through under until up within unless whether
    either any every another several few more less only just too very ago s
""")
)

_SMALL = (
    "zero one two three four five six seven eight nine ten eleven twelve thirteen fourteen fifteen "
    "sixteen seventeen eighteen nineteen"
)
_TENS = "twenty thirty forty fifty sixty seventy eighty ninety"
_VALUES = {word: str(value) for value, word in enumerate(_SMALL.split())} | {
    word: str(10 * value) for value, word in enumerate(_TENS.split(), 2)
}
_SCALES = words("hundred thousand million billion trillion dozen")
_NUMBER_WORDS = _SCALES | words("hundreds thousands millions billions") | set(_VALUES)
_UNITS = (  # each with its other spellings
    "% percent pct, mg milligram, g gram, kg kilogram kilo, mcg µg μg microgram, l litre liter, "
    "ml millilitre milliliter, mm millimetre millimeter, cm centimetre centimeter, m metre meter, "
    "km kilometre kilometer, mile mi, foot feet ft, inch inches, yard, acre, hectare, ton, tonne, "
    "lb lbs, pound, oz ounce, gallon, second sec, minute min, hour hr, day, week, month, year yr, "
    "decade, century centuries, ° degree, celsius, fahrenheit, dollar, euro, cent, mph, kb, mb, gb"
)
_UNIT_OF = {
    name + plural: names[0]
    for names in map(str.split, _UNITS.split(","))
    for name in names
    for plural in ("", "s" * (len(name) > 2))
}
_LINKS = _SCALES | words("per square cubic nautical metric sq °")  # A unit goes on after these.
MEASURES = frozenset(_UNIT_OF.values()) | _LINKS | CURRENCIES
_DATING = words(
    "in since until before after during by from , january february march april may june"
)
_DATING |= words("july august september october november december")

_ATOM = re.compile(
    r"(?<![\w.%)])[-−]\d+(?:[.,]\d+)*|(?<![\w.])\.\d+|\d+(?:[.,]\d+)*"
    r"|[^\W\d_]+?(?=n't\b)|n?'t\b|[^\W\d_]+|[^\s\-‐‑]",
    re.IGNORECASE,
)
_URL = re.compile(
    r"(?:(?<![a-z])[a-z]++://|\bwww\.)[^\s<>\"\]]+|(?<![\w.+-])[\w.+-]++@[\w-]+(?:\.[\w-]+)+"
    r"|(?<![\w-])(?:[\w-]++\.){1,8}(?:com|org|net|gov|edu|io)\b(?:/[^\s<>\"\]]*)?",
    re.IGNORECASE,
)
_AFTER_URL = ".,;:!?)}'”*`"
_ESCAPES = {"-LRB-": "(", "-RRB-": ")", "-LSB-": "[", "-RSB-": "]", "-LCB-": "{", "-RCB-": "}"}
_ESCAPE = re.compile(r"-[LR][RSC]B-|@-@|&(?:amp|apos|quot|lt|gt|#\d{1,3});", re.IGNORECASE)


class Piece(NamedTuple):
    """A number, word or mark: as it is written, its atom, and its place in the `plain` text."""

    text: str
    atom: str
    start: int
    end: int


def is_number(word: str) -> bool:
    """Whether a lower-case word has a digit, or names a number."""
    if word.isalpha():
        return word in _NUMBER_WORDS
    return any(map(str.isdigit, word)) or word.partition("-")[0] in _NUMBER_WORDS


def plain(text: str) -> str:
    """The text with straight apostrophes, and without the escapes of Penn and Moses tokens."""
    escapes = _ESCAPES | {"@-@": "-"}
    text = _ESCAPE.sub(lambda found: escapes.get(found[0].upper()) or html.unescape(found[0]), text)
    return composed(text).replace("’", "'")


def cut(text: str) -> list[str]:
    """The text's numbers, words and marks as they are written. Hyphens are left out."""
    return _ATOM.findall(plain(text))


def pieces(plain_text: str) -> list[Piece]:
    """What `cut` gives for a text that is already `plain`, with atoms and places."""
    return [Piece(found[0], atom(found[0]), *found.span()) for found in _ATOM.finditer(plain_text)]


def atom(piece: str) -> str:
    """The one spelling of a piece from `cut`: "Three" gives "3", and "kilos" gives "kg"."""
    piece = piece.lower()
    if piece in NEGATIONS or piece == "'t":
        return "not"
    piece = re.sub(r"(?<=\d),(?=\d{3}(?!\d))", "", piece).replace("−", "-")
    return _VALUES.get(piece) or _UNIT_OF.get(piece, piece)


def urls(text: str) -> list[str]:
    """The web and e-mail addresses in a text, in lower case, without the marks after them."""
    return [found.rstrip(_AFTER_URL).lower() for found in _URL.findall(plain(text))]


def without_urls(plain_text: str) -> str:
    """A `plain` text with an ellipsis for each address, whose digits are no numbers."""
    return _URL.sub(lambda found: "…" + found[0][len(found[0].rstrip(_AFTER_URL)) :], plain_text)


def known_words(text: str) -> set[str]:
    """The atoms that a rewrite of this text may write with a capital."""
    # Some tokenisers cut "Don't" after "Don".
    return {*map(atom, cut(text)), "i", *re.findall(r"[^\W\d_]+", text.lower())}


def has_new_capital(piece: str, known: Container[str]) -> bool:
    """Whether a piece has a capital, and is neither a number nor one of the `known_words`."""
    return piece != piece.lower() and atom(piece) not in known and not is_number(atom(piece))


def may_open_sentence(piece: str) -> bool:
    """Whether a piece is a common word with a capital, and so a name only inside a sentence."""
    word = piece.lower()
    return piece.istitle() and (word in FUNCTION_WORDS or word in NEGATIONS or bool(lemmas(word)))


def lemmas(word: str) -> list[str]:
    """The dictionary's lemmas for a lower-case word. Few names have any."""
    return _lemmas().get(word, "").split()


@cache
def _lemmas() -> dict[str, str]:
    """LemmInflect's table. Importing the library would take seconds wherever torch is installed."""
    from importlib.metadata import distribution

    path = distribution("lemminflect").locate_file("lemminflect/resources/lemma_lu.csv.gz")
    table: dict[str, str] = {}
    for line in gzip.decompress(Path(str(path)).read_bytes()).decode().splitlines():
        form, _, found = line.split(",")
        table[form] = f"{table.get(form, '')} {found.replace('/', ' ')}"
    return table


def quantities(atoms: Sequence[str]) -> Iterator[tuple[str, ...]]:
    """Each number with its currency sign and unit, which is the content word that follows it."""
    return (tuple(atoms[span.start : span.stop]) for span in quantity_spans(atoms))


def quantity_spans(atoms: Sequence[str]) -> Iterator[range]:
    """Where the `quantities` are."""
    start = 0
    while start < len(atoms):
        stop = start + 1
        if is_number(atoms[start]) or _is_price(atoms, start):
            stop += _is_price(atoms, start)
            while stop < len(atoms) and _continues(atoms, start, stop):
                stop += 1
            yield range(start, stop)
        start = stop


def _is_price(atoms: Sequence[str], at: int) -> bool:
    return atoms[at] in CURRENCIES and at + 1 < len(atoms) and is_number(atoms[at + 1])


def _continues(atoms: Sequence[str], start: int, at: int) -> bool:
    before, word = atoms[at - 1], atoms[at]
    if word in MEASURES or word == "/" and before in MEASURES:
        return not _is_price(atoms, at)
    if not word.isalpha() or word in FUNCTION_WORDS or word == "not" or is_number(word):
        return False
    if atoms[start] in CURRENCIES and before not in ("per", "/"):
        return False  # The sign is the unit.
    is_year = re.fullmatch(r"1\d{3}|20\d\d", before) and (not start or atoms[start - 1] in _DATING)
    return not is_year and (is_number(before) or before in _LINKS or before == "/")
