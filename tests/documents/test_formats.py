"""Each format's prose is found, and all else comes back byte for byte."""

import csv
import io
import quopri
import re

import pytest
from hypothesis import given
from hypothesis import strategies as st

from fstsimp.documents import FORMATS, Change, read_document
from fstsimp.documents.document import apply_changes, rewritten
from fstsimp.documents.markdown import whole_blocks

# The prose is between « and ». Each "old" outside it must stay.
SAMPLES = {
    "plain": "«An old * mill\nby the old pond.»\n\n  «One old cart.»\n",
    "text": """«An old mill by the» {{ old | upper }} «pond, an old» old(x) «and» $old + 1$ «here.»

total = old (first, second)
print(old)

for old in olds:
    print the old one (rounded)

Old mill     1900
Old pond     1910

«An old dog is
>60 days old.»

«Run the old one like this»::

   The old way is printed.

\\begin{verbatim}

An old line.

\\end{verbatim}

name: an old mill
kind: an old pond

An old title
~~~~~~~~~~~~
""",
    "markdown": """---
title: An old mill
---
# An old mill

«An old» **«very old mill»** «by» [an old pond](old.md) «and» `old` «and» <b>«old oaks»</b>«.»

- [ ] «One old cart» {% if old %}«of old wood»{% endif %} «stood.»

> «Two old dogs sat»\\
> «by the old gate.»

| an old cell | b |
|---|---|

```
An old line.

An old line.
```
""",
    "html": """<!DOCTYPE html><html><head><title>An old mill by a pond</title>
<style>p > a { content: "An old mill by a pond." }</style>
<script>if (a<b) write("<p>An old mill by a pond.</p>")</script></head>
<body><nav><p>An old mill by a pond.</p></nav><h1>An old mill by a pond.</h1>
<!-- <p>An old mill by a pond.</p> -->
<p title="an old > mill">«An old» <em>«very old mill»</em>&nbsp;«by» <a href=old>an old pond</a>
«and» <code>old</code> «and Tom»&rsquo;«s old cart.»<sup>old</sup><br>«Two old dogs sat.»
<ul><li>Old news<li>«One old cart stood here.»</ul><pre>An old mill by a pond.</pre>
<table><tr><th>An old mill by a pond.<td>«Some old oaks grew here.»</table>
<p translate="no">An old mill by a pond.</p><img alt="An old mill by a pond."></body></html>
""",
    "srt": """1
00:00:01,000 --> 00:00:02,000
{\\an8}<i>«An old mill stood
by the old pond,»</i>

2
00:00:02,000 --> 00:00:03,000 X1:1
«near some old oaks.» [old door creaks]

3
00:00:03,000 --> 00:00:04,000
- OLD MAN: «One old cart.»
- «Two old dogs.»
4
00:00:04,000 --> 00:00:05,000
♪ An old song ♪

5
00:00:05,000 --> 00:00:06,000
(old door closes)
""",
    "vtt": """WEBVTT An old mill

NOTE An old mill stood here.

STYLE
::cue { color: old }

an old cue
00:01.000 --> 00:02.000 align:start
<v Old Tom>«An old mill» &amp; «an old» <00:01.500>«old pond»</v>

00:02.000 --> 00:03.000
«stood by the old oaks.»
""",
    "csv": 'id,"old",text\n"1",old,"«An old mill, by the old pond.»"\n2,"","«One old cart stood.»"',
    "tsv": 'old\t"\t«An old mill by the old pond.»\n\n«One old cart stood.»\t\n',
    "rst": """An old mill
===========

«An old» *«old mill»* «by» :ref:`an old pond` «and» ``old`` «and» old_ «and» |old| «here.»

.. note:: An old mill.

   An old mill stood here.

- «One old cart.»
- «Two old dogs.»

An old term
   An old meaning.

=====  =====
old    old

old    old
=====  =====

:old: An old field.
""",
    "latex": r"""\documentclass{article}
An old mill.
\newcommand{\old}{An old mill.

An old pond.}
\begin{document}
\section{An old mill}
«An old mill by» $old (a)$ «the» \emph{«old pond»}~\cite[old]{old} «stood.» % an old note
«Some old oaks»\footnote{An old {old} note.} «grew 5»\% «a year.»

\begin{tabular}{ll}
An old mill & an old pond \\

An old mill stood.
\end{tabular}
\begin{itemize}
\item «One old cart.»
\end{itemize}
\end{document}
""",
    "email": """From: Old Tom <old@example.org>
Subject: An old mill
 by an old pond
Content-Type: multipart/mixed; boundary="old"

An old preamble.
--old
Content-Type: text/plain; charset=utf-8
Content-Transfer-Encoding: quoted-printable

«An old mill by the old caf»=C3=A9 «stood
near some old oaks.»

On Monday, old Ann wrote:
> An old mill stood by the =
old pond.

--=20
An old signature.
--old
Content-Type: text/plain
Content-Disposition: attachment

An old file.
--old--
""",
}
ENDINGS = ["\n", "\r\n", "\r"]
NEW = ["", "new", " new", "new ", "a new one", "new.\nNew", ", new", " ", "R&D", '"new"', "é"]


