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
_FIELDS = struct.Struct("<iiQqqq")  # version, flags, properties, start, states, arcs
HEADER_BYTES = len(_TYPES) + _FIELDS.size
STATE_WORDS, ARC_WORDS = 3, 4  # of 32 bits: (final, 64-bit count), (in, out, cost, target)


class Arcs(NamedTuple):
    """A machine's arcs, sorted by source. `finals` has each state's final cost, or infinity."""

    states: int
    source: np.ndarray
    target: np.ndarray
    inputs: np.ndarray
    outputs: np.ndarray
    cost: np.ndarray
    finals: np.ndarray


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
    if states == 0:
        return pynini.Fst()
    order = np.argsort(source, kind="stable")
    counts = np.bincount(source, minlength=states)
    words = np.zeros(STATE_WORDS * states + ARC_WORDS * len(source), "<i4")
    heads = _state_offsets(counts)
    finals = np.full(states, np.inf, "<f4")
    finals[final] = 0.0
    words[heads], words[heads + 1] = finals.view("<i4"), counts
    at = _arc_offsets(source[order])
    for offset, column in enumerate((inputs, outputs, cost.astype("<f4").view("<i4"), target)):
        words[at + offset] = column[order]
    return pynini.Fst.read_from_string(serialise(states, words))


def read_arcs(fst: pynini.Fst) -> Arcs:
    """The arcs of a tropical machine, with its states numbered as they are."""
    if fst.input_symbols() is not None or fst.output_symbols() is not None:
        fst = fst.copy().set_input_symbols(None).set_output_symbols(None)
    states = fst.num_states()
    counts = np.fromiter(map(fst.num_arcs, range(states)), np.int64, states)
    source = np.repeat(np.arange(states), counts)
    words = np.frombuffer(fst.write_to_string(), "<i4", offset=HEADER_BYTES)
    heads = _state_offsets(counts)
    at = _arc_offsets(source)
    costs, finals = words[at + 2].view("<f4"), words[heads].view("<f4")
    return Arcs(states, source, words[at + 3], words[at], words[at + 1], costs, finals)


def renumber(
    states: int, source: np.ndarray, target: np.ndarray
) -> tuple[int, np.ndarray, np.ndarray]:
    """The same arcs without the states that none of them touches. The order is kept."""
    used = np.zeros(states, bool)
    used[source] = used[target] = True
    number = np.cumsum(used) - 1
    return int(used.sum()), number[source], number[target]


def _state_offsets(counts: np.ndarray) -> np.ndarray:
    return STATE_WORDS * np.arange(len(counts)) + ARC_WORDS * (np.cumsum(counts) - counts)


def _arc_offsets(sorted_source: np.ndarray) -> np.ndarray:
    return STATE_WORDS * (sorted_source + 1) + ARC_WORDS * np.arange(len(sorted_source))
