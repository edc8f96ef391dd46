import pytest

from fstsimp.english.context import Context
from fstsimp.english.names import family_name


@pytest.mark.parametrize(
    ("name", "short"),
    [
        ("Anna Berg", "Berg"),
        ("Dr Anna Berg", "Dr Berg"),
        ("John Paul Stevens", "Stevens"),
        ("Ottoline Berg", "Berg"),
        ("Henry VIII", ""),
        ("King Henry Tudor", ""),
        ("Ludwig van Beethoven", ""),
        ("Juan Ortega Ruiz", ""),
        ("Zhang Wei", ""),
        ("Stone Cold", ""),
    ],
)
def test_only_a_sure_family_name_stands_for_a_person(parse, name, short):
    context = Context(parse(f"{name} wrote a book."))
    [subject] = context.dependents(context.sentence.root, "nsubj")
    assert " ".join(context.tokens[i].form for i in family_name(context, subject)) == short
