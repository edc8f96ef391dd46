"""Which path wins where, along a line through weight space (Och 2003; Macherey et al. 2008).

At step t, a path costs ``intercept + t * slope``. The winners form the lower envelope of those
lines. A lattice comes as its arcs sorted by target: state q is entered by the arcs
``entering[q]:entering[q + 1]``, from the lower states `sources`. State 0 starts.
"""

import numpy as np
from numba import njit

kernel = njit(cache=True, nogil=True, error_model="numpy")


@kernel
def weigh(columns: np.ndarray, weights: np.ndarray, costs: np.ndarray) -> None:
    """Fill `costs`. Unlike BLAS, this gives equal arcs equal costs, and skips zero weights."""
    for arc in range(len(costs)):
        costs[arc] = 0.0
    for feature in range(len(weights)):
        weight, column = weights[feature], columns[feature]
        if weight != 0:
            for arc in range(len(costs)):
                costs[arc] += weight * column[arc]


@kernel
def envelope(
    entering: np.ndarray,
    sources: np.ndarray,
    costs: np.ndarray,
    slopes: np.ndarray,
    low: float,
    high: float,
    tie: float,
    lines: np.ndarray,
    trail: np.ndarray,
) -> np.ndarray:
    """Macherey et al.'s Algorithm 2: the paths that are cheapest somewhere from `low` to `high`.

    Fills a row of `lines` (intercept, slope) and of `trail` (last arc, row before) for each line
    of each state's envelope. Gives the row at which each state's lines begin, in the order in
    which they win, or nothing if there are too few rows. Of paths whose costs are within `tie`,
    that by the earlier arc wins.
    """
    firsts = np.empty(len(entering), np.int64)
    firsts[0], firsts[1] = 0, 1
    lines[0, 0], lines[0, 1] = 0.0, 0.0
    for state in range(1, len(entering) - 1):
        start = firsts[state + 1] = firsts[state]
        # The winners at the two ends are among the first and the last lines of the sources.
        at_low, at_high, room = np.inf, np.inf, 2
        left, left_arc, right, right_arc = 0, 0, 0, 0
        for arc in range(entering[state], entering[state + 1]):
            first, last = firsts[sources[arc]], firsts[sources[arc] + 1] - 1
            if last < first:
                continue
            room += last - first + 1
            cost = lines[first, 0] + costs[arc] + low * (lines[first, 1] + slopes[arc])
            if cost < at_low - tie:
                at_low, left, left_arc = cost, first, arc
            cost = lines[last, 0] + costs[arc] + high * (lines[last, 1] + slopes[arc])
            if cost < at_high - tie:
                at_high, right, right_arc = cost, last, arc
        if room == 2:  # no path comes here
            continue
        if start + 2 * room > len(lines):
            return firsts[:0]
        a, b = lines[left, 0] + costs[left_arc], lines[left, 1] + slopes[left_arc]
        c, d = lines[right, 0] + costs[right_arc], lines[right, 1] + slopes[right_arc]
        stop = start
        if a + high * b <= at_high + tie:
            stop = _put(lines, trail, stop, a, b, left_arc, left)
        elif c + low * d <= at_low + tie:
            stop = _put(lines, trail, stop, c, d, right_arc, right)
        else:  # only a line below the point where those two meet can win between them
            step = (c - a) / (b - d)
            ceiling = a + step * b - tie
            _put(lines, trail, start, a, b, left_arc, left)
            stop = start + room  # the rivals wait beyond the rows that the winners may need
            for arc in range(entering[state], entering[state + 1]):
                for row in range(firsts[sources[arc]], firsts[sources[arc] + 1]):
                    cost, slope = lines[row, 0] + costs[arc], lines[row, 1] + slopes[arc]
                    if cost + step * slope < ceiling and d < slope < b:
                        stop = _put(lines, trail, stop, cost, slope, arc, row)
            _put(lines, trail, stop, c, d, right_arc, right)
            stop = _wrap(lines, trail, start, start + room, stop, tie)
        firsts[state + 1] = stop
    return firsts


@kernel
def _put(
    lines: np.ndarray, trail: np.ndarray, row: int, cost: float, slope: float, arc: int, back: int
) -> int:
    lines[row, 0], lines[row, 1], trail[row, 0], trail[row, 1] = cost, slope, arc, back
    return row + 1


@kernel
def _wrap(lines: np.ndarray, trail: np.ndarray, top: int, first: int, last: int, tie: float) -> int:
    """Put after row `top` the rows `first` to `last` that win, in turn. Row `last` wins last."""
    while True:
        cost, slope = lines[top, 0], lines[top, 1]
        best, kept = last, first
        best_cost, best_slope = lines[last, 0], lines[last, 1]
        step = (best_cost - cost) / (slope - best_slope)
        for row in range(first, last):
            own_cost, own_slope = lines[row, 0], lines[row, 1]
            if lines[last, 1] < own_slope < slope - tie:  # or else it can never win again
                gap = own_cost - best_cost + step * (own_slope - best_slope)
                if gap < -tie or gap <= tie and own_slope < best_slope - tie:
                    best, best_cost, best_slope = kept, own_cost, own_slope
                    step = (own_cost - cost) / (slope - own_slope)
                kept = _put(lines, trail, kept, own_cost, own_slope, trail[row, 0], trail[row, 1])
        top += 1
        _put(lines, trail, top, best_cost, best_slope, trail[best, 0], trail[best, 1])
        if best == last:
            return top + 1
        _put(lines, trail, kept, lines[last, 0], lines[last, 1], trail[last, 0], trail[last, 1])
        last = kept