def unmarked(sample):
    return re.sub("[«»]", "", sample)


def replaced(document, old, new):
    changes = [Change(*found.span(), new) for found in re.finditer(old, document.text)]
    return rewritten(document, [change for change in changes if document.allows([change])])


@pytest.mark.parametrize("ending", ENDINGS)
@pytest.mark.parametrize("name", SAMPLES)
def test_all_the_prose_and_only_the_prose_is_edited(name, ending):
    sample = "\ufeff" + SAMPLES[name].replace("\n", ending)
    wanted = re.sub("«[^»]*»", lambda prose: prose[0].replace("old", "new"), sample)
    assert replaced(read_document(unmarked(sample), name), "old", "new") == unmarked(wanted)


@pytest.mark.parametrize("name", SAMPLES)
@given(data=st.data(), ending=st.sampled_from(ENDINGS))
def test_no_edits_change_a_byte_outside_the_prose(name, data, ending):
    sample = SAMPLES[name].replace("\n", ending)
    document = read_document(unmarked(sample), name)
    cuts = sorted(data.draw(st.lists(st.integers(0, len(document.text)), min_size=6, max_size=30)))
    changes = []
    for start, end in zip(cuts[::2], cuts[1::2], strict=False):
        change = Change(start, min(end, start + 12), data.draw(st.sampled_from(NEW)))
        changes += [change] if document.allows([*changes, change]) else []
    placed = [change for own in document.placed(changes) for change in own]
    assert all(a.end <= b.start for a, b in zip(placed, placed[1:], strict=False))
    is_prose = [
        number % 2 == 1 for number, part in enumerate(re.split("[«»]", sample)) for _ in part
    ]
    for start, end, _ in placed:
        touched = zip(document.source[start:end], is_prose[start:end], strict=True)
        assert all(inside or character.isspace() for character, inside in touched)
    if name in ("srt", "vtt"):  # a blank line would end a cue
        assert rewritten(document, changes).count(2 * ending) == sample.count(2 * ending)


PIECES = ["a", "Bc de fg hi", " ", "\n", "\r\n", "\r", "\n\n", "\t", "-\n", "=\n", "=C3", "\xa0"]
PIECES += "* ** _ ` ``` [ ](u) ] | <b> </b> <p> <br> <a~href> </a> < > [^1] \\ \\x{ } {{ }}".split()
PIECES += [
    "> ",
    "- ",
    "# ",
    "    ",
    '"',
    ",",
    "&amp;",
    "$",
    "%",
    "\n0:01.0 --> 0:02.0\n",
    "(",
    ": ",
]
QUOTED = "Content-Transfer-Encoding: quoted-printable\n\n"


@pytest.mark.filterwarnings("ignore::fstsimp.FstsimpWarning")
@pytest.mark.parametrize("name", [name for name in FORMATS if name != "csv"])
@given(st.lists(st.sampled_from(PIECES), max_size=30).map("".join))
def test_the_prose_of_any_text_maps_back_to_itself(name, source):
    assert "".join(whole_blocks(source.splitlines(keepends=True))) == source
    document = read_document(QUOTED * (name == "email") + source.replace("~", " "), name)
    assert list(document.places) == sorted(document.places)
    assert len(document.places) - 1 == len(document.text) == len(document.locked)
    for offset, character in enumerate(document.text):
        if not character.isspace() and document.allows([change := Change(offset, offset + 1, "z")]):
            [[(start, end, _)]] = document.placed([change])
            assert document.source[start:end].strip()[0] == character


