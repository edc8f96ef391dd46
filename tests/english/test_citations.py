import pytest

from fstsimp.english.citations import with_whole_citations
from fstsimp.english.context import Context


@pytest.mark.parametrize(
    ("text", "cited"),
    [
        ("If you rely on subsection (f)(1)(B), you shall say so.", "subsection"),
        ("You must comply with paragraphs (c) and (d) if you sell the house.", "paragraphs"),
    ],
)
def test_labels_hang_on_their_section(parse, text, cited):
    context = with_whole_citations(Context(parse(text)))
    first, last = context.brackets[0].start, context.brackets[-1].stop
    assert {context.lower[token.head] for token in context.tokens[first:last]} == {cited}
    assert context.sentence.subtree(context.sentence.root) == list(range(len(context.tokens)))


def test_the_items_of_a_list_are_no_citation(parse):
    context = Context(parse("You must (1) sign the form and (2) post it."))
    assert with_whole_citations(context) is context
