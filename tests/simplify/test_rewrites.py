from functools import cache
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from fstsimp import transducers
from fstsimp.errors import InputError
from fstsimp.simplify import edit_script
from fstsimp.syntax import Token

ALONE = {"without": ("stsg", "authored", "harvested")}


@pytest.mark.parametrize(
    "source, rewrite, expected",
    [
        (  # a number, right beside a good edit
            "The nurse administered 5 mg to the infant.",
            "The nurse gave 50 mg to the baby.",
            "The nurse gave 5 mg to the baby.",
        ),
        (
            "The nurse administered 5 mg to the infant.",
            "The nurse gave 5 g to the baby.",
            "The nurse gave 5 mg to the baby.",
        ),
        (  # a number inside a split
            "The bridge, which was erected in 1931, carries a railway.",
            "The bridge was built in 1913. It carries a railway.",
            "The bridge was built in 1931. It carries a railway.",
        ),
        (
            "Tenants must not sublet the dwelling.",
            "Tenants must sublet the home.",
            "Tenants must not sublet the home.",
        ),
        (  # the verb's form goes back with its negation
            "The tenant did not pay for the dwelling.",
            "The tenant paid for the home.",
            "The tenant did not pay for the home.",
        ),
        (
            "She relocated to New York with her spouse.",
            "She moved to Chicago with her husband.",
            "She moved to New York with her husband.",
        ),
        (  # both ends of a move go back
            "The vessel sank near the coast in 1912.",
            "In 1921, the ship sank near the coast.",
            "The ship sank near the coast in 1912.",
        ),
        (
            "Ada Voss (1901-1980), a chemist, founded the firm.",
            "Ada Voss was a chemist. She started the firm.",
            "Ada Voss (1901-1980) was a chemist. She started the firm.",
        ),
        (
            "You may obtain a refund if the parcel is damaged.",
            "You may get a refund.",
            "You may get a refund if the parcel is damaged.",
        ),
        (
            "The vessel sank.",
            "The ship sank. Heavy storms often wreck wooden boats.",
            "The ship sank.",
        ),
        (
            "The vessel sank near the coast.",
            "the ship sank near the coast",
            "The ship sank near the coast.",
        ),
        (  # the deletion goes back with the insertion that reworded it
            "Within a decade of its inception, the firm owned an enormous fleet.",
            "The firm owned a huge fleet only 11 years after it began.",
            "Within a decade of its inception, the firm owned a huge fleet.",
        ),
        (
            "The team lost the final with 900 spectators watching.",
            "With 900 fans watching, the team lost the final.",
            "With 900 spectators watching, the team lost the final.",
        ),
        (
            "Prices vary from one shop to another.",
            "Prices vary across 7 shops.",
            "Prices vary from one shop to another.",
        ),
        (  # the negation in "insecure" has only moved
            "They spoke over an insecure line.",
            "They spoke over a line that is not secure.",
            "They spoke over a line that is not secure.",
        ),
        ("It has one large vessel.", "It has 7 big ships.", "It has one large vessel."),
        ("He visited one new shop.", "He visited 7 new shops.", "He visited one new shop."),
        ("Twenty-two men died in May.", "In May, 22 men died.", "In May, twenty-two men died."),
        ("We can't locate the vessel.", "We cannot find the ship.", "We can't find the ship."),
        ("They possess no vehicle.", "They don't have a car.", "They do not have a car."),
        ("It was sold by Voss in 1950.", "In 1950, Voss sold it.", "In 1950, Voss sold it."),
        ("The vessel sank.", "", "The vessel sank."),
        (
            "The committee postponed its annual budget meeting.",
            "Sorry, I am a language model.",
            "The committee postponed its annual budget meeting.",
        ),
    ],
)
def test_bad_edits_are_undone_and_good_ones_stay(simplifier, source, rewrite, expected):
    assert simplifier.simplify(source, propose=rewrite, **ALONE) == expected


def test_terms_to_keep_and_faithful_mode_hold(simplifier):
    source, rewrite = "The vessel had timber on its old deck.", "The ship had wood on its deck."
    result = simplifier.simplify(source, propose=rewrite, keep="timber", mode="faithful", **ALONE)
    assert result == "The ship had timber on its old deck."


