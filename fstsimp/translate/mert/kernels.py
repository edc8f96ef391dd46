"""The inner loops of lattice MERT.

A graph comes as its arcs sorted by target: state q is entered by the arcs
``entering[q]:entering[q + 1]``, from the states `sources`. State 0 starts and the last is final.
"""

import numpy as np
from numba import njit

kernel = njit(cache=True, nogil=True, error_model="numpy")

ORDER = 4
EPSILON, UNMATCHED = -1, 0  # the other words are numbered as in the references
_TIE = 1e-9  # costs this close differ only by the order in which they were added up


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
def extremes(entering: np.ndarray, sources: np.ndarray, values: np.ndarray) -> tuple[float, float]:
    """The least and the greatest sum of `values` along a path."""
    least, most = np.zeros(len(entering) - 1), np.zeros(len(entering) - 1)
    for state in range(1, len(least)):
        low, high = np.inf, -np.inf
        for arc in range(entering[state], entering[state + 1]):
            low = min(low, least[sources[arc]] + values[arc])
            high = max(high, most[sources[arc]] + values[arc])
        least[state], most[state] = low, high
    return least[-1], most[-1]


@kernel
def lattice_envelope(
    entering: np.ndarray,
    sources: np.ndarray,
    costs: np.ndarray,
    slopes: np.ndarray,
    low: float,
    high: float,
    lines: np.ndarray,
    trail: np.ndarray,
) -> tuple[int, int]:
    """Macherey et al.'s Algorithm 2: the paths that are cheapest somewhere from `low` to `high`.

    Fills a row of `lines` (intercept, slope) and of `trail` (last arc, row before) for each line
    of each state's envelope. Gives the final state's rows, in the order in which they win, or
    (-1, -1) if there are too few rows. Of equal paths, that by the earlier arc wins.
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
            if cost < at_low - _TIE:
                at_low, left, left_arc = cost, first, arc
            cost = lines[last, 0] + costs[arc] + high * (lines[last, 1] + slopes[arc])
            if cost < at_high - _TIE:
                at_high, right, right_arc = cost, last, arc
        if room == 2:  # no path comes here
            continue
        if start + room > len(lines):
            return -1, -1
        a, b = lines[left, 0] + costs[left_arc], lines[left, 1] + slopes[left_arc]
        c, d = lines[right, 0] + costs[right_arc], lines[right, 1] + slopes[right_arc]
        stop = start
        if a + high * b <= at_high + _TIE:
            stop = _put(lines, trail, stop, a, b, left_arc, left)
        elif c + low * d <= at_low + _TIE:
            stop = _put(lines, trail, stop, c, d, right_arc, right)
        else:  # only a line below the point where those two meet can win between them
            step = (c - a) / (b - d)
            ceiling = a + step * b - _TIE
            stop = _put(lines, trail, stop, a, b, left_arc, left)
            for arc in range(entering[state], entering[state + 1]):
                for row in range(firsts[sources[arc]], firsts[sources[arc] + 1]):
                    cost, slope = lines[row, 0] + costs[arc], lines[row, 1] + slopes[arc]
                    if cost + step * slope < ceiling and d < slope < b:
                        stop = _put(lines, trail, stop, cost, slope, arc, row)
            stop = _put(lines, trail, stop, c, d, right_arc, right)
            if stop - start > 3:
                stop = _sweep_line(lines, trail, start, stop)
        firsts[state + 1] = stop
    return firsts[-2], firsts[-1]


@kernel
def _put(
    lines: np.ndarray, trail: np.ndarray, row: int, cost: float, slope: float, arc: int, back: int
) -> int:
    lines[row, 0], lines[row, 1], trail[row, 0], trail[row, 1] = cost, slope, arc, back
    return row + 1


@kernel
def _sweep_line(lines: np.ndarray, trail: np.ndarray, start: int, stop: int) -> int:
    """Their Algorithm 1: keep, in place, the rows that win somewhere. The two outer ones do."""
    for row in range(start + 2, stop - 1):  # by falling slope; the rows are few and nearly sorted
        cost, slope, arc, back = lines[row, 0], lines[row, 1], trail[row, 0], trail[row, 1]
        at = row
        while lines[at - 1, 1] < slope - _TIE:
            at -= 1
            _put(lines, trail, at + 1, lines[at, 0], lines[at, 1], trail[at, 0], trail[at, 1])
        _put(lines, trail, at, cost, slope, arc, back)
    top = start
    for row in range(start + 1, stop):
        cost, slope = lines[row, 0], lines[row, 1]
        if slope > lines[top, 1] - _TIE and top > start:  # parallel: the lower one stays
            if cost > lines[top, 0] - _TIE:
                continue
            top -= 1
        while top > start:
            step = (cost - lines[top - 1, 0]) / (lines[top - 1, 1] - slope)
            if lines[top, 0] + step * lines[top, 1] < cost + step * slope - _TIE:
                break
            top -= 1
        top += 1
        _put(lines, trail, top, cost, slope, trail[row, 0], trail[row, 1])
    return top + 1


@kernel
def path_statistics(
    trail: np.ndarray,
    start: int,
    stop: int,
    words: np.ndarray,
    grams: np.ndarray,
    allowed: np.ndarray,
    lengths: np.ndarray,
) -> np.ndarray:
    """A row of `Bleu`'s statistics for each path that ends in the rows `start` to `stop`.

    `grams` holds the references' n-grams as rising keys, (number of the n-gram without its
    first word, from 1) << 32 | first word. Each may match `allowed` times. `lengths` rises too.
    """
    rows = np.zeros((stop - start, 2 + 2 * ORDER))
    for path in range(stop - start):
        used, following = np.zeros(len(grams), np.int64), np.zeros(ORDER + 1, np.int64)
        row, length = start + path, 0
        while row:
            word, row = words[trail[row, 0]], trail[row, 1]
            if word == EPSILON:
                continue
            length += 1
            for n in range(ORDER, 0, -1):  # following[n] is the n-gram that begins at this word
                following[n] = 0
                if word != UNMATCHED and (n == 1 or following[n - 1]):
                    following[n] = gram = _number(grams, following[n - 1] << 32 | word)
                    if gram and used[gram - 1] < allowed[gram - 1]:
                        used[gram - 1] += 1
                        rows[path, 1 + n] += 1
        closest = lengths[0]
        for wanted in lengths:
            if abs(wanted - length) < abs(closest - length):
                closest = wanted
        rows[path, 0], rows[path, 1] = length, closest
        for n in range(ORDER):
            rows[path, 2 + ORDER + n] = max(length - n, 0)
    return rows


@kernel
def _number(keys: np.ndarray, key: int) -> int:
    """The place of a key, from 1, or 0 if it is absent."""
    low, high = 0, len(keys)
    while low < high:
        middle = (low + high) // 2
        if keys[middle] < key:
            low = middle + 1
        else:
            high = middle
    return low + 1 if low < len(keys) and keys[low] == key else 0
