import re
from itertools import groupby, product

import pytest
from hypothesis import given
from hypothesis import strategies as st

from fstsimp.errors import InputError
from fstsimp.translate.skeletons import Skeleton, read_skeletons, summarise
from fstsimp.translate.skeletons.characters import project
from fstsimp.translate.skeletons.spacing import marked_text

marked = Skeleton.from_marked
flagged = st.lists(st.tuples(st.sampled_from("abc"), st.booleans()), min_size=1, max_size=8).filter(
    lambda pairs: any(kept for _, kept in pairs)
)


def tokenise(line):
    return re.findall(r"\w+|\S", line)


@pytest.mark.parametrize(
    ("line", "kind"),
    [
        ("a [[b]] c .", "Middle"),
        ("a [[b]] c [[d]] .", "Mixed"),
        ("[[a]] b [[c]] d .", "Mixed"),
        ("[[a ,]] b .", "Start"),
        ('" [[a ,]] b . "', "Start"),
        ("a [[b]] .", "End"),
        ("a [[b .]]", "End"),
        ('" a [[b ,]] " [[c]] .', "End"),
        ("[[a]] b [[c]] ?", "Brace"),
        ("a b .", "None"),
        ("", "None"),
    ],
)
def test_gap_types(line, kind):
    assert marked(line).gap_type == kind


def test_words_gaps_rate_and_html():
    skeleton = marked("<a> [[b & c]] d")
    assert (skeleton.words, skeleton.gaps) == (("<a>", "d"), [(1, 4)])
    assert skeleton.compression_rate == 0.4
    assert skeleton._repr_html_() == "<b>&lt;a&gt;</b> b &amp; c <b>d</b>"


@given(flagged)
def test_a_subsequence_gets_the_fewest_gaps(pairs):
    given_one = Skeleton(*zip(*pairs, strict=True))
    tokens, words = given_one.tokens, given_one.words
    fewest = min(
        sum(not kept for kept, _ in groupby(flags))
        for flags in product([True, False], repeat=len(tokens))
        if tuple(t for t, kept in zip(tokens, flags, strict=True) if kept) == words
    )
    found = Skeleton.from_subsequence(tokens, words)
    assert (found.words, len(found.gaps)) == (words, fewest)


def test_only_the_first_word_may_change_case():
    tokens = ["Then", "the", "dog", "ran"]
    assert Skeleton.from_subsequence(tokens, ["The", "dog"]).words == ("the", "dog")
    with pytest.raises(InputError, match="word 2 .*'Dog', is not in"):
        Skeleton.from_subsequence(tokens, ["the", "Dog"])
    with pytest.raises(InputError, match="'the', does not come after 'dog'"):
        Skeleton.from_subsequence(tokens, ["dog", "the"])


@given(flagged)
def test_marks_round_trip(pairs):
    skeleton = Skeleton(*zip(*pairs, strict=True))
    assert marked(skeleton.marked()) == skeleton


def test_marks_change_no_token():
    assert marked("Ann[[, a vet,]] left [[[1]]].", tokenise).marked() == (
        "Ann [[, a vet ,]] left [[[ 1 ]]] ."
    )
    assert marked("Ann[[, a vet,]] left.").marked() == "Ann, [[a vet,]] left."


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("a [[b", "column 3 is never closed"),
        ("a b]]", "column 4 closes no gap"),
        ("a [[b [[c]] ]]", "nested"),
        ("[[a b]]", "keeps nothing"),
        ("[[un]]kind words", "inside the word 'unkind'"),
    ],
)
def test_bad_marks(line, cause):
    with pytest.raises(InputError, match=cause):
        marked(line)


@pytest.mark.parametrize("quotes", [("&quot;", "&quot;"), ("``", "''"), ('"', '"'), ("Q", "Q")])
def test_flags_survive_respelled_tokens(quotes):
    text = "She “ﬁnally” won’t go…"
    kept = [not 4 <= offset < 12 for offset in range(len(text))]
    tokens = ["she", quotes[0], "finally", quotes[1], "wo", "n't", "go", "..."]
    assert project(tokens, text, kept) == (True, False, False, False, True, True, True, True)


def test_a_file_of_skeletons(tmp_path):
    path = tmp_path / "skeletons.txt"
    sentences = [["Now", "we", "go", "."], [], ["Ask", "Acme", "Inc.", "today"]]
    path.write_bytes("\ufeffWe go.\r\n\r\nAsk Acme Inc.\r\n\r\n".encode())
    found = read_skeletons(path, sentences, tokenise)
    assert [s.marked() for s in found] == ["[[Now]] we go .", "", "Ask Acme Inc. [[today]]"]
    path.write_text("we go\n\nAsk Bob\n")
    with pytest.raises(InputError, match=r"skeletons.txt:3: .*'Bob'"):
        read_skeletons(path, sentences, tokenise)
    path.write_text("cafe\u0301\n", encoding="utf-8")
    assert read_skeletons(path, [["a", "café"]], tokenise)[0].words == ("café",)
    path.write_text("we go\n")
    with pytest.raises(InputError, match="1 here, 3 in the source"):
        read_skeletons(path, sentences, tokenise)


def test_summary():
    summary = summarise(map(marked, ["a [[b]]", "a [[b c d]]", "[[a]] b c [[d]]", ""]))
    assert (summary.sentences, summary.gaps_per_sentence) == (3, pytest.approx(4 / 3))
    assert summary.compression_rate == pytest.approx(1.25 / 3)
    assert re.search(r"End +2 +66.7% +0.375", str(summary))
    assert summarise([]).sentences == 0


@given(st.lists(st.tuples(st.sampled_from(["a", "[[b]]", "[[c", "d]]", "[1]"]), st.booleans())))
def test_text_with_brackets_of_its_own_is_marked_and_read_back(pairs):
    skeleton = Skeleton(*zip(("The", True), *pairs, strict=True))
    assert Skeleton.from_marked(skeleton.marked()) == skeleton
    assert marked_text(" ".join(skeleton.tokens), skeleton) == skeleton.marked()


def test_doubled_marks_are_advised_and_their_limit_is_told():
    with pytest.raises(InputError, match=r"gaps as \[\[\[\["):
        Skeleton.from_marked("He left [[for [[Paris]] today]]")
    with pytest.warns(UserWarning, match="four brackets"):
        Skeleton(("[[a|[[b]]]]",), (True,)).marked()
