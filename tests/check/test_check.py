import json
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from fstsimp.check import KINDS, Problem, check
from fstsimp.check.amounts import amounts
from fstsimp.errors import InputError


def problems(source, rewrite, **options):
    [finding] = check([source], [rewrite], **options)
    return [(problem.kind, problem.text) for problem in finding.problems]


@pytest.mark.parametrize(
    "source, rewrite",
    [
        ("We saw twelve goats.", "We saw 12 goats."),
        ("We saw a dozen goats.", "We saw 12 goats."),
        ("It cost $1,000.00.", "It cost 1000 dollars."),
        ("It has 1.5 million users.", "It has 1,500,000 users."),
        ("It has two hundred and forty-five rooms.", "It has 245 rooms."),
        ("It was her third try.", "It was her 3rd try."),
        ("It is of the twenty-first century.", "It is of the 21st century."),
        ("Half of them came.", "50% of them came."),
        ("Two thirds of them came.", "2/3 of them came."),
        ("It rose by 5 per cent.", "It went up 5%."),
        ("Wait two weeks.", "Wait 14 days."),
        ("It took a decade.", "It took ten years."),
        ("Take 5 mg twice daily.", "Take 5 milligrams two times a day."),
        ("Take 5 to 10 mg.", "Take between 5 mg and 10 mg."),
        ("It fell to -5 °C.", "It fell to minus five degrees Celsius."),
        ("It covers 18 km2.", "It covers 18 square kilometres."),
        ("The limit is 30 mph.", "The limit is 30 miles per hour."),
        ("It ran from 1914 to 1918.", "It ran in 1914-18."),
        ("He lived 2 May 1901 - 30 June 1950.", "He lived from May 2, 1901 to June 30, 1950."),
        ("It opened in May 2005 and shut in June 2005.", "It was open from May to June 2005."),
        ("It is due on December 21, 1994.", "It is due on 12/21/1994."),
        ("Come at 10:00 a.m.", "Come at 10 am."),
        ("It is among the best.", "It is one of the best."),
        ("Wait 30 seconds.", "Wait for thirty seconds."),
        ("She is not able to walk.", "She is unable to walk."),
        ("She is unable to walk.", "She can't walk."),
        ("He failed to pay.", "He did not pay."),
        ("It is neither hot nor cold.", "It is not hot. It is not cold."),
        ("It is not only cheap but good.", "It is cheap and good."),
        ("Say whether or not you agree.", "Say if you agree."),
        ("It reached No. 5.", "It reached number 5."),
        ("Consequently, it sank.", "People say it sank."),
        ("She is an Italian from the United States.", "She is from Italy and the US."),
        ("See https://example.org/a1.", "Go to https://example.org/a1 now."),
        ("See https://example.org/a1.", "See [https://example.org/a1](https://example.org/a1)."),
        ("", ""),
    ],
)
def test_the_same_facts_in_other_words_pass(source, rewrite):
    assert problems(source, rewrite) == []


@pytest.mark.parametrize(
    "source, rewrite, expected",
    [
        ("Take 5 mg.", "Take 50 mg.", [("lost-number", "5 mg"), ("new-number", "50 mg")]),
        ("It was -5.", "It was 5.", [("lost-number", "-5"), ("new-number", "5")]),
        ("Take 5 mg for 5 days.", "Take 5 mg.", [("lost-number", "5 days")]),
        ("Take 5 mg now and 5 mg at night.", "Take 5 mg now.", [("lost-number", "5 mg")]),
        ("It is due on June 6.", "It is due in June.", [("lost-number", "6")]),
        ("Take a pill.", "Take two pills.", [("new-number", "two pills")]),
        ("Take pills with a meal.", "Take 1 pill with a meal.", [("new-number", "1 pill")]),
        ("Take 5 mg.", "Take 5 g.", [("changed-unit", "5 mg -> 5 g")]),
        ("Take 5 mg/kg.", "Take 5 mg.", [("lost-unit", "5 mg/kg -> 5 mg")]),
        ("Wait 5.", "Wait 5 days.", [("new-unit", "5 -> 5 days")]),
        ("It is $5.", "It is £5.", [("changed-unit", "$5 -> £5")]),
        ("Come at 9 am.", "Come at 9 pm.", [("changed-unit", "9 am -> 9 pm")]),
        ("Go twice a day.", "Go twice a week.", [("changed-unit", "twice a day -> twice a week")]),
        (
            "I own 3 cats and 5 dogs.",
            "I own 5 cats and 3 dogs.",
            [("changed-number", "5 dogs -> 5 cats"), ("changed-number", "3 cats -> 3 dogs")],
        ),
        ("She met the mayor.", "She met Tom Baker.", [("new-name", "Tom Baker")]),
        ("Oslo is cold.", "Bergen is cold.", [("new-name", "Bergen")]),
        ("She is in Austria.", "She is in Australia.", [("new-name", "Australia")]),
        ("It is due in May.", "It is due in June.", [("new-name", "June")]),
        ("Don't drive.", "Drive.", [("lost-negation", "Don't drive")]),
        ("You may drive.", "You may not drive.", [("new-negation", "not drive")]),
        ("It is unsafe.", "It is safe.", [("lost-negation", "unsafe")]),
        ("It is legal.", "It is illegal.", [("new-negation", "illegal")]),
        ("It is not safe.", "It is not unsafe.", [("new-negation", "unsafe")]),
        ("Do not discontinue it.", "Stop it.", [("lost-negation", "not discontinue")]),
        (
            "Do not drive, but walk.",
            "Drive, but do not walk.",
            [("lost-negation", "not drive"), ("new-negation", "not walk")],
        ),
        (
            "See example.org/a.",
            "See example.org/b.",
            [("lost-url", "example.org/a"), ("new-url", "example.org/b")],
        ),
        ("It sank.", " ", [("lost-sentence", "It sank.")]),
    ],
)
def test_changed_facts_are_reported(source, rewrite, expected):
    assert problems(source, rewrite) == expected
    assert {kind for kind, _ in expected} <= set(KINDS)


