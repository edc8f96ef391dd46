"""Sentence pairs as arrays, with each co-occurring pair of words numbered once."""

from collections import Counter
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
from numba import njit

Pair = tuple[Sequence[str], Sequence[str]]

MAX_WORDS = 256  # the HMM takes cubic time, so longer pairs are cut


class Segment(NamedTuple):
    """A pair, or part of a long one, and the places where its sides begin in the whole."""

    source: Sequence[str]
    target: Sequence[str]
    i: int = 0
    j: int = 0


class Corpus(NamedTuple):
    """Pair n has ``source[source_at[n]:source_at[n + 1]]``, and likewise targets and cells.

    A pair's cells are a source-by-target matrix of entries in the lexicon. Entry k is about
    the words ``entry_source[k]`` and ``entry_target[k]``. Both sides share one vocabulary.
    """

    source: np.ndarray
    source_at: np.ndarray
    target: np.ndarray
    target_at: np.ndarray
    cells: np.ndarray
    cells_at: np.ndarray
    entry_source: np.ndarray
    entry_target: np.ndarray
    words: int


def cut(segment: Segment) -> Iterator[Segment]:
    """Halve a pair until its parts are short enough. Parts with an empty side are dropped."""
    source, target, i, j = segment
    if max(len(source), len(target)) > MAX_WORDS and len(source) and len(target):
        a, b = _cutting_point(source, target)
        yield from cut(Segment(source[:a], target[:b], i, j))
        yield from cut(Segment(source[a:], target[b:], i + a, j + b))
    elif len(source) and len(target):
        yield segment


def _cutting_point(source: Sequence[str], target: Sequence[str]) -> tuple[int, int]:
    """A central word that each side has exactly once (a name, say), or else the middle."""
    in_source, in_target = Counter(source), Counter(target)
    places = {word: j for j, word in enumerate(target) if in_target[word] == in_source[word] == 1}
    anchors = [(i, places[word]) for i, word in enumerate(source) if word in places]
    size = len(source) + len(target)
    central = [(i, j) for i, j in anchors if size / 10 < i + j < size * 9 / 10]
    if not central:
        return len(source) // 2, len(target) // 2
    # The median offset passes over a word that has moved or that matches by chance.
    return sorted(central, key=lambda link: link[0] - link[1])[len(central) // 2]


def encode(segments: Sequence[Segment], prefix: int | None) -> Corpus:
    """Number the words, ignoring case and any letters after the first ``prefix``."""
    ids: dict[str, int] = {}
    stems: dict[str, int] = {}
    sides = []
    for side in (
        [segment.source for segment in segments],
        [segment.target for segment in segments],
    ):
        for word in dict.fromkeys(word for sentence in side for word in sentence):
            stem = word.casefold()[: prefix if word.isalpha() else None]
            ids[word] = stems.setdefault(stem, len(stems))
        text = np.fromiter((ids[word] for sentence in side for word in sentence), np.int32)
        sides.append((text, np.cumsum([0, *map(len, side)])))
    (source, source_at), (target, target_at) = sides
    cells_at = np.append(0, np.cumsum(np.diff(source_at) * np.diff(target_at)))
    cells = np.empty(cells_at[-1], np.int32)
    by_word = np.argsort(source, kind="stable")
    owners = np.repeat(np.arange(len(segments)), np.diff(source_at))
    arrays = (source, source_at, target, target_at, cells, cells_at)
    entry_source, entry_target = _number_cells(*arrays, by_word, owners, len(stems))
    return Corpus(*arrays, entry_source, entry_target, len(stems))


@njit(cache=True)
def _number_cells(
    source: np.ndarray,
    source_at: np.ndarray,
    target: np.ndarray,
    target_at: np.ndarray,
    cells: np.ndarray,
    cells_at: np.ndarray,
    by_word: np.ndarray,
    owners: np.ndarray,
    words: int,
) -> tuple[np.ndarray, np.ndarray]:
    """Fill ``cells``. Taking one source word at a time needs no hash table."""
    entry_source, entry_target = np.empty_like(cells), np.empty_like(cells)
    met_by, entry = np.full(words, -1), np.full(words, -1)
    size = 0
    for place in by_word:
        n, word = owners[place], source[place]
        width = target_at[n + 1] - target_at[n]
        row = cells_at[n] + (place - source_at[n]) * width
        for j in range(width):
            other = target[target_at[n] + j]
            if met_by[other] != word:
                met_by[other], entry[other] = word, size
                entry_source[size], entry_target[size] = word, other
                size += 1
            cells[row + j] = entry[other]
    return entry_source[:size].copy(), entry_target[:size].copy()
