"""Random-restart hill climbing on a corpus score."""

from collections.abc import Iterator, Sequence

import numpy as np

from fstsimp.errors import InputError
from fstsimp.progress import track
from fstsimp.tuning.line_search import NBestLists, Score, Surface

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

    Args:
        features: For each sentence, a row for each candidate and a column for each weight.
        statistics: For each sentence, the metric's row for each candidate.
        score: Maps summed statistics to a number, over the last axis.
        start: The weights from which the first climb begins.
        restarts: The number of further climbs, from random points.
        seed: Chooses those points and the directions.
        bounds: A (low, high) for each weight. Equal ends fix it.

    Returns:
        The weights and their score, which is never below that of `start` moved inside the bounds. A
        feature that never tells two candidates apart keeps its weight.

    Raises:
        InputError: The shapes disagree, a sentence has no candidate, or a value is not finite.
    """
    start = np.array(start, np.float64)
    if any(np.shape(rows)[1:] != start.shape for rows in features) or not np.isfinite(start).all():
        raise InputError("tuning needs one finite starting weight for each column of features")
    low, high = _limits(bounds, len(start))
    start = start.clip(low, high)
    surface = Surface([NBestLists(features, statistics)], score)
    return Search(surface, low, high, seed).best(start, restarts)


def _limits(
    bounds: Sequence[tuple[float, float]] | None, size: int
) -> tuple[np.ndarray, np.ndarray]:
    limits = np.array([(-np.inf, np.inf)] * size if bounds is None else bounds, np.float64)
    if limits.shape != (size, 2) or not (limits[:, 0] <= limits[:, 1]).all():
        raise InputError("tuning needs one (low, high) for each weight, with low at most high")
    return limits[:, 0], limits[:, 1]


class Search:
    """Hill climbing on a surface, with each weight kept from `low` to `high`.

    A step is taken only if it gains more than `least_step_gain`.
    """

    def __init__(
        self,
        surface: Surface,
        low: np.ndarray,
        high: np.ndarray,
        seed: int,
        *,
        least_step_gain: float = 0.0,
        most_passes: int = _MOST_PASSES,
    ) -> None:
        self.surface, self.low, self.high = surface, low, high
        self.least_step_gain, self.most_passes = least_step_gain, most_passes
        self.random = np.random.default_rng(seed)
        spreads = np.array([surface.spread(surface.costs(axis)) for axis in np.eye(len(low))])
        self.free = (low < high) & (spreads > 0)
        # Features differ in scale. One unit of any weight moves the costs about equally.
        self.units = self.free / np.where(self.free, spreads, 1)

    def confine(self, centre: np.ndarray, shares: float) -> None:
        """Narrow the bounds to a box around `centre`.

        Along each axis the box reaches `shares` times as far as it takes to move the costs by one
        feature's fair share of their spread.
        """
        radius = shares * self._scale(self.surface.costs(centre)) * self.units
        self.low = np.maximum(self.low, centre - radius)
        self.high = np.minimum(self.high, centre + radius)

    def best(self, start: np.ndarray, restarts: int) -> tuple[np.ndarray, float]:
        """The highest of the climbs from `start` and from `restarts` random points."""
        best = start, -np.inf
        for restart in track(range(1 + max(0, restarts)), "Tuning weights", unit="starting points"):
            weights, value = self.climb(self.random_point(start) if restart else start)
            if value > best[1] + self.least_step_gain:
                best = weights, value
        return best

    def climb(self, weights: np.ndarray) -> tuple[np.ndarray, float]:
        costs = self.surface.costs(weights)
        value = self.surface.score_at(costs)
        for _ in range(self.most_passes if self.free.any() else 0):
            before = value
            for direction in self._directions(self._scale(costs)):
                reach = self._reach(weights, direction)
                step, promised = self.surface.line_search(costs, direction, *reach)
                if promised > value + self.least_step_gain:
                    moved = (weights + step * direction).clip(self.low, self.high)
                    moved_costs = self.surface.costs(moved)
                    # Rounding can break a near tie the other way, so the gain is checked.
                    if (
                        gained := self.surface.score_at(moved_costs)
                    ) > value + self.least_step_gain:
                        weights, costs, value = moved, moved_costs, gained
            if value - before <= _LEAST_GAIN * abs(value):
                break
        return weights, value

    def random_point(self, start: np.ndarray) -> np.ndarray:
        radius = 2 * self._scale(self.surface.costs(start)) * self.units
        low, high = np.maximum(self.low, start - radius), np.minimum(self.high, start + radius)
        return self.random.uniform(low, high)

    def _scale(self, costs: np.ndarray) -> float:
        """One feature's fair share of the spread of the costs."""
        return (self.surface.spread(costs) or 1.0) / max(1, int(self.free.sum())) ** 0.5

    def _directions(self, scale: float) -> Iterator[np.ndarray]:
        yield from np.diag(scale * self.units)[self.random.permutation(np.flatnonzero(self.free))]
        for _ in range(_RANDOM_DIRECTIONS):
            yield scale * self.units * self.random.standard_normal(len(self.units))

    def _reach(self, weights: np.ndarray, direction: np.ndarray) -> tuple[float, float]:
        """The steps between which every weight stays inside its bounds."""
        moving = direction != 0
        ends = (np.stack([self.low, self.high]) - weights)[:, moving] / direction[moving]
        return float(ends.min(0).max()), float(ends.max(0).min())
