import textwrap

import pytest
from hypothesis import given
from hypothesis import strategies as st

from fstsimp.align.splitting import split_document

STORY = (
    ("The harbour closed on Monday after a long storm.", "Dr. Lee said that repairs will be slow."),
    ("Fishing boats now land their catch in the next town.", "Prices rose.", "Few people mind."),
    ("The council will meet in May to discuss a higher wall.", "It has no money."),
)
SENTENCES = [sentence for paragraph in STORY for sentence in paragraph]


def sentences(text, **options):
    return list(split_document(text, **options).sentences)


@pytest.mark.parametrize("gap", ["\n", "\n\n", "\r\n", "\r\r", " \n \n\n"])
def test_a_paragraph_a_line(gap):
    assert split_document(gap.join(map(" ".join, STORY))).paragraphs == STORY


@pytest.mark.parametrize("gap", ["\n", "\n\n"])
@pytest.mark.parametrize("width", [30, 45, 60, 72])
def test_hard_wrapped(width, gap):
    document = split_document(gap.join(textwrap.fill(" ".join(p), width) for p in STORY))
    assert list(document.sentences) == SENTENCES
    if gap == "\n\n" or width == 60:
        assert document.paragraphs == STORY


def test_a_sentence_a_line():
    assert split_document("\n\n".join(map("\n".join, STORY))).paragraphs == STORY
    assert split_document("\n".join(SENTENCES)).paragraphs == (tuple(SENTENCES),)


def test_split_input_is_not_split_again():
    lines = [*SENTENCES, *SENTENCES, "He shouted: Stop! Then he ran."]
    assert sentences("\n".join(lines)) == lines
    assert sentences("\n".join(lines), lines=False)[-1] == "Then he ran."
    assert sentences("One. Two.\nand three", lines=True) == ["One. Two.", "and three"]


def test_lines_without_punctuation_stay_apart():
    lines = ["the harbour closed on monday", "the repairs will be very slow", "prices rose"]
    assert sentences("\n".join(lines)) == lines


def test_a_title_is_a_sentence_and_a_level_heading_is_not():
    body = "\n".join(map(" ".join, STORY))
    assert sentences(f"Intermediate \nHarbour shut\n{body}") == ["Harbour shut", *SENTENCES]


def test_the_language_decides():
    text = "Er kam am 3. Oktober an. Sie blieb."
    assert sentences(text, lang="de") == ["Er kam am 3. Oktober an.", "Sie blieb."]


def test_typesetting_is_undone():
    text = "The \ufb01 rst of\ufb01ce had Wi-\ufb01 and a ca\xadfe\u0301."
    assert sentences(text) == ["The first office had Wi-fi and a café."]
    assert sentences("It is a very old and well-\nknown tale.") == [
        "It is a very old and well-known tale."
    ]


@given(st.text(" \n\rAab.?-#1", max_size=120), st.sampled_from([None, True, False]))
def test_no_text_is_lost_and_no_sentence_is_blank(text, lines):
    found = sentences(text, lines=lines)
    assert "".join("".join(found).split()) == "".join(text.split())
    assert all(found)


def test_a_stray_break_in_unwrapped_prose_is_closed():
    text = "\n".join([*map(" ".join, STORY), "She left and\nI stayed in,\nAnna said."])
    assert sentences(text)[-1] == "She left and I stayed in, Anna said."
