"""The gappy acceptor as the paper's Figure 3 has it: a machine with labelled loops."""

import math

import pynini

from fstsimp.automata import Lattice, Vocabulary, drawing
from fstsimp.automata.acceptor import graph, with_symbols


def add_loops(skeletons: pynini.Fst, loops: str, miss_cost: float) -> pynini.Fst:
    """A loop on every state and, if misses have a finite cost, an epsilon beside every word."""
    vocabulary = Vocabulary.from_symbols(skeletons.output_symbols())
    loop = vocabulary.reserve(f"<{loops}>")
    fst = with_symbols(skeletons, vocabulary).topsort()
    for state in fst.states():
        if miss_cost < math.inf:
            for cost, target in [(float(arc.weight), arc.nextstate) for arc in fst.arcs(state)]:
                fst.add_arc(state, pynini.Arc(0, 0, cost + miss_cost, target))
        fst.add_arc(state, pynini.Arc(loop, loop, 0.0, state))
    return fst.arcsort("ilabel")


def to_dot(skeletons: Lattice, loops: str, miss_cost: float, max_arcs: int) -> str:
    """The lattice's own drawing, with a loop on each state shown.

    Arcs for misses would double the picture, so the caption stands for them.
    """
    note = f"; any word may be missed at cost {miss_cost:g}" if miss_cost < math.inf else ""
    states, paths = graph(skeletons._fst), skeletons.num_paths()
    return drawing.to_dot(states, skeletons._words, paths, max_arcs, f"<{loops}>", note)
