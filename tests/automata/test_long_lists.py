import random
from itertools import product

import pynini
import pytest

from fstsimp.automata import Lattice, long_lists, search


def ambiguous(rng, slots, scale):
    """A lattice with epsilons, ties and negative costs, and each of its strings' lowest cost."""
    choices = [
        {
            "".join(rng.choices("abc", k=rng.randint(0, 2))): rng.randint(-2, 16) * scale
            for _ in "xyzw"
        }
        for _ in range(slots)
    ]
    first, *rest = (Lattice.from_nbest((tuple(w), c) for w, c in slot.items()) for slot in choices)
    costs = {}
    for path in product(*(slot.items() for slot in choices)):
        tokens, cost = tuple("".join(w for w, _ in path)), sum(c for _, c in path)
        costs[tokens] = min(cost, costs.get(tokens, cost))
    return first.concatenate(*rest), sorted((cost, tokens) for tokens, cost in costs.items())


@pytest.mark.parametrize("scale", [0, 0.25, 1, 1024])
def test_a_long_list_equals_enumeration(monkeypatch, scale):
    monkeypatch.setattr(search, "_LONG_LIST", 1)
    rng = random.Random(0)
    for _ in range(25):
        lattice, expected = ambiguous(rng, 5, scale)
        n = rng.choice([1, 7, 60, 5000])
        assert [(h.cost, h.tokens) for h in lattice.nbest(n)] == expected[:n]


def test_a_long_list_needs_no_search_by_openfst_and_equals_it(monkeypatch):
    lattice, expected = ambiguous(random.Random(1), 8, 0.25)
    with monkeypatch.context() as patch:
        patch.delattr(pynini, "shortestpath")
        quick = lattice.nbest(2000)
    monkeypatch.setattr(long_lists, "_MOST_STATES", 3)
    assert quick == lattice.nbest(2000)
    assert [(h.cost, h.tokens) for h in quick] == expected[:2000]
