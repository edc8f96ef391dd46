import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from fstsimp import Lattice
from fstsimp.automata.arrays import Arcs
from fstsimp.errors import InputError
from fstsimp.translate.graph import FeatureGraph, NBest
from fstsimp.tuning import LogLinear

WEIGHTS = LogLinear({"f": 1.0, "g": -0.37})
WORDS = ["", "a", "b", "<eps>"]


@st.composite
def graphs(draw):
    states = draw(st.integers(2, 5))
    pairs = [(i, j) for i in range(states) for j in range(i + 1, states)]
    spine = [(i, i + 1) for i in range(states - 1)]
    source, target = np.array(sorted(spine + draw(st.lists(st.sampled_from(pairs), max_size=6)))).T
    random = np.random.default_rng(draw(st.integers(0, 10**6)))
    labels, features = random.integers(4, size=len(source)), random.normal(size=(len(source), 2))
    return FeatureGraph(
        Arcs.of(states, source, target, labels), WORDS, ("f", "g"), features.astype("f4")
    )


def paths(graph, state=0):
    if state == graph.arcs.states - 1:
        yield []
    for arc in np.flatnonzero(graph.arcs.source == state):
        yield from ([arc, *rest] for rest in paths(graph, graph.arcs.target[arc]))


def best_features(graph):
    costs = graph.weighted(WEIGHTS).cost
    return {
        tuple(WORDS[x] for x in graph.arcs.inputs[path] if x): graph.features[path].sum(0)
        for path in sorted(paths(graph), key=lambda path: -costs[path].sum())
    }


@given(graphs())
def test_every_string_has_the_features_of_its_best_path(graph):
    expected, found = best_features(graph), graph.nbest(WEIGHTS, 1000)
    assert sorted(found.strings) == sorted(expected)
    assert np.allclose(found.features, [expected[string] for string in found.strings], atol=1e-5)
    assert (np.diff(found.costs(WEIGHTS)) > -1e-4).all()
    assert found.graph().nbest(WEIGHTS, 1000).strings == found.strings
    lattice = graph.lattice(WEIGHTS)
    for best in lattice.nbest(3):
        assert WEIGHTS.cost(lattice.features(best.tokens)) == pytest.approx(best.cost, abs=1e-4)


@given(graphs(), st.floats(0, 3))
def test_pruning_keeps_the_arcs_of_paths_within_the_beam(graph, beam):
    costs = graph.weighted(WEIGHTS).cost
    limit = min(costs[path].sum() for path in paths(graph)) + beam + 1e-4
    arcs = sorted({arc for path in paths(graph) if costs[path].sum() <= limit for arc in path})
    assert np.array_equal(graph.prune(WEIGHTS, beam).features, graph.features[arcs])
    assert (
        graph.prune(WEIGHTS, beam, 1).nbest(WEIGHTS, 1).strings == graph.nbest(WEIGHTS, 1).strings
    )


def test_a_lattice_becomes_a_graph_of_its_costs():
    graph = FeatureGraph.from_lattice(Lattice.from_nbest([("a b", 1), ("a", 2), ("", 3)]), "f")
    found = graph.nbest(WEIGHTS, 5)
    assert found.strings == [("a", "b"), ("a",), ()]
    assert found.features.ravel().tolist() == [1, 2, 3]
    with pytest.raises(InputError, match="does not hold"):
        graph.lattice(WEIGHTS).features(["b"])


def test_an_empty_graph_has_no_strings():
    graph = NBest(("f",), [], np.zeros((0, 1))).graph()
    assert not graph and not graph.prune(WEIGHTS, 1) and not graph.lattice(WEIGHTS)
    assert len(graph.nbest(WEIGHTS, 3)) == 0
