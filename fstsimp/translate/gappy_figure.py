"""The gappy acceptor as the paper's Figure 3 has it: a machine with labelled loops."""

import math
import re

import pynini

from fstsimp.automata import Lattice, Vocabulary
from fstsimp.automata.acceptor import with_symbols

_NODE = re.compile(r"^  (\d+) \[", re.MULTILINE)
_LOOP = 'color="#2563eb", fontcolor="#2563eb", fontsize=10'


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
    dot = skeletons.to_dot(max_arcs)
    extra = [f'{state} -> {state} [label="<{loops}>", {_LOOP}]' for state in _NODE.findall(dot)]
    if miss_cost < math.inf:
        note = f"; any word may be missed at cost {miss_cost:g}"
        dot = dot.replace('"];\n', f'{note}"];\n', 1)  # The first label is the caption.
    return dot.removesuffix("}\n") + "".join(f"  {line};\n" for line in extra) + "}\n"
