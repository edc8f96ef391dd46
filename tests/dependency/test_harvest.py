import pytest

from fstsimp.dependency import RuleSet
from fstsimp.dependency.harvest import frames, harvest_rules
from fstsimp.dependency.search import Rewriter
from fstsimp.english.context import Context
from fstsimp.syntax import load_parser

THINGS = "boat car house farm horse table lamp clock piano truck coat ring".split()
EVENTS = "meeting party wedding concert funeral conference festival ceremony".split()
VERBS = "left arrived returned died resigned agreed apologized retired".split()


def parse(text):
    return load_parser().parse(text.split(" | "))


def pair(normal, simple):
    """A parsed pair, with links between equal words that occur once."""
    sides = parse(normal), parse(simple)
    ours, theirs = ([t.form for s in side for t in s.tokens] for side in sides)
    links = [(i, theirs.index(w)) for i, w in enumerate(ours) if theirs.count(w) == 1]
    rest = [i for i, w in enumerate(ours) if w not in theirs]
    links += zip(rest, (j for j, w in enumerate(theirs) if w not in ours), strict=False)
    return *sides, sorted(links)


def lesson(normal, simple, words=THINGS):
    return [pair(normal.format(word), simple.format(word)) for word in words]


def swap(old, new, things=THINGS):
    return [
        *lesson(f"They {old} the {{}}.", f"They {new} the {{}}.", things),
        *lesson(f"My uncle {old} a {{}}.", f"My uncle {new} a {{}}.", things),
    ]


def rewritten(rules, text):
    """What the engine makes of a sentence, from the rules' printed form."""
    ruleset = RuleSet([("harvested.rules", "\n".join(map(str, rules)))])
    rewriter = Rewriter(ruleset, Context(parse(text)[0]))
    return " ".join(word.form for word in rewriter.words(rewriter.exhaust())).replace(" .", ".")


@pytest.fixture(scope="module")
def pairs():
    return [
        *swap("purchased", "bought"),
        *lesson("We saw an enormous {}.", "We saw a big {}."),
        *lesson("It was the gigantic {} there.", "It was the big {} there."),
        *lesson("He sold the enormous {}.", "He sold the big {}."),
        *lesson("He sold a gigantic {}.", "He sold a big {}."),
        *lesson("They attended the {}.", "They went to the {}.", EVENTS),
        *lesson("She attended a {}.", "She went to a {}.", EVENTS),
        *lesson("The set consists of a {}.", "The set has a {}."),
        *lesson("Each prize consists of a {}.", "Each prize has a {}."),
        *lesson("He subsequently {}.", "He {} later.", VERBS),
        *lesson("The physicians {}.", "The doctors {}.", VERBS),
    ]


@pytest.fixture(scope="module")
def rules(pairs):
    return harvest_rules(pairs)


@pytest.mark.parametrize(
    ("source", "expected"),
    [
        ("She purchases fresh bread.", "She buys fresh bread."),
        ("We will purchase the tickets.", "We will buy the tickets."),
        ("He was purchasing a hat.", "He was buying a hat."),
        ("I know that they have purchased a hat.", "I know that they have bought a hat."),
        ("The gigantic wave hit us.", "The big wave hit us."),
        ("Ann attends the new school.", "Ann goes to the new school."),
        ("Ann has attended two lectures.", "Ann has gone to two lectures."),
        ("The book consisted of ten chapters.", "The book had ten chapters."),
        ("The team subsequently won.", "The team won later."),
        ("Two physicians smiled.", "Two doctors smiled."),
    ],
)
def test_rules_apply_to_new_sentences(rules, source, expected):
    assert rewritten(rules, source) == expected


@pytest.mark.parametrize(
    "source",
    ["The purchase was cheap.", "Nurses attend to the sick.", "The show was attended by many."],
)
def test_other_frames_are_left_alone(rules, source):
    assert rewritten(rules, source) == source


def test_rules_print_and_parse_back(rules):
    assert RuleSet([("f", "\n".join(map(str, rules)))]).rules == rules
    assert len({rule.name for rule in rules}) == len(rules) > 0
    for rule in rules:
        assert rule.kind == "harvested" and not rule.examples and 0 <= rule.cost <= 3
        assert rule.delete and rule.insert and rule.operations[0].name == "MOVE"


def test_sources_with_one_target_share_a_rule(rules):
    (rule,) = (rule for rule in rules if rule.name.startswith("*2big"))
    assert str(rule.delete[0]) == "amod(?X0, ?X1[enormous, gigantic]<JJ>)"


