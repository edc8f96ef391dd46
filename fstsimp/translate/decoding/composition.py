"""Composing a lattice of pieces with the language model, pruning on the way.

The whole composition would have many millions of arcs, and pynini has no lazy one. So it is
built a level at a time, where a level's states have translated equally many source words. Each
level takes its most promising arcs, and KenLM scores them exactly.
"""

import heapq
from typing import NamedTuple

import numpy as np
from numba import njit

from fstsimp.automata.arrays import Arcs
from fstsimp.lm.histories import Histories
from fstsimp.translate.decoding.effort import Effort
from fstsimp.translate.decoding.network import ChartCell, Network
from fstsimp.translate.decoding.piece_table import PieceTable
from fstsimp.translate.paths import costs_to_end, within_beam

_DEPTHS = 1 << 20  # a level is its source words times this, plus its depth among equals


class Composed(NamedTuple):
    """A lattice whose arc i stands for arc ``arcs[i]`` of the input, or ends the sentence (-1)."""

    flat: Arcs  # its labels are rows of the table
    arcs: np.ndarray
    lm_costs: np.ndarray
    table: PieceTable


def compose_with_lm(
    network: Network, flat: Arcs, effort: Effort, max_arcs: int, *, whole: bool = True
) -> Composed:
    """The best part of the composition. Unless `whole`, the lattice is part of a sentence."""
    table = PieceTable(network, flat.inputs)
    flat = flat.labelled(table.rows)
    lm, weight = network.costing.model.lm, network.costing.lm_weight
    scale = network.costing.scale
    if lm is None:
        arcs, lm_costs = np.arange(len(flat.inputs)), np.zeros(len(flat.inputs))
    else:
        search = _Search(flat, table, Histories(lm, table.words, start=whole), weight)
        flat, arcs, lm_costs = search.run(effort.expansions, scale * effort.search_beam, whole)
    costs = table.costs[flat.inputs] + weight * lm_costs
    kept = within_beam(flat._replace(cost=costs), scale * effort.beam, max_arcs)
    return Composed(flat.keeping(kept), arcs[kept], lm_costs[kept], table)


def prune_locally(network: Network, cell: ChartCell, effort: Effort) -> ChartCell:
    """HiFST's local pruning: expand a cell, prune it with the language model, drop its costs."""
    flat = network.expand(cell)
    arcs = compose_with_lm(network, flat, effort, effort.cell_arcs, whole=False).arcs
    return network.cell_of_arcs(flat.keeping(np.unique(arcs[arcs >= 0])), cell.estimate)


