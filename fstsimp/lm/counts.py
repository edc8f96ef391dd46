"""N-gram counts, as arrays."""

from array import array
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np

from fstsimp.errors import InputError
from fstsimp.lm.spelling import END, START, UNKNOWN, spell

UNKNOWN_ID, START_ID, END_ID = range(3)


@dataclass
class Ngrams:
    """The distinct n-grams of one order, sorted.

    ``context`` and ``suffix`` are the rows, one order down, of the n-gram without its last
    and without its first word. Below the unigrams is a single row, the empty n-gram.
    """

    context: np.ndarray
    suffix: np.ndarray
    word: np.ndarray
    count: np.ndarray


def count_ngrams(sentences: Iterable[Sequence[str]], order: int) -> tuple[list[str], list[Ngrams]]:
    """The vocabulary, and a table for each order from 1 up."""
    words, text = _number(sentences)
    size = len(words)
    empty = np.zeros(size, np.int64)
    tables = [Ngrams(empty, empty, np.arange(size), np.bincount(text, minlength=size))]
    tables[0].count[START_ID] = 0  # it is given, never predicted
    rows = text  # the row of the n-gram that ends at each place, or -1
    for _ in range(1, order):
        ends = np.flatnonzero((rows[:-1] >= 0) & (text[1:] != START_ID)) + 1
        keys, inverse, count = np.unique(
            rows[ends - 1] * size + text[ends], return_inverse=True, return_counts=True
        )
        suffix = np.empty(len(keys), np.int64)
        suffix[inverse] = rows[ends]
        tables.append(Ngrams(keys // size, suffix, keys % size, count))
        rows = np.full(len(text), -1)
        rows[ends] = inverse
    return words, tables


def _number(sentences: Iterable[Sequence[str]]) -> tuple[list[str], np.ndarray]:
    """The sorted vocabulary, and the corpus as one run of ids with sentence ends."""
    ids: dict[str, int] = {}
    text = array("i")
    for sentence in sentences:
        if isinstance(sentence, str):
            raise InputError("a sentence must be a list of tokens, not a string")
        text.append(START_ID)
        text.extend([ids.setdefault(token, len(ids) + 3) for token in sentence])
        text.append(END_ID)
    if not text:
        raise InputError("a language model needs at least one sentence")
    spellings = [UNKNOWN, START, END, *map(spell, ids)]
    words = spellings[:3] + sorted(set(spellings[3:]))
    ranks = {word: rank for rank, word in enumerate(words)}
    return words, np.array([ranks[word] for word in spellings], np.int64)[np.asarray(text)]
