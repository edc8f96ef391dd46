import json
from pathlib import Path

import pytest

from fstsimp.text import read_pairs

ORIGINAL = [
    "The harbour closed on Monday after a storm, and fishing boats moved to the next town.",
    "Engineers estimate that repairs to the wall will take eleven months.",
]
SIMPLE = [
    "The harbour closed on Monday after a storm.",
    "Fishing boats moved to the next town.",
    "Repairs to the wall will take eleven months.",
]


@pytest.fixture(autouse=True)
def documents(command):
    for folder, sentences in ("full", ORIGINAL), ("easy", SIMPLE):
        Path(folder).mkdir()
        Path(folder, "a.txt").write_text(" ".join(sentences))
    gold = {"id": "a", "complex": [ORIGINAL], "simple": [SIMPLE], "links": [[0, 0], [1, 2]]}
    Path("gold.jsonl").write_text(json.dumps(gold))


def test_folders_to_training_pairs(command):
    Path("easy/extra.txt").write_text("Alone.")
    status, out, errors = command("align", "full", "easy", "-o", "pairs.tsv")
    assert (status, out) == (0, "") and "easy/extra.txt: skipped" in errors
    assert read_pairs("pairs.tsv") == [
        (ORIGINAL[0], " ".join(SIMPLE[:2])),
        (ORIGINAL[1], SIMPLE[2]),
    ]


def test_lines_to_standard_output(command):
    status, out, _ = command("align", "full/a.txt", "easy/a.txt", "--lines", "--format", "jsonl")
    assert status == 0 and json.loads(out)["simple"] == [[" ".join(SIMPLE)]]


def test_align_and_score(command):
    assert command("align", "gold.jsonl", "-o", "links.jsonl")[0] == 0
    report = json.loads(command("score-links", "links.jsonl", "gold.jsonl", "--json")[1])
    assert (report["correct"], report["predicted"], report["gold"]) == (2, 3, 2)
    assert "F1         0.800" in command("score-links", "links.jsonl", "gold.jsonl")[1]


@pytest.mark.parametrize("name", ["out.tsv", "out.jsonl", "out.html"])
def test_an_empty_document(command, name):
    Path("empty.txt").touch()
    status, _, errors = command("align", "full/a.txt", "empty.txt", "-o", name)
    assert status == 0 and "is empty" in errors and Path(name).exists()


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ("-o gold.jsonl", "an input too"),
        ("--method best", "unknown method"),
        ("--format xml", "unknown format"),
        ("--alpha 0.2", "no setting alpha"),
        ("--lang German", "not a language code"),
    ],
)
def test_bad_options_change_nothing(command, options, cause):
    before = Path("gold.jsonl").read_text()
    status, out, errors = command("align", "gold.jsonl", *options.split())
    assert (status, out) == (1, "") and cause in errors
    assert Path("gold.jsonl").read_text() == before
