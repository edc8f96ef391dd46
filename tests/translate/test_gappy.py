import math
from functools import cache
from itertools import combinations
from unittest import mock

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from fstsimp import Lattice
from fstsimp.automata import Archive
from fstsimp.automata.arrays import Arcs
from fstsimp.errors import InputError
from fstsimp.translate import gappy
from fstsimp.translate.gappy import product as gappy_product
from fstsimp.translate.gappy.product import compose_scored
from fstsimp.translate.graph import FeatureGraph, NBest
from fstsimp.tuning import LogLinear

WORDS = ["", "a", "b", "<rho>", "<eps>"]
COSTS = st.integers(-8, 24).map(lambda n: n / 4)
LOOPS = st.sampled_from(["rho", "sigma"])
STRINGS = st.lists(st.sampled_from([*WORDS[1:], "a", "lacking"]), max_size=4).map(tuple)
SKELETONS = st.dictionaries(STRINGS, COSTS, min_size=1, max_size=7)


@st.composite
def graphs(draw):
    """A chain with further arcs, epsilons among them, and two features."""
    states = draw(st.integers(2, 7))
    spans = [(state, state + 1) for state in range(states - 1)]
    spans += draw(st.lists(st.sampled_from(list(combinations(range(states), 2))), max_size=6))
    source, target = np.array(sorted(spans)).T
    labels = np.array([draw(st.integers(0, len(WORDS) - 1)) for _ in spans])
    features = np.array([[draw(COSTS), draw(COSTS)] for _ in spans], np.float32)
    return FeatureGraph(Arcs.of(states, source, target, labels), WORDS, ("f", "g"), features)


def paths(graph, state=0):
    """Each path's tokens and feature vector."""
    if state == graph.arcs.states - 1:
        yield (), np.zeros(len(graph.names))
    for arc in np.flatnonzero(graph.arcs.source == state):
        word = (graph.words[graph.arcs.inputs[arc]],) if graph.arcs.inputs[arc] else ()
        for tokens, features in paths(graph, graph.arcs.target[arc]):
            yield word + tokens, features + graph.features[arc]


def matches(tokens, skeletons, loops, soft):
    """Every (skeleton, number of misses) with which a trie with loops accepts the tokens."""

    @cache
    def run(read, prefix):
        depth = len(prefix)
        onward = {s[depth] for s in skeletons if s[:depth] == prefix and len(s) > depth}
        found = {(prefix, 0)} if read == len(tokens) and prefix in skeletons else set()
        for word in onward if soft else ():
            found |= {(s, misses + 1) for s, misses in run(read, (*prefix, word))}
        if read < len(tokens):
            if tokens[read] in onward:
                found |= run(read + 1, (*prefix, tokens[read]))
            if tokens[read] not in onward or loops == "sigma":
                found |= run(read + 1, prefix)
        return found

    return run(0, ())


def costs_of(lattice):
    return {found.tokens: found.cost for found in lattice.nbest(10_000)}


def texts(lattice):
    return [(found.text, found.cost) for found in lattice.nbest(100)]


def lattice_of(*strings):
    return Lattice.from_nbest((string, float(rank)) for rank, string in enumerate(strings))


@settings(max_examples=100)
@given(graphs(), SKELETONS, LOOPS, st.sampled_from([None, None, 0.0, 1.5]), st.integers(1, 9))
def test_compose_agrees_with_enumeration(graph, skeletons, loops, miss_cost, n):
    full = graph.lattice(LogLinear({"f": 1, "g": 0}))
    best = dict(sorted(skeletons.items(), key=lambda item: item[::-1])[:n])
    expected = {}
    for tokens, cost in costs_of(full).items():
        if found := matches(tokens, best, loops, miss_cost is not None):
            expected[tokens] = cost + min(best[s] + k * (miss_cost or 0) for s, k in found)
    lattice = Lattice.from_nbest(skeletons.items())
    result = gappy.compose(full, lattice, loops, n=n, miss_cost=miss_cost)
    assert costs_of(result) == pytest.approx(expected)