def test_order_of_pairs_and_jobs_change_nothing(pairs, rules, monkeypatch):
    monkeypatch.setattr(frames, "_CHUNK", 20)
    assert harvest_rules(pairs[::-1], jobs=2) == rules


def test_few_contexts_give_a_list():
    rules = harvest_rules(swap("purchased", "bought", ["boat", "car"]))
    assert rewritten(rules, "She purchases a boat.") == "She buys a boat."
    assert rewritten(rules, "She purchases a hat.") == "She purchases a hat."


def test_a_side_may_have_several_sentences():
    pairs = [
        *lesson("It rained, and Ann purchased the {}.", "It rained! | Ann bought the {}."),
        *lesson("It rained! | He purchased a {}.", "It rained! | He bought a {}."),
    ]
    assert rewritten(harvest_rules(pairs), "She purchases a hat.") == "She buys a hat."


@pytest.mark.parametrize(
    ("normal", "simple"),
    [
        ("purchased the {}", "sold the {}"),
        ("bought the {}", "purchased the {}"),
        ("saw the eleventh {}", "saw the first {}"),
        ("saw the Norwegian {}", "saw the English {}"),
        ("saw the enormous {}", "saw the {}"),
        ("left although the {} broke", "left but the {} broke"),
    ],
)
def test_unsound_changes_teach_nothing(normal, simple):
    pairs = [p for who in ("We", "He") for p in lesson(f"{who} {normal}.", f"{who} {simple}.")]
    assert harvest_rules(pairs) == []


def test_counter_evidence():
    taught = swap("purchased", "bought", THINGS[:4])
    assert harvest_rules(taught)
    assert not harvest_rules(taught + swap("bought", "purchased", THINGS[4:8]))
    joined = lesson("The {} was bought and purchased.", "The {} was bought.", THINGS[:1])
    joined += lesson("{} bought and purchased it.", "It is ours.", ["We", "They", "Men"])
    assert not harvest_rules(taught + joined)


def test_one_sentence_repeated_is_no_evidence():
    assert harvest_rules([pair("They purchased the boat.", "They bought the boat.")] * 30) == []
    assert harvest_rules([]) == []


SPORES = "Also, lichen fungi can reproduce sexually{} producing {}."


def test_the_first_example_of_the_paper():
    (rule,) = harvest_rules([pair(SPORES.format(",", "spores"), SPORES.format(" by", "spores"))])
    assert RuleSet([("f", str(rule))]).rules == [rule]
    source = "Ferns reproduce, producing tiny spores."
    assert rewritten([rule], source) == "Ferns reproduce by producing tiny spores."
    for other in (
        "Ferns reproduce, producing seeds.",
        "Ferns spread, producing spores.",
        "Ferns, however, reproduce without producing spores.",
    ):
        assert rewritten([rule], other) == other.replace(",", " ,")


def test_a_link_seen_with_several_objects_takes_any():
    things = ["spores", "seeds", "buds"]
    rules = harvest_rules(lesson(SPORES.format(",", "{}"), SPORES.format(" by", "{}"), things))
    assert (
        rewritten(rules, "Fish reproduce, producing eggs.") == "Fish reproduce by producing eggs."
    )


def test_a_link_is_not_learned_from_a_pair_that_differs_elsewhere():
    assert not harvest_rules([pair(SPORES.format(",", "spores"), SPORES.format(" by", "seeds"))])


def test_a_filter_turns_away_even_a_frequent_swap(pairs, rules):
    kept = harvest_rules(pairs, is_synonym=lambda *swap: swap == ("attend", "go to", "VERB"))
    assert kept and kept == [rule for rule in rules if rule.name.startswith("attend2go_to")]


def test_an_approved_swap_needs_one_sighting_and_keeps_to_its_context():
    once = [pair("They purchased the boat.", "They bought the boat.")]
    elsewhere = [pair("Ann will buy a new boat.", "Ann will buy a new boat.")]
    assert not harvest_rules(once + elsewhere)
    assert not harvest_rules(once, is_synonym=lambda *swap: True)
    rules = harvest_rules(once + elsewhere, is_synonym=lambda *swap: True)
    assert rewritten(rules, "She purchases a boat.") == "She buys a boat."
    assert rewritten(rules, "She purchases a hat.") == "She purchases a hat."


def test_a_respelling_is_no_simplification():
    assert not harvest_rules(swap("practised", "practiced"))
