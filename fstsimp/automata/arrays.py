"""Machines as parallel arrays of arcs, to and from OpenFst in bulk.

Adding or reading a million arcs one by one from Python takes seconds. So machines cross whole,
in OpenFst's binary vector format.
"""

import struct
from typing import NamedTuple

import numpy as np
import pynini

from fstsimp.automata.binary_format import MAGIC

_TYPES = MAGIC + struct.pack("<i6si8s", 6, b"vector", 8, b"standard")
_LOG = MAGIC + struct.pack("<i6si5s", 6, b"vector", 5, b"log64")
_FIELDS = struct.Struct("<iiQqqq")  # version, flags, properties, start, states, arcs
HEADER_BYTES = len(_TYPES) + _FIELDS.size
STATE_WORDS, ARC_WORDS = 3, 4  # of 32 bits: (final, 64-bit count), (in, out, cost, target)
_DELTA = 1e-9


class Arcs(NamedTuple):
    """A machine as arrays with an entry for each arc, and one of each state's final cost.

    State 0 starts. The searches also need every arc to lead to a higher state, and the last state
    to be the only final one.
    """

    states: int
    source: np.ndarray
    target: np.ndarray
    inputs: np.ndarray
    outputs: np.ndarray
    cost: np.ndarray
    finals: np.ndarray

    @classmethod
    def of(
        cls,
        states: int,
        source: np.ndarray,
        target: np.ndarray,
        inputs: np.ndarray,
        outputs: np.ndarray | None = None,
        cost: np.ndarray | None = None,
    ) -> "Arcs":
        """A machine that ends in its last state. By default it is an acceptor with no costs."""
        finals = np.full(states, np.inf, "<f4")
        finals[-1:] = 0.0
        outputs = inputs if outputs is None else outputs
        cost = np.zeros(len(source)) if cost is None else cost
        return cls(states, source, target, inputs, outputs, cost, finals)

    @classmethod
    def from_fst(cls, fst: pynini.Fst) -> "Arcs":
        """A trim, acyclic machine in topological order, with its final costs moved onto arcs."""
        return read_arcs(pynini.arcmap(fst, map_type="superfinal").topsort())

    def to_fst(self, log: bool = False) -> pynini.Fst:
        """The machine in the tropical semiring or, with `log`, in the 64-bit log semiring."""
        if self.states == 0:
            return pynini.Fst()
        weight = "<f8" if log else "<f4"
        heads = np.zeros(self.states, [("final", weight), ("arcs", "<i8")])
        heads["final"], heads["arcs"] = self.finals, np.bincount(self.source, None, self.states)
        order = np.argsort(self.source, kind="stable")
        arcs = np.empty(len(order), f"<i4, <i4, {weight}, <i4")
        for field, column in enumerate((self.inputs, self.outputs, self.cost, self.target)):
            arcs[f"f{field}"] = column[order]
        # In the file, each state's head is followed by its arcs.
        is_head = np.zeros((heads.nbytes + arcs.nbytes) // 4, bool)
        before = np.cumsum(heads["arcs"]) - heads["arcs"]
        starts = (heads.itemsize * np.arange(self.states) + arcs.itemsize * before) // 4
        is_head[starts[:, None] + np.arange(heads.itemsize // 4)] = True
        words = np.empty(len(is_head), "<i4")
        words[is_head], words[~is_head] = heads.view("<i4"), arcs.view("<i4")
        fields = _FIELDS.pack(2, 0, 3, 0, self.states, len(arcs))
        return pynini.Fst.read_from_string((_LOG if log else _TYPES) + fields + words.tobytes())

    def keeping(self, arcs: np.ndarray) -> "Arcs":
        """The machine of these arcs (indices or a mask), without the states that none touches."""
        source, target, inputs, outputs, cost = (column[arcs] for column in self[1:6])
        used = np.zeros(self.states, bool)
        used[source] = used[target] = True
        number = np.cumsum(used) - 1
        states = int(used.sum())
        return Arcs(
            states, number[source], number[target], inputs, outputs, cost, self.finals[used]
        )

    def labelled(self, labels: np.ndarray) -> "Arcs":
        """The acceptor with these labels in place of the machine's."""
        return self._replace(inputs=labels, outputs=labels)

    def numbered(self) -> "Arcs":
        """The machine with its arc numbers, from 1, as inputs, to trace arcs through OpenFst."""
        return self._replace(inputs=np.arange(1, len(self.source) + 1))

    def first_arcs(self) -> np.ndarray:
        """Where each state's arcs begin, and then their number. They must be sorted by source."""
        return np.searchsorted(self.source, np.arange(self.states + 1))

    def best_path(self) -> np.ndarray:
        """The indices of the arcs on OpenFst's shortest path, in order."""
        return shortest_path(self.numbered().to_fst()).inputs.astype(int) - 1

    def posteriors(self) -> np.ndarray:
        """Each arc's probability, by forward-backward. A path's is proportional to exp(-cost)."""
        last = self.states - 1
        forward = self._log_distances()
        mirrored = self._replace(source=last - self.target, target=last - self.source)
        backward = mirrored._log_distances()[::-1]
        through = forward[self.source] + self.cost + backward[self.target]
        return np.minimum(np.exp(backward[0] - through), 1.0)

    def _log_distances(self) -> np.ndarray:
        # The states are in topological order already, which OpenFst would take long to learn.
        found = pynini.shortestdistance(self.to_fst(log=True), delta=_DELTA, queue_type="state")
        distances = np.full(self.states, np.inf)  # OpenFst leaves off unreached last states
        distances[: len(found)] = [float(weight.to_string()) for weight in found]
        return distances


def serialise(states: int, words: np.ndarray) -> bytes:
    """OpenFst's file of a tropical machine that starts at state 0, from its 32-bit words."""
    arcs = (len(words) - STATE_WORDS * states) // ARC_WORDS
    fields = _FIELDS.pack(2, 0, 3, 0, states, arcs)  # 3: expanded and mutable, no more
    return _TYPES + fields + words.tobytes()


def compile_arcs(
    states: int,
    source: np.ndarray,
    target: np.ndarray,
    inputs: np.ndarray,
    outputs: np.ndarray,
    cost: np.ndarray,
    final: int | slice | np.ndarray = -1,
) -> pynini.Fst:
    """A tropical transducer that starts at state 0. `final` indexes its final states."""
    finals = np.full(states, np.inf)
    if states:
        finals[final] = 0.0
    return Arcs(states, source, target, inputs, outputs, cost, finals).to_fst()


def read_arcs(fst: pynini.Fst) -> Arcs:
    """The arcs of a tropical machine, with its states numbered as they are."""
    if fst.input_symbols() is not None or fst.output_symbols() is not None:
        fst = fst.copy().set_input_symbols(None).set_output_symbols(None)
    states = fst.num_states()
    counts = np.fromiter(map(fst.num_arcs, range(states)), np.int64, states)
    source = np.repeat(np.arange(states), counts)
    words = np.frombuffer(fst.write_to_string(), "<i4", offset=HEADER_BYTES)
    heads = STATE_WORDS * np.arange(states) + ARC_WORDS * (np.cumsum(counts) - counts)
    at = STATE_WORDS * (source + 1) + ARC_WORDS * np.arange(len(source))
    costs, finals = words[at + 2].view("<f4"), words[heads].view("<f4")
    return Arcs(states, source, words[at + 3].astype(int), words[at], words[at + 1], costs, finals)


def shortest_path(fst: pynini.Fst) -> Arcs:
    """The arcs of the shortest path, in order."""
    return read_arcs(pynini.shortestpath(fst, delta=_DELTA).topsort())


def trie_of_rows(labels: np.ndarray, starts: np.ndarray) -> tuple[Arcs, np.ndarray]:
    """The trie of the rows ``labels[starts[i]:starts[i + 1]]``, and the state after each label.

    It is built a level at a time, for millions of rows. Arc i enters state i + 1, and the arcs
    are sorted by source and label. The caller decides which states are final.
    """
    lengths, width = np.diff(starts), int(labels.max(initial=0)) + 1
    after = np.zeros(len(labels), np.int64)
    levels, states = [after[:0]], 1
    for depth in range(lengths.max(initial=0)):
        at = starts[:-1][lengths > depth] + depth
        steps = (after[at - 1] if depth else after[at]) * width + labels[at]
        distinct, which = np.unique(steps, return_inverse=True)
        after[at] = states + which
        levels.append(distinct)
        states += len(distinct)
    source, inputs = np.divmod(np.concatenate(levels), width)
    return Arcs.of(states, source, np.arange(1, states), inputs), after
