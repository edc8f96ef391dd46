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


SHORT = "The mayor opened a bridge."
DOCUMENT = f"""# {LONG}

3. @
   - @

> @

```
{LONG}

{LONG}
```

| a | {LONG} |
|---|---|
| 1 | {LONG} |
"""


@pytest.mark.parametrize("name", ["in.md", "in.txt"])
def test_markdown_keeps_its_form(command, name):
    Path(name).write_text(DOCUMENT.replace("@", LONG))
    assert command("skeleton", name)[1] == DOCUMENT.replace("@", SHORT)
    marked = command("skeleton", "--text", LONG, "--marked")[1].strip()
    assert command("skeleton", name, "--marked")[1] == DOCUMENT.replace("@", marked)
    assert command("skeleton", name, "--stats")[1].splitlines()[1].split()[0] == "3"


@pytest.mark.parametrize(
    ("source", "expected"),
    [
        (f"3. {LONG}\n• {LONG}", f"3. {SHORT}\n• {SHORT}"),
        ("> On Monday, the mayor opened\n> a bridge.[^1]", "> The mayor opened\n> a bridge.[^1]"),
        ("On Monday, [the mayor](a.b) opened `it`.", "[the mayor](a.b) opened `it`."),
        (LONG.replace("Monday", "**Monday**"), "On **Monday**, the mayor opened a bridge."),
    ],
)
def test_no_gap_takes_a_mark(command, source, expected):
    assert command("skeleton", "--text", source)[1] == expected + "\n"


@pytest.mark.parametrize(
    ("name", "row", "cut"),
    [("in.csv", '7,"{}",open', '7,"{}",open'), ("in.tsv", "7\t{}\topen", "7\t{}\topen")],
)
def test_a_table_keeps_its_shape(command, name, row, cut):
    Path(name).write_text(f"{row.format(LONG)}\n" * 2)
    assert command("skeleton", name)[1] == f"{cut.format(SHORT)}\n" * 2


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
