"""What `auto` measures of each candidate cell (i, j): original i against simple sentence j.

A cue is a number for each cell. `evidence` weighs them. None needs to know the language.
"""

import numpy as np
from scipy.sparse import csr_array

from fstsimp.align.candidates import candidates, find
from fstsimp.align.documents import Document, DocumentPair, Similarity
from fstsimp.align.own_similarity import measure
from fstsimp.align.terms import stem_places
from fstsimp.align.vectors import idf, ngram_vectors, norms, products, sentences_with, with_values

_USUAL_NGRAMS = 150  # distinct ones, in a sentence of about ten words
_FAVOURITES = 8  # originals that a user's similarity adds to each sentence's candidates
_FEW_SENTENCES = 12  # in both documents together
_POWER = 0.6  # spreads out the low similarities, among which the hard choices are
_COVERAGE = 0.7  # against the cosine, in a geometric mean

Cues = dict[str, np.ndarray | float]


class Cells:
    """A pair's candidate cells, sorted by j and then i, and their cues."""

    def __init__(self, pair: DocumentPair, similarity: Similarity | None = None) -> None:
        self.pair = pair
        self.original, self.simple = ngram_vectors(pair.original.sentences, pair.simple.sentences)
        self.n, self.m = n, m = self.original.shape[0], self.simple.shape[0]
        i, j = candidates(self.original, self.simple)
        own = None
        if similarity is not None:
            own = measure(similarity, pair.original.sentences, pair.simple.sentences)
            favourites = np.argsort(-own, axis=0, kind="stable")[:_FAVOURITES] + n * np.arange(m)
            j, i = np.divmod(np.union1d(j * n + i, favourites), n)
        self.i, self.j = i, j
        self.original_weight = norms(self.original) ** 2
        self.simple_weight = norms(self.simple) ** 2
        self.shared = products(self.original, self.simple, i, j)
        self.covered = self.shared / self.simple_weight[j]
        cosine = self.shared / np.sqrt(self.original_weight[i] * self.simple_weight[j])
        similar = cosine ** (1 - _COVERAGE) * self.covered**_COVERAGE if own is None else own[i, j]
        self.similar = similar**_POWER
        self.best = _most(self.similar, j, m)
        self.typical = float(np.median(self.best))
        self.growth = float(np.clip(np.log(m / n), -1.5, 1.5))
        self.words = _Words(pair, i, j)

    def near(self, down: int, across: int) -> np.ndarray:
        """The index of each cell (i + down, j + across), or -1 where that is no candidate."""
        keys, inside = self.j * self.n + self.i, (self.i + down >= 0) & (self.i + down < self.n)
        return np.where(inside, find(keys, keys + across * self.n + down), -1)

    def link(self) -> Cues:
        """Of j coming from i, against j being new."""
        i, j, similar, typical, words = self.i, self.j, self.similar, self.typical, self.words
        # In a tiny pair, IDF cannot tell a language's common n-grams from telling ones, so any two
        # sentences look alike; and a short sentence has too few neighbours to be placed by them.
        tiny = max(0.0, 1 - (self.n + self.m) / _FEW_SENTENCES)
        # A short sentence is weak evidence either way, so its neighbours decide more.
        size = np.minimum(np.diff(self.simple.indptr)[j] / _USUAL_NGRAMS, 2.0) ** (0.5 - tiny / 2)
        sizes = _sizes(self.original)
        return {
            "bias": 1.0,
            "size": size,
            "tiny pair": size * tiny,
            "similarity": size * similar,
            "short copy": np.maximum(1 - size, 0) * _ramp(similar, 0.7, 1.0),
            "shared words": np.log1p(words.shared),
            "words only here": np.log1p(words.only_here),
            "late in sentence": words.place_in_simple,
            # The rivals of this original, and of this simple sentence.
            "share of best original": similar / np.maximum(self.best[j], 1e-6),
            "share of best rewrite": similar / np.maximum(_most(similar, i, self.n)[i], 1e-6),
            "neighbour's similarity": self._beside(1, 0),
            "unrivalled": np.sqrt(self._unrivalled()),
            # A long original holds a little of everything.
            "original's size": np.log(sizes / sizes.mean())[i],
            "original's appeal": size * self._appeal()[i] ** _POWER,
            "original used": np.sqrt(self.shared / self.original_weight[i]),
            # A light edit needs closer matches than a free retelling does.
            "typical": size * typical,
            "share of typical": size * np.minimum(similar / (typical + 0.02), 1.0),
            "below typical": size * np.minimum(similar - 0.6 * typical, 0.0),
            "best below typical": size * np.minimum(self.best[j] - 0.7 * typical, 0.0),
            "faint in a close pair": _ramp(typical, 0.45, 0.6) * _ramp(similar, 0.45, 0.0),
            "faint in a light edit": _ramp(typical, 0.6, 0.75) * _ramp(similar, 0.4, 0.25),
            "unrelated pair": _ramp(typical, 0.38, 0.23),
            # A free rewrite keeps to the words of its subject, and an unrelated sentence does not.
            "words of neighbours": size * np.sqrt(words.in_neighbours[j]),
            "strange words": size * np.minimum(words.known[j] - np.median(words.known) + 0.1, 0),
            "known in a close pair": size * _ramp(typical, 0.6, 0.85) * words.known[j],
        }

    def merge(self, members: np.ndarray) -> Cues:
        """Of j joining a run of originals, against its best one. A row has each run's k-th cell."""
        i, j, extra = self.i, self.j, len(members) - 1
        run = self.original
        for k in range(1, extra + 1):
            run = run.maximum(self.original[np.minimum(np.arange(self.n) + k, self.n - 1)])
        covered = products(run, self.simple, i, j) / self.simple_weight[j]
        place = self.words.place_in_simple
        return {
            "bias": extra,
            "typical": extra * self.typical,
            "growth": extra * self.growth,
            "gain": covered - self.covered[members].max(axis=0),
            "size": np.log(_sizes(self.simple)[j] / _sizes(run)[i]),
            "in order": place[members[-1]] - place,
            "wanted by neighbours": self._beside(0, 1)[members].max(axis=0),
        }

    def split(self) -> Cues:
        """Of j going on with the original from which the sentence before it came."""
        i, j, before = self.i, self.j, np.maximum(np.arange(self.m) - 1, 0)
        repeated = products(self.original, self.simple.minimum(self.simple[before]), i, j)
        parts = _sizes(self.simple) + np.diff(self.simple.indptr)[before]
        return {
            **self._moving(0),
            "similarity": self.similar,
            # The parts of a split share out their original, so two that say the same are no split.
            "repeated": repeated / np.minimum(self.original_weight[i], self.simple_weight[j]),
            "room": np.log(_sizes(self.original)[i] / parts[j]),
            "words of last": np.sqrt(self.words.in_last[j]),
            "late in original": self.words.place_in_original,
        }

    def step(self) -> Cues:
        """Of j moving on from the original before i."""
        return self._moving(1)

    def _moving(self, jump: int) -> Cues:
        return {
            "bias": 1.0,
            "growth": self.growth,
            "new paragraph": _breaks(self.pair.simple)[self.j],
            "last was late": _at(self.words.place_in_original, self.near(-jump, -1)),
        }

    def _beside(self, down: int, across: int) -> np.ndarray:
        """The higher similarity of the two cells at this distance."""
        cells = self.near(down, across), self.near(-down, -across)
        return np.maximum(*(_at(self.similar, cell) for cell in cells))

    def _unrivalled(self) -> np.ndarray:
        """Coverage, if each n-gram is shared out among the originals that hold it."""
        original = self.original
        shares = with_values(original, original.data / sentences_with(original)[original.indices])
        return products(shares, self.simple, self.i, self.j) / self.simple_weight[self.j]

    def _appeal(self) -> np.ndarray:
        """Each original's mean coverage of all the simple sentences but its best."""
        total = self.original @ (self.simple.T @ (1 / self.simple_weight))
        return np.maximum(total - _most(self.covered, self.i, self.n), 0) / max(self.m - 1, 1)


