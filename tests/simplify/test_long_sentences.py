"""What the default does with long sentences, when only the structural rules may act."""

from dataclasses import replace

import pytest

from fstsimp import Simplifier
from fstsimp.dependency import RuleSet
from fstsimp.simplify.model import AUTHORED, authored_rules

WORD_EDITS = ("harvested", "lexicon")


@pytest.fixture(scope="module")
def untangle(simplifier):
    rules = RuleSet(authored_rules()[: AUTHORED.index("order") + 1])
    model = Simplifier(replace(simplifier._model, rules=rules))
    return lambda text: model.simplify(text, mode="faithful", without=WORD_EDITS)


@pytest.mark.parametrize(
    ("text", "part"),
    [
        (
            "It was built in that year by local fishermen, who had lost many boats on the rocks.",
            "fishermen. They had lost",
        ),
        (
            "The farmers went to the village to help their neighbours, who had lost many of "
            "their sheep in the winter.",
            ". Their neighbours had lost",
        ),
        (
            "Anna Berg, a nurse from northern Sweden, has won a prize for her work with the blind.",
            ". She has won",
        ),
        (
            "If the owner of the house does not fix the roof within a month, the tenant may stop "
            "paying the rent until the work is done.",
            ". In that case, the tenant may",
        ),
        (
            "The drug may cause side effects in older people, including a dry mouth, a rash and a "
            "loss of sleep.",
            "may include a dry mouth",
        ),
        (
            "The doctors said that the new drug was safe for children and that the shops would "
            "sell it from May.",
            ". They also said that",
        ),
    ],
)
def test_a_long_sentence_is_split_as_a_person_would(untangle, text, part):
    assert part in untangle(text)


@pytest.mark.parametrize(
    "text",
    [
        "Tickets cost $12, and children do not pay.",
        "The town bought the house in 1998 and turned it into a shop.",
        "No person shall give and no person shall take any part of a fee for the sale of a house.",
        "Do not give the child any foods such as honey, soft cheese, raw eggs or smoked fish.",
        "You must be at least eighteen years old in order to vote in the town or in the county.",
        "People who have had the illness in the last two years cannot give blood at this time.",
        "The mayor did not close the old school in the village because the roof was falling in.",
        "In rare cases, the drug harms the walls of the heart and causes a build-up of fluid.",
        "The police believe that the driver fell asleep, causing the bus to leave the main road.",
    ],
)
def test_a_sentence_stays_whole_if_it_is_short_or_a_split_would_change_its_scope(untangle, text):
    assert ". " not in untangle(text)


def test_a_passive_stays_where_the_active_would_bring_the_verb_no_sooner(untangle):
    text = (
        "It was found by Tom Reed and Anna Berg on a long trip to the far north of Sweden in 1979."
    )
    assert untangle(text).startswith("It was found")
