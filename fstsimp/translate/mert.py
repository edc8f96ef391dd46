"""Minimum error rate training on lattices (Macherey et al. 2008)."""

from collections import Counter
from collections.abc import Callable, Collection, Sequence
from concurrent.futures import Executor, ThreadPoolExecutor
from itertools import chain
from typing import TypeVar

import numpy as np

from fstsimp.errors import InputError
from fstsimp.metrics import Bleu
from fstsimp.translate import mert_kernels as kernels
from fstsimp.translate.graph import FeatureGraph
from fstsimp.tuning import LogLinear
from fstsimp.tuning.climbing import Search

T = TypeVar("T")
Tokens = Sequence[str]

_REACH = 2.0  # fair shares; further out, the winners are paths that pruning has removed
_LEAST_GAIN = 0.02  # BLEU; a step that gains less is fitting a word or two
_NARROWEST = 1e-3  # of the line; a thinner interval would not survive another decoding
_MOST_PASSES = 4
_ROUNDING = 1e-5  # relative; features are kept in 32 bits


def optimise(
    graphs: Sequence[Sequence[FeatureGraph]],
    references: Sequence[Sequence[Tokens]],
    start: LogLinear,
    *,
    fixed: Collection[str] = (),
    restarts: int = 0,
    seed: int = 0,
    jobs: int = 1,
) -> tuple[LogLinear, float]:
    """Weights near `start` whose cheapest paths have a higher corpus BLEU, and that BLEU.

    Sentence i has the union of `graphs[i]` and the tokenised `references[i]`; case is ignored.
    A sentence with no path counts as an empty translation. Weights that are `fixed`, or whose
    feature tells no two paths apart, stay. The result is never worse than `start`.
    """
    _check(graphs, references, start, fixed)
    sentences = [Sentence(*pair, start.names) for pair in zip(graphs, references, strict=True)]
    weights, jobs = start.vector, max(1, jobs)
    slack = np.array([0.0 if name in fixed else np.inf for name in start.names])
    with ThreadPoolExecutor(jobs) as threads:
        search = Search(
            Lattices(sentences, threads, jobs),
            weights - slack,
            weights + slack,
            seed,
            least_step_gain=_LEAST_GAIN,
            most_passes=_MOST_PASSES,
        )
        search.confine(weights, _REACH)
        weights, bleu = search.best(weights, restarts)
    return LogLinear(dict(zip(start.names, weights.tolist(), strict=True))), bleu


def _check(
    graphs: Sequence[Sequence[FeatureGraph]],
    references: Sequence[Sequence[Tokens]],
    start: LogLinear,
    fixed: Collection[str],
) -> None:
    if not graphs or len(graphs) != len(references):
        raise InputError(
            "tuning needs one or more sentences, each with lattices and references, "
            f"but {len(graphs)} have lattices and {len(references)} have references"
        )
    for number, wanted in enumerate(references, 1):
        if not wanted or any(isinstance(tokens, str) for tokens in wanted):
            raise InputError(f"sentence {number} needs a list of references, each a list of tokens")
    named = chain(fixed, *(graph.names for pool in graphs for graph in pool if graph))
    start.cost(dict.fromkeys(named, 0.0))  # refuses a feature that has no weight


class Sentence:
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


class Lattices:
    """Corpus BLEU at a point and along a line. Costs go by arc, with the sentences end to end."""

    def __init__(self, sentences: Sequence[Sentence], threads: Executor, jobs: int) -> None:
        ends = np.cumsum([len(sentence.sources) for sentence in sentences]).tolist()
        parts = [
            (s, slice(end - len(s.sources), end)) for s, end in zip(sentences, ends, strict=True)
        ]
        share = -(-len(parts) // jobs)
        self._shares = [parts[at : at + share] for at in range(0, len(parts), share)]
        self._threads, self._arcs = threads, ends[-1]

    def _each(self, work: Callable[[Sentence, slice], T]) -> list[T]:
        done = self._threads.map(lambda share: [work(*part) for part in share], self._shares)
        return list(chain.from_iterable(done))

    def costs(self, weights: np.ndarray) -> np.ndarray:
        costs = np.empty(self._arcs)
        self._each(lambda sentence, arcs: kernels.weigh(sentence.columns, weights, costs[arcs]))
        return costs

    def spread(self, values: np.ndarray) -> float:
        """The typical range of a value over a sentence's paths, where it has any."""
        ends = np.array(
            self._each(lambda s, arcs: kernels.extremes(s.entering, s.sources, values[arcs]))
        )
        ranges = ends[:, 1] - ends[:, 0]
        varies = ranges > _ROUNDING * np.maximum(1, np.abs(ends).max(1))
        return float(ranges[varies].mean()) if varies.any() else 0.0

    def score_at(self, costs: np.ndarray) -> float:
        rows = self._each(lambda s, arcs: s.envelope(costs[arcs], costs[arcs], 0.0, 0.0)[1][0])
        return float(Bleu().score(np.sum(rows, 0)))

    def error_surface(
        self, costs: np.ndarray, direction: np.ndarray, low: float, high: float
    ) -> tuple[np.ndarray, np.ndarray]:
        """The steps at which a winner changes, with both ends, and the BLEU between each two."""

        def envelope(sentence: Sentence, arcs: slice) -> tuple[np.ndarray, np.ndarray]:
            slopes = np.empty(len(sentence.sources))
            kernels.weigh(sentence.columns, direction, slopes)
            return sentence.envelope(costs[arcs], slopes, low, high)

        envelopes = self._each(envelope)
        lines, rows = (np.concatenate(part) for part in zip(*envelopes, strict=True))
        firsts = np.cumsum([0, *(len(own) for own, _ in envelopes[:-1])])
        news = np.delete(np.arange(len(lines)), firsts)
        gaps = lines[news] - lines[news - 1]
        steps = (-gaps[:, 0] / gaps[:, 1]).clip(low, high)
        order = np.argsort(steps, kind="stable")
        totals = np.vstack([rows[firsts].sum(0), (rows[news] - rows[news - 1])[order]]).cumsum(0)
        return np.concatenate([[low], steps[order], [high]]), Bleu().score(totals)

    def line_search(
        self, costs: np.ndarray, direction: np.ndarray, low: float, high: float
    ) -> tuple[float, float]:
        """The middle of the best interval, and its BLEU. Of equal ones, the nearest is taken."""
        edges, scores = self.error_surface(costs, direction, low, high)
        # Neighbours with one score are one interval: often only the derivation has changed.
        kept = np.append(True, np.diff(scores) != 0)
        edges, scores = np.append(edges[:-1][kept], high), scores[kept]
        widths = np.diff(edges)
        scores = np.where(widths >= min(_NARROWEST * (high - low), widths.max()), scores, -np.inf)
        middles = (edges[:-1] + widths / 2)[scores == scores.max()]
        return float(middles[np.abs(middles).argmin()]), float(scores.max())
