from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from fstsimp.automata.arrays import Arcs
from fstsimp.errors import InputError
from fstsimp.metrics import Bleu
from fstsimp.translate.graph import FeatureGraph, NBest
from fstsimp.translate.mert import optimise
from fstsimp.translate.mert.optimising import CautiousSurface
from fstsimp.translate.mert.pool import Pool
from fstsimp.tuning import LogLinear

NAMES = ("x", "y", "z")
WORDS = ["", "a", "b", "A", "c"]
START = LogLinear({"x": 1.0, "y": 0.5, "z": -0.25})
seeds = st.integers(0, 2**32)


def random_graph(random, names=NAMES, whole=False):
    """With `whole` numbers for features, many lines are parallel, equal or meet in one point."""
    states = int(random.integers(2, 8))
    arcs = [(q, q + 1) for q in range(states - 1)]
    arcs += [sorted(random.choice(states, 2, replace=False)) for _ in range(random.integers(12))]
    source, target = np.array(sorted(map(tuple, arcs))).T
    features = random.normal(size=(len(arcs), len(names))).astype(np.float32)
    labels = random.integers(len(WORDS), size=len(arcs))
    features = features.round() if whole else features
    return FeatureGraph(Arcs.of(states, source, target, labels), WORDS, names, features)


def random_corpus(seed, size):
    random = np.random.default_rng(seed)
    pools = [[random_graph(random), random_graph(random, ("z", "x"))] for _ in range(size)]
    lengths = random.integers(1, 7, (size, 2))
    return pools, [[random.choice(WORDS[1:], n).tolist() for n in pair] for pair in lengths]


def enumerate_paths(pool):
    def onward(graph, state):
        if state == graph.arcs.states - 1:
            yield "", np.zeros(len(NAMES))
        for arc in np.flatnonzero(graph.arcs.source == state):
            own = dict(zip(graph.names, graph.features[arc].tolist(), strict=True))
            for text, row in onward(graph, graph.arcs.target[arc]):
                yield (
                    f"{WORDS[graph.arcs.inputs[arc]]} {text}",
                    row + [own.get(n, 0) for n in NAMES],
                )

    texts, rows = zip(*(path for graph in pool for path in onward(graph, 0)), strict=True)
    return texts, np.array(rows)


def brute_bleu(paths, references, weights):
    rows = [
        Bleu().statistics("", [texts[(features @ weights).argmin()]], list(map(" ".join, wanted)))
        for (texts, features), wanted in zip(paths, references, strict=True)
    ]
    return Bleu().score(sum(rows)[0])


@given(seeds, st.booleans())
def test_the_envelope_is_that_of_all_paths(seed, whole):
    random = np.random.default_rng(seed)
    pool = [random_graph(random, whole=whole) for _ in range(random.integers(1, 4))]
    references = [["a", "b", "a", "a", "c"], ["B", "a", "a"]]
    sentence, (texts, features) = Pool(pool, references, NAMES), enumerate_paths(pool)
    costs, slopes = sentence.columns[:2].astype(float)
    lines, statistics, _ = sentence.winners(costs, slopes, -4.0, 3.0)

    gaps = np.diff(lines, axis=0)
    edges = np.concatenate([[-4], -gaps[:, 0] / gaps[:, 1], [3]])
    assert (gaps[:, 1] < 0).all() and (np.diff(edges) > -1e-9).all()
    rows = Bleu().statistics("", texts, list(map(" ".join, references)))
    for index, (line, row) in enumerate(zip(lines, statistics, strict=True)):
        for step in edges[index : index + 2]:  # a line that wins at both ends wins in between
            assert line @ [1, step] == pytest.approx((features[:, :2] @ [1, step]).min(), abs=1e-8)
        assert row.tolist() in rows[np.isclose(features[:, :2], line).all(1)].tolist()


@pytest.mark.parametrize("seed", range(3))
def test_the_error_surface_is_that_of_all_paths(seed):
    pools, references = random_corpus(seed, 6)
    paths, direction = list(map(enumerate_paths, pools)), np.array([-1.0, 0.3, 0.7])
    sentences = [Pool(*pair, NAMES) for pair in zip(pools, references, strict=True)]
    with ThreadPoolExecutor(1) as threads:
        lattices = CautiousSurface(sentences, Bleu().score, threads.map)
        costs = lattices.costs(START.vector)
        edges, scores = lattices.along(costs, direction, -3.0, 3.0)
        step, best = lattices.line_search(costs, direction, -3.0, 3.0)
    points = [START.vector + t * direction for t in (*(edges[1:] + edges[:-1]) / 2, step)]
    assert [*scores, best] == pytest.approx([brute_bleu(paths, references, w) for w in points])
    assert best == scores[np.diff(edges) > 0.006].max()


@pytest.mark.parametrize("seed", range(3))
def test_tuning_gains_what_it_reports_with_any_jobs(seed):
    pools, references = random_corpus(seed, 15)
    paths = list(map(enumerate_paths, pools))
    tuned, bleu = optimise(pools, references, START, fixed=["x"], restarts=1)
    assert bleu == pytest.approx(brute_bleu(paths, references, tuned.vector))
    assert bleu > brute_bleu(paths, references, START.vector)
    assert tuned.weights["x"] == 1
    assert optimise(pools, references, START, fixed=["x"], restarts=1, jobs=3) == (tuned, bleu)


def test_a_feature_with_one_sum_on_every_path_keeps_its_weight():
    pools, references = random_corpus(0, 15)
    graphs = [pool[0] for pool in pools]
    for graph in graphs:
        graph.features[:, 1] = 0.1 * (graph.arcs.target - graph.arcs.source)
    start = LogLinear(START.weights | {"absent": 7.0})
    tuned = optimise([[graph] for graph in graphs], references, start)[0]
    assert tuned != start
    assert (tuned.weights["y"], tuned.weights["absent"]) == (0.5, 7.0)


def test_a_sentence_with_no_path_is_an_empty_translation():
    wanted = ("a", "b", "c", "d")
    found, empty = NBest(("x",), [wanted], np.ones((1, 1))), NBest(("x",), [], np.ones((0, 1)))
    pools = [[empty.graph(), found.graph()], [empty.graph()], []]
    assert optimise(pools, [[wanted]] * 3, START) == (START, pytest.approx(100 * np.exp(-2)))


def test_bad_input_is_refused():
    pools, references = random_corpus(0, 1)
    broken = replace(pools[0][0], features=pools[0][0].features * np.nan)
    for arguments, fixed, cause in [
        ((pools, [], START), [], "0 have references"),
        ((pools, [["a b"]], START), [], "list of tokens"),
        ((pools, references, LogLinear({"x": 1})), [], "'y' has no weight"),
        ((pools, references, START), ["lm"], "'lm' has no weight"),
        (([[broken]], references, START), [], "finite"),
    ]:
        with pytest.raises(InputError, match=cause):
            optimise(*arguments, fixed=fixed)
