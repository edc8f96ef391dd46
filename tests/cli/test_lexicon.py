"""fstsimp lexicon, from some text to a table that simplify reads."""

import gzip
from pathlib import Path

import pytest

from fstsimp.lexicon.table import read_table

MODEL = "distilbert/distilbert-base-uncased"
NOTES = "They will promulgate the new rules next week. The old dog saw the cat.\n"


def test_a_drafted_table_is_used_by_simplify(command):
    pytest.importorskip("torch")
    pytest.importorskip("transformers")
    Path("notes.txt").write_text(NOTES)
    Path("words").mkdir()
    listed = b"term\tplain\npromulgate\tissue|fry\n"
    Path("words/plainlanguage_gov.tsv.gz").write_bytes(gzip.compress(listed))
    assert (
        command("lexicon", "notes.txt", "--model", MODEL, "--words", "words", "-o", "a.tsv")[0] == 0
    )
    assert [entry[:3] for entry in read_table("a.tsv")] == [("promulgate", "verb", "issue")]
    flags = "--lexicon", "a.tsv", "--without", "authored-rules", "--explain"
    output = command("simplify", "notes.txt", *flags)[1]
    assert "lexicon: promulgate -> issue" in output


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        (["-o", "notes.txt"], "would overwrite an input"),
        (["-o", "a.tsv", "--words", "nowhere"], "no such folder of word data"),
        (["-o", "a.tsv"], "no such folder, and not a Hugging Face name"),
    ],
)
def test_a_failed_run_writes_nothing(command, flags, message):
    Path("notes.txt").write_text(NOTES)
    status, _, errors = command("lexicon", "notes.txt", "--model", "./no/such/model", *flags)
    assert status and message in errors
    assert [(path.name, path.read_text()) for path in Path().iterdir()] == [("notes.txt", NOTES)]
