"""Which sentence pairs are worth scoring. In a long document, a bounded number a sentence."""

import numpy as np
from scipy.sparse import csr_array

from fstsimp.align.vectors import sentences_with

WHOLE = 120  # with no more originals than this, every pair is a candidate

_TERMS = 32  # the rarest terms of a simple sentence look up originals
_POSTINGS = 8  # originals a term
_VOTED = 8  # originals that a sentence keeps for their votes
_REACH = 3  # the band around a favourite, in sentences on either side of both documents


def candidates(original: csr_array, simple: csr_array) -> tuple[np.ndarray, np.ndarray]:
    """Original and simple indices, sorted by simple. Every simple sentence has some.

    A long document offers the originals that share the rarest terms with the sentence, from
    anywhere, and a band around its own favourite and around those of its neighbours.
    """
    n, m = original.shape[0], simple.shape[0]
    if n <= WHOLE:
        return np.tile(np.arange(n), m), np.repeat(np.arange(m), n)
    diagonal = np.arange(m) * n // m
    i, j, votes = _votes(original, simple, diagonal)
    rank = ranks(j, np.abs(i - diagonal[j]), -votes)
    favourite = diagonal.copy()
    favourite[j[rank == 0]] = i[rank == 0]
    keys = [(j * n + i)[rank < _VOTED], np.arange(m) * n + diagonal]
    reach = range(-_REACH, _REACH + 1)
    for shift in reach:
        centre = favourite[np.clip(np.arange(m) + shift, 0, m - 1)]
        keys += [np.arange(m) * n + np.clip(centre + offset, 0, n - 1) for offset in reach]
    j, i = np.divmod(np.unique(np.concatenate(keys)), n)
    return i, j


def ranks(group: np.ndarray, *keys: np.ndarray) -> np.ndarray:
    """Each item's place within its group, sorted by the last key first and then by position."""
    order = np.lexsort((*keys, group))
    rank = np.empty(len(order), int)
    rank[order] = np.arange(len(order)) - np.searchsorted(group[order], group[order])
    return rank


def find(keys: np.ndarray, wanted: np.ndarray) -> np.ndarray:
    """Where each wanted key is among the sorted keys, or -1."""
    at = np.minimum(np.searchsorted(keys, wanted), len(keys) - 1)
    return np.where(keys[at] == wanted, at, -1)


def runs(starts: np.ndarray, lengths: np.ndarray) -> np.ndarray:
    """The ranges with these starts and lengths, end to end."""
    return np.repeat(starts - np.cumsum(lengths) + lengths, lengths) + np.arange(lengths.sum())


def _votes(
    original: csr_array, simple: csr_array, diagonal: np.ndarray
) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    n, m = original.shape[0], simple.shape[0]
    frequency = sentences_with(original)
    j, term = np.repeat(np.arange(m), np.diff(simple.indptr)), simple.indices.astype(int)
    j, term = j[frequency[term] > 0], term[frequency[term] > 0]
    rare = ranks(j, frequency[term]) < _TERMS
    j, term = j[rare], term[rare]
    index = original.tocsc()
    postings = np.repeat(np.arange(len(frequency)), frequency) * n + index.indices
    # A term of many sentences votes for those nearest the diagonal, so repetition costs nothing.
    taken = np.minimum(frequency[term], _POSTINGS)
    middle = np.searchsorted(postings, term * n + diagonal[j])
    first = np.clip(middle - _POSTINGS // 2, index.indptr[term], index.indptr[term + 1] - taken)
    keys = np.repeat(j, taken) * n + index.indices[runs(first, taken)]
    keys, which = np.unique(keys, return_inverse=True)
    votes = np.bincount(which, np.repeat(np.log((n + 1) / frequency[term]), taken))
    return keys % n, keys // n, votes
