"""Kinds of damage that the default must never do."""

import pytest


@pytest.mark.parametrize(
    ("text", "stays"),
    [
        (
            "Many babies born early have weak immune systems, and are more likely to need care.",
            ["born early", "weak immune systems", "more likely to need care"],
        ),
        (
            "We ask you to send us — and your landlord — a copy of the letter, signed by both.",
            ["your landlord", "a copy of the letter", "signed by both"],
        ),
        ("The fee is £40 (£20 for children under 16).", ["£20 for children under 16"]),
        (
            "If you miss two payments we will write to you and we will cancel the plan.",
            ["write to you and we will cancel the plan"],
        ),
        ("Neglect is a form of abuse and can involve withholding food.", ["food"]),
        ("Each tenant gets a twice yearly statement of the charge.", ["twice"]),
        ("Most forms were accepted (some with conditions) in time.", ["some with conditions"]),
        ("Magnetic resonance imaging (MRI) shows soft tissue well.", ["(MRI)"]),
        ("Scores of 1 and 2 were classed as mild and severe, respectively.", ["respectively"]),
        ("The lesions were more easily seen in younger patients.", ["more easily"]),
        ("Fainting is an uncommon side effect, and fits are a rare one.", ["uncommon", "rare"]),
        ("The difference in weight reached significance after six months.", ["significance"]),
        ("Newton discovered gravity.", ["discovered"]),
    ],
)
def test_the_point_stays(simplifier, text, stays):
    result = simplifier.simplify(text)
    assert [words for words in stays if words not in result] == []


@pytest.mark.parametrize("options", [{}, {"mode": "concise"}, {"method": "dependency"}])
@pytest.mark.parametrize(
    "text",
    [
        "The records are sorted by customer number.",
        "This is because the pump can overheat.",
        "So that is a really, really big change.",
    ],
)
def test_no_method_breaks_these(simplifier, text, options):
    assert simplifier.simplify(text, **options) == text


def test_change_as_such_earns_nothing(simplifier):
    text = "In 1998, the town bought the old mill from a farmer for a small sum."
    results = simplifier.nbest(text, 5)
    assert results[0].text == text
    assert len(results) > 1 and all(result.cost > 0 for result in results[1:])


def test_a_pronoun_is_not_parted_from_its_noun(simplifier):
    text = "The toxins are made by many plants, including yew and laurel, and are found in seeds."
    texts = [result.text for result in simplifier.nbest(text, 20)]
    assert not [text for text in texts if "These include" in text and "laurel. They" in text]
