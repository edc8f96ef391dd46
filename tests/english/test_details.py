import pytest

from fstsimp.english.context import Context
from fstsimp.english.details import find_details


@pytest.fixture
def details(parse):
    def find(text):
        sentence = parse(text)
        found = find_details(Context(sentence))
        return {" ".join(sentence.tokens[i].form for i in sorted(d.tokens)): d.kind for d in found}

    return find


@pytest.mark.parametrize(
    ("text", "detail", "kind"),
    [
        ("The mill (now a hotel) closed.", "( now a hotel )", "parenthesis"),
        ("The mill, which was old, burned down.", ", which was old ,", "relative"),
        ("When they saw the mill, which was old, they left.", ", which was old", "relative"),
        ("In 1950, the mill closed.", "In 1950 ,", "opener"),
        ("The mill was very old.", "very", "adverb"),
        ("They sold the mill and moved to the coast.", "and moved to the coast", "conjunct"),
    ],
)
def test_side_details(details, text, detail, kind):
    assert details(text)[detail] == kind


@pytest.mark.parametrize(
    "text",
    [
        "The mill was not very old.",
        "They never opened the mill on Sundays.",
        "It became the oldest mill in Wales.",
        "Mills that burn coal must close.",
        "If it rains, the mill opens.",
        'She said "the mill was very old".',
        "They wrote and directed the film.",
        "The town is bordered to the north by the Baltic Sea.",
        "We plot f(x) here.",
    ],
)
def test_what_the_meaning_needs_is_no_detail(details, text):
    assert details(text) == {}


@pytest.mark.parametrize(
    ("text", "stays"),
    [
        ('They praised the mill, calling it "a marvel."', "marvel"),
        ("On September 21, 2009 Berg reached the final.", "September"),
    ],
)
def test_no_detail_takes_the_full_stop_or_half_a_date(details, text, stays):
    assert not any(stays in detail and "2009" not in detail for detail in details(text))


@pytest.mark.parametrize(
    ("text", "needed"),
    [
        ("The tenant must pay the rent each month and must keep the garden tidy.", "garden"),
        ("The syrup should be kept in a cold place and discarded after a month.", "discarded"),
        ("Take the tablets (the red ones) with water.", "red"),
        ("He took two tablets (500 mg each) with water.", "500"),
        ("The syrup is unsafe for infants (under 12 months) in winter.", "12"),
        ("The old mill was almost completely destroyed.", "completely"),
        ("The clerk entered an invalid delivery date.", "invalid"),
    ],
)
def test_a_duty_a_limit_or_a_qualifier_is_no_detail(details, text, needed):
    assert not [detail for detail in details(text) if needed in detail.split()]
