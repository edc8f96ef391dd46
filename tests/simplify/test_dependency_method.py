import pytest

from fstsimp import Simplifier
from fstsimp.dependency.rule import STRUCTURAL_KINDS
from fstsimp.simplify.model import authored_rules


def test_the_bundled_model_holds_todays_rule_files(simplifier):
    assert simplifier.rules.files[:-1] == authored_rules(), "run: make model"
    assert {rule.kind for rule in simplifier.rules.by_file[-1]} == {"harvested"}


@pytest.mark.parametrize("exhaustive", [False, True])
@pytest.mark.parametrize(
    ("source", "expected"),
    [
        (
            "The cat was chased by a dog that was barking.",
            "A dog chased the cat. The dog was barking.",
        ),
        (
            "Although it was raining, they purchased a boat.",
            "It was raining. But they bought a boat.",
        ),
        ('"We will win," the coach said.', 'The coach said: "We will win."'),
    ],
)
def test_rules_feed_one_another(simplifier, source, expected, exhaustive):
    assert simplifier.simplify(source, method="dependency", exhaustive=exhaustive) == expected


@pytest.mark.parametrize(
    "text",
    [
        "He did not go home because he was tired.",
        "If it rains, the game stops and the fans go home.",
        "No player scored a goal and won a prize.",
        "Every child who came got a gift.",
        "She thinks that the mayor, who owns a farm, is rich.",
        "Did the rain stop, and did they play?",
        "Anna Berg, a daughter of King Olaf.",
        "The work was done by noon.",
        'He wrote: "The rain stopped, and we went home."',
    ],
)
def test_a_split_that_would_change_the_meaning_is_not_made(simplifier, text):
    for result in simplifier.nbest(text, 5, method="dependency"):
        assert set(result.features).isdisjoint(STRUCTURAL_KINDS)


def test_methods_meet_in_one_result(simplifier):
    text = "The museum (pronounced like king) opened in 1990 and has approximately forty rooms."
    wanted = "The museum opened in 1990. It has about forty rooms."
    result = next(result for result in simplifier.nbest(text, 30) if result.text == wanted)
    assert len(result.edits) == 3
    assert all("king" in result.text for result in simplifier.nbest(text, 30, mode="faithful"))


def test_a_users_rules_are_used_and_saved(tmp_path):
    (tmp_path / "mine.rules").write_text("RULE hound\n  REPLACE dog<NOUN> -> hound\n")
    Simplifier.load(rules=tmp_path / "mine.rules").save(tmp_path / "mine.far")
    result = Simplifier.load(tmp_path / "mine.far").explain("The dogs ran.")
    assert (result.text, result.edits[0].rule) == ("The hounds ran.", "hound")


@pytest.mark.parametrize(
    ("text", "wrong"),
    [
        ("We sent the report, which was long, by post.", "report was long"),
        ("Police arrested the man, who was 34, after a chase.", "man was 34"),
        ("She wrote a book, which won a prize, and died in 1990.", "prize and died"),
        ("Lumo was a race organised by Acme Motors, which took place in May.", "Motors took"),
        ("The station is in Oakley, a suburb of the capital.", "Oakley was"),
        ("Situated in the hills, the province's economy depends on wool.", "economy is situated"),
        ("US President Ann Lee met the king today, drawing a protest from the bishops.", "They"),
        ("The firm bought a Boeing 747, which was very old.", ". A Boeing"),
        ("Ann Lee, 33, who works at a school, was chosen for the team.", "33 was"),
        ("Cardiff businesses risk losing their customers, a survey suggests.", "cardiff"),
    ],
)
def test_no_candidate_moves_words_to_the_wrong_clause_or_name(simplifier, text, wrong):
    for result in simplifier.nbest(text, 10, method="dependency"):
        assert wrong not in result.text
