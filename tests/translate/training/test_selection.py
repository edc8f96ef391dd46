import numpy as np
import pytest

from fstsimp.errors import InputError
from fstsimp.translate.training import selection
from fstsimp.translate.training.bitext import encode
from fstsimp.translate.training.counting import Singletons
from fstsimp.translate.training.selection import glue_can_replace, learn_grammar


def learn(corpus, full_nesting=False):
    text = encode([(f.split(), e.split()) for f, e, _ in corpus], [pair[2] for pair in corpus])
    grammar = learn_grammar(text, full_nesting, 1)
    return {
        (rule.source, rule.target): (dict(zip(grammar.names, rule.features, strict=True)), rule)
        for rule in grammar
    }


def test_a_swap_has_its_features_and_links():
    rules = learn([("Ann 's hat", "chapeau de Ann", [(0, 2), (1, 1), (2, 0)])] * 2)
    features, rule = rules[(1, "'s", 2), (2, "de", 1)]
    assert rule.links == ((1, 1),)
    flags = [features[name] for name in ("rules", "count_1", "count_2", "hierarchical", "swap")]
    assert flags == [1, 0, 1, 1, 1]
    features, rule = rules[("'s", "hat"), ("chapeau", "de")]
    assert (rule.links, features["hierarchical"], features["swap"]) == (((0, 1), (1, 0)), 0, 0)


def test_only_full_nesting_keeps_what_glue_could_do():
    corpus = [("a b", "x y", [(0, 0), (1, 1)])]
    assert learn(corpus, True).keys() - learn(corpus).keys() == {
        (("a", 1), ("x", 1)),
        ((1, "b"), (1, "y")),
    }


@pytest.mark.parametrize(
    ("source", "target", "replaced"),
    [
        ([1, 5, 2], [1, 7, 2], True),
        ([1, 5, 2], [2, 7, 1], False),
        ([1, 5, 2], [1, 2, 7], False),
        ([5, 1, 0], [1, 7, 0], False),
        ([5, 1, 0], [7, 1, 8], False),
        ([5, 1, 6], [7, 1, 8], False),
    ],
)
def test_glue_replaces_no_reordering_and_no_gap(source, target, replaced):
    assert glue_can_replace(np.array([source]), np.array([target])).tolist() == [replaced]


def test_the_best_targets_are_kept_with_their_unfiltered_probabilities():
    corpus = [("a", f"x{n}", [(0, 0)]) for n in [*range(40), *[39] * 10]]
    rules = learn(corpus)
    assert len(rules) == selection.MAX_TARGETS
    assert next(iter(rules)) == (("a",), ("x39",))
    cost = rules[("a",), ("x39",)][0]["target_given_source"]
    assert cost == pytest.approx(-np.log(11 / 50), abs=0.01)


def test_a_larger_corpus_needs_to_see_a_gap_twice(monkeypatch):
    monkeypatch.setattr(selection, "_singletons", lambda words: Singletons(1, 1, 0))
    crossed = [(0, 1), (1, 0)]
    rules = learn([("red hat", "chapeau rouge", crossed), ("red wine", "vin rouge", crossed)])
    assert {source for source, _ in rules} == {("red",), ("hat",), ("wine",), ("red", 1)}


def test_no_links_is_an_error():
    with pytest.raises(InputError, match="no words could be aligned"):
        learn([("a", "x", [])])
