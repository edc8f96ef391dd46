"""Which candidate wins where, along a line through weight space (Och 2003).

At step t, a candidate costs ``intercept + t * slope``. The winners form the upper envelope of
the scores, which is the lower envelope of these costs.
"""

import numpy as np
from numba import njit


@njit(nogil=True)
def envelope(
    intercepts: np.ndarray, slopes: np.ndarray, offsets: np.ndarray, low: float, high: float
) -> tuple[np.ndarray, np.ndarray, np.ndarray, np.ndarray]:
    """Follow the winner of every list from step `low` to step `high`, which may be infinite.

    List i is ``offsets[i]:offsets[i + 1]``. Gives each list's winner at `low`, and then for
    each change of winner its step, the old winner and the new one. Of equal lines the first wins.
    """
    firsts = np.empty(len(offsets) - 1, np.int64)
    steps = np.empty(len(slopes), np.float64)
    olds, news = np.empty(len(slopes), np.int64), np.empty(len(slopes), np.int64)
    rivals = np.empty(len(slopes), np.int64)
    count = 0
    for row in range(len(firsts)):
        start, stop = offsets[row], offsets[row + 1]
        winner = firsts[row] = _winner(intercepts, slopes, start, stop, low)
        last = _winner(intercepts, slopes, start, stop, high)
        size = _rivals(intercepts, slopes, start, stop, winner, last, rivals)
        step = low
        while slopes[winner] > slopes[last]:
            crossing, successor = _next_winner(intercepts, slopes, winner, last, rivals, size)
            step = min(max(step, crossing), high)  # rounding must not put the changes out of order
            steps[count], olds[count], news[count] = step, winner, successor
            count += 1
            winner = successor
    return firsts, steps[:count], olds[:count], news[:count]


@njit
def _winner(intercepts: np.ndarray, slopes: np.ndarray, start: int, stop: int, step: float) -> int:
    # At an infinite step the slope decides, and the intercept only breaks ties.
    by_intercept, by_slope = (0.0, np.sign(step)) if np.isinf(step) else (1.0, step)
    best, lowest = start, np.inf
    for line in range(start, stop):
        cost = by_intercept * intercepts[line] + by_slope * slopes[line]
        if cost < lowest or cost == lowest and intercepts[line] < intercepts[best]:
            best, lowest = line, cost
    return best


@njit
def _rivals(
    intercepts: np.ndarray,
    slopes: np.ndarray,
    start: int,
    stop: int,
    first: int,
    last: int,
    rivals: np.ndarray,
) -> int:
    """Collect the few lines that can win in between: those below where `first` meets `last`."""
    if slopes[first] <= slopes[last]:
        return 0
    step = (intercepts[last] - intercepts[first]) / (slopes[first] - slopes[last])
    cost, size = intercepts[first] + step * slopes[first], 0
    for line in range(start, stop):
        rivals[size] = line
        size += intercepts[line] + step * slopes[line] < cost
    return size


@njit
def _next_winner(
    intercepts: np.ndarray,
    slopes: np.ndarray,
    winner: int,
    last: int,
    rivals: np.ndarray,
    size: int,
) -> tuple[float, int]:
    """The line that overtakes `winner` first, and the step at which it does."""
    best = last
    earliest = (intercepts[last] - intercepts[winner]) / (slopes[winner] - slopes[last])
    for index in range(size):
        line = rivals[index]
        if slopes[last] < slopes[line] < slopes[winner]:
            step = (intercepts[line] - intercepts[winner]) / (slopes[winner] - slopes[line])
            if step < earliest or step == earliest and slopes[line] < slopes[best]:
                best, earliest = line, step
    return earliest, best
