from dataclasses import replace

import pytest

from fstsimp.dependency import RuleSet
from fstsimp.dependency.search import Rewriter
from fstsimp.english.context import Context
from fstsimp.simplify.derivations import Choice
from fstsimp.simplify.doubt import ParseDoubt, can_rebuild
from fstsimp.syntax import Sentence, Token

WORDS = "Men built it , who lost boats on rocks".split()
ARCS = [
    (1, "nsubj"), (-1, "root"), (1, "obj"), (5, "punct"), (5, "nsubj"), (0, "acl:relcl"),
    (5, "obj"), (8, "case"), (5, "obl"),
]  # fmt: skip


class Parsed:
    """A sentence whose arcs are sure, but for the ones given."""

    def __init__(self, **confidences):
        tokens = [
            Token(word, word.lower(), "NOUN", "NNS", head, relation, 0, 0)
            for word, (head, relation) in zip(WORDS, ARCS, strict=True)
        ]
        self.tokens = [replace(t, confidence=confidences.get(t.form, 1.0)) for t in tokens]
        self.context = Context(Sentence(" ".join(WORDS), self.tokens))


def doubt(sentence, features, tokens):
    edit = Choice("rule", features, range(9), frozenset(tokens), frozenset(tokens))
    return ParseDoubt().features(sentence, edit).get("doubt", 0)


def evidence(where=""):
    text = f"RULE r\nDELETE acl:relcl(?N, ?V)\nWHERE {where or 'word(?V)'}\n"
    rules = RuleSet([("f", text + "NODE-OPERATIONS SPLIT ?V NEXT")])
    [step] = Rewriter(rules, Parsed().context).exhaust().steps
    return {WORDS[index] for index in step.evidence}


def test_a_split_rests_on_its_own_arc_and_the_root_but_not_on_the_arcs_inside_it():
    assert evidence("plural(?N)") == {"built", "lost"}


def test_an_arc_is_not_needed_if_the_rule_asks_nothing_of_its_head():
    assert evidence() == {"built"}


def test_the_same_doubt_costs_most_for_a_deletion_and_least_for_a_word():
    sentence = Parsed(lost=0.8)
    kinds = {"dropped": 1}, {"relative": 1}, {"word": 1}
    assert [doubt(sentence, kind, [5]) for kind in kinds] == pytest.approx([0.2, 0.03, 0.02])


@pytest.mark.parametrize(("confidence", "splits", "drops"), [(0.3, 0, 0), (0.5, 1, 0), (0.8, 1, 1)])
def test_each_kind_of_edit_has_a_floor(confidence, splits, drops):
    sentence = Parsed(lost=confidence)
    assert can_rebuild(sentence.context, [5]) == splits
    assert (doubt(sentence, {"relative": 1}, [5]) < 1) == splits
    assert (doubt(sentence, {"dropped": 4}, range(4, 7)) < 1) == drops


@pytest.mark.parametrize(("confidence", "drops"), [(0.3, False), (0.5, True)])
def test_the_last_phrase_of_a_sentence_has_a_lower_floor(confidence, drops):
    assert (doubt(Parsed(lost=confidence), {"dropped": 4}, range(4, 9)) < 1) == drops


def test_doubt_elsewhere_costs_nothing():
    assert doubt(Parsed(rocks=0.1), {"relative": 1}, [1, 5]) == 0
