import pytest

from fstsimp.english.context import Context
from fstsimp.english.splits import is_clean_split


@pytest.mark.parametrize(
    ("text", "new", "clean"),
    [
        ("The museum opened in 1990 and closed in 2001.", ["it"], True),
        ("The museum opened in 1990 and closed in 2001.", ["he"], False),
        ("The museum opened in 1990 and closed in 2001.", [], False),
        ("The museums opened in 1990 and closed in 2001.", ["they"], True),
        ("Anna Berg arrived in 1990 and left in 2001.", ["she"], False),
        ("No museum opened in 1990 and closed in 2001.", ["it"], False),
        ("The museum opened in 1990 and the school closed in 2001.", [], True),
    ],
)
def test_a_learned_split_needs_the_right_subject(parse, text, new, clean):
    context = Context(parse(text))
    at = context.lower.index("and")
    assert is_clean_split(context, at + 1, [at], new) == clean
