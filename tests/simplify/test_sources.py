from dataclasses import replace

import pytest

from fstsimp import Simplifier
from fstsimp.errors import InputError
from fstsimp.simplify import EditSource, Proposal


class Fixed:
    """Not a subclass: a ``propose`` method is enough."""

    def __init__(self, *proposals):
        self.proposals = proposals

    def propose(self, sentence):
        return self.proposals


@pytest.fixture
def with_sources(simplifier):
    return lambda *sources: Simplifier(simplifier._model, sources=sources)


@pytest.mark.parametrize("method", ["combined", "stsg", "dependency"])
@pytest.mark.parametrize(
    ("span", "words", "expected"),
    [
        (range(3, 4), ["owl"], "She saw an owl there."),
        (range(4, 5), [], "She saw a bird."),
        (range(0, 5), [4, 0, 1, 2, 3], "There she saw a bird."),
        (range(3, 3), ["odd"], "She saw an odd bird there."),
        (range(0, 0), ["then"], "Then she saw a bird there."),
    ],
)
def test_an_edit_is_made_repaired_and_named(with_sources, method, span, words, expected):
    own = with_sources(Fixed(Proposal(span, words, "mine", cost=-9)))
    result = own.explain("She saw a bird there.", method=method)
    assert result.text == expected
    assert {edit.rule for edit in result.edits} == {"mine"}
    assert sum(edit.cost for edit in result.edits) == -9


def test_the_guarantees_bind_a_source_unless_it_is_trusted(with_sources):
    text, note = "She did not see it.", Proposal(range(5, 5), ["(", "Rex", ")"], "note", -9)
    assert with_sources(Fixed(note, Proposal(range(2, 3), [], "cut", -9))).simplify(text) == text
    trusted = with_sources(Fixed(replace(note, trusted=True)))
    assert trusted.simplify(text) == "She did not see it (Rex)."


def test_a_required_edit_is_made_at_any_cost_but_yields_to_keep(with_sources):
    own = with_sources(Fixed(Proposal(range(3, 4), ["owl"], "mine", cost=99, required=True)))
    assert [result.text for result in own.nbest("She saw a bird.", 5)] == ["She saw an owl."]
    assert own.simplify("She saw a bird.", keep="bird") == "She saw a bird."


def test_review_sees_a_batch_and_vetoes_other_sources(with_sources):
    class Veto(EditSource):
        largest = 0

        def review(self, sentences, proposals):
            self.largest = max(self.largest, len(sentences))
            pairs = zip(sentences, proposals, strict=True)
            return [[p for p in ps if "bought" not in p.forms(s.tokens)] for s, ps in pairs]

    veto = Veto()
    found = list(with_sources(veto).stream(["They purchased a boat."] * 5))
    assert all("bought" not in best.text for [best] in found)
    assert veto.largest == 4  # The first text goes alone.


def test_a_feature_prices_the_edits_of_every_source(simplifier, with_sources):
    class Doubt(EditSource):
        def __init__(self):
            self.weights = {"doubt": 50.0}

        def features(self, sentence, edit):
            return {"doubt": len(edit.evidence)}

    text = "The physician, who lives in Leeds, purchased a boat."
    best, *others = with_sources(Doubt()).nbest(text, 20)
    assert best.text == text != simplifier.simplify(text)
    assert others and all(result.features["doubt"] >= 1 for result in others)


@pytest.mark.parametrize(
    ("proposal", "message"),
    [
        (Proposal(range(2, 9), [], "r"), "'r' is malformed: its span"),
        (Proposal(range(1), "word", "r"), "not a string"),
        (Proposal(range(1), ["two words"], "r"), "neither one token"),
        (Proposal(range(1), [2], "r"), "neither one token"),
        (Proposal(range(1), [], "r", float("nan")), "finite"),
        (Proposal(range(1), [], "r", features={"new": 1}), "'new' has no weight"),
        ("word", "must propose Proposal"),
    ],
)
def test_a_bad_proposal_gets_a_clear_error(with_sources, proposal, message):
    with pytest.raises(InputError, match=message):
        with_sources(Fixed(proposal)).simplify("She saw it.")


def test_load_takes_sources_and_refuses_other_things():
    source = Fixed(Proposal(range(2, 3), ["them"], "mine", -9))
    assert Simplifier.load(sources=[source]).simplify("She saw it.") == "She saw them."
    with pytest.raises(InputError, match="propose method"):
        Simplifier.load(sources=[Fixed])
