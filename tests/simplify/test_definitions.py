"""--define: where a definition goes, where it does not, and that it goes there once."""

import json
from pathlib import Path

import pytest

from fstsimp.bundle import bundled
from fstsimp.english.explanations import is_explained
from fstsimp.errors import InputError
from fstsimp.simplify.definitions import read_definitions

ALONE = {"define": True, "without": ("stsg", "authored", "harvested")}
STENT = "stent (a tube that holds a passage open)"


@pytest.mark.parametrize(
    ("source", "expected"),
    [
        ("She has a stent.", f"She has a {STENT}."),
        ("She has two stents.", "She has two stents (tubes that hold a passage open)."),
        ("Anaemia can tire you.", "Anaemia (too few healthy red blood cells) can tire you."),
        ("He has severe eczema.", "He has severe eczema (itchy, inflamed skin)."),
        (
            "She has portal hypertension.",
            "She has portal hypertension (high pressure in the liver's veins).",
        ),
        (
            "The cataract made her vision dim.",
            "The cataract (a clouding of the eye's lens) made her vision dim.",
        ),
        ("A stent failed, so she got a new stent.", f"A {STENT} failed, so she got a new stent."),
        ("She has a stent. The stents work.", f"She has a {STENT}. The stents work."),
        ("# A stent\n\nShe has a stent.\n", f"# A stent\n\nShe has a {STENT}.\n"),
    ],
)
def test_a_term_is_defined_at_its_first_fit_use(simplifier, source, expected):
    assert simplifier.simplify(source, **ALONE) == expected


@pytest.mark.parametrize(
    "source",
    [
        "The boat went over the cataract.",  # another sense
        "She has ocular hypertension.",  # the end of a longer term
        "She has hepatitis B now.",
        "They carry M. tuberculosis in the lungs.",
        "They will subpoena the records.",  # a verb
        "He met Anna Lien in Oslo.",  # a name
        "The stent clinic is closed.",
        "The stent's wall is thin.",
        'He said "I need a stent" twice.',
        "She has a tube (perhaps a new stent) in her leg.",
        "She has a stent (a small tube).",
        "She has a stent. A stent is a small tube.",
        "She has a `stent` now.",
    ],
)
def test_a_term_is_left_alone(simplifier, source):
    assert simplifier.simplify(source, **ALONE) == source


def test_a_term_that_is_replaced_is_not_defined(simplifier):
    result = simplifier.simplify("She has a stent.", glossary={"stent": "tube"}, **ALONE)
    assert result == "She has a tube."


def test_the_edit_is_named_and_is_in_the_lattice(simplifier):
    text = "She has a stent. The stent works."
    result = simplifier.explain(text, keep="stent", **ALONE)
    assert [(edit.start, edit.rule) for edit in result.edits] == [(15, "define: stent")]
    assert simplifier.lattice(text, **ALONE).num_paths() == 2
    assert simplifier.explain(text, output=result.text, **ALONE).edits == result.edits


def test_a_user_s_definitions_come_first(simplifier):
    text, own = (
        "The SLA covers a stent and a lien.",
        {"SLA": "our 24-hour promise.", "lien": "a hold"},
    )
    expected = "The SLA (our 24-hour promise) covers a {} and a lien (a hold)."
    assert simplifier.simplify(text, definitions=own, **ALONE) == expected.format(STENT)
    only_own = ALONE | {"define": False, "definitions": own}
    assert simplifier.simplify(text, **only_own) == expected.format("stent")


def test_the_pieces_of_a_document_share_their_definitions_whatever_the_jobs(simplifier):
    pieces = ["She has gout.", *["She has a stent."] * 40, "Gout is a kind of arthritis in toes."]
    one, two = (
        list(simplifier.stream(pieces, jobs=jobs, one_document=True, **ALONE)) for jobs in (1, 2)
    )
    assert one == two
    assert [best.text for [best] in one][:3] == [pieces[0], f"She has a {STENT}.", pieces[2]]
    assert sum(STENT in best.text for [best] in one) == 1
    assert all(STENT in best.text for [best] in simplifier.stream(pieces[1:4], **ALONE))


def test_the_command_takes_a_file_as_one_document_and_lines_as_many(command):
    Path("a.txt").write_text("She has a zorb.\n\nHe has a zorb.\n")
    Path("terms.csv").write_text('zorb,"a big, clear ball"\n')
    flags = "simplify", "a.txt", "--definitions", "terms.csv"
    assert command(*flags)[:2] == (0, "She has a zorb (a big, clear ball).\n\nHe has a zorb.\n")
    rows = map(json.loads, command(*flags, "--lines", "--format", "jsonl")[1].splitlines())
    assert [edit["rule"] for row in rows for edit in row["edits"]] == ["define: zorb"] * 2


@pytest.mark.parametrize(
    ("table", "message"),
    [
        ("# fstsimp definitions 2\n", "t.tsv:1: this table has version 2"),
        ("# fstsimp definitions 1\n\nzorb\n", "t.tsv:3: expected a term and its definition"),
        ("", "t.tsv: there are no definitions"),
        ("zorb\ta ball\nblip\n", "t.tsv:2: expected 2 columns"),
    ],
)
def test_a_wrong_table_is_named_with_its_line(command, table, message):
    Path("t.tsv").write_text(table)
    status, output, errors = command("simplify", "--text", "Hi.", "--definitions", "t.tsv")
    assert status and not output and message in errors


@pytest.mark.parametrize(
    "options", [{"define": "t.tsv"}, {"definitions": {"a": " "}}, {"definitions": 3}]
)
def test_wrong_options(simplifier, options):
    with pytest.raises(InputError):
        simplifier.simplify("Hi.", **options)


@pytest.mark.parametrize(
    "table",
    [
        "Term\tDefinition\nzorb\ta ball\n",
        "meaning\tword\r\na ball\tzorb\r\n",
        '"zorb"\t"a ball"\n',
        '# fstsimp definitions 1\n"zorb"\t"a ball"\t\n',
    ],
)
def test_tables_as_spreadsheets_save_them(tmp_path, table):
    (tmp_path / "t.tsv").write_bytes(table.encode())
    assert list(read_definitions(tmp_path / "t.tsv")) == [("zorb", "a ball", "", "")]


def test_the_bundled_definitions_are_short_and_never_circular():
    rows = list(read_definitions(bundled("definitions.tsv")))
    assert len({row.term for row in rows}) == len(rows) > 1300
    assert [row for row in rows if not 2 <= len(row.text.split()) <= 8] == []
    assert [row for row in rows if f" {row.term} " in f" {row.text} "] == []


@pytest.mark.parametrize(
    ("prose", "explained"),
    [
        ("Rest. A biopsy is a test of tissue.", True),
        ("Biopsies are tests of tissue.", True),
        ("They take some tissue (biopsy).", True),
        ("This test is called a\nbiopsy.", True),
        ("You need a biopsy, which is a test.", True),
        ("Terms\nBiopsy: a test.", True),
        ("The risk of a biopsy is a worry.", False),
        ("A biopsy is needed.", False),
        ("You need a scan, a biopsy, or both.", False),
        ("You need a biopsy (see below).", False),
        ("A microbiopsy is a test.", False),
    ],
)
def test_what_explains_a_term(prose, explained):
    assert is_explained("biopsy", prose) == explained
