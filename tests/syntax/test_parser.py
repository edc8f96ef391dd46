import subprocess
import sys

import pytest
from hypothesis import given
from hypothesis import strategies as st

from fstsimp.errors import InputError
from fstsimp.syntax import load_parser


def parse(text):
    return load_parser().parse([text])[0]


def forms(text):
    return [token.form for token in parse(text).tokens]


def analysis(text):
    return [(t.lemma, t.tag, t.head, t.relation) for t in parse(text).tokens]


PIECES = "the cat is of and n't - / ( ) `` '' ` ’ ﬁ . , -LRB- \\/ 5 @ www."
SPACES = list("   \n\xa0\u200b\xad\0")
JUMBLES = st.lists(st.sampled_from(PIECES.split() + SPACES), max_size=30).map("".join)


@given(JUMBLES | st.text(max_size=30))
def test_any_text_gives_one_tree_over_all_its_visible_characters(text):
    sentence = parse(text)
    end, skipped = 0, ""
    for token in sentence.tokens:
        assert end <= token.start < token.end
        assert token.form.strip()
        skipped, end = skipped + text[end : token.start], token.end
    assert not any(c.isprintable() and not c.isspace() for c in skipped + text[end:])
    if sentence.tokens:
        assert sentence.subtree(sentence.root) == list(range(len(sentence.tokens)))
    for token, below in zip(sentence.tokens, sentence.children, strict=True):
        assert (token.relation == "root") == (token.head < 0)
        assert token.relation != "punct" or not below
        assert 0 <= token.confidence <= 1
    [tree] = load_parser().trees([sentence])
    assert [leaf.word for leaf in tree.leaves()] == [token.form for token in sentence.tokens]


def test_blank_text_has_no_tokens():
    assert [len(s.tokens) for s in load_parser().parse(["", " \n", "Go."])] == [0, 0, 2]


def test_two_sentences_get_one_root():
    assert [t.relation for t in parse("It rained. We left. Nobody came.").tokens].count("root") == 1


@pytest.mark.parametrize(
    "variant",
    [
        "She  didn’t\nﬁnd\xa0the “old” map (or John’s\tkey).",
        "She did n't find the `` old '' map -LRB- or John 's key -RRB- .",
    ],
)
def test_spacing_and_typography_do_not_change_the_parse(variant):
    assert analysis(variant) == analysis("She didn't find the \"old\" map (or John's key).")


def test_escapes_are_undone_and_offsets_point_at_them():
    text = "-LRB- 5 km\\/h -RRB-"
    assert [(t.form, text[t.start : t.end]) for t in parse(text).tokens] == [
        ("(", "-LRB-"), ("5", "5"), ("km/h", "km\\/h"), (")", "-RRB-"),
    ]  # fmt: skip


@pytest.mark.parametrize(
    "word",
    ["well-known", "1990-91", "1990–91", "km/h", "state-of-the-art", "U.S.-based", "'80s", "etc.",
     "https://example.org/a_(b)?c=1", "www.example.org", "ann.lee@example.org", "`ls -l /tmp`"],
)  # fmt: skip
def test_glued_things_are_one_token(word):
    assert forms(f"We saw {word}, then left.") == ["We", "saw", word, ",", "then", "left", "."]


@pytest.mark.parametrize(
    ("text", "wanted"),
    [
        ("Dr. Lee can't pay $1,200.50 (5%).", "Dr. Lee ca n't pay $ 1,200.50 ( 5 % ) ."),
        ("Take 5mg at 8:30am, i.e. early.", "Take 5 mg at 8:30 am , i.e. early ."),
        ("See section 552(a)(1) and form(s).", "See section 552(a)(1) and form(s) ."),
        ("J. O'Brien's boys' vitamin D.", "J. O'Brien 's boys ' vitamin D ."),
        ("Short- and long-term COVID-19 care", "Short- and long-term COVID-19 care"),
        ("It fell to -3.5 at AT&T... I cannot go", "It fell to -3.5 at AT&T ... I can not go"),
    ],
)
def test_tokens(text, wanted):
    assert forms(text) == wanted.split()


def test_dashes_do_not_glue():
    assert forms("cats - dogs--birds—fish") == ["cats", "-", "dogs", "--", "birds", "—", "fish"]


def test_lemmas():
    lemmas = [token.lemma for token in parse("The Children's mice weren't running faster").tokens]
    assert lemmas[3:] == ["mouse", "be", "not", "run", "fast"]


def test_given_tokens_are_kept():
    words = ["A", "well", "-", "known", "man", "cannot", "go"]
    assert [t.form for t in load_parser().parse_tokens([words, []])[0].tokens] == words


def test_a_parse_does_not_depend_on_its_batch():
    texts = [f"The {n} old men {'who sang ' * (n % 4)}left the hall at night." for n in range(40)]
    assert repr(load_parser().parse(texts)) == repr([parse(text) for text in texts])


@pytest.mark.parametrize(
    "name", ["berkeley", "stanza", "spacy:no_such_model", "spacy:a/b.c", "builtin:none"]
)
def test_unknown_parsers_are_input_errors(name):
    with pytest.raises(InputError):
        load_parser(name)


def test_neither_torch_nor_spacy_is_imported():
    code = (
        "import sys; from fstsimp import Simplifier;"
        "Simplifier.load(parser='builtin').simplify('The boats were purchased by a farmer.');"
        "print([name for name in ('torch', 'spacy', 'transformers') if name in sys.modules])"
    )
    assert subprocess.check_output([sys.executable, "-c", code], text=True) == "[]\n"
