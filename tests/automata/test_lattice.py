import math
import pickle
import random
from itertools import islice, product

import pynini
import pytest
from hypothesis import given
from hypothesis import strategies as st

from fstsimp.automata import Lattice, Vocabulary, transducers
from fstsimp.errors import InputError


@given(draws=st.data(), n=st.integers(0, 12))
def test_nbest_is_the_sorted_enumeration(brute, draws, n):
    lattice = draws.draw(brute.lattices())
    expected = sorted((c, t) for t, c in brute.cheapest(brute.paths(lattice)).items())
    assert [(h.cost, h.tokens) for h in lattice.nbest(n)] == expected[:n]


@given(draws=st.data())
def test_from_nbest_keeps_each_string_once_at_its_lowest_cost(brute, draws):
    tokens = st.lists(st.sampled_from(brute.awkward), max_size=4).map(tuple)
    entries = draws.draw(st.lists(st.tuples(tokens, st.floats(-50, 50))))
    lattice = Lattice.from_nbest(entries)
    expected = brute.cheapest(entries)
    assert lattice.num_paths() == len(expected)
    assert {h.tokens: h.cost for h in lattice.nbest(999)} == pytest.approx(expected, abs=1e-4)


@given(draws=st.data())
def test_binary_operations_match_by_word(brute, draws):
    a, b = draws.draw(brute.lattices()), draws.draw(brute.lattices(("b", "a", "d")))
    left, right = brute.paths(a), brute.paths(b)
    pairs = list(product(left, right))
    assert brute.paths(a | b) == sorted(left + right)
    assert brute.paths(a + b) == sorted((s + t, x + y) for (s, x), (t, y) in pairs)
    assert brute.paths(a @ b) == sorted((s, x + y) for (s, x), (t, y) in pairs if s == t)
    assert (brute.paths(a), brute.paths(b)) == (left, right)


@given(draws=st.data(), beam=st.sampled_from([0, 0.25, 1, math.inf]))
def test_prune_keeps_the_beam_and_no_arc_outside_it(brute, draws, beam):
    lattice = draws.draw(brute.lattices())
    every, pruned = brute.paths(lattice), lattice.prune(beam)
    bound = min(cost for _, cost in every) + beam
    kept = brute.paths(pruned)
    assert [p for p in kept if p[1] <= bound] == [p for p in every if p[1] <= bound]
    assert pruned.words == {word for tokens, cost in every if cost <= bound for word in tokens}


def test_a_zero_beam_keeps_the_best_path_despite_rounding():
    rng = random.Random(0)
    for _ in range(20):
        slots = [[("a", (c := rng.uniform(0, 90))), ("b", c + 1)] for _ in range(40)]
        first, *rest = map(Lattice.from_nbest, slots)
        assert [h.tokens for h in first.concatenate(*rest).prune(0).nbest(2)] == [("a",) * 40]


@given(draws=st.data())
def test_counting_and_optimising(brute, draws):
    lattice = draws.draw(brute.lattices())
    every = brute.paths(lattice)
    assert lattice.num_paths() == len(every)
    assert brute.paths(lattice.optimize()) == sorted(brute.cheapest(every).items())


@given(draws=st.data(), scale=st.sampled_from([0, 1, 2.5]))
def test_posteriors_sum_over_paths(brute, draws, scale):
    lattice = draws.draw(brute.lattices())
    masses = [(tokens, math.exp(-scale * cost)) for tokens, cost in brute.paths(lattice)]

    def expected(count):
        return pytest.approx(sum(count(t) * m for t, m in masses) / sum(m for _, m in masses))

    for best, probability in lattice.posteriors(5, scale=scale):
        assert probability == expected(best.tokens.__eq__)
    words, arcs = lattice.word_posteriors(scale=scale), lattice.arc_posteriors(scale=scale)
    for word in lattice.words:
        assert words[word] == expected(lambda tokens, word=word: word in tokens)
        total = sum(arc.probability for arc in arcs if arc.word == word)
        assert total == expected(lambda tokens, word=word: tokens.count(word))


def test_posteriors_do_not_underflow():
    lattice = Lattice.from_nbest([("a", 5000), ("b", 5000)])
    assert [p for _, p in lattice.posteriors()] == pytest.approx([0.5, 0.5])


def test_an_astronomical_tie_is_counted_exactly_and_cut_in_token_order():
    slot = Lattice.from_nbest([("b", 0), ("a", 0), ("c", 0)])
    lattice = slot.concatenate(*[slot] * 79)
    assert lattice.num_paths() == 3**80
    assert [h.tokens for h in lattice.nbest(50)] == list(islice(product("abc", repeat=80), 50))


def test_ten_thousand_entries_come_back_from_a_small_machine():
    entries = [(t, sum(map(int, t)) / 4) for t in product("0123456789", repeat=4)]
    lattice = Lattice.from_nbest(entries)
    assert lattice.fst.num_states() <= 6
    assert [(h.cost, h.tokens) for h in lattice.nbest(10_000)] == sorted((c, t) for t, c in entries)


def test_the_empty_lattice_goes_through_everything(capfd):
    empty, one = Lattice.from_nbest([("gone", math.inf)]), Lattice.from_nbest([("a", 1)])
    results = [empty.prune(1), empty.optimize(), empty + one, one + empty, one @ empty, empty @ one]
    for result in [*results, empty | empty, empty @ transducers.require("a")]:
        assert not result
        assert (result.nbest(3), result.num_paths(), result.posteriors()) == ([], 0, [])
        assert (result.word_posteriors(), result.arc_posteriors()) == ({}, [])
    assert (empty | one).nbest(2) == (one | empty).nbest(2) == one.nbest(10**12)
    assert capfd.readouterr().err == ""


def test_join_is_handed_on():
    joined, plain = (
        Lattice.from_nbest([("a b", 0)], join="-".join),
        Lattice.from_nbest([("a b", 0)]),
    )
    derived = [plain @ joined, plain | joined, joined @ transducers.forbid("z"), joined.prune(1)]
    assert {d.optimize().nbest(1)[0].text for d in derived} == {"a-b"}


def test_changing_a_machine_leaves_the_lattice_alone():
    fst = Lattice.from_nbest([("a", 1)]).fst
    lattice = Lattice(fst)
    fst.delete_states()
    lattice.fst.delete_states()
    assert pickle.loads(pickle.dumps(lattice)).nbest(1)[0].text == "a"


def test_bad_input_is_named():
    lattice = Lattice.from_nbest([("a", 1)])
    for cause, action in {
        "no symbol table": lambda: Lattice(pynini.accep("a")),
        "acyclic": lambda: Lattice(lattice.fst.closure()),
        "label 1 ": lambda: Lattice(lattice.fst.set_output_symbols(Vocabulary().symbols())),
        "a cost must": lambda: Lattice.from_nbest([("a", math.nan)]),
        "beam": lambda: lattice.prune(-1),
        "hypotheses": lambda: lattice.nbest(-1),
    }.items():
        with pytest.raises(InputError, match=cause):
            action()


def test_an_arc_of_infinite_cost_is_no_arc():
    fst = Lattice.from_nbest([("a", 1)]).fst
    fst.add_arc(0, pynini.Arc(0, 0, math.inf, 1))
    assert Lattice(fst).num_paths() == 1
