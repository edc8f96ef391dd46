import pytest


@pytest.mark.parametrize("term", ["sufficient", "suﬃcient"])
@pytest.mark.parametrize("word", ["sufficient", "suﬃcient", "sufﬁcient"])
def test_terms_match_whatever_their_ligatures(simplifier, term, word):
    text = f"The staff were {word}."
    assert simplifier.simplify(text) != text == simplifier.simplify(text, keep=term)
    assert simplifier.simplify(text, glossary={term: "ample"}) == "The staff were ample."


def test_a_term_is_kept_however_its_accents_are_saved(simplifier):
    text = "They sold the mill (near Orle\u0301ans)."
    assert "Orle" not in simplifier.simplify(text, mode="concise", length=0.5)
    assert simplifier.simplify(text, mode="concise", length=0.5, keep=["Orl\u00e9ans"]) == text
