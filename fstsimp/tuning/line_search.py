"""The corpus score of pooled n-best lists, at a point and along a line."""

from collections.abc import Callable, Sequence

import numpy as np
from numba import njit

from fstsimp.errors import InputError
from fstsimp.tuning.envelope import envelope

Score = Callable[[np.ndarray], np.ndarray]

_NARROWEST = 1e-9  # an interval below this is rounding error between lines that meet in a point


class Candidates:
    """The candidates of all sentences, end to end. `columns` has one row a feature."""

    def __init__(
        self, features: Sequence[np.ndarray], statistics: Sequence[np.ndarray], score: Score
    ) -> None:
        sizes = [len(rows) for rows in features]
        if not sizes or not all(sizes):
            raise InputError("tuning needs one or more sentences, each with one or more candidates")
        if sizes != [len(rows) for rows in statistics]:
            raise InputError("tuning needs one row of statistics for each row of features")
        self.score = score
        self.offsets = np.cumsum([0, *sizes])
        self.statistics = np.concatenate(statistics, dtype=np.float64)
        self.columns = np.ascontiguousarray(np.concatenate(features, dtype=np.float64).T)
        if not (np.isfinite(self.columns).all() and np.isfinite(self.statistics).all()):
            raise InputError("tuning needs finite features and statistics")

    def costs(self, weights: np.ndarray) -> np.ndarray:
        return _weighted_sum(self.columns, weights)

    def spread(self, values: np.ndarray) -> float:
        """How much a value typically differs between two candidates of one sentence."""
        firsts = np.repeat(values[self.offsets[:-1]], np.diff(self.offsets))
        return float(np.sqrt(np.mean((values - firsts) ** 2)))

    def score_at(self, costs: np.ndarray) -> float:
        """The score of each sentence's cheapest candidate. The first wins a tie."""
        return float(self.score(self.statistics[_cheapest(costs, self.offsets)].sum(0)))

    def line_search(
        self, costs: np.ndarray, direction: np.ndarray, low: float, high: float
    ) -> tuple[float, float]:
        """The step from `low` to `high` with the best score, and that score.

        The step is the middle of the best interval, or 1 inside an endless one. Of equally
        good intervals, the nearest is taken.
        """
        firsts, steps, olds, news = envelope(costs, self.costs(direction), self.offsets, low, high)
        order = np.argsort(steps)
        totals = _running_totals(self.statistics, firsts, olds[order], news[order])
        edges = np.concatenate([[low], steps[order], [high]])
        wide = np.diff(edges) > _NARROWEST
        if not len(steps) or not wide.any():
            return 0.0, self.score_at(costs)
        edges[0] = edges[1] - 2 if np.isinf(low) else low
        edges[-1] = edges[-2] + 2 if np.isinf(high) else high
        scores = np.where(wide, self.score(totals), -np.inf)
        middles = ((edges[:-1] + edges[1:]) / 2)[scores == scores.max()]
        return float(middles[np.abs(middles).argmin()]), float(scores.max())


@njit(nogil=True)
def _weighted_sum(columns: np.ndarray, weights: np.ndarray) -> np.ndarray:
    # Unlike BLAS, this gives equal candidates exactly equal costs, on any number of threads.
    sums = np.zeros(columns.shape[1])
    for feature in range(len(weights)):
        weight, column = weights[feature], columns[feature]
        if weight != 0:
            for index in range(len(sums)):
                sums[index] += weight * column[index]
    return sums


@njit(nogil=True)
def _cheapest(costs: np.ndarray, offsets: np.ndarray) -> np.ndarray:
    winners = np.empty(len(offsets) - 1, np.int64)
    for row in range(len(winners)):
        best = offsets[row]
        for index in range(best + 1, offsets[row + 1]):
            if costs[index] < costs[best]:
                best = index
        winners[row] = best
    return winners


@njit(nogil=True)
def _running_totals(
    statistics: np.ndarray, firsts: np.ndarray, olds: np.ndarray, news: np.ndarray
) -> np.ndarray:
    """The summed statistics at the start of the line, and after each change of winner."""
    totals = np.zeros((len(olds) + 1, statistics.shape[1]))
    for first in firsts:
        for k in range(statistics.shape[1]):
            totals[0, k] += statistics[first, k]
    for change in range(len(olds)):
        old, new = olds[change], news[change]
        for k in range(statistics.shape[1]):
            totals[change + 1, k] = totals[change, k] + (statistics[new, k] - statistics[old, k])
    return totals
