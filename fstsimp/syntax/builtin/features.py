"""What the network sees of a sentence. Training and parsing share it."""

from collections.abc import Sequence
from enum import IntEnum
from functools import lru_cache
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from fstsimp.syntax.words import STAND_IN, Word, is_verbatim

if TYPE_CHECKING:
    from tokenizers import Tokenizer

SPECIAL_PIECES = ("[CLS]", "[SEP]", "[UNK]", "[MASK]")
# A longer word keeps its first and last pieces, which say most about its part of speech.
_MOST_PIECES = 6
# A head's distance from its dependent falls in one of these ranges, on either side.
_DISTANCE_STARTS = np.array([1, 2, 3, 4, 5, 6, 7, 9, 12, 16, 22, 32])
DISTANCES = 2 * len(_DISTANCE_STARTS) + 1


class Shape(IntEnum):
    """What an uncased encoder cannot see of a word."""

    EDGE = 0
    LOWER = 1
    TITLE = 2
    UPPER = 3
    MIXED = 4
    NUMBER = 5
    SYMBOL = 6
    JOINT = 7  # a hyphen or slash with no space on either side
    VERBATIM = 8


# A piece's mark is its word's shape, and whether it begins the word.
MARKS = 2 * len(Shape)


class Features(NamedTuple):
    """A sentence's pieces and their marks. The first piece stands for the root, as word 0."""

    pieces: list[int]
    marks: list[int]
    first: list[int]  # each word's first piece
    last: list[int]


class Featuriser:
    """Cuts words into the encoder's pieces."""

    def __init__(self, tokenizer: "Tokenizer") -> None:
        tokenizer.no_padding()
        tokenizer.no_truncation()
        self.tokenizer = tokenizer
        self._start, self._end, self._unknown, self.mask = (
            tokenizer.token_to_id(name) or 0 for name in SPECIAL_PIECES
        )
        self._word = lru_cache(maxsize=50_000)(self._cut)

    def __call__(self, words: Sequence[Word]) -> Features:
        pieces, marks, first, last = [self._start], [0], [0], [0]
        for index, word in enumerate(words):
            own, shape = self._word(word.plain)
            if word.verbatim:
                shape = Shape.VERBATIM
            elif shape is Shape.SYMBOL and _is_joint(words, index):
                shape = Shape.JOINT
            first.append(len(pieces))
            pieces += own
            last.append(len(pieces) - 1)
            marks.append(2 * shape)
            marks += [2 * shape + 1] * (len(own) - 1)
        return Features([*pieces, self._end], [*marks, 0], first, last)

    def _cut(self, plain: str) -> tuple[list[int], Shape]:
        verbatim = is_verbatim(plain)
        # In lower case, a word that reads "[SEP]" is no longer the encoder's own symbol.
        spelling = (STAND_IN if verbatim else plain).lower().encode(errors="replace").decode()
        pieces = self.tokenizer.encode(spelling, add_special_tokens=False).ids or [self._unknown]
        if len(pieces) > _MOST_PIECES:
            pieces = pieces[: _MOST_PIECES // 2] + pieces[-_MOST_PIECES // 2 :]
        return pieces, Shape.VERBATIM if verbatim else _shape(plain)


def _shape(plain: str) -> Shape:
    if plain.islower():
        return Shape.LOWER
    if plain.isupper():
        return Shape.UPPER
    if plain.lower() != plain:
        return Shape.TITLE if plain[1:].islower() else Shape.MIXED
    return Shape.NUMBER if any(map(str.isdigit, plain)) else Shape.SYMBOL


def _is_joint(words: Sequence[Word], index: int) -> bool:
    word = words[index]
    return (
        word.plain in ("-", "/", "–")
        and 0 < index < len(words) - 1
        and words[index - 1].end == word.start
        and word.end == words[index + 1].start
    )


def windows(features: Features, width: int) -> dict[str, list]:
    """The encoder's inputs, in rows of at most `width` pieces that overlap by half or more.

    `first` and `last` count through all the rows. A word is read in the row where it is most
    central.
    """
    pieces, marks, first, last = features
    if len(pieces) <= width:
        positions = list(range(len(pieces)))
        return {
            "pieces": [pieces],
            "marks": [marks],
            "positions": positions,
            "first": first,
            "last": last,
        }
    inner = width - 2
    final = len(pieces) - 1 - inner
    starts = [*range(1, final, inner // 2), final]

    def rows(values: list[int]) -> list[list[int]]:
        return [[values[0], *values[start : start + inner], values[-1]] for start in starts]

    def place(piece: int) -> int:
        row = min(range(len(starts)), key=lambda row: abs(starts[row] + (inner - 1) / 2 - piece))
        return row * width + piece - starts[row] + 1

    return {
        "pieces": rows(pieces),
        "marks": rows(marks),
        "positions": list(range(width)),
        "first": list(map(place, first)),
        "last": list(map(place, last)),
    }


def distances(size: int) -> np.ndarray:
    """The range of each distance, by dependent and head. The root, word 0, has range 0."""
    return _COMMON_DISTANCES[:size, :size] if size <= len(_COMMON_DISTANCES) else _distances(size)


def _distances(size: int) -> np.ndarray:
    offsets = np.arange(size) - np.arange(size)[:, None]
    ranges = np.searchsorted(_DISTANCE_STARTS, np.abs(offsets), side="right")
    ranges[offsets < 0] += len(_DISTANCE_STARTS)
    ranges[:, 0] = 0
    return ranges


_COMMON_DISTANCES = _distances(128)