@given(st.lists(st.text('a ,;"', min_size=1, max_size=5), min_size=2, max_size=2), st.booleans())
def test_a_changed_cell_reads_back_as_its_text(new, quoted):
    cell = '"The x and x ran."' if quoted else "The x and x ran."
    document = read_document(f'a,b,c\n"1",{cell},z\n', "csv")
    changes = [Change(4, 5, new[0]), Change(10, 11, new[1])]
    text = rewritten(document, changes)
    wanted = apply_changes("The x and x ran.", changes)
    assert list(csv.reader(io.StringIO(text))) == [["a", "b", "c"], ["1", wanted, "z"]]
    assert text.startswith('a,b,c\n"1",')


@pytest.mark.parametrize("name", ["html", "srt", "vtt", "latex", "email"])
def test_the_first_lines_tell_the_format(name):
    source = unmarked(SAMPLES[name])
    assert read_document(source).text == read_document(source, name).text


def test_markdown_that_opens_with_a_tag_is_no_web_page():
    source = "<div>Hi</div>\n\nAn old mill.\n\n```\nAn old mill by a pond.\n```\n"
    assert read_document(source).text == "An old mill.\n\n"


@pytest.mark.parametrize(
    ("source", "text"),
    [
        ("It ran simulta-\nneously here.", "It ran simultaneously here."),
        ("> It ran simulta-\r\n> neously here.", "It ran simultaneously here."),
        ("A well-\nknown long-\nterm plan.", "A well-known long-term plan."),
        ("Both pre-\nand post-war homes.", "Both pre-\nand post-war homes."),
    ],
)
def test_a_word_hyphenated_across_a_line_is_one_word(source, text):
    assert read_document(source).text == text + "\n\n"


@pytest.mark.parametrize(
    ("source", "old", "new", "wanted"),
    [
        ("We pur-\r\nchased a boat.", "purchased", "bought", "We bought\r\na boat."),
        ("It was pur-\nchased. We left.", "purchased", "bought", "It was bought.\nWe left."),
        ("> We ran in\n> order to win.", "in\norder ", "", "> We ran\n> to win."),
        ("It is an **enormous** dog.", "an enormous", "a huge", "It is a **huge** dog."),
    ],
)
def test_edits_keep_line_ends_and_emphasis(source, old, new, wanted):
    assert replaced(read_document(source), old, new) == wanted


@pytest.mark.parametrize(
    ("source", "old", "new"),
    [
        ("A **big** dog ran.", "big", ""),
        ("A **very big** dog ran.", "very", ""),
        ("A **big** dog ran.", "big dog", "hound"),
        ("I saw **a dog, which ran** off.", ", which", ". It"),
        ("We paid\nabout - 5 pounds.", "about ", ""),
    ],
)
def test_an_edit_that_would_break_markup_is_refused(source, old, new):
    assert replaced(read_document(source), old, new) == source


def test_no_word_moves_between_cues():
    document = read_document("0:01.0 --> 0:02.0\nTom ran and\n\n0:02.0 --> 0:03.0\nAnn sat.", "srt")
    assert document.text.startswith("Tom ran and Ann sat.")
    assert document.allows([Change(0, 3, "He"), Change(12, 15, "she")])
    assert not document.allows([Change(0, 3, "Ann"), Change(12, 15, "Tom")])
    assert not document.allows([Change(8, 15, "so")])
    assert not document.allows([Change(12, 19, "")])


@pytest.mark.parametrize(
    ("name", "source", "wanted"),
    [
        ("html", "<p>We do old work.</p>", "<p>We do R&amp;D_1 work.</p>"),
        ("latex", "We do old work.", r"We do R\&D\_1 work."),
        ("markdown", "We do old work.", r"We do R&D\_1 work."),
    ],
)
def test_new_words_are_escaped(name, source, wanted):
    assert replaced(read_document(source, name), "old", "R&D_1") == wanted


def test_quoted_printable_decodes_to_the_edited_text():
    found = replaced(
        read_document(QUOTED + "We pur=\nchased a caf=C3=A9.\n", "email"), "purchased", "bought"
    )
    assert quopri.decodestring(found.removeprefix(QUOTED)).decode() == "We bought a café.\n"


def test_a_header_shows_a_table_whose_commas_have_spaces():
    document = read_document("id, name, text\n1, Old Tom, An old mill stood here.\n", "csv")
    assert document.text == "An old mill stood here.\n\n"


def test_a_title_above_a_table_is_no_row():
    document = read_document("Mills\nMay\n\nid,text\n1,An old mill stood here.\nEnd\n", "csv")
    assert document.text == "An old mill stood here.\n\n"
