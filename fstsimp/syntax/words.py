"""Cut a sentence into the plain words that a parser expects, remembering where each was."""

import re
import unicodedata
from collections.abc import Callable, Iterable, Iterator
from typing import NamedTuple

from fstsimp.text.accents import composed, composed_with_places
from fstsimp.text.words import LIGATURES

BRACKET_ESCAPES = {
    "-LRB-": "(", "-RRB-": ")", "-LSB-": "[", "-RSB-": "]", "-LCB-": "{", "-RCB-": "}",
}  # fmt: skip
_ESCAPES = BRACKET_ESCAPES | {"``": '"', "''": '"', "\\/": "/", "\\*": "*"}
_ESCAPES |= {escape.lower(): plain for escape, plain in BRACKET_ESCAPES.items()}
_ESCAPE = re.compile("|".join(map(re.escape, _ESCAPES)))
_UNIT = re.compile(f"{_ESCAPE.pattern}|.", re.DOTALL)
_PLAIN = _ESCAPES | dict.fromkeys("“”„«»", '"') | dict.fromkeys("‘’‚`´ʼ", "'")
_PLAIN |= dict.fromkeys("\u2010\u2011", "-") | {"…": "..."}
_PLAIN |= {chr(code): letters for code, letters in LIGATURES.items()}

_VERBATIM = re.compile(
    r"(?<!`)(`{1,2})(?![`\s])[^`]{1,200}(?<!\s)\1(?!`)"
    r"|(?<![\w.])(?:[a-z]{2,8}:\\?/\\?/|www\.)(?:[^\s<>\"“”()]|\([^\s()]*\))+(?<![.,;:!?'’\]])"
    r"|(?<![\w.+-])[\w.+-]{1,64}@[\w-]+(?:\.[\w-]+)+"
)
_MAYBE_VERBATIM = re.compile(r"[`@]|:\\?/|www\.")
_CHUNK = re.compile(r"[^\s\u200b]+")
_DECADE = re.compile(r"'\d\ds?")
_TITLES = frozenset(
    {"Capt", "Cdr", "Col", "Cpl", "Fr", "Ft", "Hon", "Lt", "Maj", "Pres", "Pvt", "Sgt", "Sr"}
)
CLITICS = frozenset({"n't", "'s", "'re", "'ve", "'ll", "'d", "'m"})
_CLOSING = CLITICS | frozenset(",.;:!?%)]}") | {"..."}
_OPENING = frozenset("([{$£€#")

# A parser knows what to do with a name, and has never seen code.
STAND_IN = "Wikipedia"
# Tokenisers take quadratic time on long runs of symbols, and no word is this long.
_LONGEST_WORD = 100


class Word(NamedTuple):
    """What the parser sees for ``text[start:end]``."""

    plain: str
    start: int
    end: int
    verbatim: bool = False


def unescape(spelling: str) -> str:
    """Undo Penn Treebank escapes. Code spans are left alone."""
    if spelling.isalnum() or (spelling[:1] == "`" == spelling[-1] and spelling.strip("`")):
        return spelling
    return "'" if spelling == "`" else _ESCAPE.sub(lambda found: _ESCAPES[found[0]], spelling)


def form_of(spelling: str) -> str:
    """The word that rules and models look up: no escapes, ligatures or loose accents."""
    form = unescape(spelling)
    return form if form.isascii() else composed(form.translate(LIGATURES))


def plain_spelling(spelling: str) -> str:
    """The spelling with no escapes, curly quotes, ligatures or invisible characters."""
    return spelling if spelling.isascii() and spelling.isalnum() else _plain(composed(spelling))[0]


def is_verbatim(form: str) -> bool:
    """Whether a ready-made token is a URL, an e-mail address or a code span."""
    return bool(_MAYBE_VERBATIM.search(form) and _VERBATIM.fullmatch(form))


