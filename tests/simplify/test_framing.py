"""Labels, citations, tags and the cells of a table stay in their places."""

from pathlib import Path

import pytest

from fstsimp import FstsimpWarning, Simplifier

HARD, PLAIN = "Approximately forty members purchased tickets", "About forty members bought tickets"


@pytest.mark.parametrize("markdown", [None, False])
@pytest.mark.parametrize(
    "frame",
    [
        "{}.[5]",
        "{}.[3][4] It was late.[citation needed]",
        "Step 1: {}.",
        "ROME (AP) - {}.",
        "{} #politics #law",
        "{} https://example.org/a",
        "7\t{}.\tok",
        "{}.\nmore to come",
    ],
)
def test_a_frame_stays_around_its_sentence(simplifier, frame, markdown):
    assert simplifier.simplify(frame.format(HARD), markdown=markdown) == frame.format(PLAIN)


def test_a_title_with_a_colon_is_no_label(simplifier):
    found = simplifier.simplify("Red Tide: The Return was written by Anna Berg.")
    assert "Red Tide: The Return" in found


def test_a_lattice_keeps_the_frame(simplifier):
    assert simplifier.lattice(f"Note: {HARD}.[5]").nbest(1)[0].text == f"Note: {PLAIN}.[5]"


def test_a_citation_stays_with_its_word(simplifier):
    found = simplifier.simplify("The mill was purchased by Lee[2] in 1900.")
    assert "bought" in found and "Lee[2] " in found


@pytest.mark.parametrize("row", ["1,{}.,open", "4,{},50", "1;{}."])
def test_a_row_among_prose_is_left_alone(simplifier, row):
    with pytest.warns(FstsimpWarning, match="row of a table"):
        assert simplifier.simplify(row.format(HARD)) == row.format(HARD)


def test_a_missing_space_makes_no_row(simplifier):
    assert "bought" in simplifier.simplify("They purchased apples,pears and plums.")


@pytest.fixture
def simplify(command, simplifier, monkeypatch):
    monkeypatch.setattr(Simplifier, "load", lambda *_, **__: simplifier)

    def run(name, text, *options):
        Path(name).write_bytes(text.encode())
        return command("simplify", name, *options)

    return run


@pytest.mark.parametrize(
    ("name", "table"),
    [
        ("a.csv", "id,text,purchased\r\n1,{0}.,purchased\r\n\r\n2,{0},50"),
        ("a.csv", 'id;text\n1;{0}.\n2;"{0}. Well; it was ""late"".\nWe left."\n'),
        ("a.csv", '"id","text"\n"1","{0}."\n'),
        ("a.csv", 'text\n"{0}. Yes, it did."\n'),
        ("a.csv", "{0}. Yes, it did.\n{0}. No, it did not.\n"),
        ("a.tsv", 'purchased\t"\t{0}.\n{0}\t\n'),
    ],
)
def test_a_table_keeps_its_shape(simplify, name, table):
    assert simplify(name, table.format(HARD)) == (0, table.format(PLAIN), "")


def test_a_quoted_cell_may_have_a_space_before_it(simplify):
    _, printed, _ = simplify("a.csv", f'id, text, ok\n1, "{HARD}. Yes, it was.", no\n')
    assert printed == f'id, text, ok\n1, "{PLAIN}. Yes, it was.", no\n'


def test_each_cell_of_prose_is_an_entry(simplify):
    _, printed, _ = simplify("a.csv", f"id,text\n1,{HARD}.\n", "--nbest", 1)
    assert printed.startswith(f"0 ||| {PLAIN}. |||") and printed.count("\n") == 1


def test_with_lines_each_row_is_an_entry(simplify):
    _, printed, _ = simplify("a.tsv", f"id\ttext\n1\t{HARD}.\n", "--nbest", 1, "--lines")
    assert printed.splitlines()[1].startswith("1 ||| 1") and PLAIN in printed


def test_broken_quoting_names_its_line(simplify):
    status, _, errors = simplify("a.csv", 'id,text\n1,a\n2,b\n3,"open\n4,d\n')
    assert status == 1 and "a.csv:4: broken CSV quoting" in errors
