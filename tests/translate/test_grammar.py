import pickle

import pynini
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from fstsimp.errors import InputError
from fstsimp.translate.grammar import Grammar, Rule
from fstsimp.translate.patterns import END, VARIABLE

WORDS = st.sampled_from(["a", "b", "1", "<eps>", "[X]"])


@st.composite
def rules(draw):
    variables = list(range(1, draw(st.integers(0, 2)) + 1))
    shuffled = draw(st.permutations(draw(st.lists(WORDS, min_size=1, max_size=3)) + variables))
    numbers = iter(variables)
    source = tuple(next(numbers) if isinstance(s, int) else s for s in shuffled)
    target = tuple(draw(st.permutations(draw(st.lists(WORDS, max_size=3)) + variables)))
    links = [
        (i, j)
        for i, s in enumerate(source)
        for j, t in enumerate(target)
        if isinstance(s, str) and s == t
    ]
    return Rule(source, target, (draw(st.floats(-9, 9)),), tuple(links))


def pattern_of(grammar, source):
    fst = pynini.Fst()
    fst.set_start(state := fst.add_state())
    for label in [VARIABLE if s in (1, 2) else grammar.label(s) for s in source] + [END]:
        fst.add_arc(state, pynini.Arc(label, label, 0, state := fst.add_state()))
    found = fst.set_final(state) @ grammar.machine
    return [arc.olabel - 1 for s in found.states() for arc in found.arcs(s) if arc.olabel]


@settings(max_examples=40)
@given(st.lists(rules(), max_size=8))
def test_every_rule_is_found_by_composition(given_rules):
    grammar = pickle.loads(pickle.dumps(Grammar.from_rules(given_rules, ["p"])))
    assert sorted(grammar, key=repr) == sorted(given_rules, key=repr)
    assert len(grammar) == len(given_rules)
    for source in {rule.source for rule in given_rules}:
        (pattern,) = pattern_of(grammar, source)
        expected = [rule for rule in given_rules if rule.source == source]
        targets, features = grammar.rules(pattern)
        assert targets == [rule.target for rule in expected]
        assert features.tolist() == [list(rule.features) for rule in expected]
        assert grammar.links(pattern, len(expected) - 1) == expected[-1].links


def test_a_prefix_and_a_target_word_match_nothing():
    grammar = Grammar.from_rules([Rule(("a", "b"), ("x",), ())], [])
    assert pattern_of(grammar, ["a"]) == []
    assert grammar.label("x") is None


@pytest.mark.parametrize(
    ("rule", "cause"),
    [
        (Rule((2, "a", 1), (1, 2), (0,)), "source order"),
        (Rule(("a", 1), ("x",), (0,)), "same variables"),
        (Rule((1,), (1, "x"), (0,)), "lone variable"),
        (Rule((), ("x",), (0,)), "empty"),
        (Rule(("a",), ("x",), (0, 1)), "needs 1 features"),
        (Rule(("a",), ("x",), (float("nan"),)), "finite"),
        (Rule(("a", 1), ("x", 1), (0,), ((1, 1),)), "two words"),
    ],
)
def test_bad_rules_are_refused(rule, cause):
    with pytest.raises(InputError, match=cause):
        Grammar.from_rules([rule], ["p"])
