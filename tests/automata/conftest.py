"""Random lattices, and the enumeration that every operation is checked against."""

from types import SimpleNamespace

import pynini
import pytest
from hypothesis import strategies as st

from fstsimp.automata import Lattice, Vocabulary

COSTS = st.sampled_from([0, 0, 0.25, 1, 2.5, -0.5])  # Exact in 32 bits, and often tied.


@st.composite
def lattices(draw, words=("a", "b", "c")):
    """Ambiguous lattices with epsilons, whose labels differ from one to the next."""
    vocabulary = Vocabulary(draw(st.permutations(words)))
    size = draw(st.integers(1, 6))
    fst = pynini.Fst()
    fst.add_states(size)
    fst.set_start(0).set_final(size - 1, draw(COSTS))
    fst.set_final(draw(st.integers(0, size - 1)), draw(COSTS))
    for state in range(size - 1):
        for index in range(draw(st.integers(1, 3))):
            label = draw(st.integers(0, len(words)))
            target = draw(st.integers(state + 1, size - 1)) if index else state + 1
            fst.add_arc(state, pynini.Arc(label, label, draw(COSTS), target))
    return Lattice(fst.set_input_symbols(vocabulary.symbols()))


def paths(lattice):
    """Every path as (tokens, cost), sorted."""
    fst = lattice.fst
    vocabulary = Vocabulary.from_symbols(fst.output_symbols())

    def walk(state, tokens, cost):
        if (final := float(fst.final(state))) != float("inf"):
            yield tokens, cost + final
        for arc in fst.arcs(state):
            word = (vocabulary.word(arc.olabel),) if arc.olabel else ()
            yield from walk(arc.nextstate, tokens + word, cost + float(arc.weight))

    return sorted(walk(fst.start(), (), 0.0)) if lattice else []


def cheapest(scored):
    return dict(sorted(scored, key=lambda pair: -pair[1]))


@pytest.fixture(scope="session")
def brute():
    awkward = ("<eps>", "<epsilon>", "<rho>", "<s>", "|||", "[", "a b", "", "<w:x>", "\0\n", "7")
    return SimpleNamespace(lattices=lattices, paths=paths, cheapest=cheapest, awkward=awkward)
