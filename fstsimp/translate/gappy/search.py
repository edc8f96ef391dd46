"""The best part of a gappy composition, found without building the rest.

A state of the composition is a pair: a state of the full lattice and one of the skeletons.
`_fill` gives every pair its cost to the end, a row at a time, which the processor vectorises.
With that exact heuristic, `_best_moves` walks only the pairs that it keeps.
"""

import heapq

import numpy as np
from numba import njit

from fstsimp.automata.arrays import Arcs, read_arcs

NONE = -1  # In a move, the side that stays where it is.
_ROUNDING = 1e-4  # Keeps paths that tie with the edge of the beam, despite 32-bit sums.


def compose_best(
    full: Arcs,
    skeletons: Arcs,
    commits: np.ndarray,
    miss: np.ndarray,
    rho: bool,
    beam: float,
    limit: int,
) -> tuple[Arcs, int]:
    """The paths of `product.compose_whole` within `beam` and `limit` arcs, and the moves tried."""
    order = np.argsort(skeletons.inputs, kind="stable")
    firsts = full.first_arcs(), skeletons.first_arcs()
    bounds = np.searchsorted(skeletons.inputs[order], np.arange(full.inputs.max() + 2))
    left, right, by_label = map(_narrowed, (full, skeletons, skeletons.keeping(order)))
    table = np.empty((full.states, skeletons.states), np.float32)
    table[-1], table[-1, -1] = np.inf, 0.0
    before = np.empty(len(order), np.float32)
    _fill(table, left, firsts[0], right, by_label, bounds, rho, miss, before)
    seen = np.zeros(table.shape, bool)
    moves = _best_moves(table, seen, left, right, *firsts, commits, miss, beam + _ROUNDING, limit)
    state, node, arc, step = moves.T
    onward = np.where(arc == NONE, state, full.target[arc]) * skeletons.states
    onward += np.where(step == NONE, node, skeletons.target[step])
    pairs, ends = np.unique([state * skeletons.states + node, onward], return_inverse=True)
    source, target = ends.reshape(2, -1)
    # The limit may have cut a path short, so the machine is trimmed.
    fst = Arcs.of(len(pairs), source, target, arc + 1, step + 1).to_fst()
    return read_arcs(fst.connect().topsort()), len(moves)


def _narrowed(arcs: Arcs) -> Arcs:
    """The arcs in 32 bits. Unsigned indices spare numba its test for negative ones."""
    source, target, labels = (column.astype(np.uint32) for column in arcs[1:4])
    return Arcs.of(arcs.states, source, target, labels, cost=arcs.cost.astype(np.float32))


@njit(cache=True)
def _fill(
    table: np.ndarray,
    full: Arcs,
    first_full: np.ndarray,
    skeletons: Arcs,
    by_label: Arcs,
    first_of_label: np.ndarray,
    rho: bool,
    miss: np.ndarray,
    before: np.ndarray,
) -> None:
    for state in range(len(table) - 2, -1, -1):
        row = table[state]
        for column in range(len(row)):
            row[column] = np.inf
        for arc in range(first_full[state], first_full[state + 1]):
            onward, cost, label = table[full.target[arc]], full.cost[arc], full.inputs[arc]
            matches = range(first_of_label[label], first_of_label[label + 1])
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
def _best_moves(
    table: np.ndarray,
    seen: np.ndarray,
    full: Arcs,
    skeletons: Arcs,
    first_full: np.ndarray,
    first_skeleton: np.ndarray,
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
        first, last = first_skeleton[node], first_skeleton[node + 1]
        options = [(np.float32(0), NONE, NONE)][:0]
        for step in range(first, min(last, len(miss))):
            options.append((miss[step] + table[state, skeletons.target[step]], NONE, step))
        for arc in range(first_full[state], first_full[state + 1]):
            target, cost, loops = full.target[arc], full.cost[arc], True
            for step in range(first, last):
                if skeletons.inputs[step] == full.inputs[arc]:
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
