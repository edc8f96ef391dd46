"""From arcs that hold pieces to arcs that hold one word each."""

import numpy as np

from fstsimp.automata import Vocabulary
from fstsimp.automata.arrays import Arcs
from fstsimp.translate.decoding.network import Network
from fstsimp.translate.graph import compact_labels


class PieceTable:
    """The pieces behind some labels, as arrays. Row 0 is empty, and `rows` has each label's."""

    def __init__(self, network: Network, labels: np.ndarray) -> None:
        used, self.rows = compact_labels(labels)
        words, features, covered, estimates = zip(
            *map(network.pieces.__getitem__, used), strict=True
        )
        self.features, self.covered = np.array(features), np.array(covered)
        self.estimates = np.array(estimates)
        self.costs = (self.features * network.costing.weights).sum(1)
        self.lengths = np.array([len(run) for run in words])
        self.offsets = np.cumsum(self.lengths) - self.lengths
        self.vocabulary = Vocabulary()
        self.spellings = np.array([self.vocabulary.add(w) for run in words for w in run] + [0])
        self.words = ["", *self.vocabulary]

    def spell_out(self, flat: Arcs) -> tuple[Arcs, np.ndarray]:
        """A lattice of rows as a lattice of words, and for each row's arc its first word's arc."""
        lengths = self.lengths[flat.inputs]
        counts = np.maximum(lengths, 1)
        owner = np.repeat(np.arange(len(counts)), counts)
        place = np.arange(len(owner)) - (np.cumsum(counts) - counts)[owner]
        at = np.where(lengths[owner] > 0, self.offsets[flat.inputs][owner] + place, -1)
        # The states inside a piece come right after the piece's source, which keeps the order.
        inner = np.cumsum(place > 0)
        inner_before = np.append(0, np.cumsum(counts - 1))
        number = np.arange(flat.states)
        number += inner_before[np.searchsorted(flat.source, number)]
        inside = flat.source[owner] + inner
        source = np.where(place > 0, inside, number[flat.source[owner]])
        target = np.where(place < counts[owner] - 1, inside + 1, number[flat.target[owner]])
        order = np.argsort(source, kind="stable")
        states = flat.states + len(owner) - len(counts)
        spelled = Arcs.of(states, source[order], target[order], self.spellings[at][order])
        return spelled, np.flatnonzero(place[order] == 0)