class WordSplitter:
    """Applies ``split``, a tokeniser for text without spaces, once to each distinct chunk."""

    def __init__(self, split: Callable[[str], Iterable[str]]) -> None:
        self._split = split
        self._known: dict[str, list[tuple[str, int, int]]] = {}

    def __call__(self, text: str) -> list[Word]:
        clean, places = composed_with_places(text)
        words = self._words(clean)
        if len(clean) == len(text):
            return words
        return [word._replace(start=places[word.start], end=places[word.end]) for word in words]

    def _words(self, text: str) -> list[Word]:
        words: list[Word] = []
        position = 0
        if _MAYBE_VERBATIM.search(text):
            for found in _VERBATIM.finditer(text):
                words += self._ordinary(text, position, found.start())
                words.append(Word(STAND_IN, *found.span(), True))
                position = found.end()
        words += self._ordinary(text, position, len(text))
        return _join_abbreviations(words)

    def _ordinary(self, text: str, start: int, end: int) -> Iterator[Word]:
        if len(self._known) > 50_000:
            self._known.clear()
        for found in _CHUNK.finditer(text, start, end):
            chunk, offset = found[0], found.start()
            if chunk not in self._known:
                self._known[chunk] = self._cut(chunk)
            for plain, first, last in self._known[chunk]:
                yield Word(plain, offset + first, offset + last)

    def _cut(self, chunk: str) -> list[tuple[str, int, int]]:
        plain, spans = _plain(chunk)
        if not plain:
            return []
        whole = plain.lower() in CLITICS or _DECADE.fullmatch(plain) or len(plain) > _LONGEST_WORD
        pieces: list[tuple[str, int, int]] = []
        position = 0
        for piece in [plain] if whole else self._split(plain):
            start, end = spans[position][0], spans[position + len(piece) - 1][1]
            position += len(piece)
            if pieces and start < pieces[-1][2]:  # One character cannot be in two words.
                before, start, _ = pieces.pop()
                piece = before + piece
            pieces.append((piece, start, end))
        return pieces


def _join_abbreviations(words: list[Word]) -> list[Word]:
    """Give a full stop back to its word where the sentence plainly goes on, as in "No. 5"."""
    for index in range(len(words) - 2, 0, -1):
        if words[index].plain == ".":
            word, stop, after = words[index - 1 : index + 2]
            if word.end < stop.start or word.verbatim or not word.plain[-1].isalpha():
                continue
            initial = after.plain[0]
            if initial.islower() or initial.isdigit() or initial in ",;:." or word.plain in _TITLES:
                words[index - 1 : index + 1] = [Word(word.plain + ".", word.start, stop.end)]
    return words


def _plain(chunk: str) -> tuple[str, list[tuple[int, int]]]:
    """The plain spelling, and the span that each of its characters came from."""
    plain = ""
    spans: list[tuple[int, int]] = []
    for found in _UNIT.finditer(chunk):
        if unicodedata.category(found[0][0]) not in ("Cc", "Cf", "Cs"):
            unit = _PLAIN.get(found[0], found[0])
            plain += unit
            spans += [found.span()] * len(unit)
    return plain, spans


def natural_spaces(words: list[Word]) -> list[bool]:
    """Whether a space would follow each word in ordinary prose.

    spaCy's models use spacing as a feature, so tokenised text parses worse as it stands.
    """
    spaces = [a.end < b.start for a, b in zip(words, words[1:], strict=False)] + [False]
    quoted = False
    for index, word in enumerate(words):
        closes, opens = word.plain in _CLOSING, word.plain in _OPENING
        if word.plain == '"':
            closes, opens, quoted = quoted, not quoted, not quoted
            if index and spaces[index - 1] != spaces[index]:
                quoted = spaces[index - 1]
                continue
        elif word.plain == "'" and index:
            closes = spaces[index] and words[index - 1].plain.endswith("s")
        if closes and index:
            spaces[index - 1] = False
        if opens:
            spaces[index] = False
    return spaces[: len(words)]


def spaced(forms: Iterable[str]) -> tuple[str, list[Word]]:
    """Ready-made tokens as a text with one space after each, and its words."""
    forms = list(forms)
    words, position = [], 0
    for form in forms:
        words.append(Word(plain_spelling(form) or "_", position, position + len(form)))
        position += len(form) + 1
    return " ".join(forms), words