@settings(max_examples=100)
@given(
    graphs(),
    SKELETONS,
    LOOPS,
    st.sampled_from([None, None, -0.5, 2.0]),
    st.sampled_from([0.0, 1.0, 4.0, math.inf]),
    st.integers(1, 25),
)
def test_scored_paths_have_exact_features(graph, skeletons, loops, miss, beam, max_arcs):
    soft, strings = miss is not None, list(skeletons)
    # The second feature has no weight. It tells which skeleton a path took.
    table = np.array([[skeletons[string], row] for row, string in enumerate(strings)])
    nbest = NBest(("score", "row"), strings, table)
    weights = LogLinear({"f": 1, "g": -0.5, "score": 2, "row": 0, "missed": miss or 0})
    joint = {
        (tokens, (*features, *table[strings.index(string)], misses)[: 4 + soft])
        for tokens, features in paths(graph)
        for string, misses in matches(tokens, skeletons, loops, soft)
    }

    def cost(path):
        return float(np.dot(path[1], weights.vector[: 4 + soft]))

    def composed(limit):
        options = {"loops": loops, "soft": soft, "beam": beam, "max_arcs": limit}
        result = compose_scored(graph, nbest, weights, **options)
        assert result.names == ("f", "g", "score", "row", "missed")[: 4 + soft]
        assert (result.arcs.source < result.arcs.target).all() and (
            np.diff(result.arcs.source) >= 0
        ).all()
        return result, {(tokens, tuple(features)) for tokens, features in paths(result)}

    (whole, found), (small, few) = composed(None), composed(max_arcs)
    assert few <= found <= joint
    assert bool(whole) == bool(small) == bool(joint)
    if joint:
        best = min(map(cost, joint))
        assert min(map(cost, few)) == best
        assert {path for path in joint if cost(path) <= best + beam} <= found
        assert len(whole.prune(weights, beam + 0.01).arcs.source) == len(whole.arcs.source)
        assert len(small.arcs.source) <= max_arcs or len(list(paths(small))) == 1


@settings(max_examples=100)
@given(graphs(), SKELETONS, LOOPS, st.sampled_from([None, -0.5, 2.0]))
def test_the_best_first_search_finds_the_paths_that_openfst_does(graph, skeletons, loops, miss):
    table = np.array([[cost, row] for row, cost in enumerate(skeletons.values())])
    nbest = NBest(("score", "row"), list(skeletons), table)
    weights = LogLinear({"f": 1, "g": -0.5, "score": 2, "row": 0, "missed": miss or 0})

    def found(beam):
        options = {"loops": loops, "soft": miss is not None, "beam": beam}
        result = compose_scored(graph, nbest, weights, **options)
        return {(tokens, tuple(features)) for tokens, features in paths(result)}

    with mock.patch.object(gappy_product, "compose_best", None):
        in_openfst = found(math.inf)
    with mock.patch.object(gappy_product, "compose_whole", None):
        assert found(1e9) == in_openfst


def test_costs_add_and_a_failure_is_empty():
    full = Lattice.from_nbest([("a b y", 1.0), ("a c", 2.5)], join="_".join)
    assert texts(gappy.compose(full, Lattice.from_nbest([("b y", 0.5)]))) == [("a_b_y", 1.5)]
    for left, right in (full, lattice_of("y b")), (full, lattice_of()), (lattice_of(), full):
        assert gappy.compose(left, right).nbest(5) == []


def test_rho_commits_even_to_a_skeleton_whose_other_words_are_lacking():
    full, skeletons = lattice_of("a b y"), lattice_of("a x", "b y")
    assert texts(gappy.compose(full, skeletons, "sigma")) == [("a b y", 1.0)]
    assert not gappy.compose(full, skeletons, "rho")
    assert not full @ gappy.acceptor(skeletons)
    assert texts(gappy.compose(full, skeletons, "rho", miss_cost=5)) == [("a b y", 5.0)]


