import pytest

from fstsimp.align.scoring import LinkScore, LinkSet, score_links
from fstsimp.errors import FstsimpWarning, InputError

GOLD = {
    "a": LinkSet(frozenset({(0, 0), (0, 1), (2, 2)}), frozenset({2}), (3, 3)),
    "b": LinkSet(frozenset({(0, 0)})),
}


def test_counts_are_pooled_and_unjudged_rows_count_on_neither_side():
    score = score_links({"a": [(0, 0), (1, 1), (1, 2), (2, 0)], "b": [(0, 0), (0, 0)]}, GOLD)
    assert score == LinkScore(correct=2, predicted=4, gold=3)
    assert (score.precision, score.recall, score.f1) == pytest.approx((1 / 2, 2 / 3, 4 / 7))


def test_no_links_score_zero():
    score = score_links({"a": [], "b": []}, GOLD)
    assert score.precision == score.recall == score.f1 == 0


def test_a_missing_pair_is_missed_and_an_extra_one_is_left_out():
    with pytest.warns(FstsimpWarning) as caught:
        assert score_links({"b": [(0, 0)], "c": [(0, 0)]}, GOLD) == LinkScore(1, 1, 3)
    assert len(caught) == 2


def test_links_of_other_documents_are_refused():
    with pytest.raises(InputError, match="share no id"):
        score_links({"x": []}, GOLD)
    with pytest.raises(InputError, match="4 and 3 sentences"):
        score_links({"a": LinkSet(frozenset(), shape=(4, 3)), "b": []}, GOLD)
