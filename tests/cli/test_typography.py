"""Typeset text gets the edits that plain text gets, and keeps its lines."""

import unicodedata

import pytest

from fstsimp import Simplifier

TEXT = 'The firm\'s "fine" staff were sufficient (for the office).\nShe purchased a flat.\n'


@pytest.mark.parametrize("name", ["simplify", "skeleton"])
@pytest.mark.parametrize(
    "changes",
    [
        {"ffi": "ﬃ", "fi": "ﬁ", "fl": "ﬂ"},
        {'"fine"': "“fine”", "'": "’"},
        {" ": "\xa0"},
        {" were ": "\u2028were\f", " a ": "\x85a\u2029"},
    ],
)
def test_the_same_words_on_the_same_lines(command, simplifier, monkeypatch, name, changes):
    def words(text):
        status, output, _ = command(name, "--lines", "--text", text)
        assert status == 0
        plain = unicodedata.normalize("NFKC", output).translate(str.maketrans("“”’", '""\''))
        return [line.split() for line in plain.split("\n")]

    monkeypatch.setattr(Simplifier, "load", lambda *_, **__: simplifier)
    typeset = TEXT
    for old, new in changes.items():
        typeset = typeset.replace(old, new)
    assert words(typeset) == words(TEXT) != [line.split() for line in TEXT.split("\n")]
