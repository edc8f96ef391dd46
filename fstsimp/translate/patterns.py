"""The source sides of a grammar ("patterns") as a trie that OpenFst can compose with."""

import numpy as np
import pynini

from fstsimp.automata.arrays import Arcs, read_arcs, trie_of_rows
from fstsimp.translate.ragged import Ragged

VARIABLE = 1
END = 2
FIRST_WORD = 3


def build_trie(patterns: Ragged) -> pynini.Fst:
    """Reads a row of labels, then END while it writes the row's number + 1."""
    trie, after = trie_of_rows(patterns.values, patterns.starts)
    rows = np.arange(len(patterns))
    ends = after[patterns.starts[1:] - 1], np.full_like(rows, trie.states), 0 * rows + END, rows + 1
    columns = map(np.append, (trie.source, trie.target, trie.inputs, 0 * trie.inputs), ends)
    return Arcs.of(trie.states + 1, *columns).to_fst().arcsort("ilabel")


def read_trie(machine: pynini.Fst) -> Ragged:
    """The rows that `build_trie` was given. Raises ValueError for any other kind of machine."""
    last = machine.num_states() - 1
    if last < 1 or machine.start() != 0 or machine.arc_type() != "standard":
        raise ValueError("the machine is not a trie")
    arcs = read_arcs(machine)
    ends = arcs.inputs == END
    if not (
        (arcs.source < arcs.target).all()
        and (arcs.inputs > 0).all()
        and ((np.diff(arcs.source) > 0) | (np.diff(arcs.inputs) > 0)).all()
        and (arcs.target[ends] == last).all()
        and not arcs.outputs[~ends].any()
        and np.array_equal(arcs.target[~ends], np.arange(1, last))
        and np.array_equal(np.sort(arcs.outputs[ends]), np.arange(ends.sum()) + 1)
        and float(machine.final(last)) == 0
    ):
        raise ValueError("the machine is not a trie")
    # State s is entered by the s-th arc that is not an END.
    parent, label = np.append(0, arcs.source[~ends]), np.append(0, arcs.inputs[~ends])
    leaves = np.empty(ends.sum(), np.int64)
    leaves[arcs.outputs[ends] - 1] = arcs.source[ends]
    steps, lengths = [], np.zeros(len(leaves), np.int64)
    rows = np.flatnonzero(leaves)
    while len(rows):
        steps.append((rows, label[leaves[rows]]))
        lengths[rows] += 1
        leaves[rows] = parent[leaves[rows]]
        rows = rows[leaves[rows] > 0]
    patterns = Ragged.from_lengths(np.empty(lengths.sum(), np.int32), lengths)
    for back, (rows, labels) in enumerate(steps, 1):
        patterns.values[patterns.starts[rows + 1] - back] = labels
    return patterns
