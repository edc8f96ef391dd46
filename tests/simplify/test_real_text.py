"""Markdown keeps its form, and other languages are left alone."""

import gzip
import pickle
from pathlib import Path

import pytest

from fstsimp import FstsimpWarning
from fstsimp.documents import read_document
from fstsimp.english.detection import is_english
from fstsimp.simplify import apply_edits

# Each word in braces is prose, and each other "purchased" is not.
PAGE = """---
title: They purchased a boat.

summary: They purchased a boat.
---

# They purchased a boat

They purchased a boat
=====================

They {purchased} [a boat that was purchased](https://example.org/purchased_(b)) in May.[^1] They
{purchased} a **red** car.

- They {purchased} `purchased()` in May.

    They {purchased} a rope.
- [ ] They {purchased} a sail.

> They {purchased} a
> ferry.

| They purchased a boat. | b |
|---|---|
| They purchased a boat. | c |

```sh
# They purchased a boat.

They purchased a boat.
```

    They purchased a boat.

<!--

They purchased a boat.

-->

[boat]: https://example.org "They purchased a boat."
"""
SOURCE, WANTED = PAGE.format(purchased="purchased"), PAGE.format(purchased="bought")


@pytest.mark.parametrize("ending", ["\n", "\r\n", "\r", " \n"])
def test_only_the_prose_of_markdown_changes(simplifier, ending):
    result = simplifier.explain(source := SOURCE.replace("\n", ending), mode="faithful")
    assert result.text == apply_edits(source, result.edits) == WANTED.replace("\n", ending)


@pytest.mark.parametrize("name", ["page.md", "page.txt"])
def test_the_command_streams_markdown_to_the_same_result(command, name):
    Path(name).write_text(SOURCE)
    assert command("simplify", name, "--mode", "faithful")[:2] == (0, WANTED)


def test_a_link_outlives_the_detail_that_holds_it(simplifier):
    plain = "The old lighthouse (built in 1874) is on an island."
    assert "(" not in simplifier.simplify(plain, mode="concise")
    linked = "The old lighthouse (built in [1874](years.md)) is on an island."
    assert "[1874](years.md)" in simplifier.simplify(linked, mode="concise")


def test_indented_prose_is_code_only_in_markdown(simplifier):
    text = "    They purchased a boat.\n"
    assert simplifier.simplify(text) == "    They bought a boat.\n"
    assert simplifier.simplify(text, markdown=True) == text
    assert "bought" in simplifier.simplify("> They purchased a boat.", markdown=False)


@pytest.mark.parametrize(
    "sentence",
    [
        "Die Bewohner kauften eine Fähre (gebaut in Glasgow), die sehr alt war.",
        "Les habitants (très nombreux) ont acheté un bateau.",
        "Los vecinos compraron un barco (muy viejo) en mayo.",
        "Жители купили паром (очень старый).",
    ],
)
def test_another_language_is_left_alone_with_a_warning(simplifier, sentence):
    with pytest.warns(FstsimpWarning, match="not English"):
        text = simplifier.simplify(f"{sentence} They purchased a boat.")
    assert text == f"{sentence} They bought a boat."


def test_names_and_jargon_are_english():
    assert is_english("Ibuprofen inhibits prostaglandin synthesis via cyclooxygenase.")
    assert is_english("José María de la Cruz visited Río de la Plata.")


def test_a_simplifier_can_be_sent_to_a_worker(simplifier):
    copy = pickle.loads(pickle.dumps(simplifier))
    assert copy.simplify("They purchased a boat.") == "They bought a boat."


def test_output_named_gz_is_gzipped(command):
    assert command("simplify", "--text", "They purchased a boat.", "-o", "out.txt.gz")[0] == 0
    assert gzip.decompress(Path("out.txt.gz").read_bytes()) == b"They bought a boat.\n"


def test_tex_quotes_are_no_code_span():
    assert not read_document("``Stop'' and ``Go'' are songs.").fixed
    assert read_document("Use ``a`b`` here.").fixed == [(4, 11)]


def test_a_wrapped_block_quotation_is_explained_without_its_marks(command):
    Path("q.md").write_text("> They purchased a\n> > boat.\n\n> They purchased a\n> ferry.\n")
    out = command("simplify", "q.md", "--explain")[1]
    assert "= They bought a ferry." in out and ">" not in out.replace("->", "")


def test_a_first_word_with_an_apposition_is_repeated_as_a_name(simplifier):
    text = "Banting, a Canadian surgeon, was awarded the prize by the committee."
    assert all("banting" not in result.text for result in simplifier.nbest(text, 5))
