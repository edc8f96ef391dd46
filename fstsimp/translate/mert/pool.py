"""One sentence's lattices as a single graph, with BLEU's statistics for its paths."""

from collections import Counter
from collections.abc import Sequence

import numpy as np

from fstsimp.translate.graph import FeatureGraph
from fstsimp.translate.mert import bleu
from fstsimp.tuning.line_search import Candidates

Tokens = Sequence[str]

_ROUNDING = 1e-5  # relative; features are kept in 32 bits


class Pool(Candidates):
    """The union of one sentence's graphs, and its references."""

    tie = 1e-9  # costs this close differ only by the order in which they were added up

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
        order = np.argsort(targets, kind="stable")
        entering = np.searchsorted(targets[order], np.arange(targets.max() + 2))
        super().__init__(entering, sources[order], columns.take(order, axis=1))
        self.words = words[order]

    def statistics(self, trail: np.ndarray, start: int, stop: int) -> np.ndarray:
        references = self.grams, self.allowed, self.lengths
        return bleu.path_statistics(trail, start, stop, self.words, *references)

    def spread(self, values: np.ndarray) -> float:
        least, most = (s * self.winners(s * values, values, 0.0, 0.0)[0][0, 0] for s in (1, -1))
        return most - least if most - least > _ROUNDING * max(1, abs(least), abs(most)) else 0.0


def _union(
    graphs: Sequence[FeatureGraph], names: Sequence[str], numbers: dict[str, int]
) -> tuple[np.ndarray, np.ndarray, np.ndarray, np.ndarray]:
    """Sources, targets, words and feature columns. Empty arcs join the graphs to one end."""
    ends = np.cumsum([graph.arcs.states - 1 for graph in graphs] or [0])
    size = sum(len(graph.arcs.source) for graph in graphs) + len(ends)
    sources, targets = np.empty(size, np.uint32), np.full(size, ends[-1] + 1, np.int32)
    words = np.full(size, bleu.EPSILON, np.int32)
    columns = np.zeros((len(names), size), np.float32)
    exits, at = sources[-len(ends) :], 0
    exits[:] = ends
    for index, graph in enumerate(graphs):
        arcs, shift = slice(at, at + len(graph.arcs.source)), ends[index] - graph.arcs.states + 1
        sources[arcs] = np.where(graph.arcs.source > 0, graph.arcs.source + shift, 0)
        targets[arcs] = graph.arcs.target + shift
        exits[index] *= graph.arcs.states > 1  # a graph of one state ends where all start
        labels, places = np.unique(graph.arcs.inputs, return_inverse=True)
        known = [
            numbers.get(graph.words[label].lower(), bleu.UNMATCHED) if label else bleu.EPSILON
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
    for n in range(1, bleu.ORDER + 1):
        most: Counter[tuple[int, ...]] = Counter()
        for words in references:
            most |= Counter(tuple(words[at : at + n]) for at in range(len(words) - n + 1))
        for key, gram in sorted((places[gram[1:]] << 32 | gram[0], gram) for gram in most):
            keys.append(key)
            allowed.append(most[gram])
            places[gram] = len(keys)
    return np.array(keys, np.int64), np.array(allowed, np.int64)
