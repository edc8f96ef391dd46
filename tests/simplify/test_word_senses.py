"""The word rules keep the senses that words have in medical, statistical and official text."""

import pytest

from fstsimp.dependency import RuleSet
from fstsimp.dependency.search import Rewriter
from fstsimp.english.context import Context
from fstsimp.simplify.examples import apply_alone
from fstsimp.simplify.model import authored_rules

FILES = {f"{name}.rules" for name in ("common", "frames", "verbs", "nouns", "modifiers", "phrases")}


@pytest.fixture(scope="module")
def rules():
    """Read from the rule files, so that no stored model stands between an edit and its test."""
    return RuleSet(file for file in authored_rules() if file[0] in FILES)


@pytest.fixture(scope="module")
def rewordings(rules, parse):
    """What each word rule that fires makes of a sentence."""

    def run(text):
        sentence = parse(text)
        edits = Rewriter(rules, Context(sentence)).local_edits()
        return {apply_alone(rules, edit.step.rule, sentence) for edit in edits}

    return run


# The words in square brackets must come through every rule.
MEDICAL = [
    "Fainting is an [uncommon] side effect.",
    "The [symptoms] of the disease come late.",
    "Her mother [developed] multiple sclerosis.",
    "The operation had no [complications].",
    "The drug blocks this signalling [pathway].",
    "Her [pupils] were equal and round.",
    "A small stroke cannot be [excluded].",
    "[Severe] cases need a stay in hospital.",
    "He has chronic obstructive [pulmonary] disease.",
    "She has pulmonary [hypertension].",
    "We treat high blood pressure ([hypertension]) with tablets.",
    "The [procedure] takes an hour.",
    "Report any [adverse] reactions.",
    "Antibiotics do not cure a viral [infection].",
    "He has [abdominal] pain.",
    "The ears are [normally] developed.",
    "We obtained her [consent].",
    "The rash [occurs] on the arms.",
    "This reaction is [extremely] rare.",
    "Smokers have an [elevated] risk of stroke.",
    "Malaria is [endemic to] the region.",
    "The gland is [superior to] the kidney.",
]
STATISTICAL = [
    "The difference in weight reached [significance] after six months.",
    "Blood pressure was [significantly] lower in the second group.",
    "There was a [significant] increase in weight.",
    "The drug [significantly] reduced pain.",
    "The primary [outcome] was death.",
    "The [primary] endpoint was survival.",
    "Scores of 1, 2 and 3 were [classed] as mild, moderate and severe, respectively.",
    "Scores of 1 and 2 count as mild and severe, [respectively].",
    "The lesions were [more easily] seen in younger patients.",
    "The study [indicated] that the drug works.",
    "Doses [vary] according to weight.",
]
OFFICIAL = [
    "The lender must [disclose] the fee.",
    "Nothing in this [section] limits that right.",
    "The lender may not [require] a second signature.",
    "She would have been [entitled] under the old scheme.",
    "The notice shall be [deemed] to have been served.",
    "A spouse shall be [considered] a borrower.",
    "You must [complete] the form.",
    "Each [employee] gets a contract.",
    "The bank must [promptly] return the money.",
    "The council must [provide] housing.",
    "Tell the [appropriate] officer.",
    "The ban applies to [certain] dogs.",
    "The cost must be [reasonably] necessary.",
    "He has a [beneficial] interest in the house.",
    "The site stores [hazardous] waste.",
    "The tenant has no [option] to buy.",
    "The court may [vacate] the order.",
    "The board may change the fee [from time to time].",
    "The fee is due [upon] signing the lease.",
    "The amount [due to] the seller is fixed.",
    "The loan is repaid in monthly [installments].",
    "She gave her son power of [attorney].",
    "The board acts at its [sole] discretion.",
    "The college must provide [accommodation] for disabled students.",
    "The [fiscal] year ends in June.",
]
GENERAL = [
    "Newton [discovered] gravity.",
    "She was [unaware] of the risk.",
    "That is the [equivalent] to a week of pay.",
    "They [focused their efforts on] the harbour.",
    "They concentrated [their efforts on] the harbour.",
    "We wait, for [at present] the road is shut.",
    "The bridge was [officially] opened in May.",
    "We need a [larger] room.",
]


@pytest.mark.parametrize("marked", MEDICAL + STATISTICAL + OFFICIAL + GENERAL)
def test_a_word_in_another_sense_stays(rewordings, marked):
    kept = marked[marked.index("[") + 1 : marked.index("]")]
    text = marked.replace("[", "").replace("]", "")
    assert [each for each in rewordings(text) if kept not in each] == []


@pytest.mark.parametrize(
    ("text", "old", "allowed"),
    [
        (
            "Heat had a negative impact on the survival of the seedlings.",
            "negative impact",
            {"bad effect", "negative effect"},
        ),
        (
            "The symptoms of the disease may develop many weeks after the bite.",
            "develop",
            {"appear"},
        ),
        (
            "She has sung at the festival on numerous occasions.",
            "on numerous occasions",
            {"many times"},
        ),
        ("The book is entitled Winter Birds.", "entitled", {"called"}),
    ],
)
def test_the_only_rewordings_are_right(rewordings, text, old, allowed):
    assert rewordings(text) == {text.replace(old, new) for new in allowed}


def test_no_word_rule_drops_content(rules):
    assert [rule.name for rule in rules if rule.kind == "drop"] == []