class _Words:
    """Stems, weighed by their IDF and their length. Places in a sentence run from -0.5 to 0.5."""

    def __init__(self, pair: DocumentPair, i: np.ndarray, j: np.ndarray) -> None:
        places, length = stem_places(pair.original.sentences + pair.simple.sentences)
        n, total = len(pair.original.sentences), places.shape[0]
        held = with_values(places, np.ones(places.nnz))
        original, simple = held[:n], held[n:]
        weight = length * idf(total, sentences_with(held)) / np.log(total + 1)

        def shared(left: csr_array, right: csr_array, by: np.ndarray) -> np.ndarray:
            return products(left, with_values(right, right.data * by[right.indices]), i, j)

        self.shared = shared(original, simple, weight)
        once = (sentences_with(original) == 1) & (sentences_with(simple) == 1)
        self.only_here = shared(original, simple, length * once)
        mass = shared(original, simple, weight**2) + 0.2  # few shared words leave it near 0
        self.place_in_original = (shared(places[:n], simple, weight**2) + 0.1) / mass - 0.5
        self.place_in_simple = (shared(original, places[n:], weight**2) + 0.1) / mass - 0.5

        # Shares of each simple sentence's weight.
        whole, each = np.maximum(simple @ weight, 1e-9), np.arange(total - n)
        last = simple[np.maximum(each - 1, 0)].multiply((each > 0)[:, None])
        following = simple[np.minimum(each + 1, each[-1])].multiply((each < each[-1])[:, None])
        self.known = simple @ (weight * (sentences_with(held) > 1)) / whole
        self.in_last = simple.multiply(last) @ weight / whole
        self.in_neighbours = simple.multiply(last.maximum(following)) @ weight / whole


def _most(values: np.ndarray, group: np.ndarray, groups: int) -> np.ndarray:
    most = np.zeros(groups)
    np.maximum.at(most, group, values)
    return most


def _at(values: np.ndarray, cells: np.ndarray) -> np.ndarray:
    return np.where(cells >= 0, values[cells], 0.0)


def _ramp(value: np.ndarray | float, zero: float, one: float) -> np.ndarray:
    return np.clip((value - zero) / (one - zero), 0.0, 1.0)


def _sizes(vectors: csr_array) -> np.ndarray:
    return np.diff(vectors.indptr) + 10.0


def _breaks(document: Document) -> np.ndarray:
    """Whether each sentence starts a paragraph, less the mean, so 0 if all or none do."""
    starts = np.diff(document.paragraph_of) > 0
    return np.append(0.0, starts - starts.sum() / max(len(starts), 1))
