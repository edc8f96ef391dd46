from pathlib import Path

import pytest

LONG = "On Monday, the mayor, who was elected in 2019, opened a bridge, officials said."


def test_prose_keeps_its_paragraphs(command):
    Path("in.txt").write_text(f"News\n\n{LONG}  It is open.\n")
    assert command("skeleton", "in.txt")[1] == "News\n\nThe mayor opened a bridge.  It is open.\n"


def test_lines_give_one_line_each(command):
    Path("in.txt").write_text(f"{LONG}\n\n***\nIt is open.")
    assert command("skeleton", "in.txt", "--lines", "-o", "out.txt")[:2] == (0, "")
    assert Path("out.txt").read_text() == "the mayor opened a bridge.\n\n***\nIt is open.\n"


def test_marked_and_stats(command):
    assert command("skeleton", "--text", LONG, "--marked")[1] == (
        "[[On Monday,]] the mayor[[, who was elected in 2019,]] opened a bridge"
        "[[, officials said]].\n"
    )
    table = command("skeleton", "--text", f"{LONG} It is open.", "--stats")[1].splitlines()
    assert table[1].split() == ["2", "0.658", "1.500"]


def test_train_and_use_a_model(command):
    Path("pairs.tsv").write_text("She sold the red car in Leeds.\tShe sold the red car.\n" * 20)
    assert command("skeleton", "--train", "pairs.tsv", "-o", "m.far")[0] == 0
    result = command("skeleton", "--model", "m.far", "--text", "He sold the red car in Leeds.")
    assert result[1] == "He sold the red car.\n"


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["missing.txt"], "no such file"),
        (["a.txt", "--text", "b"], "not both"),
        (["--text", "b", "--marked", "--stats"], "not both"),
        (["--text", "b", "--length", "2"], "at most 1"),
        (["--text", "b", "--model", "none.far"], "none.far"),
        (["--text", "b", "--parser", "other"], "unknown parser"),
        (["--train", "pairs.tsv"], "-o MODEL.far"),
        (["--train", "pairs.tsv", "--lines"], "goes only with"),
    ],
)
def test_bad_arguments(command, arguments, cause):
    status, output, errors = command("skeleton", *arguments)
    assert (status, output) == (1, "")
    assert cause in errors
