"""The cells of one sentence as a recursive transition network, and its expansion."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np
import pynini
import pywrapfst

from fstsimp.automata.arrays import Arcs, read_arcs
from fstsimp.automata.building import FREE
from fstsimp.translate.decoding.pieces import Costing, TargetPiece

POINTERS = 1 << 28  # labels from here on point to cells; lower ones are pieces

Row = tuple[int, ...]  # one rule's target side, as labels


class ChartCell(NamedTuple):
    """The translations of one span. `label` is the pointer that stands for them on an arc."""

    label: int
    estimate: float  # of its best path
    size: int  # arcs, once expanded


class Network:
    """Numbers the pieces and the cells. Costs stay in `pieces`, so the machines have none."""

    def __init__(self, costing: Costing) -> None:
        self.costing = costing
        self.pieces = [costing.nothing]
        self._labels = {id(costing.nothing): 0}
        self._machines: dict[int, tuple[pynini.Fst, set[int]]] = {}
        self._sizes: dict[int, int] = {}

    def label(self, piece: TargetPiece) -> int:
        label = self._labels.setdefault(id(piece), len(self.pieces))
        if label == len(self.pieces):
            self.pieces.append(piece)
        return label

    def estimates(self, labels: np.ndarray) -> np.ndarray:
        used, which = np.unique(labels, return_inverse=True)
        return np.array([self.pieces[label].estimate for label in used.tolist()])[which]

    def cell(self, fst: pynini.Fst, labels: Sequence[int], estimate: float) -> ChartCell:
        """Add a machine, whose arcs have these labels."""
        pointers = [label for label in labels if label >= POINTERS]
        size = len(labels) + sum(self._sizes[pointer] for pointer in pointers)
        cell = ChartCell(POINTERS + len(self._machines), estimate, size)
        self._machines[cell.label], self._sizes[cell.label] = (fst, set(pointers)), size
        return cell

    def cell_of_rows(self, rows: Iterable[Row], estimate: float) -> ChartCell:
        return self.cell(*_union(rows), estimate)

    def cell_of_arcs(self, flat: Arcs, estimate: float) -> ChartCell:
        return self.cell(flat.to_fst(), flat.inputs.tolist(), estimate)

    def expand(self, cell: ChartCell) -> Arcs:
        """Replace every pointer under a cell with the machine that it points to."""
        needed = [cell.label]
        seen = set(needed)
        for label in needed:
            needed += sorted(self._machines[label][1] - seen)
            seen.update(self._machines[label][1])
        machines = [(label, self._machines[label][0]) for label in needed]
        return flatten(pynini.replace(machines, call_arc_labeling="neither"))


def flatten(fst: pynini.Fst) -> Arcs:
    """An acyclic machine with one final state, without the epsilons that can go for free.

    OpenFst's own epsilon removal would copy all the arcs that follow a cell to each of the
    cell's ends. Merging states adds no arc. Each arc may have a label on one side only.
    """
    arcs = read_arcs(fst.connect().topsort())
    source, target, labels = arcs.source, arcs.target, arcs.inputs | arcs.outputs
    for forward in (True, False):
        lone, other = (source, target) if forward else (target, source)
        gone = (labels == 0) & (np.bincount(lone, minlength=arcs.states)[lone] == 1)
        gone[-1:] &= not gone.all()  # a machine of the empty string keeps one arc
        merged = np.arange(arcs.states)
        merged[lone[gone]] = other[gone]
        while (merged != (further := merged[merged])).any():
            merged = further
        source, target, labels = merged[source[~gone]], merged[target[~gone]], labels[~gone]
    order = np.argsort(source, kind="stable")
    return Arcs.of(arcs.states, source, target, labels.astype(int)).keeping(order)


def _union(rows: Iterable[Row]) -> tuple[pynini.Fst, list[int]]:
    """The acceptor of the rows, and its labels.

    Rows share the pointers at their two ends, since replacement copies a cell for each pointer.
    """
    fst, labels = pynini.Fst(), []
    fst.add_states(2)
    heads: dict[tuple[int, int], int] = {}
    tails: dict[tuple[int, int], int] = {}

    def link(source: int, label: int, target: int) -> None:
        fst.add_arc(source, pywrapfst.Arc(label, label, FREE, target))
        labels.append(label)

    for row in rows:
        first, last, start, end = 0, len(row) - 1, 0, 1
        while row[first] >= POINTERS:
            if (key := (start, row[first])) not in heads:
                heads[key] = fst.add_state()
                link(*key, heads[key])
            first, start = first + 1, heads[key]
        while row[last] >= POINTERS:
            if (key := (row[last], end)) not in tails:
                tails[key] = fst.add_state()
                link(tails[key], *key)
            last, end = last - 1, tails[key]
        for label in row[first:last]:
            link(start, label, start := fst.add_state())
        link(start, row[last], end)
    return fst.set_start(0).set_final(1), labels
