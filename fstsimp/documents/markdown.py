"""Markdown, and text of no known format, in which Markdown's marks count where they are met."""

import re
from collections.abc import Iterable, Iterator
from functools import cache
from typing import Any

from fstsimp.documents import code, inline
from fstsimp.documents.building import LINE, Builder, blanked, runs, trimmed
from fstsimp.documents.document import Span
from fstsimp.documents.prose import Prose
from fstsimp.text.reading import paragraphs

_BLOCK_SIGNS = re.compile(
    r"^ {0,3}(?:#{1,6}\s|~~~|[><]|[-=]++[ \t]*+\r?$|\[[^\]\n]{1,200}\]:|[-*+] |\d{1,9}[.)] )"
    r"|^(?: {4}|\t)|\||```",
    re.MULTILINE,
)
_FRONT_MATTER = re.compile(
    r"(?:---|\+\+\+)[ \t]*\r?\n(?=[\w-]+ ?[:=])(?:.*\n){1,200}?(?:---|\.\.\.|\+\+\+)[ \t]*\r?$",
    re.M,
)
_GOVERNS_INDENT = re.compile(
    r"^[ \t]*+(?:(?:[-*+]|\d++[.)]|#{1,6}|\.\.)\s|```)|::[ \t]*+\r?$", re.MULTILINE
)
_PLAIN_PROSE = re.compile(r"""\s*+["“(]?[A-Z][^=<>{}_`|\\]*[.!?:]["”’)]{0,5}\s*+""")
_TILDES = re.compile(r"^(\w[^\r\n]*+)\r?\n(~{5,}+)(?=\r?$)", re.MULTILINE)
_CHECKBOX = re.compile(r"\[[ xX]\] ")
_CONTAINER = re.compile(r"\s*+(?::::|!!! |\[![A-Z]+\])")  # an admonition's own line
_ESCAPES = {ord(mark): "\\" + mark for mark in "*_`<"}
_MOST_JOINED = 2000  # paragraphs that are held back to see a list's end


def read_plain(source: str) -> Prose:
    """Everything is prose."""
    builder = Builder(Prose(source), wrap="\n")
    for span in runs(LINE.finditer(source)):
        builder.block(*trimmed(source, *span))
    return builder.finish()


def read_text(source: str) -> Prose:
    """Marks count where they are met. Indented sentences and words in brackets are prose."""
    return _read(source, strict=False)


def read_markdown(source: str) -> Prose:
    return _read(source, strict=True)


def _read(source: str, strict: bool) -> Prose:
    plain = _plain(source)
    lines = list(LINE.finditer(plain))
    verbatim = list(code.verbatim_lines(line[0] for line in lines))
    if strict or _BLOCK_SIGNS.search(plain):
        found = list(_paragraphs(plain, lines, strict))
    else:
        found = [[(number, line.start()) for number, line in enumerate(lines)]]
    prefixes: list[Span] = [(lines[n].start(), start) for own in found for n, start in own]
    prose = Prose(source, escapes=_ESCAPES if strict else {})
    builder = Builder(prose, blanked(source, prefixes), wrap="\n")
    for own in found:
        kept = (None if verbatim[n] or _is_markup(lines[n][0]) else lines[n] for n, _ in own)
        for span in runs(kept):
            code.add_paragraph(builder, *span, inline.MARKDOWN if strict else inline.TEXT)
    return builder.finish()


def _is_markup(line: str) -> bool:
    return code.is_only_commands(line) or bool(_CONTAINER.match(line))


def whole_blocks(lines_with_ends: Iterable[str]) -> Iterator[str]:
    """Like `paragraphs`, but a code block, or a list item and its indented rest, stays in one."""
    held: list[str] = []
    closer: re.Pattern[str] | None = None
    governs = False
    for number, paragraph in enumerate(paragraphs(lines_with_ends)):
        goes_on = governs and paragraph[0] in " \t" and len(held) < _MOST_JOINED
        if held and not closer and not goes_on:
            yield "".join(held)
            held, governs = [], False
        held.append(paragraph)
        governs = governs or bool(_GOVERNS_INDENT.search(_plain(paragraph)))
        lines = LINE.findall(_plain(paragraph))
        if number == 0 and _FRONT_MATTER.match(_plain(paragraph) + "---"):
            closer, lines = re.compile(r"^(?:---|\.\.\.|\+\+\+)\s*$"), lines[1:]
        for line in lines:
            closer = code.closer_after(line, closer)
    if held:
        yield "".join(held)


def _plain(text: str) -> str:
    """The text, at the same offsets, with no lone CR or no-break space to hide its marks."""
    text = re.sub(r"\r(?!\n)", "\n", text).replace("\xa0", " ")
    text = re.sub(r"(?m)^>(?=[\d=])", "x", text)  # ">60 kg" is no quotation
    return _TILDES.sub(_underline, text)


def _underline(found: re.Match[str]) -> str:
    """Tildes as long as the line above are a title's underline, and open no code block."""
    title, rule = found.groups()
    return found[0].replace("~", "=") if len(title) == len(rule) else found[0]


def _paragraphs(
    source: str, lines: list[re.Match[str]], strict: bool
) -> Iterator[list[tuple[int, int]]]:
    """For each line of each paragraph: its number, and its start after a list's or quote's mark."""
    front = _FRONT_MATTER.match(source)
    strict = strict or bool(re.search(r"^ {0,3}(?:#{1,6}\s|```)", source, re.MULTILINE))
    tokens = _parser(strict).parse(source)
    for opening, content in zip(tokens, tokens[1:], strict=False):
        if opening.type != "paragraph_open" or content.content.startswith("$$"):
            continue
        own = lines[slice(*content.map)]
        if front and own[0].start() < front.end() or not strict and _is_code(opening, own):
            continue
        starts = [
            line.start() + max(0, line[0].rfind(words.strip()))
            for line, words in zip(own, content.content.split("\n"), strict=False)
        ]
        if box := _CHECKBOX.match(source, starts[0]):
            starts[0] = box.end()
        yield list(enumerate(starts, content.map[0]))


def _is_code(opening: Any, lines: list[re.Match[str]]) -> bool:
    indented = opening.level == 0 and all(line[0].startswith(("    ", "\t")) for line in lines)
    return indented and not _PLAIN_PROSE.fullmatch("".join(line[0] for line in lines))


@cache
def _parser(indented_code: bool) -> Any:
    from markdown_it import MarkdownIt

    parser = MarkdownIt("commonmark").enable("table")
    parser.core.ruler.disable(["inline", "text_join"])  # they give no offsets
    return parser if indented_code else parser.disable("code")