@pytest.mark.parametrize("loops", ["rho", "sigma"])
def test_the_machine_has_a_loop_on_every_state_that_no_word_shares(loops):
    fst = gappy.acceptor(lattice_of(f"a <{loops}>", "b"), loops).fst
    loop = fst.input_symbols().find(f"<{loops}>")
    arcs = [(q, arc.ilabel, arc.nextstate) for q in fst.states() for arc in fst.arcs(q)]
    assert [arc for arc in arcs if arc[1] == loop] == [(q, loop, q) for q in fst.states()]
    assert len(arcs) == fst.num_states() + 3


def test_the_soft_machine_has_an_epsilon_beside_each_word():
    fst = gappy.acceptor(lattice_of("a b"), miss_cost=2).fst
    arcs = [(q, arc) for q in fst.states() for arc in fst.arcs(q) if arc.ilabel == 0]
    assert [(q, arc.nextstate, float(arc.weight)) for q, arc in arcs] == [(0, 1, 2), (1, 2, 2)]


def test_a_drawing_shows_loops_and_says_what_it_leaves_out():
    machine = gappy.acceptor(lattice_of("a b", "c d", "e f"), miss_cost=2)
    assert machine.to_dot().count('label="<rho>"') == machine.fst.num_states()
    part = machine.to_dot(max_arcs=2)
    assert part.count('label="<rho>"') == 3
    assert "showing the best 2 of 6 arcs; any word may be missed at cost 2" in part
    assert "empty" in gappy.acceptor(lattice_of()).to_dot()


def test_a_saved_acceptor_composes_alike(tmp_path):
    path, full = tmp_path / "gappy.far", lattice_of("a b y", "<eps> x")
    machine = gappy.acceptor(lattice_of("<eps> x", "b y z"), "sigma", miss_cost=0.5)
    machine.save(path)
    loaded = gappy.GappyAcceptor.load(path)
    assert (loaded.loops, loaded.miss_cost, len(loaded)) == ("sigma", 0.5, 2)
    assert texts(full @ loaded) == texts(full @ machine) == [("<eps> x", 1.0), ("a b y", 1.0)]
    archive = Archive.read(path)
    assert archive.machines["acceptor"] == machine.fst
    archive.settings["version"] = 2
    archive.write(path)
    with pytest.raises(InputError, match="format version 2"):
        gappy.GappyAcceptor.load(path)
    full.save(path)
    with pytest.raises(InputError, match="not a gappy acceptor"):
        gappy.GappyAcceptor.load(path)


@pytest.mark.parametrize(
    "damage",
    [{"skeletons": 3}, {"skeletons": [["ab", 0]]}, {"skeletons": [[[1], 0]]}, {"loops": None}],
)
def test_a_damaged_acceptor_is_refused_by_name(tmp_path, damage):
    whole = {"version": 1, "loops": "rho", "miss_cost": None, "skeletons": []}
    for stored in whole | damage, {"version": 1}:
        Archive("gappy acceptor", stored).write(tmp_path / "bad.far")
        with pytest.raises(InputError, match="bad.far: the gappy acceptor is damaged"):
            gappy.GappyAcceptor.load(tmp_path / "bad.far")


@pytest.mark.parametrize(
    "options", [{"loops": "phi"}, {"n": 0}, {"miss_cost": -1}, {"miss_cost": math.nan}]
)
def test_bad_options_are_refused(options):
    with pytest.raises(InputError):
        gappy.compose(lattice_of("a"), lattice_of("a"), **options)


@pytest.mark.parametrize("limit", ["_MOST_PAIRS", "_MOST_ARCS"])
def test_a_composition_too_large_to_hold_is_refused_and_not_cut(limit, monkeypatch):
    monkeypatch.setattr(gappy_product, limit, 4)
    monkeypatch.setattr(gappy_product, "_MOST_ARCS", 4)
    with pytest.raises(InputError, match=("pairs" if "PAIRS" in limit else "arcs") + ".*prune the"):
        gappy.compose(lattice_of("a b a", "b a b"), lattice_of("a", "b"))
