import pytest

from fstsimp.english.articles import indefinite_article
from fstsimp.english.replacement import is_easier_word


@pytest.mark.parametrize(
    "phrase",
    [
        *("an owl", "a union", "an unimportant", "an hour", "a European", "a one-way", "an MRI"),
        *("a NATO", "an 18th", "a 180", "an 80", "an 11,000", "an X-ray", "a US", "an école"),
        *("a useful", "an upper", "an 1890"),
    ],
)
def test_articles(phrase):
    article, word = phrase.split()
    assert indefinite_article(word) == article


@pytest.mark.parametrize(
    ("old", "new", "allowed"),
    [
        ("purchased", "bought", True),
        ("enormous", "big", True),
        ("bought", "purchased", False),
        ("purchased", "sold", False),
        ("unhappy", "happy", False),
        ("eleven", "ten", False),
        ("northeastern", "northern", False),
        ("decreasing", "growing", False),
        ("barely", "just", False),
        ("londinium", "London", False),
    ],
)
def test_replacements(old, new, allowed):
    assert is_easier_word(old, new) == allowed
