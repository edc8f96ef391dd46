"""The corpus score of lattices or n-best lists, at a point and along a line."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Sequence
from itertools import accumulate, chain, pairwise, starmap
from typing import TypeVar

import numpy as np

from fstsimp.errors import InputError
from fstsimp.tuning.envelope import envelope, weigh

T = TypeVar("T")
Score = Callable[[np.ndarray], np.ndarray]

_NARROWEST = 1e-9  # an interval below this is rounding error between lines that meet in a point
_FAR = 1e9  # stands for an endless line; a step of 1 already moves the costs by a fair share


class Candidates(ABC):
    """The paths of a lattice, laid out as `envelope` takes it. `columns` has one row a feature.

    Each of the last `sentences` states ends one sentence's paths.
    """

    tie = 0.0  # paths whose costs are this close count as equal

    def __init__(
        self, entering: np.ndarray, sources: np.ndarray, columns: np.ndarray, sentences: int = 1
    ) -> None:
        if not np.isfinite(columns).all():
            raise InputError("tuning needs finite features")
        self.entering, self.sources, self.columns = entering, sources, columns
        self._sentences, self._rows = sentences, 2 * len(entering)

    @abstractmethod
    def statistics(self, trail: np.ndarray, start: int, stop: int) -> np.ndarray:
        """The metric's statistics for each path that ends in the rows `start` to `stop`."""

    @abstractmethod
    def spread(self, values: np.ndarray) -> float:
        """How much the sum of these arc values differs between the paths of a sentence."""

    def winners(
        self, costs: np.ndarray, slopes: np.ndarray, low: float, high: float
    ) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """Each winner's (intercept, slope) and statistics, and whether it is a sentence's first."""
        while True:
            lines, trail = np.empty((self._rows, 2)), np.empty((self._rows, 2), np.int64)
            arcs = self.entering, self.sources, costs, slopes
            if len(firsts := envelope(*arcs, low, high, self.tie, lines, trail)):
                break
            self._rows *= 2
        start, stop = firsts[-1 - self._sentences], firsts[-1]
        is_first = np.zeros(stop - start, bool)
        is_first[firsts[-1 - self._sentences : -1] - start] = True
        return lines[start:stop].copy(), self.statistics(trail, start, stop), is_first


class NBestLists(Candidates):
    """N-best lists as one lattice: a candidate is an arc from the start to its sentence's end."""

    def __init__(self, features: Sequence[np.ndarray], statistics: Sequence[np.ndarray]) -> None:
        sizes = [len(rows) for rows in features]
        if not sizes or not all(sizes):
            raise InputError("tuning needs one or more sentences, each with one or more candidates")
        if sizes != [len(rows) for rows in statistics]:
            raise InputError("tuning needs one row of statistics for each row of features")
        self._statistics = np.concatenate(statistics, dtype=np.float64)
        if not np.isfinite(self._statistics).all():
            raise InputError("tuning needs finite statistics")
        columns = np.ascontiguousarray(np.concatenate(features, dtype=np.float64).T)
        sources = np.zeros(sum(sizes), np.uint32)
        super().__init__(np.cumsum([0, 0, *sizes]), sources, columns, len(sizes))

    def statistics(self, trail: np.ndarray, start: int, stop: int) -> np.ndarray:
        return self._statistics.take(trail[start:stop, 0], 0)

    def spread(self, values: np.ndarray) -> float:
        firsts = np.repeat(values[self.entering[:-1]], np.diff(self.entering))
        return float(np.sqrt(np.mean((values - firsts) ** 2)))


class Surface:
    """The corpus score as a function of the weights. Costs go by arc, with the parts end to end.

    The parts are dealt into `jobs` shares, and `mapper` may run those on threads.
    """

    def __init__(
        self,
        parts: Sequence[Candidates],
        score: Score,
        mapper: Callable[..., Iterable] = map,
        jobs: int = 1,
    ) -> None:
        ends = [0, *accumulate(len(part.sources) for part in parts)]
        placed = list(zip(parts, starmap(slice, pairwise(ends)), strict=True))
        share = -(-len(parts) // jobs)
        self._shares = [placed[at : at + share] for at in range(0, len(parts), share)]
        self._score, self._map, self._arcs = score, mapper, ends[-1]

    def costs(self, weights: np.ndarray) -> np.ndarray:
        costs = np.empty(self._arcs)
        self._each(lambda part, arcs: weigh(part.columns, weights, costs[arcs]))
        return costs

    def spread(self, values: np.ndarray) -> float:
        """The mean spread of the parts that have any."""
        spreads = np.array(self._each(lambda part, arcs: part.spread(values[arcs])))
        return float(spreads[spreads > 0].mean()) if spreads.any() else 0.0

    def score_at(self, costs: np.ndarray) -> float:
        """The score of each sentence's cheapest path."""
        rows = self._each(lambda part, arcs: part.winners(costs[arcs], costs[arcs], 0.0, 0.0)[1])
        return float(self._score(np.concatenate(rows).sum(0)))

    def along(
        self, costs: np.ndarray, direction: np.ndarray, low: float, high: float
    ) -> tuple[np.ndarray, np.ndarray]:
        """The steps at which a winner changes, with both ends, and the score between each two."""

        def winners(part: Candidates, arcs: slice) -> tuple[np.ndarray, ...]:
            slopes = np.empty(len(part.sources))
            weigh(part.columns, direction, slopes)
            return part.winners(costs[arcs], slopes, max(low, -_FAR), min(high, _FAR))

        lines, rows, is_first = map(np.concatenate, zip(*self._each(winners), strict=True))
        news = np.flatnonzero(~is_first)
        gaps = np.diff(lines, axis=0).take(news - 1, 0)
        steps = (-gaps[:, 0] / gaps[:, 1]).clip(low, high)
        order = np.argsort(steps, kind="stable")
        changes = np.diff(rows, axis=0).take(news[order] - 1, 0)
        totals = np.vstack([rows.compress(is_first, 0).sum(0), changes])
        return np.concatenate([[low], steps[order], [high]]), self._score(totals.cumsum(0))

    def line_search(
        self, costs: np.ndarray, direction: np.ndarray, low: float, high: float
    ) -> tuple[float, float]:
        """The step from `low` to `high` with the best score, and that score.

        The step is the middle of the best interval, or 1 inside an endless one. Of equally
        good intervals, the nearest is taken.
        """
        edges, scores = self.eligible(*self.along(costs, direction, low, high))
        if len(edges) == 2:
            return 0.0, float(scores[0])
        edges[0] = edges[1] - 2 if np.isinf(low) else low
        edges[-1] = edges[-2] + 2 if np.isinf(high) else high
        middles = ((edges[:-1] + edges[1:]) / 2)[scores == scores.max()]
        return float(middles[np.abs(middles).argmin()]), float(scores.max())

    def eligible(self, edges: np.ndarray, scores: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """The intervals, with a score of minus infinity for those too narrow to choose."""
        return edges, np.where(np.diff(edges) > _NARROWEST, scores, -np.inf)

    def _each(self, work: Callable[[Candidates, slice], T]) -> list[T]:
        done = self._map(lambda share: list(starmap(work, share)), self._shares)
        return list(chain.from_iterable(done))
