"""The words and character n-grams of sentences in any script, counted in sparse matrices."""

import re
import unicodedata
from collections.abc import Sequence
from functools import cache

import numpy as np
from scipy.sparse import csr_array

from fstsimp.text.words import base_language

_IDEOGRAPH = re.compile("[\u3040-\u30ff\u3400-\u9fff\uf900-\ufaff\U00020000-\U0003ffff]")
_UNSPACED = re.compile("[\u0e00-\u0eff\u1000-\u109f\u1780-\u17ff]")  # Thai, Lao, Burmese, Khmer
_STEM = 5  # letters
_MULTIPLIER = np.uint64(0x9E3779B97F4A7C15)


class _Folding(dict[int, str]):
    """A table for `str.translate`: punctuation parts words, and an ideograph is a word."""

    def __missing__(self, code: int) -> str:
        character = chr(code)
        category = unicodedata.category(character)
        if category == "Cf":  # soft hyphens, joiners and byte-order marks are invisible
            character = ""
        elif category[0] not in "LMN":
            character = " "
        elif _IDEOGRAPH.match(character):
            character = f" {character} "
        self[code] = character
        return character


_FOLDING = _Folding()


def _pieces(sentence: str) -> list[str]:
    text = unicodedata.normalize("NFKC", sentence).casefold()
    return text.translate(_FOLDING).split() or text.split()  # "* * *" still matches itself


def words(sentence: str) -> list[str]:
    """Case-folded words. In an alphabet without spaces, runs of three letters stand in."""
    found = []
    for piece in _pieces(sentence):
        if _UNSPACED.match(piece):
            found += [piece[start : start + 3] for start in range(max(1, len(piece) - 2))]
        else:
            found.append(piece)
    return found


@cache
def stop_list(lang: str, size: int) -> frozenset[str]:
    """The commonest words of a language, or none if wordfreq does not know it."""
    import wordfreq

    code = base_language(lang)
    if code not in wordfreq.available_languages("small"):
        return frozenset()
    return frozenset(wordfreq.top_n_list(code, size, "small"))


def count_words(
    sentences: Sequence[str], stop: frozenset[str] = frozenset()
) -> tuple[csr_array, list[str]]:
    """Counts with a row a sentence, and each column's word.

    A sentence of nothing but stop words keeps them, as it would otherwise match nothing.
    """
    columns: dict[str, int] = {}
    rows: list[int] = []
    found: list[int] = []
    for row, sentence in enumerate(sentences):
        every = words(sentence)
        kept = [word for word in every if word not in stop] or every
        found += [columns.setdefault(word, len(columns)) for word in kept]
        rows += [row] * len(kept)
    shape = len(sentences), len(columns)
    return _counts(np.array(rows, int), np.array(found, int), shape), list(columns)


def stem_places(sentences: Sequence[str]) -> tuple[csr_array, np.ndarray]:
    """Where the start of each word last stands in each sentence, from 0 to 1, and its weight.

    In any language the shortest words mean least, so they weigh less than 1.
    """
    columns: dict[str, int] = {}
    places: dict[tuple[int, int], float] = {}
    for row, every in enumerate(map(words, sentences)):
        for place, word in enumerate(every):
            places[row, columns.setdefault(word[:_STEM], len(columns))] = (place + 0.5) / len(every)
    letters = [_STEM if s.isdigit() else 3 if _IDEOGRAPH.match(s) else len(s) for s in columns]
    cells, shape = np.array(list(places), "i4").reshape(-1, 2), (len(sentences), len(letters) or 1)
    matrix = csr_array((np.array(list(places.values()), "f4"), tuple(cells.T)), shape=shape)
    return matrix, (np.array(letters or [0]) / _STEM) ** 2


def count_ngrams(sentences: Sequence[str], sizes: Sequence[int]) -> csr_array:
    """Counts of character n-grams, with a row a sentence. They run across word boundaries."""
    texts = [f" {' '.join(_pieces(sentence))} " for sentence in sentences]
    codes = np.frombuffer("".join(texts).encode("utf-32-le", "surrogatepass"), "<u4")
    row = np.repeat(np.arange(len(texts), dtype="i4"), [len(text) for text in texts])
    hashes, rows, keys = codes.astype("u8") + np.uint64(1), [], []
    for size in range(2, max(sizes) + 1):
        hashes = hashes[:-1] * _MULTIPLIER + codes[size - 1 :]
        if size in sizes:
            inside = row[: len(hashes)] == row[size - 1 :]
            rows.append(row[: len(hashes)][inside])
            keys.append(hashes[inside])
    distinct, columns = np.unique(np.concatenate(keys), return_inverse=True)
    return _counts(np.concatenate(rows), columns, (len(texts), len(distinct)))


def _counts(rows: np.ndarray, columns: np.ndarray, shape: tuple[int, int]) -> csr_array:
    places = rows.astype("i4"), columns.astype("i4")
    return csr_array((np.ones(len(rows), "f4"), places), shape=(shape[0], max(1, shape[1])))
