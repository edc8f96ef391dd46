"""The commands and the Simplifier, on whole files."""

import io
import json
import sys
from pathlib import Path

import pytest

from fstsimp import FstsimpWarning, Simplifier
from fstsimp.documents import read_document
from fstsimp.errors import InputError
from fstsimp.simplify import apply_edits

CUES = "1\n00:00:01,000 --> 00:00:02,000\nThey {0} a boat\n\n"
CUES += "2\n00:00:02,000 --> 00:00:03,000\nin May.\n"
# Each {0} is prose, and each "purchased" is not.
FILES = {
    "a.srt": CUES + "\n3\n00:00:03,000 --> 00:00:04,000\n(boat is purchased)\n",
    "a.vtt": "WEBVTT\n\nNOTE They purchased a boat.\n\n00:01.000 --> 00:02.000\nAL: They {0} it.\n",
    "a.html": "<h1>They purchased a boat</h1>\n<p>They <b>{0}</b> a boat &amp; a car.</p>\n",
    "a.eml": "From: Al\nSubject: They purchased a boat\n\nThey {0} a boat.\n\n> We purchased it.\n",
    "a.rst": "They {0} a boat.\n\n.. code-block:: python\n\n   # We purchased it.\n   n = (4,)\n",
    "a.tex": "\\begin{{align}}\n  y = a (b + c)\n\\end{{align}}\n\nThey {0} $2 (w + h)$ boats.\n",
    "a.md": 'They {0} {{{{< param "purchased" >}}}} in May.\n',
    "a.txt": "They {0} a cata-\nmaran in May.\n",
}


@pytest.fixture
def run(command, simplifier, monkeypatch):
    """Run a command on some bytes: in a file, or on standard input if the name is "-"."""
    monkeypatch.setattr(Simplifier, "load", lambda *_, **__: simplifier)

    def run(name, data, *options, verb="simplify"):
        data = data.encode() if isinstance(data, str) else data
        monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(data)))
        Path(name).write_bytes(data)
        return command(verb, name, *options)

    return run


@pytest.mark.parametrize("named", [True, False])
@pytest.mark.parametrize("name", FILES)
def test_only_the_prose_changes(run, name, named):
    source, wanted = (FILES[name].format(verb) for verb in ("purchased", "bought"))
    assert run(name if named else "-", source) == (0, wanted, "")


@pytest.mark.parametrize("name", FILES)
def test_edits_count_in_the_source(simplifier, name):
    source, wanted = (FILES[name].format(verb) for verb in ("purchased", "bought"))
    result = simplifier.explain(source, input_format=name[2:].replace("txt", "text"))
    assert result.text == apply_edits(source, result.edits) == wanted


@pytest.mark.parametrize("name", FILES)
def test_a_skeleton_cuts_only_prose(run, name):
    long = FILES[name].format("opened").replace("They opened", "On Monday, they opened")
    cut = run(name, long, verb="skeleton")[1]
    assert "Monday" not in cut and cut.count("\n") == long.count("\n")
    kept = [line for line in long.splitlines() if "opened" not in line and "May" not in line]
    assert set(kept) <= set(cut.splitlines())


@pytest.mark.parametrize("verb", ["simplify", "skeleton"])
def test_a_byte_order_mark_and_line_ends_survive(run, verb):
    table = "\ufeffid,text\r\n1,The old dog barked.\r\n"
    printed = run("a.csv", table, verb=verb)[1]
    assert printed.startswith("\ufeffid,text\r\n1,The ") and printed.endswith("barked.\r\n")
    run("a.csv", table, "-o", "out.csv", verb=verb)
    assert Path("out.csv").read_bytes() == printed.encode()


def test_a_page_that_names_its_code_page_stays_in_it(run):
    page = '<meta charset="windows-1252"><h1>Café</h1><p>They {} a café.</p>'
    run("a.html", page.format("purchased").encode("cp1252"), "-o", "out.html")
    assert Path("out.html").read_bytes() == page.format("bought").encode("cp1252")


def test_a_table_on_standard_input(run):
    table = 'id,text\n"1",They {} a boat in May\n'
    assert run("-", table.format("purchased"), "--input-format", "csv")[1] == table.format("bought")


def test_a_hyphenated_word_is_replaced_whole(simplifier):
    assert simplifier.simplify("They pur-\nchased a boat.") == "They bought\na boat."


def test_a_sentence_across_cues_is_one_entry(run):
    entry = json.loads(run("a.srt", CUES.format("purchased"), "--format", "jsonl")[1])
    assert entry["source"] == "They purchased a boat in May."
    assert entry["text"] == "They bought a boat in May."


def test_a_passive_is_not_turned_across_cues(simplifier):
    cues = "1\n00:00:01,000 --> 00:00:02,000\nThe bill was rejected\n\n"
    cues += "2\n00:00:02,000 --> 00:00:03,000\nby the Senate.\n"
    for result in simplifier.nbest(cues, 10):
        first, second = result.text.split("\n\n")
        assert "bill" in first and "Senate" not in first and second.count("\n") == 3


@pytest.mark.parametrize(
    ("name", "text", "cause"),
    [
        ("a.py", '"""They purchased a boat."""\n', "looks like code or data"),
        ("-", '{"text": "They purchased a boat."}\n', "looks like code or data"),
        ("a.html", "<h1>They purchased a boat</h1>", "no prose outside its headings"),
        ("a.csv", "id,verb\n1,purchased\n", "no cell has four words"),
        ("a.md", "# They purchased a boat\n", "only headings, code or markup"),
        ("a.eml", "Content-Transfer-Encoding: base64\n\nVGhleQ==\n", "base64"),
    ],
)
def test_a_file_that_is_left_alone_says_why(run, name, text, cause):
    status, printed, errors = run(name, text)
    assert (status, printed) == (0, text) and cause in errors


def test_the_library_says_why_too(simplifier):
    with pytest.warns(FstsimpWarning, match="no cue"):
        assert simplifier.simplify("They purchased it.", input_format="srt") == "They purchased it."


def test_a_simplifier_takes_a_document(simplifier):
    assert simplifier.simplify(read_document("We <i>purchased</i> it.", "html")) == (
        "We <i>bought</i> it."
    )


def test_a_wrong_format_is_an_error(run, simplifier):
    assert "unknown input format 'word'" in run("-", "a", "--input-format", "word")[2]
    assert run("-", "a", "--input-format", "html", "--plain")[0] == 1
    with pytest.raises(InputError, match="unknown input format"):
        simplifier.simplify("a", input_format="word")
