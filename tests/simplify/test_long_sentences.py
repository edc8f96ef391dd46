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


@pytest.mark.parametrize(
    "text",
    [
        # An aside that looks like a clause.
        "It was the first club from the north since 1952, the last year the cup was played in "
        "June, to reach the final.",
        # The examples belong to an earlier noun.
        "Nine workers sleep in the hut behind the old mill, including one of the owner's nephews.",
        "The form will ask about each tenant—such as age, income and length of stay—to start a "
        "review by the council.",
        # Titles in a list, and descriptions that only remind the reader.
        "Tom Reed served as the 12th Governor, head of the island council and keeper of its seal, "
        "from 1901 until his death in 1920.",
        "Pictor, the photo-sharing site, got a great many angry letters from its users in the "
        "north of the country.",
        "Pictor, a small software company, got a great many angry letters from its users in the "
        "north of the country.",
        # Phrases that limit what is said.
        "The word doctor, used without any further title, means a person who holds a licence from "
        "the board.",
        "The young painter from the north first met her in 1920 when she lodged with his family "
        "in their house.",
        "The council developed a long checklist for the village schools to assess the risk of fire "
        "in old buildings.",
        "In many instances, the whole raft sticks to the outer wall of the cell and releases its "
        "load inside for later use.",
        "Put simply, a prime number is a whole number that cannot be divided by any smaller number "
        "except for one.",
        # One "and" closes a list as well as the clauses.
        "As a boy he had two broken arms, he had a fever three times a year, a weak chest, and he "
        "had a growth on his knee.",
    ],
)
def test_a_sentence_stays_whole_if_a_part_would_mislead_on_its_own(untangle, text):
    assert ". " not in untangle(text)


def test_a_pronoun_does_not_move_a_clause_from_a_kind_to_the_subject(untangle):
    text = (
        "The house mouse is a small grey rodent, which is the most common type of pest in the "
        "barns of Europe."
    )
    assert ". It is" not in untangle(text)


def test_a_short_quotation_keeps_its_speaker_at_the_end(untangle):
    text = '"We are all very happy with the result of the vote in the town," he said.'
    assert untangle(text) == text


def test_a_second_mention_leaves_out_where_a_firm_is_based(untangle):
    text = (
        "Leeds-based Northgate, which supplies Tesco with software for its shops, has bought "
        "Southgate for ten million pounds."
    )
    simple = untangle(text)
    assert ". " in simple
    assert simple.count("Leeds-based") == 1


def test_a_middle_name_is_not_taken_for_the_family_name(untangle):
    text = (
        'Thomas Israel "Tom" Reed (born April 6, 1975) is an American actor, screenwriter, '
        "producer and director."
    )
    assert ". Israel" not in untangle(text)


@pytest.mark.parametrize(
    ("text", "part"),
    [
        (
            "The illness is more common in women than in men, with half of women having at least "
            "one attack in their lives.",
            ". Half of women have",
        ),
        (
            "The mayor has paid a warm tribute to the late Ravi Tandon, who died in his home "
            "yesterday at the age of 95.",
            ". Ravi Tandon died",
        ),
        (
            "The town built a high wall along the river in order to protect the old market from "
            "floods in the spring.",
            ". The aim was to protect",
        ),
        (
            "The rash on the arms and legs can be mild or severe, depending on the age and the "
            "health of the child.",
            ". This depends on",
        ),
        (
            "Since the war the orchestra has played in many other cities including Oslo, Lima, "
            "Cork, Riga and Perth.",
            ". These include Oslo",
        ),
    ],
)
def test_the_new_sentence_reads_well_on_its_own(untangle, text, part):
    assert part in untangle(text)


@pytest.mark.parametrize(
    ("text", "wrong"),
    [
        (
            "The pills burn your throat and keep you awake for days on end, said Nadia, a former "
            "sleepyhead from the north of the city.",
            ". It is",
        ),
        (
            "This is a tall and very thin sixty-year-old male who came to the clinic on Monday "
            "with a pain in the left knee.",
            ". It came",
        ),
        (
            "The staff reports to me that her sleep is good and that she is walking as well as "
            "she ever did before the fall.",
            ". She also",
        ),
        (
            "The story behind this custom, which is still alive in the north today, is that a "
            "bishop once threw coins to the poor.",
            "The story is still alive",
        ),
    ],
)
def test_a_second_mention_does_not_name_the_wrong_one(untangle, text, wrong):
    assert wrong not in untangle(text)
