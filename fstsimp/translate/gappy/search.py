"""Which moves of a gappy composition lie on good paths, found without building it.

A state of the composition is a pair: a state of the full lattice and one of the skeletons.
`pair_costs` fills a table of all pairs, a row at a time, which the processor vectorises.
With that exact heuristic, `best_moves` walks only the pairs that it keeps.
"""

import heapq
from typing import NamedTuple

import numpy as np
from numba import njit

NONE = -1  # In a move, the side that stays where it is.


class Side(NamedTuple):
    """A topologically sorted machine. State s has the arcs from first[s] to first[s + 1]."""

    first: np.ndarray
    source: np.ndarray
    target: np.ndarray
    labels: np.ndarray
    cost: np.ndarray

    @classmethod
    def of(
        cls,
        states: int,
        source: np.ndarray,
        target: np.ndarray,
        labels: np.ndarray,
        cost: np.ndarray,
    ) -> "Side":
        first = np.searchsorted(source, np.arange(states + 1))
        # Unsigned indices spare numba its test for negative ones.
        columns = (column.astype(np.uint32) for column in (source, target, labels))
        return cls(first, *columns, cost.astype(np.float32))  # type: ignore[call-arg]


def pair_costs(full: Side, skeletons: Side, rho: bool, miss: np.ndarray) -> np.ndarray:
    """The cost of the best way to finish from each pair. `miss` is empty in a hard match."""
    order = np.argsort(skeletons.labels, kind="stable")
    bounds = np.searchsorted(skeletons.labels[order], np.arange(full.labels.max() + 2))
    by_label = Side(bounds, *(column[order] for column in skeletons[1:]))
    table = np.empty((len(full.first) - 1, len(skeletons.first) - 1), np.float32)
    table[-1], table[-1, -1] = np.inf, 0.0
    _fill(table, full, skeletons, by_label, rho, miss, np.empty(len(order), np.float32))
    return table


@njit(cache=True)
def _fill(
    table: np.ndarray,
    full: Side,
    skeletons: Side,
    by_label: Side,
    rho: bool,
    miss: np.ndarray,
    before: np.ndarray,
) -> None:
    for state in range(len(table) - 2, -1, -1):
        row = table[state]
        for column in range(len(row)):
            row[column] = np.inf
        for arc in range(full.first[state], full.first[state + 1]):
            onward, cost, label = table[full.target[arc]], full.cost[arc], full.labels[arc]
            matches = range(by_label.first[label], by_label.first[label + 1])
            if rho:
                for step in matches:
                    before[step] = row[by_label.source[step]]
            for column in range(len(row)):
                row[column] = min(row[column], cost + onward[column])
            if rho:  # Undo the loop wherever the word has an arc.
                for step in matches:
                    row[by_label.source[step]] = before[step]
            for step in matches:
                total = cost + by_label.cost[step] + onward[by_label.target[step]]
                row[by_label.source[step]] = min(row[by_label.source[step]], total)
        for step in range(len(miss) - 1, -1, -1):
            total = miss[step] + row[skeletons.target[step]]
            row[skeletons.source[step]] = min(row[skeletons.source[step]], total)


@njit(cache=True)
def best_moves(
    table: np.ndarray,
    seen: np.ndarray,
    full: Side,
    skeletons: Side,
    commits: np.ndarray,
    miss: np.ndarray,
    beam: float,
    limit: int,
) -> np.ndarray:
    """Rows of (full state, skeleton state, full arc, skeleton arc), those of better paths first.

    A move is a match, a loop (no skeleton arc) or a miss (no full arc). A skeleton state that
    `commits` has no loop for the words on its arcs. The best path is whole, whatever the limit.
    """
    # A move's slack is how much dearer than the best path the best one through it is. Its
    # sums repeat those of the table, so each pair has a move that adds exactly nothing. Ties
    # go to the newest move, which finishes one path before another is begun.
    heap = [(0.0, 0, 0, 0, NONE, NONE)]
    moves, pushed = [0][:0], 0
    while heap and (len(moves) < 4 * limit or not seen[-1, -1]):
        slack, _, state, node, arc, step = heapq.heappop(heap)
        if arc != NONE or step != NONE:
            for value in (state, node, arc, step):
                moves.append(value)
        state = state if arc == NONE else int(full.target[arc])
        node = node if step == NONE else int(skeletons.target[step])
        if seen[state, node]:
            continue
        seen[state, node] = True
        first, last = skeletons.first[node], skeletons.first[node + 1]
        options = [(np.float32(0), NONE, NONE)][:0]
        for step in range(first, min(last, len(miss))):
            options.append((miss[step] + table[state, skeletons.target[step]], NONE, step))
        for arc in range(full.first[state], full.first[state + 1]):
            target, cost, loops = full.target[arc], full.cost[arc], True
            for step in range(first, last):
                if skeletons.labels[step] == full.labels[arc]:
                    total = cost + skeletons.cost[step] + table[target, skeletons.target[step]]
                    options.append((total, arc, step))
                    loops = not commits[node]
            if loops:
                options.append((cost + table[target, node], arc, NONE))
        for total, arc, step in options:
            dearer = slack + max(0.0, total - table[state, node])
            if total < np.inf and dearer <= beam:
                pushed += 1
                heapq.heappush(heap, (dearer, -pushed, state, node, arc, step))
    return np.array(moves).reshape(-1, 4)