def test_terms_to_keep_and_kinds_to_ignore():
    source, rewrite = "Take 2 doses of Insulin glargine.", "Take your drug."
    found = problems(source, rewrite, keep=["insulin glargine", "aspirin"], ignore="lost-number")
    assert found == [("lost-term", "insulin glargine")]


SMALL = (
    "one two three four five six seven eight nine ten eleven twelve thirteen fourteen fifteen "
    "sixteen seventeen eighteen nineteen"
).split()
TENS = "twenty thirty forty fifty sixty seventy eighty ninety".split()


def spelled(number):
    for size, name in (10**6, "million"), (1000, "thousand"), (100, "hundred"):
        if number >= size:
            rest = number % size
            tail = f" {'and ' * (rest < 100)}{spelled(rest)}" if rest else ""
            return f"{spelled(number // size)} {name}{tail}"
    if number < 20:
        return SMALL[number - 1]
    return TENS[number // 10 - 2] + (f"-{SMALL[number % 10 - 1]}" if number % 10 else "")


@given(st.integers(1, 10**9 - 1))
def test_a_number_has_one_value_however_it_is_spelled(number):
    for text in spelled(number), f"{number:,}", f"{number}.0":
        assert [a.value for a in amounts(f"We saw {text} goats.") if a.firm] == [str(number)]


PIECES = "1 00 2.5 1,2 one half a per / - : $ % ° not no or un second km2 May II . ² ½ ٣ minus ("


@given(st.lists(st.sampled_from([*PIECES.split(), " ", " ", "million", "third", "and"])))
def test_a_text_has_no_problem_with_itself(pieces):
    for text in "".join(pieces), " ".join(pieces):
        assert problems(text, text + " ") == []


SOURCE = """Dr Okafor opened the clinic in 1998. The clinic, which employs twelve nurses, does not
charge a fee. Parking is available behind the library.

Patients must bring a referral letter. She sees 40 patients a week.
"""
REWRITE = """1. Dr Okafor opened the clinic in 1998.
2. The clinic has 12 nurses. It charges a fee.
3. Patients must bring a referral letter.
4. Dr Okafor sees 60 patients a week.
"""


def test_documents_are_aligned():
    assert [finding.problems for finding in check(SOURCE, REWRITE)] == [
        (),
        (Problem("lost-negation", "not charge"),),
        (Problem("lost-sentence", "Parking is available behind the library."),),
        (),
        (Problem("lost-number", "40 patients a week"), Problem("new-number", "60 patients a week")),
    ]


def test_an_added_sentence_is_checked_too():
    found = check(SOURCE, SOURCE + "\nCall Bupa on 555.")
    assert [p for finding in found for p in finding.problems] == [
        Problem("new-number", "555"),
        Problem("new-name", "Bupa"),
    ]


@pytest.mark.parametrize(
    "arguments, options, message",
    [
        (("a\nb", "a"), {"lines": True}, "the source has 2 lines, but the rewrite has 1"),
        (("a", "a"), {"keep": " "}, "cannot be blank"),
        (("a", "a"), {"ignore": "lost"}, "unknown kind"),
        (("", "It sank."), {}, "the source has no text"),
        (([1], ["a"]), {}, "list of strings"),
    ],
)
def test_bad_input_is_refused(arguments, options, message):
    with pytest.raises(InputError, match=message):
        check(*arguments, **options)


def test_the_command_gates_a_pipeline(command):
    Path("a.txt").write_text("It has twelve rooms.\n\nIt is not old.\n")
    Path("b.txt").write_text("It has 12 rooms.\n\nIt is old.\n")
    assert command("check", "a.txt", "a.txt")[:2] == (0, "")
    status, out, _ = command("check", "a.txt", "b.txt", "--lines")
    assert (status, out.splitlines()[0], out.splitlines()[3]) == (
        1,
        "line 3",
        "  lost-negation: not old",
    )
    status, out, _ = command("check", "a.txt", "b.txt", "--lines", "--format", "jsonl")
    records = [(r["version"], r["index"], r["problems"]) for r in map(json.loads, out.splitlines())]
    lost = {"kind": "lost-negation", "text": "not old"}
    assert (status, records) == (1, [(1, 0, []), (1, 1, []), (1, 2, [lost])])


def test_the_command_reads_word_files_and_markdown_links(command):
    import docx

    document = docx.Document()
    document.add_paragraph("The fee is $40.")
    document.save("a.docx")
    Path("b.md").write_text("The [fee](https://example.org/fees) is **$40**.\n")
    status, out, _ = command("check", "a.docx", "b.md", "--format", "jsonl")
    new = {"kind": "new-url", "text": "https://example.org/fees"}
    assert (status, json.loads(out)["problems"]) == (1, [new])
