import gzip
import json
from pathlib import Path

import pytest

NEW = "The baker purchased a van (French: fourgon)."
SIMPLE = "The baker bought a van."


@pytest.fixture
def toy(command, toy_pairs):
    Path("pairs.tsv").write_text("".join(f"{a}\t{b}\n" for a, b in toy_pairs))
    assert command("train", "pairs.tsv", "-o", "toy.far")[0] == 0
    return lambda *arguments: command("simplify", "--model", "toy.far", *arguments)


def test_lines_give_one_line_each(toy):
    Path("in").write_bytes(f"{NEW}\n\n  \nHi\u2028there.\r\n{NEW}".encode())
    assert toy("in", "--lines")[1] == f"{SIMPLE}\n\n  \nHi\u2028there.\r\n{SIMPLE}\n"


def test_a_file_can_replace_itself(toy):
    Path("in").write_text(f"{NEW} {NEW}\n\nBye.")
    assert toy("in", "-o", "in") == (0, "", "")
    assert Path("in").read_text() == f"{SIMPLE} {SIMPLE}\n\nBye."


def test_nbest_explain_and_jsonl(toy):
    listed = toy("--text", NEW, "--nbest", 3)[1].splitlines()
    assert len(listed) == 3
    assert listed[0].startswith(f"0 ||| {SIMPLE} ||| ")
    assert "[-purchased-]{+bought+}" in toy("--text", NEW, "--explain")[1]
    entry = json.loads(toy("--text", NEW, "--format", "jsonl")[1])
    assert [edit["replacement"] for edit in entry["edits"]] == ["bought", ""]


def test_parallel_gzipped_files_and_own_links_give_the_same_model(toy, command, toy_pairs):
    for name, side in zip(("a.gz", "b.gz"), zip(*toy_pairs, strict=True), strict=True):
        Path(name).write_bytes(gzip.compress("\n".join(side).encode()))
    command("train", "a.gz", "b.gz", "-o", "2.far", "--write-links", "l", "--write-tokens", "t")
    command("train", "pairs.tsv", "-o", "3.far", "--links", "l")
    assert Path("toy.far").read_bytes() == Path("2.far").read_bytes() == Path("3.far").read_bytes()
    assert Path("t").read_text().splitlines()[0].endswith(" ||| the teacher bought a house .")


def test_inspect_and_tiburon_round_trip(toy, command):
    assert "VBD(purchased) -> VBD(bought)" in command("inspect", "toy.far")[1]
    command("export", "toy.far", "-o", "toy.trans")
    command("train", "pairs.tsv", "--tiburon", "toy.trans", "-o", "toy.far")
    assert toy("--text", NEW)[1] == f"{SIMPLE}\n"


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("simplify absent.txt", "absent.txt: no such file"),
        ("simplify --text Hi --model bad.tsv", "bad.tsv: not an fstsimp archive"),
        ("simplify --text Hi --method magic", "unknown method"),
        ("simplify bad.tsv --text Hi", "not both"),
        ("train bad.tsv -o kept", "bad.tsv:2: expected 2 columns"),
        ("train bad.tsv -o kept --grammar magic", "unknown grammar"),
        ("inspect bad.tsv", "not an fstsimp archive"),
    ],
)
def test_bad_input_gets_one_line_and_loses_nothing(command, arguments, message):
    Path("bad.tsv").write_text("a\tb\nc\n")
    Path("kept").write_text("old")
    status, output, errors = command(*arguments.split())
    assert (status, output, errors.count("\n")) == (1, "", 1)
    assert message in errors
    assert Path("kept").read_text() == "old"


def test_rules_are_checked_used_and_printed(command):
    rule = "RULE hound\n  EXAMPLE A dog ran. => A {} ran.\n  REPLACE dog<NOUN> -> hound\n"
    Path("bad.rules").write_text(rule.format("cat"))
    Path("good.rules").write_text(rule.format("hound"))
    status, output, _ = command("rules", "bad.rules")
    assert status == 1 and "found:    A hound ran." in output
    assert command("rules", "good.rules")[:2] == (0, "1 rules, 1 examples, 0 failed\n")
    assert (
        command("simplify", "--rules", "good.rules", "--text", "The dogs ran.")[1]
        == "The hounds ran.\n"
    )
    assert "MOVE" in command("rules", "--show", "harvested")[1]
