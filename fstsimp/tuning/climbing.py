"""Random-restart hill climbing on a corpus score."""

from collections.abc import Iterator, Sequence

import numpy as np

from fstsimp.errors import InputError
from fstsimp.progress import track
from fstsimp.tuning.line_search import Candidates, Score

_RANDOM_DIRECTIONS = 4  # in each pass, after the coordinates
_MOST_PASSES = 30
_LEAST_GAIN = 1e-4  # a pass that adds less than this share of the score ends the climb


def hill_climb(
    features: Sequence[np.ndarray],
    statistics: Sequence[np.ndarray],
    score: Score,
    start: np.ndarray,
    *,
    restarts: int = 8,
    seed: int = 0,
    bounds: Sequence[tuple[float, float]] | None = None,
) -> tuple[np.ndarray, float]:
    """Find weights under which each sentence's cheapest candidate gives the highest score.

    Sentence i has a row in `features[i]` and in `statistics[i]` for each candidate. `score`
    maps summed statistics to a number, over the last axis. The search climbs from `start`, and
    then from `restarts` random points. `bounds` holds a (low, high) for each weight; equal
    ends fix it. The result is never worse than `start` moved inside the bounds, and a feature
    that never tells two candidates apart keeps its weight.
    """
    start = np.array(start, np.float64)
    if any(np.shape(rows)[1:] != start.shape for rows in features) or not np.isfinite(start).all():
        raise InputError("tuning needs one finite starting weight for each column of features")
    low, high = _limits(bounds, len(start))
    start = start.clip(low, high)
    search = _Search(Candidates(features, statistics, score), low, high, seed)
    best = start, -np.inf
    for restart in track(range(1 + max(0, restarts)), "Tuning weights"):
        weights, value = search.climb(search.random_point(start) if restart else start)
        if value > best[1]:
            best = weights, value
    return best


def _limits(
    bounds: Sequence[tuple[float, float]] | None, size: int
) -> tuple[np.ndarray, np.ndarray]:
    limits = np.array([(-np.inf, np.inf)] * size if bounds is None else bounds, np.float64)
    if limits.shape != (size, 2) or not (limits[:, 0] <= limits[:, 1]).all():
        raise InputError("tuning needs one (low, high) for each weight, with low at most high")
    return limits[:, 0], limits[:, 1]


class _Search:
    def __init__(self, pool: Candidates, low: np.ndarray, high: np.ndarray, seed: int) -> None:
        self.pool, self.low, self.high = pool, low, high
        self.random = np.random.default_rng(seed)
        spreads = np.array([pool.spread(column) for column in pool.columns])
        self.free = (low < high) & (spreads > 0)
        # Features differ in scale. One unit of any weight moves the costs about equally.
        self.units = self.free / np.where(self.free, spreads, 1)

    def climb(self, weights: np.ndarray) -> tuple[np.ndarray, float]:
        costs = self.pool.costs(weights)
        value = self.pool.score_at(costs)
        for _ in range(_MOST_PASSES if self.free.any() else 0):
            before = value
            for direction in self._directions(self._scale(costs)):
                reach = self._reach(weights, direction)
                step, promised = self.pool.line_search(costs, direction, *reach)
                if promised > value:
                    moved = (weights + step * direction).clip(self.low, self.high)
                    moved_costs = self.pool.costs(moved)
                    # Rounding can break a near tie the other way, so the gain is checked.
                    if (gained := self.pool.score_at(moved_costs)) > value:
                        weights, costs, value = moved, moved_costs, gained
            if value - before <= _LEAST_GAIN * abs(value):
                break
        return weights, value

    def random_point(self, start: np.ndarray) -> np.ndarray:
        radius = 2 * self._scale(self.pool.costs(start)) * self.units
        low, high = np.maximum(self.low, start - radius), np.minimum(self.high, start + radius)
        return self.random.uniform(low, high)

    def _scale(self, costs: np.ndarray) -> float:
        """One feature's fair share of the spread of the costs."""
        return (self.pool.spread(costs) or 1.0) / max(1, self.free.sum()) ** 0.5

    def _directions(self, scale: float) -> Iterator[np.ndarray]:
        yield from np.diag(scale * self.units)[self.random.permutation(np.flatnonzero(self.free))]
        for _ in range(_RANDOM_DIRECTIONS):
            yield scale * self.units * self.random.standard_normal(len(self.units))

    def _reach(self, weights: np.ndarray, direction: np.ndarray) -> tuple[float, float]:
        """The steps between which every weight stays inside its bounds."""
        moving = direction != 0
        ends = (np.stack([self.low, self.high]) - weights)[:, moving] / direction[moving]
        return float(ends.min(0).max()), float(ends.max(0).min())
