"""The prose of a web page.

The tags are found here because lxml gives no offsets, and html.parser takes quadratic time on
unclosed tags.
"""

import re
from collections.abc import Iterator
from typing import NamedTuple

from fstsimp.documents import code, inline
from fstsimp.documents.building import STAND_IN, Builder, Kind, Mark, blanked, trimmed
from fstsimp.documents.prose import Prose
from fstsimp.text.words import words

ESCAPES = {ord("&"): "&amp;", ord("<"): "&lt;", ord(">"): "&gt;"}

# Whatever is not closed runs to the end of the file, as in a browser, so nothing is read twice.
_TAG = re.compile(
    r"""<!--.*?(?:-->|\Z) | <!\[CDATA\[.*?(?:\]\]>|\Z) | <![^>]*+>?
    | (?P<code> <\?.*?(?:\?>|\Z) | <%.*?(?:%>|\Z) )
    | <(?P<slash>/?)(?P<name>[A-Za-z][^\s/>]*+) (?:=\s*+"[^"]*+"?|=\s*+'[^']*+'?|[^>])*+ >?""",
    re.VERBOSE | re.DOTALL,
)
_RAW = words("script style textarea title xmp iframe noembed noframes")
_SKIPPED = words("""
    h1 h2 h3 h4 h5 h6 pre listing nav select template caption summary legend address th dt
""")
_CODE = words("code kbd samp var tt math")
_HIDDEN = words("sup rt rp del s strike svg")
_HELD = words("a abbr acronym cite dfn q time data label button sub bdi bdo")
_EMPHASIS = words("b i em strong u mark small big span font ins ruby nobr")
_VOID = words("img input wbr br hr meta link area base col embed source track")
# These need no end tag: the next of their kind ends them.
_ENDED_BY = {"th": words("th td tr table"), "dt": words("dt dd dl")}
_ENDED_BY |= {f"h{level}": words("h1 h2 h3 h4 h5 h6") for level in range(1, 7)}
_UNTRANSLATED = re.compile(r"""\stranslate\s*+=\s*+["']?no\b|\bnotranslate\b""", re.IGNORECASE)


class _Tag(NamedTuple):
    start: int
    end: int
    mark: Mark | None  # None if it ends a block


def read_html(source: str) -> Prose:
    builder = Builder(Prose(source, escapes=ESCAPES), source.replace("\t", " "))
    start = done = 0
    marks: list[Mark] = []
    for tag in (*_tags(source), _Tag(len(source), len(source), None)):
        marks += inline.find_marks(inline.HTML, source, done, tag.start)
        done = tag.end
        if tag.mark:
            marks.append(tag.mark)
        else:
            _add_block(builder, start, tag.start, marks)
            start, marks = tag.end, []
    return builder.finish()


def _add_block(builder: Builder, start: int, end: int, marks: list[Mark]) -> None:
    spans = ((mark.start - start, mark.end - start) for mark in marks)
    text = " ".join(blanked(builder.view[start:end], spans).split())
    if not code.is_label(text) and not code.looks_like_code(text, text):
        first, last = trimmed(builder.view, start, end)
        if marks:
            first, last = min(first, marks[0].start), max(last, marks[-1].end)
        builder.block(first, last, marks)


def _tags(source: str) -> Iterator[_Tag]:
    """Each tag, or each whole element that holds no prose."""
    done, in_link = 0, False
    while found := _TAG.search(source, done):
        name, start, done = (found["name"] or "").lower(), *found.span()
        opens = bool(name) and not found["slash"] and name not in _VOID
        is_inline = name in _EMPHASIS or name in _HELD
        kind, shown = Kind.ATOM, ""
        if opens and (name in _CODE or is_inline and _UNTRANSLATED.search(found[0])):
            done, shown = _element_end(source, found), STAND_IN
        elif opens and name in _HIDDEN:
            done = _element_end(source, found)
        elif name in _EMPHASIS or name == "a" and opens and "href" not in found[0].lower():
            kind = Kind.OPEN if opens else Kind.CLOSE
        elif name in _HELD:
            kind = Kind.HOLD if opens else Kind.RELEASE
            in_link = opens if name == "a" else in_link
        elif name == "br":
            kind, shown = Kind.WALL, "\n"
        elif found["code"]:
            shown = STAND_IN
        elif name and name not in ("img", "input", "wbr"):
            if opens and (name in _RAW or name in _SKIPPED or _UNTRANSLATED.search(found[0])):
                done = _element_end(source, found)
            yield _Tag(start, done, None)
            if in_link:  # the blocks inside a link are its words too
                yield _Tag(done, done, Mark(Kind.HOLD, done, done))
            continue
        yield _Tag(start, done, Mark(kind, start, done, shown))


def _element_end(source: str, opening: re.Match[str]) -> int:
    name = opening["name"].lower()
    if opening[0].endswith("/>"):
        return opening.end()
    if name in _RAW:
        closing = re.compile(rf"</{name}\b[^>]*+>?", re.IGNORECASE).search(source, opening.end())
        return closing.end() if closing else len(source)
    depth = 1
    for found in _TAG.finditer(source, opening.end()):
        other = (found["name"] or "").lower()
        if other in _ENDED_BY.get(name, ()):
            return found.start()
        if other == name and not (depth := depth + (-1 if found["slash"] else 1)):
            return found.end()
    return len(source)
