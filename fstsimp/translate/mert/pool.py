"""One sentence's lattices as a single graph, and its envelope along a line."""

from collections import Counter
from collections.abc import Sequence

import numpy as np

from fstsimp.errors import InputError
from fstsimp.translate.graph import FeatureGraph
from fstsimp.translate.mert import kernels

Tokens = Sequence[str]


class Pool:
    """The union of one sentence's graphs, and its references, as the kernels take them."""

    def __init__(
        self, graphs: Sequence[FeatureGraph], references: Sequence[Tokens], names: Sequence[str]
    ) -> None:
        numbers: dict[str, int] = {}
        wanted = [
            [numbers.setdefault(token.lower(), len(numbers) + 1) for token in tokens]
            for tokens in references
        ]
        self.grams, self.allowed = _ngram_keys(wanted)
        self.lengths = np.sort([len(tokens) for tokens in wanted])
        sources, targets, words, columns = _union([g for g in graphs if g], names, numbers)
        if not np.isfinite(columns).all():
            raise InputError("tuning needs finite features")
        order = np.argsort(targets, kind="stable")
        self.sources, self.words = sources[order], words[order]
        self.columns = columns.take(order, axis=1)
        self.entering = np.searchsorted(targets[order], np.arange(targets.max() + 2))
        self._rows = 2 * len(self.entering)

    def envelope(
        self, costs: np.ndarray, slopes: np.ndarray, low: float, high: float
    ) -> tuple[np.ndarray, np.ndarray]:
        """The (intercept, slope) and BLEU statistics of each winner from step `low` to `high`."""
        while True:
            lines, trail = np.empty((self._rows, 2)), np.empty((self._rows, 2), np.int64)
            start, stop = kernels.lattice_envelope(
                self.entering, self.sources, costs, slopes, low, high, lines, trail
            )
            if start >= 0:
                break
            self._rows *= 2
        statistics = kernels.path_statistics(
            trail, start, stop, self.words, self.grams, self.allowed, self.lengths
        )
        return lines[start:stop].copy(), statistics


def _union(
    graphs: Sequence[FeatureGraph], names: Sequence[str], numbers: dict[str, int]
) -> tuple[np.ndarray, np.ndarray, np.ndarray, np.ndarray]:
    """Sources, targets, words and feature columns. Empty arcs join the graphs to one end."""
    ends = np.cumsum([graph.states - 1 for graph in graphs] or [0])
    size = sum(len(graph.source) for graph in graphs) + len(ends)
    sources, targets = np.empty(size, np.int32), np.full(size, ends[-1] + 1, np.int32)
    words = np.full(size, kernels.EPSILON, np.int32)
    columns = np.zeros((len(names), size), np.float32)
    exits, at = sources[-len(ends) :], 0
    exits[:] = ends
    for index, graph in enumerate(graphs):
        arcs, shift = slice(at, at + len(graph.source)), ends[index] - graph.states + 1
        sources[arcs] = np.where(graph.source > 0, graph.source + shift, 0)
        targets[arcs] = graph.target + shift
        exits[index] *= graph.states > 1  # a graph of one state ends where all start
        labels, places = np.unique(graph.labels, return_inverse=True)
        known = [
            numbers.get(graph.words[label].lower(), kernels.UNMATCHED) if label else kernels.EPSILON
            for label in labels.tolist()
        ]
        words[arcs] = np.array(known, np.int32)[places]
        columns[[names.index(name) for name in graph.names], arcs] = graph.features.T
        at = arcs.stop
    return sources, targets, words, columns


def _ngram_keys(references: Sequence[Sequence[int]]) -> tuple[np.ndarray, np.ndarray]:
    """The keys that `path_statistics` describes, and each n-gram's most in one reference."""
    places: dict[tuple[int, ...], int] = {(): 0}
    keys, allowed = [], []
    for n in range(1, kernels.ORDER + 1):
        most: Counter[tuple[int, ...]] = Counter()
        for words in references:
            most |= Counter(tuple(words[at : at + n]) for at in range(len(words) - n + 1))
        for key, gram in sorted((places[gram[1:]] << 32 | gram[0], gram) for gram in most):
            keys.append(key)
            allowed.append(most[gram])
            places[gram] = len(keys)
    return np.array(keys, np.int64), np.array(allowed, np.int64)
