import math
from functools import partial

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.sparse import csr_array

from fstsimp.align import Document, DocumentPair, align, vicinity
from fstsimp.align.similarities import Matrix, Similarities

sentence = st.lists(st.sampled_from("abcdefgh"), min_size=1, max_size=4).map(" ".join)
paragraph = st.lists(sentence, min_size=1, max_size=5)


def pair_of(original, simple):
    return DocumentPair("x", Document(original), Document(simple))


def sentence_matrix(original, simple):
    return Similarities(pair_of([original], [simple]), frozenset()).sentences([0], [0])


def links(original, simple, **settings):
    (found,) = align(pair_of([original], [simple]), method="vicinity", stop_words=[], **settings)
    return [(link.original, link.simple) for link in found.links]


def value(m, cell):
    return m[cell] if cell[0] < m.shape[0] and cell[1] < m.shape[1] else -1


def nearest(m, cell, alpha):
    ahead = [c for c in np.ndindex(m.shape) if c != cell and c[0] >= cell[0] and c[1] >= cell[1]]
    return min((c for c in ahead if m[c] >= alpha), key=partial(math.dist, cell), default=None)


def algorithm_1(m, alpha):
    found, cell = [], (0, 0)
    while cell:
        found.append(cell)
        x, y = cell
        onward = max([(x + 1, y + 1), (x, y + 1), (x + 1, y)], key=partial(value, m))
        if value(m, onward) < alpha:
            onward = max([(x + 2, y + 1), (x + 1, y + 2)], key=partial(value, m))
        cell = onward if value(m, onward) >= alpha else nearest(m, cell, alpha)
    return found


def algorithm_2(m, alpha, beta):
    def joined(x, x_end, y, y_end):
        inside = x_end < m.shape[0] and y_end < m.shape[1]
        return m.joined(range(x, x_end + 1), range(y, y_end + 1)) if inside else -9

    found, cell = [], nearest(m, (-1, -1), alpha)
    while cell:
        if cell not in found:
            found.append(cell)
        cx, cy = cell
        x, y = cell = max([(cx + 1, cy + 1), (cx, cy + 1), (cx + 1, cy)], key=partial(value, m))
        n = 1
        if value(m, cell) < alpha:
            cell = nearest(m, (cx, cy), alpha)
        elif x == cx:
            while joined(x, x, y, y + n) > max(
                joined(x, x, y, y + n - 1) - beta, joined(x + 1, x + 1, y, y + n)
            ):
                n += 1
            found += [(x, y + k) for k in range(n)]
            cell = found[-1]
        elif y == cy:
            while joined(x, x + n, y, y) > max(
                joined(x, x + n - 1, y, y) - beta, joined(x, x + n, y + 1, y + 1)
            ):
                n += 1
            found += [(x + k, y) for k in range(n)]
            cell = found[-1]
    return found


@settings(max_examples=30)
@given(
    st.integers(1, 40), st.integers(1, 40), st.integers(0, 999), st.sampled_from([0.3, 0.9, 0.99])
)
def test_the_paragraph_walk_is_algorithm_1(rows, columns, seed, alpha):
    values = np.random.default_rng(seed).random((rows, columns))
    moves = partial(
        vicinity.paragraph_moves, Matrix(range(rows), range(columns), csr_array(values)), alpha
    )
    assert vicinity.search(moves, greedy=True) == algorithm_1(values, alpha)


@settings(max_examples=30)
@given(paragraph, paragraph, st.sampled_from([0.1, 0.4]), st.sampled_from([0.0, 0.05, 0.3]))
def test_the_sentence_walk_is_algorithm_2(original, simple, alpha, beta):
    matrix = sentence_matrix(original, simple)
    moves = partial(vicinity.sentence_moves, matrix, alpha, beta)
    assert vicinity.search(moves, greedy=True) == algorithm_2(matrix, alpha, beta)


@settings(max_examples=30)
@given(paragraph, paragraph)
def test_the_best_path_beats_every_other_walk(original, simple):
    moves = partial(vicinity.sentence_moves, sentence_matrix(original, simple), 0.3, 0.05)

    def walks(cell):
        if cell != vicinity.START:
            yield (), 0.0
        for move in moves(cell):
            (x, y), end = move.cells[0], move.cells[-1]
            passed = max(0, x - cell[0] - 1) + max(0, y - cell[1] - 1)
            for rest, gain in walks(end):
                yield move.cells + rest, gain + move.gain - 0.001 * passed

    every = list(walks(vicinity.START)) or [((), 0.0)]
    best = tuple(vicinity.search(moves, greedy=False))
    reached = max(gain for cells, gain in every if cells == best)
    assert reached == pytest.approx(max(gain for _, gain in every), abs=1e-5)


@pytest.mark.parametrize("parts", [2, 3, 4])
@pytest.mark.parametrize("before", [[], ["p q"]])
@pytest.mark.parametrize("after", [[], ["y z"], ["y z", "u v"]])
def test_a_run_takes_every_part_and_skips_nothing_after_it(parts, before, after):
    pieces = ["a b", "c d", "e f", "g h"][:parts]
    whole, split = [*before, " ".join(pieces), *after], [*before, *pieces, *after]
    at = len(before)
    expected = [(0, 0)] * at + [(at, at + k) for k in range(parts)]
    expected += [(at + 1 + k, at + parts + k) for k in range(len(after))]
    assert links(whole, split) == expected
    assert links(split, whole) == [(j, i) for i, j in expected]


def test_beta_is_the_slack_of_a_run():
    original, simple = ["a b c d e f"], ["a b c", "d e f", "x"]
    assert links(original, simple, beta=0.0) == [(0, 0), (0, 1)]
    assert links(original, simple, beta=0.5) == [(0, 0), (0, 1), (0, 2)]


def test_a_run_stops_where_it_is_more_like_the_next_original():
    matrix = sentence_matrix(["a b c d", "w x y z"], ["a b", "c d", "w x y z"])
    assert vicinity.grow(matrix, 1.0, (0, 1), down=False) == [(0, 1)]


def test_crossed_paragraphs_are_concatenated_and_empty_ones_keep_their_numbers():
    pair = pair_of(
        [["a b"], [], ["c d", "e f"], ["k l"], ["m n"]], [["a b"], ["c d"], ["e f"], ["m n"]]
    )
    (found,) = align(pair, method="vicinity", stop_words=[])
    assert found.paragraph_links == ((0, 0), (2, 1), (2, 2), (4, 3))
    assert [(link.original, link.simple) for link in found.links] == [
        (0, 0),
        (1, 1),
        (2, 2),
        (4, 3),
    ]


def test_the_best_path_passes_a_trap_that_the_walk_falls_into():
    body = [f"w{k} v{k} u{k}" for k in range(6)]
    pair = pair_of([["t", *body]], [["t", "w5 v5", *[f"n{k}" for k in range(6)], *body]])
    walk, best = (align(pair, method=name)[0] for name in ("vicinity", "vicinity-best"))
    assert len(walk.links) == 3
    assert [(link.original, link.simple) for link in best.links[1:]] == [
        (k + 1, k + 8) for k in range(6)
    ]
