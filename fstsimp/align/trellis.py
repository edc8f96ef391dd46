"""The automaton that an aligner searches, and what its labels mean."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from fstsimp.automata import Lattice, Vocabulary
from fstsimp.automata.arrays import Arcs

# One unit of an alignment: some originals, each linked to all of some simple sentences.
Bead = tuple[tuple[int, ...], tuple[int, ...]]

_TIE_BREAK = 2e-3


class Trellis(NamedTuple):
    """An automaton whose paths are alignments. `bead` says what each input label but 0 links."""

    arcs: Arcs
    bead: Callable[[int], Bead]

    @classmethod
    def from_arcs(
        cls, states: int, arcs: Sequence[tuple[int, int, Bead | None, float]]
    ) -> "Trellis":
        """The trellis of (source, target, bead, cost) tuples."""
        source, target = (np.array([arc[end] for arc in arcs], int) for end in (0, 1))
        beads = {label: arc[2] for label, arc in enumerate(arcs, 1) if arc[2]}
        labels = np.array([label * (label in beads) for label in range(1, len(arcs) + 1)], int)
        cost = np.array([arc[3] for arc in arcs], float)
        return cls(Arcs.of(states, source, target, labels, cost=cost), beads.__getitem__)

    def best_beads(self) -> list[Bead]:
        """The beads on the shortest path."""
        labels = self.arcs.inputs[self.arcs.best_path()]
        return [self.bead(label) for label in labels.tolist() if label]

    def lattice(self) -> Lattice:
        """The automaton with a token for each bead."""
        vocabulary = Vocabulary()
        used, which = np.unique(self.arcs.inputs, return_inverse=True)
        names = [label and vocabulary.add(_token(self.bead(label))) for label in used.tolist()]
        # A lattice breaks ties by spelling, so the path that was reported gets a slight edge.
        cost = self.arcs.cost.astype(float)
        cost[self.arcs.best_path()] -= _TIE_BREAK
        fst = self.arcs.labelled(np.array(names, int)[which])._replace(cost=cost).to_fst()
        return Lattice(fst.set_output_symbols(vocabulary.symbols()))


def _token(bead: Bead) -> str:
    return "-".join("+".join(map(str, side)) or "new" for side in bead)