class _Search:
    """A node is a state with a history. A state's nodes are numbered together, cheapest first."""

    def __init__(self, flat: Arcs, table: PieceTable, histories: Histories, weight: float) -> None:
        self.flat, self.table, self.lm, self.weight = flat, table, histories, weight
        self.first_node, self.end_node = np.zeros((2, flat.states), int)
        self.end_node[0] = self.nodes = 1
        self.costs, self.histories = np.zeros(1), np.zeros(1, int)

    def run(self, limit: int, beam: float, whole: bool) -> tuple[Arcs, np.ndarray, np.ndarray]:
        states, source, target, rows = self.flat[:4]
        estimates = self.table.estimates[rows]
        ahead = estimates + costs_to_end(states, source, target, estimates)[target]
        levels = _levels(states, source, target, self.table.covered[rows])[target]
        order = np.argsort(levels, kind="stable")
        edges = []
        best: dict[int, float] = {}
        for arcs in np.split(order, np.flatnonzero(np.diff(levels[order])) + 1):
            covered = levels[arcs[0]] // _DEPTHS
            ranges = self.first_node[source[arcs]], self.end_node[source[arcs]]
            picked, nodes, best[covered] = _most_promising(
                *ranges, self.costs, ahead[arcs], limit, beam, best.get(covered, np.inf)
            )
            if len(picked):
                edges.append(self._take(arcs[picked], nodes))
        last = np.arange(self.first_node[-1], self.end_node[-1])
        endings = self.lm.finish(self.histories[last]) if whole else np.zeros(len(last))
        edges.append((last, np.full(len(last), self.nodes), np.full(len(last), -1), endings))
        starts, ends, arcs, lm_costs = map(np.concatenate, zip(*edges, strict=True))
        order = np.argsort(starts, kind="stable")
        labels = np.append(rows, 0)[arcs[order]]
        return (
            Arcs.of(self.nodes + 1, starts[order], ends[order], labels),
            arcs[order],
            lm_costs[order],
        )

    def _take(self, arcs: np.ndarray, nodes: np.ndarray) -> tuple[np.ndarray, ...]:
        """Follow each arc from its node. Gives the two nodes, the arc and the LM's cost."""
        rows, histories = self.flat.inputs[arcs], self.histories[nodes]
        lengths, lm_costs = self.table.lengths[rows], np.zeros(len(arcs))
        for place in range(lengths.max()):
            going = np.flatnonzero(lengths > place)
            words = self.table.spellings[self.table.offsets[rows[going]] + place]
            costs, histories[going] = self.lm.advance(histories[going], words)
            lm_costs[going] += costs
        costs = self.costs[nodes] + self.table.costs[rows] + self.weight * lm_costs
        return nodes, self._add_nodes(self.flat.target[arcs], histories, costs), arcs, lm_costs

    def _add_nodes(
        self, states: np.ndarray, histories: np.ndarray, costs: np.ndarray
    ) -> np.ndarray:
        """The node of each arrival. Arrivals with one state and history share a node."""
        order = np.lexsort((costs, states))
        keys = (states << 32 | histories)[order]
        _, firsts, which = np.unique(keys, return_index=True, return_inverse=True)
        ranked = np.sort(firsts)
        numbers, cheapest = np.empty(len(order), int), order[ranked]
        numbers[order] = self.nodes + np.searchsorted(ranked, firsts)[which]
        start, self.nodes = self.nodes, self.nodes + len(ranked)
        if self.nodes > len(self.costs):
            self.costs = np.resize(self.costs, 2 * self.nodes)
            self.histories = np.resize(self.histories, 2 * self.nodes)
        self.costs[start : self.nodes] = costs[cheapest]
        self.histories[start : self.nodes] = histories[cheapest]
        owners = states[cheapest]
        self.first_node[owners] = start + np.searchsorted(owners, owners)
        self.end_node[owners] = start + np.searchsorted(owners, owners, "right")
        return numbers


@njit(cache=True)
def _levels(states: int, source: np.ndarray, target: np.ndarray, covered: np.ndarray) -> np.ndarray:
    levels = np.zeros(states, np.int64)
    for arc in range(len(source)):
        level = levels[source[arc]]
        after = (level // _DEPTHS + covered[arc]) * _DEPTHS if covered[arc] else level + 1
        levels[target[arc]] = max(levels[target[arc]], after)
    return levels


@njit(cache=True)
def _most_promising(
    first: np.ndarray,
    end: np.ndarray,
    costs: np.ndarray,
    ahead: np.ndarray,
    limit: int,
    beam: float,
    rival: float,
) -> tuple[np.ndarray, np.ndarray, float]:
    """The (arc, node) pairs with the lowest estimates for a whole path, and the lowest so far.

    `rival` is the lowest at an earlier level with as many source words. The best pair is
    taken whatever the beam, so that some path always reaches the end.
    """
    live = np.flatnonzero(first < end)
    queue = [(costs[first[arc]] + ahead[arc], arc, first[arc]) for arc in live]
    heapq.heapify(queue)
    size = min(limit, (end - first).sum())
    arcs, nodes, taken = np.empty(size, np.int64), np.empty(size, np.int64), 0
    while queue and taken < size:
        estimate, arc, node = heapq.heappop(queue)
        rival = min(rival, estimate)
        if taken and estimate > rival + beam:
            break
        arcs[taken], nodes[taken] = arc, node
        taken += 1
        if node + 1 < end[arc]:
            heapq.heappush(queue, (costs[node + 1] + ahead[arc], arc, node + 1))
    return arcs[:taken], nodes[:taken], rival
