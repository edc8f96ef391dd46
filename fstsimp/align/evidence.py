"""What the text says about each candidate link, as log odds against a sentence being new."""

from dataclasses import dataclass

import numpy as np
from scipy.sparse import csr_array

from fstsimp.align.candidates import candidates, find
from fstsimp.align.documents import DocumentPair, Similarity
from fstsimp.align.own_similarity import measure
from fstsimp.align.vectors import ngram_vectors, norms, products

MAX_MERGE = 3  # originals that one simple sentence can join

_BEAM = 12.0  # about the price of a far jump there and back, in an article
_USUAL_NGRAMS = 150  # distinct ones, in a sentence of about ten words
_FAVOURITES = 8  # originals that a user's similarity adds to each sentence's candidates
_FEW_SENTENCES = 12  # in both documents together


@dataclass(frozen=True)
class Weights:
    """One setting for all languages, tuned on development documents."""

    scale: float = 20.0
    power: float = 0.6
    coverage: float = 0.7  # against the cosine, in a geometric mean
    threshold: float = 0.2
    closeness: float = 0.15  # raises the threshold where most sentences have a close original
    scarcity: float = 0.2  # raises it where there are few sentences
    merge: float = 5.5
    merge_gain: float = 25.0
    split: float = 6.0
    length: float = 0.5  # a short sentence is weak evidence, so its neighbours decide more


WEIGHTS = Weights()


@dataclass(frozen=True)
class Evidence:
    """Scores for the candidate cells (i, j), which are sorted by j and then i."""

    i: np.ndarray
    j: np.ndarray
    links: np.ndarray  # row k: j comes from originals i to i + k; -inf where it cannot
    splits: np.ndarray  # added when the simple sentence before j came from i too


def weigh(
    pair: DocumentPair, weights: Weights = WEIGHTS, similarity: Similarity | None = None
) -> Evidence:
    """Score each candidate alone, as the start of a merge, and as the rest of a split."""
    original, simple = ngram_vectors(pair.original.sentences, pair.simple.sentences)
    i, j = candidates(original, simple)
    own = None
    if similarity is not None:
        own = measure(similarity, pair.original.sentences, pair.simple.sentences)
        n, m = own.shape
        favourites = np.argsort(-own, axis=0, kind="stable")[:_FAVOURITES] + n * np.arange(m)
        j, i = np.divmod(np.union1d(j * n + i, favourites), n)
    dot = products(original, simple, i, j)
    left, right = norms(original)[i], norms(simple)[j]
    cosine, covered = dot / (left * right), dot / right**2
    similar = cosine ** (1 - weights.coverage) * covered**weights.coverage
    similar = (similar if own is None else own[i, j]) ** weights.power
    typical = np.median(_best(similar, j))
    # In a tiny pair, IDF cannot tell a language's common n-grams from telling ones, so any two
    # sentences look alike; and a short sentence has too few neighbours to be placed by them.
    tiny = max(0.0, 1 - (original.shape[0] + simple.shape[0]) / _FEW_SENTENCES)
    threshold = weights.threshold + weights.scarcity * tiny
    alone = weights.scale * (similar - threshold - weights.closeness * typical)
    size = np.minimum(np.diff(simple.indptr)[j] / _USUAL_NGRAMS, 2.0)
    alone *= size ** (weights.length * (1 - tiny))
    merges = _merges(original, simple, i, j, alone, covered, weights)
    # The parts of a split share out their original, so two that say the same are no split.
    before = np.maximum(np.arange(simple.shape[0]) - 1, 0)
    repeated = products(original, simple.minimum(simple[before]), i, j)
    splits = -weights.split * repeated / np.minimum(left, right) ** 2
    links = np.array([alone, *merges])
    kept = _contenders(links, j)
    return Evidence(i[kept], j[kept], links[:, kept], splits[kept])


def _contenders(links: np.ndarray, j: np.ndarray) -> np.ndarray:
    """The cells of every run that scores within the beam of its simple sentence's best."""
    close = links >= _best(links.max(axis=0), j)[j] - _BEAM
    return np.any([np.roll(row, k) for extra, row in enumerate(close) for k in range(extra + 1)], 0)


def _best(values: np.ndarray, j: np.ndarray) -> np.ndarray:
    return np.maximum.reduceat(values, np.flatnonzero(np.diff(j, prepend=-1)))


def _merges(
    original: csr_array,
    simple: csr_array,
    i: np.ndarray,
    j: np.ndarray,
    alone: np.ndarray,
    covered: np.ndarray,
    weights: Weights,
) -> list[np.ndarray]:
    """A run scores as its best member, plus what the others cover, less a price for each."""
    n, total = original.shape[0], norms(simple)[j] ** 2
    keys, scores = j * n + i, []
    run, best, most = original, alone, covered
    possible = np.ones(len(i), bool)
    for extra in range(1, MAX_MERGE):
        member = find(keys, keys + extra)
        possible &= (i + extra < n) & (member >= 0)
        run = run.maximum(original[np.minimum(np.arange(n) + extra, n - 1)])
        best, most = np.maximum(best, alone[member]), np.maximum(most, covered[member])
        gain = products(run, simple, i, j) / total - most
        score = best + weights.merge_gain * gain - weights.merge * extra
        scores.append(np.where(possible, score, -np.inf))
    return scores
