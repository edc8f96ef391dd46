import math
import zlib

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from fstsimp import Lattice
from fstsimp.errors import InputError
from fstsimp.translate.graph import NBest
from fstsimp.translate.neural.scoring import rescore, search_lattice


class Toy:
    """Each word, and the end, costs 0 to 3 by all that came before it. Ties are common."""

    def __init__(self):
        self.scored = 0

    def costs(self, source, targets, *, finished=True):
        self.scored += len(targets)
        strings = [(*target, None) if finished else tuple(target) for target in targets]
        return [
            sum(zlib.crc32(repr((source, s[: i + 1])).encode()) // 7 % 4 for i in range(len(s)))
            for s in strings
        ]


class PruningToy(Toy):
    def cheapest(self, source, prefixes, count):
        costs = self.costs(source, prefixes, finished=False)
        limit = sorted(costs)[:count][-1]
        return [cost if cost <= limit else math.inf for cost in costs]


def lattice_of(*strings):
    return Lattice.from_nbest((string, len(string)) for string in strings)


strings = st.lists(st.sampled_from(["a", "b", "<eps>"]), max_size=3)
parts = st.lists(strings, min_size=1, max_size=3).map(lambda some: lattice_of(*some))
# These have epsilons, and several paths for a string.
lattices = st.builds(lambda a, b, c: (a | b) + c | a, parts, parts, parts)


@settings(max_examples=60, deadline=None)
@given(lattices, st.integers(1, 20))
def test_a_wide_beam_is_exact(lattice, n):
    every = [hypothesis.tokens for hypothesis in lattice.nbest(1000)]
    expected = sorted(zip(Toy().costs(["x"], every), every, strict=True))[:n]
    found = search_lattice(lattice, ["x"], Toy(), beam=100, n=n)
    assert found.names == ("neural",)
    assert list(zip(found.features[:, 0], found.strings, strict=True)) == expected


@settings(max_examples=40, deadline=None)
@given(lattices, st.integers(1, 3))
def test_a_narrow_beam_finds_true_strings_whether_or_not_the_scorer_prunes(lattice, beam):
    found = search_lattice(lattice, ["x"], Toy(), beam=beam, n=5)
    assert found.strings and set(found.strings) <= {h.tokens for h in lattice.nbest(1000)}
    assert found.features[:, 0].tolist() == Toy().costs(["x"], found.strings)
    assert search_lattice(lattice, ["x"], PruningToy(), beam=beam, n=5).strings == found.strings


def test_a_lattice_too_large_to_determinise_is_searched_lazily():
    either, optional = lattice_of("a", "b"), lattice_of("a", "b", "")
    lattice = optional.concatenate(*[optional] * 39, lattice_of("a"), *[either] * 40)
    scorer = Toy()
    (best,) = search_lattice(lattice, [], scorer, beam=2, n=1).strings
    assert best[-41] == "a" and scorer.scored <= 81 * 6


def test_an_empty_lattice_gives_an_empty_list():
    assert search_lattice(lattice_of(), ["x"], Toy(), beam=3, n=3).features.shape == (0, 1)


@pytest.mark.parametrize("beam, n", [(0, 1), (1, 0)])
def test_sizes_must_be_positive(beam, n):
    with pytest.raises(InputError, match="at least 1"):
        search_lattice(lattice_of("a"), ["x"], Toy(), beam=beam, n=n)


def test_rescoring_adds_one_column_however_often_it_is_done():
    candidates = NBest(("lm",), [("a", "b"), ()], np.array([[1.0], [2.0]]))
    scored = rescore(rescore(candidates, ["y"], Toy()), ["x"], Toy())
    assert scored.names == ("lm", "neural") and scored.strings == candidates.strings
    assert scored.features.T.tolist() == [[1, 2], Toy().costs(["x"], candidates.strings)]
    assert rescore(NBest(("lm",), [], np.zeros((0, 1))), ["x"], Toy()).features.shape == (0, 2)


@pytest.mark.parametrize("costs, cause", [([], "0 costs for 1"), ([math.nan], "not a number")])
def test_a_broken_scorer_is_named(costs, cause):
    scorer = Toy()
    scorer.costs = lambda *_: costs
    with pytest.raises(InputError, match=cause):
        rescore(NBest((), [("a",)], np.zeros((1, 0))), ["x"], scorer)
