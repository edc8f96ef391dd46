"""Which path wins where, along a line through weight space (Och 2003; Macherey et al. 2008).

At step t, a path costs ``intercept + t * slope``. The winners form the lower envelope of those
lines. A lattice comes as its arcs sorted by target: state q is entered by the arcs
``entering[q]:entering[q + 1]``, from the lower states `sources`. State 0 starts, and reaches
every other. Unsigned indices in the inner loops spare numba its test for negative ones.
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
        source, first, last, a, b, c, d = -1, 0, 0, 0.0, 0.0, 0.0, 0.0
        for arc in range(np.uint64(entering[state]), np.uint64(entering[state + 1])):
            if sources[arc] != source:  # in an n-best list it never changes
                source = sources[arc]
                first, last = firsts[source], firsts[source + 1] - 1
                a, b, c, d = lines[first, 0], lines[first, 1], lines[last, 0], lines[last, 1]
            room += last - first + 1
            cost = a + costs[arc] + low * (b + slopes[arc])
            if cost < at_low - tie:
                at_low, left, left_arc = cost, first, int(np.int64(arc))
            cost = c + costs[arc] + high * (d + slopes[arc])
            if cost < at_high - tie:
                at_high, right, right_arc = cost, last, int(np.int64(arc))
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
            for arc in range(np.uint64(entering[state]), np.uint64(entering[state + 1])):
                row, end = np.uint64(firsts[sources[arc]]), np.uint64(firsts[sources[arc] + 1])
                while row < end:
                    cost, slope = lines[row, 0] + costs[arc], lines[row, 1] + slopes[arc]
                    # Always written, and kept by counting: a branch here would be unpredictable.
                    at = np.uint64(stop)
                    lines[at, 0], lines[at, 1], trail[at, 0], trail[at, 1] = cost, slope, arc, row
                    stop += cost + step * slope < ceiling
                    row += np.uint64(1)
            _put(lines, trail, stop, c, d, right_arc, right)
            stop = _wrap(lines, trail, start, start + room, stop, tie)
        firsts[state + 1] = stop
    return firsts


@njit(inline="always")
def _put(
    lines: np.ndarray, trail: np.ndarray, row: int, cost: float, slope: float, arc: int, back: int
) -> int:
    lines[row, 0], lines[row, 1], trail[row, 0], trail[row, 1] = cost, slope, arc, back
    return row + 1


@kernel
def _wrap(lines: np.ndarray, trail: np.ndarray, top: int, first: int, last: int, tie: float) -> int:
    """Put after row `top` the rows `first` to `last` that win, in turn. Row `last` wins last."""
    best = -1
    while best != last:
        cost, slope = lines[top, 0], lines[top, 1]
        best, best_cost, best_slope = last, lines[last, 0], lines[last, 1]
        step, least = (best_cost - cost) / (slope - best_slope), best_slope
        for row in range(np.uint64(first), np.uint64(last)):
            own_cost, own_slope = lines[row, 0], lines[row, 1]
            gap = own_cost - best_cost + step * (own_slope - best_slope)
            if gap > tie or not least < own_slope < slope - tie:
                continue
            if gap < -tie or own_slope < best_slope - tie:  # it overtakes sooner, or falls faster
                best, best_cost, best_slope = int(np.int64(row)), own_cost, own_slope
                step = (own_cost - cost) / (slope - own_slope)
        top += 1
        _put(lines, trail, top, best_cost, best_slope, trail[best, 0], trail[best, 1])
    return top + 1
