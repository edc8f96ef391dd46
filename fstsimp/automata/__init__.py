"""Word lattices, the transducers that constrain them, and the archives that store machines."""

from fstsimp.automata import transducers
from fstsimp.automata.archive import Archive
from fstsimp.automata.lattice import Hypothesis, Lattice
from fstsimp.automata.vocabulary import Vocabulary

__all__ = ["Archive", "Hypothesis", "Lattice", "Vocabulary", "transducers"]
