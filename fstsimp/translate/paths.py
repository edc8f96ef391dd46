"""Distances and pruning for acyclic machines held as arrays.

Arcs are sorted by source and lead to higher states. State 0 starts, and the last state ends.
"""

import numpy as np
import pynini
from numba import njit

from fstsimp.automata.arrays import compile_arcs, read_arcs
from fstsimp.errors import InputError

_ROUNDING = 1e-4


@njit(cache=True)
def costs_to_end(
    states: int, source: np.ndarray, target: np.ndarray, cost: np.ndarray
) -> np.ndarray:
    """The cost of the best way to finish from each state."""
    best = np.full(states, np.inf)
    best[-1] = 0.0
    for arc in range(len(source) - 1, -1, -1):
        best[source[arc]] = min(best[source[arc]], cost[arc] + best[target[arc]])
    return best


@njit(cache=True)
def costs_from_start(
    states: int, source: np.ndarray, target: np.ndarray, cost: np.ndarray
) -> np.ndarray:
    """The cost of the best way to reach each state."""
    best = np.full(states, np.inf)
    best[0] = 0.0
    for arc in range(len(source)):
        best[target[arc]] = min(best[target[arc]], best[source[arc]] + cost[arc])
    return best


def check_beam(beam: float) -> None:
    if not beam >= 0:
        raise InputError(f"the beam must be zero or more, not {beam}")


def within_beam(
    states: int,
    source: np.ndarray,
    target: np.ndarray,
    cost: np.ndarray,
    beam: float,
    max_arcs: int | None = None,
) -> np.ndarray:
    """The arcs on a path within `beam` of the best, in order. `max_arcs` may narrow the beam."""
    check_beam(beam)
    if not len(source):
        return np.zeros(0, int)
    source, target, cost = source.astype(int), target.astype(int), cost.astype(float)
    remaining = costs_to_end(states, source, target, cost)
    live = np.flatnonzero(np.isfinite(cost + remaining[target]))
    source, target = source[live], target[live]
    # Pushed costs are 0 along the best path, so OpenFst's 32 bits cannot lose it.
    pushed = cost[live] + remaining[target] - remaining[source]
    if max_arcs is not None and len(live) > max_arcs:
        excess = costs_from_start(states, source, target, pushed)[source] + pushed
        beam = min(beam, float(np.partition(excess, max_arcs)[max_arcs]) - 2 * _ROUNDING)
    fst = compile_arcs(states, source, target, live + 1, live + 1, pushed)
    kept = pynini.prune(fst, weight=min(max(beam, 0.0), 1e30) + _ROUNDING).connect()
    return np.sort(read_arcs(kept).inputs).astype(int) - 1


@njit(cache=True)
def sum_along(
    first_arcs: np.ndarray,
    target: np.ndarray,
    labels: np.ndarray,
    cost: np.ndarray,
    features: np.ndarray,
    strings: np.ndarray,
    offsets: np.ndarray,
) -> np.ndarray:
    """The features of the cheapest path that spells each string; NaN if there is none.

    String i is ``strings[offsets[i]:offsets[i + 1]]``, and the arcs of state q start at
    ``first_arcs[q]``. A string reuses the work on the prefix that it shares with the one before.
    """
    sums = np.full((len(offsets) - 1, features.shape[1]), np.nan)
    # A visit is (state, cost, visit before, arc taken). Those after k words start at layers[k].
    visits, layers = [(0, 0.0, -1, -1)], [0]
    slots = np.zeros(len(first_arcs), np.int64)
    _follow(first_arcs, target, labels, cost, visits, slots, 0, 0, 0)
    before = strings[:0]
    for row in range(len(sums)):
        string, shared = strings[offsets[row] : offsets[row + 1]], 0
        while shared < min(len(string), len(before)) and string[shared] == before[shared]:
            shared += 1
        if shared < len(before):
            while len(visits) > layers[shared + 1]:
                visits.pop()
            layers = layers[: shared + 1]
        for word in string[shared:]:
            layers.append(len(visits))
            _follow(first_arcs, target, labels, cost, visits, slots, layers[-2], layers[-1], word)
            _follow(first_arcs, target, labels, cost, visits, slots, layers[-1], layers[-1], 0)
        before, at = string, -1
        for visit in range(layers[-1], len(visits)):
            if visits[visit][0] == len(first_arcs) - 2:  # of two visits, the later is cheaper
                sums[row], at = 0.0, visit
        while at > 0:
            for column in range(features.shape[1]):
                sums[row, column] += features[visits[at][3], column]
            at = visits[at][2]
    return sums


@njit(cache=True)
def _follow(
    first_arcs: np.ndarray,
    target: np.ndarray,
    labels: np.ndarray,
    cost: np.ndarray,
    visits: list[tuple[int, float, int, int]],
    slots: np.ndarray,
    at: int,
    layer: int,
    label: int,
) -> None:
    """Take the arcs with this label from the visits at `at` on, into the last layer."""
    while at < (layer if label else len(visits)):
        state, spent = visits[at][:2]
        for arc in range(first_arcs[state], first_arcs[state + 1]):
            if labels[arc] == label:
                slot, arrival = slots[target[arc]], (target[arc], spent + cost[arc], at, arc)
                known = layer <= slot < len(visits) and visits[slot][0] == target[arc]
                if known and visits[slot][1] <= arrival[1]:
                    continue
                if known and label:  # nothing has been reached from it yet
                    visits[slot] = arrival
                else:
                    slots[target[arc]] = len(visits)
                    visits.append(arrival)
        at += 1
