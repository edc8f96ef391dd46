from itertools import product

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from fstsimp.wordalign.hmm import JUMPS, bucket, forward_backward, model1, transitions
from fstsimp.wordalign.viterbi import acceptor, best_path, build_trellis, prune


@st.composite
def problems(draw):
    rng = np.random.default_rng(draw(st.integers(0, 10**6)))
    steps, length = draw(st.sampled_from([(1, 1), (1, 4), (4, 1), (3, 3), (4, 3), (2, 11)]))
    emit = rng.uniform(0.01, 1, (steps, length + 1))
    return emit, transitions(rng.uniform(0.01, 1, JUMPS), length, 0.2), rng


def enumerate_paths(emit, move):
    """Every alignment, with its probability and its jumps."""
    steps, width = emit.shape
    for path in product(range(width), repeat=steps):
        last, probability, jumps = 0, 1.0, []
        for j, i in enumerate((*path, width)):
            probability *= move[last, i] * (emit[j, i] if j < steps else 1)
            if i:
                jumps.append(i - last)
                last = i
        yield path, probability, jumps


@given(problems())
def test_forward_backward_equals_enumeration(problem):
    emit, move, _ = problem
    posterior, jumps, total = np.zeros_like(emit), np.zeros(JUMPS), 0
    for path, probability, taken in enumerate_paths(emit, move):
        total += probability
        posterior[range(len(path)), path] += probability
        np.add.at(jumps, [bucket(jump) for jump in taken], probability)
    counted = np.zeros(JUMPS)
    assert move.sum(axis=1) == pytest.approx(1)
    assert forward_backward(emit, move, counted) == pytest.approx(posterior / total)
    assert counted == pytest.approx(jumps / total)


@given(problems())
def test_model1_is_the_hmm_with_flat_transitions(problem):
    emit, move, _ = problem
    flat = np.full_like(move, 0.8 / (len(move) - 1))
    flat[:, 0] = 0.2
    assert model1(emit, 0.2) == pytest.approx(forward_backward(emit, flat, np.zeros(JUMPS)))


@given(problems(), st.sampled_from([0.0, 0.4, 1.0]))
def test_the_shortest_path_is_the_best_allowed_alignment(problem, density):
    emit, move, rng = problem
    steps, width = emit.shape
    allowed = rng.random(emit.shape) < density
    allowed[range(steps), rng.integers(width, size=steps)] = True
    paths = enumerate_paths(emit, move)
    scores = {path: p for path, p, _ in paths if allowed[range(steps), path].all()}
    trellis = build_trellis(emit, move, allowed)
    assert acceptor(trellis).verify()
    assert scores[tuple(best_path(trellis, steps))] == pytest.approx(max(scores.values()), 1e-5)


def test_pruning_leaves_null_where_the_directions_disagree():
    forward = np.array([[0.0, 1.0], [0.0, 1.0]])
    reverse = np.array([[0.0, 1.0, 0.0]])
    assert prune(forward, reverse).tolist() == [[False, True], [True, False]]