def test_every_path_of_the_lattice_keeps_the_guarantees(simplifier):
    source = "The vessel, which cost $5 million, did not depart from Oslo."
    rewrites = ["The ship cost $6 million. It left Bergen.", "The boat did not leave Oslo."]
    lattice = simplifier.lattice(source, propose=rewrites)
    texts = {each.text for each in lattice.nbest(1000)}
    assert texts == {each.text for each in (lattice @ transducers.guarantees(source)).nbest(1000)}
    assert any("boat" in text for text in texts)


def test_other_sources_swap_words_inside_a_proposed_edit(simplifier):
    source = "The dwelling was sold to a firm in 1950."
    rewrites = ["In 1950, the dwelling was sold to a firm.", source.replace("dwelling", "home")]
    result = simplifier.simplify(source, propose=rewrites, **ALONE)
    assert result == "In 1950, the home was sold to a firm."


def test_each_edit_names_its_system(simplifier):
    def house_style(sentence):
        return sentence.replace("timber", "wood") if "timber" in sentence else None

    source = "The vessel carried timber. It sank."
    result = simplifier.explain(
        source, propose=[source.replace("vessel", "ship"), house_style], **ALONE
    )
    edits = [(edit.replacement, edit.rule) for edit in result.edits]
    assert edits == [("ship", "proposed: rewrite 1"), ("wood", "proposed: house_style")]


def test_a_stream_pairs_rewrites_by_place(simplifier):
    rewrites = ["The ship sank.", "The boat sank."]
    results = simplifier.stream(["The vessel sank."] * 2, propose=rewrites, **ALONE)
    assert [best.text for [best] in results] == rewrites


@pytest.mark.parametrize("given", [3, [["a", None]], lambda sentence: 3])
def test_what_is_no_rewrite_is_refused(simplifier, given):
    with pytest.raises(InputError, match="string"):
        simplifier.simplify("The vessel sank.", propose=given)


def test_the_command_takes_documents_and_lines(command):
    Path("in.md").write_text("# Log\n\nThe **vessel** sank in 1912.\n\nIts crew of 40 got home.\n")
    Path("a.txt").write_text("The vessel went down in 1921. Its crew of 40 came home.\n")
    status, out, _ = command("simplify", "in.md", "--propose", "a.txt", "--without", "authored")
    expected = "# Log\n\nThe **vessel** went down in 1912.\n\nIts crew of 40 came home.\n"
    assert (status, out) == (0, expected)
    Path("in.txt").write_text("The ship sank.\nIt was old.\n")
    status, out, error = command("simplify", "in.txt", "--lines", "--propose", "a.txt")
    assert (status, out) == (1, "")
    assert "a.txt: the source has 2 lines, but the rewrite has 1" in error
    Path("a.txt").write_text("The ship went down.\n\n")
    out = command("simplify", "in.txt", "--lines", "--propose", "a.txt", "--explain")[1]
    assert "'sank' -> 'went down'  proposed: a.txt" in out


def tokens(words):
    return [Token(word, word, "NOUN", "NN", -1, "root", 0, 0) for word in words]


@given(*[st.lists(st.sampled_from(["cat", "dog", "hen"]), min_size=1, max_size=6)] * 2)
def test_the_alignment_is_the_cheapest(old, new):
    @cache
    def least(i, j, in_gap):
        costs = [least(i + 1, j + 1, False)] if old[i:][:1] == new[j:][:1] != [] else []
        steps = [(i + 1, j)] * (i < len(old)) + [(i, j + 1)] * (j < len(new))
        costs += [1 + 0.4 * (not in_gap) + least(*step, True) for step in steps]
        return min(costs, default=0)

    steps = edit_script.align(tokens(old), tokens(new))
    sides = [([old[i] for i in a], [new[j] for j in b]) for a, b in steps]
    assert (sum((a for a, _ in sides), []), sum((b for _, b in sides), [])) == (old, new)
    cost = sum(0.4 + len(a) + len(b) for a, b in sides if a != b)
    assert cost == pytest.approx(least(0, 0, False))
