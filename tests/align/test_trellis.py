import math

import numpy as np
from hypothesis import given, settings
from hypothesis import strategies as st

from fstsimp.align.trellis import Trellis
from fstsimp.automata.arrays import Arcs


@st.composite
def machines(draw):
    states = draw(st.integers(2, 6))
    state = st.integers(0, states - 1)
    extra = draw(
        st.lists(st.tuples(state, state).filter(lambda ends: ends[0] < ends[1]), max_size=8)
    )
    ends = extra + [(k, k + 1) for k in range(states - 1)]
    costs = [draw(st.integers(-8, 8)) / 2 for _ in ends]
    arcs = [(a, b, ((k,), (0,)), costs[k]) for k, (a, b) in enumerate(ends)]
    return Trellis.from_arcs(states, arcs).arcs


def paths(machine, state=0):
    if state == machine.states - 1:
        yield []
    for arc in np.flatnonzero(machine.source == state):
        yield from ([arc, *rest] for rest in paths(machine, machine.target[arc]))


@settings(max_examples=30)
@given(machines())
def test_the_best_path_is_the_cheapest(machine):
    every, best = list(paths(machine)), list(machine.best_path())
    assert best in every
    assert machine.cost[best].sum() == min(machine.cost[path].sum() for path in every)


@settings(max_examples=30)
@given(machines())
def test_posteriors_are_sums_over_paths(machine):
    mass, total = np.zeros(len(machine.cost)), 0.0
    for path in paths(machine):
        weight = math.exp(-machine.cost[path].sum())
        mass[path] += weight
        total += weight
    assert np.allclose(machine.posteriors(), mass / total, atol=1e-7)


@settings(max_examples=30)
@given(machines())
def test_the_lattice_breaks_ties_as_the_search_did(machine):
    lattice = Trellis(machine, lambda label: ((label - 1,), (0,))).lattice()
    assert lattice.num_paths() == len(list(paths(machine)))
    assert lattice.nbest(1)[0].tokens == tuple(f"{arc}-0" for arc in machine.best_path())


@settings(max_examples=30)
@given(machines())
def test_arrays_survive_a_trip_through_openfst(machine):
    fst = machine.to_fst()
    assert fst.verify() and machine.to_fst(log=True).verify()

    def listing(m):
        return sorted(([x for x in m.inputs[path] if x], m.cost[path].sum()) for path in paths(m))

    assert listing(Arcs.from_fst(fst)) == listing(machine)
