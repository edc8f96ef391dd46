import itertools
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from fstsimp.errors import InputError
from fstsimp.tuning import LogLinear, hill_climb
from fstsimp.tuning.line_search import NBestLists, Surface

small = st.integers(-4, 4)
lists = st.lists(st.tuples(small, small, small), min_size=1, max_size=9)  # intercept, slope, gain
ranges = st.sampled_from([(-np.inf, np.inf), (0.0, np.inf), (-1.0, 2.0)])


def first_column(totals):
    return totals[..., 0]


def probes(lines, low, high):
    """A step inside every interval between two crossings."""
    pairs = itertools.combinations(lines, 2)
    crossings = {Fraction(a[0] - b[0], b[1] - a[1]) for a, b in pairs if a[1] != b[1]}
    edges = sorted({max(low, -99), min(high, 99), *(t for t in crossings if low < t < high)})
    return [(Fraction(a) + Fraction(b)) / 2 for a, b in itertools.pairwise(edges)]


def winner(lines, step):
    return min(range(len(lines)), key=lambda i: lines[i][0] + step * lines[i][1])


@settings(max_examples=300)
@given(lists, ranges)
def test_the_envelope_equals_enumeration(lines, ends):
    intercepts, slopes, _ = np.array(lines, float).T.copy()
    numbered = NBestLists([slopes[:, None]], [np.arange(len(lines))[:, None]])
    edges, winners = Surface([numbered], first_column).along(intercepts, np.ones(1), *ends)
    for step in probes(lines, *ends):
        assert winners[np.searchsorted(edges, float(step)) - 1] == winner(lines, step)


@given(st.lists(lists, min_size=1, max_size=3), ranges)
def test_line_search_finds_the_best_step(sentences, ends):
    def total(step):
        return sum(lines[winner(lines, step)][2] for lines in sentences)

    tables = [np.array(lines) for lines in sentences]
    pool = Surface(
        [NBestLists([t[:, :2] for t in tables], [t[:, 2:] for t in tables])], first_column
    )
    step, score = pool.line_search(pool.costs(np.eye(2)[0]), np.array([0.0, 1.0]), *ends)
    assert ends[0] <= step <= ends[1]
    assert score == total(step) == max(map(total, probes(sum(sentences, []), *ends)))


def test_line_search_takes_the_middle():
    features, gains = np.array([[0, 0], [1, -1], [6, -2]]), np.array([[0], [1], [0]])
    pool = Surface([NBestLists([features], [gains])], first_column)
    assert pool.line_search(pool.costs(np.eye(2)[0]), np.array([0.0, 1.0]), -np.inf, np.inf) == (
        3,
        1,
    )


@pytest.fixture
def problem():
    """Hidden weights pick the right candidate. Scales differ, and the last feature is idle."""
    random = np.random.default_rng(1)
    features = [random.normal(size=(8, 4)) * [1, 100, 0.01, 0] for _ in range(40)]
    costs = [rows @ [1, -0.02, 50, 0] for rows in features]
    return features, [(cost == cost.min())[:, None] for cost in costs], first_column


def test_climbing_recovers_hidden_weights(problem):
    weights, score = hill_climb(*problem, np.ones(4))
    features, right, _ = problem
    assert score == 40 and weights[3] == 1
    assert all(right[i][(features[i] @ weights).argmin(), 0] for i in range(40))
    assert weights.tolist() == hill_climb(*problem, np.ones(4))[0].tolist()


def test_bounds_hold(problem):
    bounds = [(2, 2), (0, np.inf), (-5, 5), (0, 9)]
    weights, score = hill_climb(*problem, np.ones(4), bounds=bounds)
    assert all(low <= w <= high for w, (low, high) in zip(weights, bounds, strict=True))
    assert score > hill_climb(*problem, np.ones(4), bounds=[(2, 2), *[(1, 1)] * 3])[1]


@pytest.mark.parametrize("rows", [np.ones((0, 2)), np.ones((1, 3)), np.array([[1, np.inf]])])
def test_bad_features(rows):
    with pytest.raises(InputError, match="tuning needs"):
        hill_climb([rows], [np.ones((len(rows), 1))], first_column, np.ones(2))


def test_log_linear():
    model = LogLinear({"lm": 2, "grammar": -0.5})
    assert model.names == ("lm", "grammar") and model.vector.tolist() == [2, -0.5]
    assert model.cost({"grammar": 2, "lm": 3}) == 5 and model.cost({"lm": 1}) == 2
    with pytest.raises(InputError, match="'ml' has no weight"):
        model.cost({"ml": 1})
    with pytest.raises(InputError, match="finite"):
        LogLinear({"lm": float("nan")})
