"""TF-IDF vectors of sentences, and their products."""

import numpy as np
from scipy.sparse import csr_array

from fstsimp.align.terms import count_ngrams

NGRAM_SIZES = (2, 3, 4)

_DENSE_RATIO = 8  # a whole product is faster than this many times fewer single cells
_BLOCK_ENTRIES = 2_000_000


def sentences_with(counts: csr_array) -> np.ndarray:
    """For each term, the number of sentences that hold it."""
    return np.bincount(counts.indices, minlength=counts.shape[1])


def with_values(matrix: csr_array, values: np.ndarray) -> csr_array:
    """A matrix with other values in the same places."""
    return csr_array((values.astype("f4"), matrix.indices, matrix.indptr), shape=matrix.shape)


def idf(sentences: int, holding: np.ndarray | int) -> np.ndarray:
    """Inverse sentence frequency. It is never zero, so that a lone sentence matches its copy."""
    return np.log((sentences + 1) / np.maximum(holding, 1))


def tf_idf(counts: csr_array, weights: np.ndarray | None = None) -> csr_array:
    """Counts times each term's IDF, which by default is taken from these sentences."""
    if weights is None:
        weights = idf(counts.shape[0], sentences_with(counts))
    return with_values(counts, counts.data * weights[counts.indices])


def norms(vectors: csr_array) -> np.ndarray:
    """The length of each row. An empty row's is tiny, so that it can divide."""
    return np.maximum(np.sqrt(with_values(vectors, vectors.data**2).sum(axis=1)), 1e-9)


def unit(vectors: csr_array) -> csr_array:
    """The rows at length one."""
    return with_values(vectors, vectors.data / np.repeat(norms(vectors), np.diff(vectors.indptr)))


def ngram_vectors(
    original: tuple[str, ...], simple: tuple[str, ...]
) -> tuple[csr_array, csr_array]:
    """The IDF of each character n-gram of each original sentence, and of each simple one."""
    counts = count_ngrams(original + simple, NGRAM_SIZES)
    vectors = tf_idf(with_values(counts, np.ones(counts.nnz)))
    size = len(original)
    return vectors[:size], vectors[size:]


def products(left: csr_array, right: csr_array, i: np.ndarray, j: np.ndarray) -> np.ndarray:
    """The dot product of ``left[i[k]]`` and ``right[j[k]]``, for each k."""
    if left.shape[0] * right.shape[0] <= _DENSE_RATIO * len(i):
        return (left @ right.T).toarray()[i, j].astype(float)
    entries = np.cumsum(np.diff(left.indptr)[i] + np.diff(right.indptr)[j], dtype=int)
    cuts = np.flatnonzero(np.diff(entries // _BLOCK_ENTRIES)) + 1
    blocks = zip(np.split(i, cuts), np.split(j, cuts), strict=True)
    return np.concatenate([left[a].multiply(right[b]).sum(axis=1) for a, b in blocks], dtype=float)


def pooled_cosines(
    original: tuple[str, ...], simple: tuple[str, ...], rows: int, cols: int
) -> np.ndarray:
    """Cosines between at most `rows` runs of original sentences and `cols` of simple ones."""
    left, right = ngram_vectors(original, simple)
    cosines = unit(_pool(left, rows)) @ unit(_pool(right, cols)).T
    return np.minimum(cosines.toarray().astype(float), 1.0)


def _pool(vectors: csr_array, limit: int) -> csr_array:
    size = vectors.shape[0]
    if size <= limit:
        return vectors
    each = np.arange(size)
    return csr_array((np.ones(size, "f4"), (each * limit // size, each))) @ vectors
