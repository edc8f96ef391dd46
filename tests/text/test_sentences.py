import pytest
from hypothesis import given
from hypothesis import strategies as st

from fstsimp.text import sentence_spans

# A ¦ stands where a sentence ends.
CASES = [
    "Dr. J. R. Smith paid $3.50 on Jan. 5.¦ He left.¦ Why?¦ Nobody knows!",
    "She joined the U.S. Navy in St. Louis, e.g. The Hill.¦ 40 others did too.",
    "They moved to the U.S.¦ The rest stayed.",
    "See No. 5 and Fig. 2.¦ He said no.¦ Anna sat.¦ Ben stood.",
    '"Why?" he asked.¦ "Go home."¦ (They did.)¦ It rained.[3]¦ Rivers rose.',
    "Open https://example.org/a.B?c=d.¦ Run `x. Y` twice.¦ `make` builds it.",
    "Well... maybe not...¦ The end.",
    "He was born in 1877 .¦ It was cold .¦ `` Go . ''¦ -LRB- He went . -RRB-¦ Done .",
    "he was born in 1877 .¦ it was cold .",
    "The long report on the river was sent to\nParliament and read aloud by Minister\nJones today.",
    "Results¦\nRainfall rose in every month of the year that we measured.",
    "A short history of tea¦\r\nThe plant is old.",
    "no stop¦\n \nanother paragraph",
    "You need:¦\n- two eggs¦\n- a pan that is wide\n  and deep¦\n1. Heat it.¦ Wait.¦\n2. Eat",
    "# Title¦\nlower case text",
    "The number of people who came to the fair was\n120.¦ Most of them left.",
    "今天下雨。¦我在家。",
]


@pytest.mark.parametrize(
    ("marked", "lang"),
    [(case, "en") for case in CASES]
    + [("Am 3. Mai kam\ner z. B. spät.¦ Gut.", "de"), ("A Sra. Lima saiu.¦ Ela voltou.", "pt-BR")],
)
def test_sentences(marked, lang):
    text = marked.replace("¦", "")
    found = [text[start:end] for start, end in sentence_spans(text, lang)]
    assert found == [sentence.strip() for sentence in marked.split("¦")]


PIECES = [*'.!?"`-#)。∯ \n\r\t\f\u2028\xa0', "The", "cat", "Dr.", "1.", ". ", "\n\n", "''"]


@given(st.lists(st.sampled_from(PIECES), min_size=5).map("".join), st.sampled_from(["en", "de"]))
def test_spans_cover_everything_but_white_space(text, lang):
    position = 0
    for start, end in sentence_spans(text, lang):
        assert position <= start < end and not text[position:start].strip()
        assert text[start:end] == text[start:end].strip() and "\n\n" not in text[start:end]
        position = end
    assert not text[position:].strip()
