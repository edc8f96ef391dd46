from itertools import product

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from fstsimp.english.context import Context
from fstsimp.errors import InputError
from fstsimp.lexicon.replacing import replacements
from fstsimp.lexicon.table import Entry, parse_row, read_table, write_table
from fstsimp.lexicon.transducer import Matcher, compile_entries
from fstsimp.syntax import load_parser

ROWS = """\
reimburse|verb|pay back|obj
commence|verb|start|+to
cease|verb|stop
sufficient|adj|enough|nodet
acute|adj|sudden|attr|0.5
acute angle|term
hysterectomy|noun|removal of the womb
edema|noun|swelling
renal|adj|kidney|attr
renal calculus|noun|kidney stone
elevated|adj|raised
tachycardia|noun|a fast heartbeat
intravenously|adv|into a vein|late
exceed|verb|go over|next=NUM
lodge|verb|make|object=complaint
reside|verb|live|subj=people nopart
suffer from|verb|have
maim|verb|badly injure
electrocardiogram|noun|ECG
valor|noun|courage
shall|phrase|must
found|verb|set up|obj
in the event that|phrase|if"""
ENTRIES = [parse_row(row.replace("|", "\t")) for row in ROWS.splitlines()]
WORDS = st.lists(st.sampled_from("abc"), min_size=1, max_size=3, unique=True)


def test_a_table_is_read_as_it_was_written(tmp_path):
    write_table(tmp_path / "a.tsv", ENTRIES)
    assert read_table(tmp_path / "a.tsv") == ENTRIES


def test_a_spreadsheet_may_quote_cells(tmp_path):
    (tmp_path / "a.tsv").write_text(
        '"# fstsimp lexicon 1"\t\n"cease"\tverb\tstop\t"next=a,b"\t""\n'
    )
    assert read_table(tmp_path / "a.tsv") == [Entry("cease", "verb", "stop", ("next=a,b",))]


@pytest.mark.parametrize(
    ("row", "cause"),
    [("a noun b", "tabs"), ("a\tnown\tb", "part of speech"), ("a\tnoun\tb\tx", "restriction")],
)
def test_a_wrong_row_is_named(tmp_path, row, cause):
    (tmp_path / "a.tsv").write_text(f"# fstsimp lexicon 1\n{row}\n")
    with pytest.raises(InputError, match=f"a.tsv:2: .*{cause}"):
        read_table(tmp_path / "a.tsv")


@settings(max_examples=50, derandomize=True, deadline=None)
@given(st.lists(WORDS, max_size=4), st.lists(WORDS, max_size=4))
def test_composition_finds_what_brute_force_does(headwords, tokens):
    entries = [Entry(" ".join(h), "noun", f"w{i}", ("sg",), i) for i, h in enumerate(headwords)]
    expected = {
        (range(start, stop), entry)
        for start, stop, entry in product(range(len(tokens)), range(len(tokens) + 1), entries)
        if tuple(entry.headword.split()) in product(*tokens[start:stop])
    }
    assert set(Matcher(compile_entries(entries)).matches(tokens)) == expected


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("The city reimbursed the drivers.", ["paid back"]),
        ("The city reimbursed them.", []),
        ("The band commenced to play.", ["started"]),
        ("The band ceased to play.", []),
        ("They must cease or stop the work.", []),
        ("We have sufficient time.", ["enough"]),
        ("We have a sufficient amount.", []),
        ("She had acute pain.", ["sudden"]),
        ("Draw two acute angles.", []),
        ('She called it "acute pain".', []),
        ("He did two hysterectomies.", ["removals of the womb"]),
        ("In the event that it rains, stay home.", ["if"]),
        ("The drug can cause edema.", ["swelling"]),
        ("This is called edema.", []),
        ("It is known as dropsy or edema.", []),
        ("Edema is a sign of disease.", []),
        ("The drug can cause puffy legs (edema).", []),
        ("The drug can cause edema (puffy legs).", []),
        ("She had renal failure.", ["kidney"]),
        ("She had end stage renal disease (ESRD).", []),
        ("It harms renal tubular cells.", []),
        ("Both renal calculi were removed.", ["kidney stones"]),
        ("Do not exceed 30 miles an hour.", ["go over"]),
        ("Do not exceed the dose.", []),
        ("We read the complaint that was lodged.", ["made"]),
        ("The complaint lodged a doubt in my mind.", []),
        ("We help people who reside here.", ["live"]),
        ("Power resides with the people.", []),
        ("He suffers from gout and asthma.", ["has"]),
        ("He suffers from gout and from asthma.", []),
        ("The edema spread, and this is called gross edema.", []),
        ("The blast maimed two men.", ["badly injured"]),
        ("Two electrocardiograms were done.", ["ECGs"]),
        ("Their valors were praised.", []),
        ("The tenant shall pay the fee.", ["must"]),
        ("No tenant shall keep a dog.", []),
        ("She had edema, also called dropsy.", []),
        ("It is given intravenously into the arm.", []),
        ("They founded a school.", ["set up"]),
        ("We found elevated levels.", ["raised"]),
        ("It can cause tachycardia.", ["a fast heartbeat"]),
        ("It can cause mild tachycardia.", []),
        ("The drug is given intravenously.", ["into a vein"]),
        ("The drug is intravenously given.", []),
    ],
)
def test_replacements_are_inflected_and_restricted(text, expected):
    context = Context(load_parser().parse([text])[0])
    found = replacements(Matcher(compile_entries(ENTRIES)), context)
    assert [" ".join(each.words) for each in found] == expected
