"""Distances and pruning for acyclic `Arcs` that are sorted by source."""

import numpy as np
import pynini
from numba import njit

from fstsimp.automata.arrays import Arcs, read_arcs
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


def check_beam(beam: float) -> None:
    if not beam >= 0:
        raise InputError(f"the beam must be zero or more, not {beam}")


def within_beam(arcs: Arcs, beam: float, max_arcs: int | None = None) -> np.ndarray:
    """The arcs on a path within `beam` of the best, in order. `max_arcs` may narrow the beam."""
    check_beam(beam)
    if not len(arcs.source):
        return np.zeros(0, int)
    states, cost = arcs.states, arcs.cost.astype(float)
    remaining = costs_to_end(states, arcs.source, arcs.target, cost)
    live = np.flatnonzero(np.isfinite(cost + remaining[arcs.target]))
    source, target = arcs.source[live], arcs.target[live]
    # Pushed costs are 0 along the best path, so OpenFst's 32 bits cannot lose it.
    pushed = cost[live] + remaining[target] - remaining[source]
    if max_arcs is not None and len(live) > max_arcs:
        mirrored = states - 1 - target[::-1], states - 1 - source[::-1], pushed[::-1].copy()
        excess = costs_to_end(states, *mirrored)[::-1][source] + pushed
        beam = min(beam, float(np.partition(excess, max_arcs)[max_arcs]) - 2 * _ROUNDING)
    fst = Arcs.of(states, source, target, live + 1, cost=pushed).to_fst()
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
