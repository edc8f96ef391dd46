import pytest


@pytest.mark.parametrize("term", ["sufficient", "suﬃcient"])
@pytest.mark.parametrize("word", ["sufficient", "suﬃcient", "sufﬁcient"])
def test_terms_match_whatever_their_ligatures(simplifier, term, word):
    text = f"The staff were {word}."
    assert simplifier.simplify(text) != text == simplifier.simplify(text, keep=term)
    assert simplifier.simplify(text, glossary={term: "ample"}) == "The staff were ample."
