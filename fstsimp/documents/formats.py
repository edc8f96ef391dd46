"""The formats by name, and telling a file's format from its name or its first lines."""

import re
import warnings
from collections.abc import Callable, Iterable, Iterator
from itertools import chain

from fstsimp.documents import html, mail, markdown, markup, subtitles, tables
from fstsimp.documents.building import LINE, Builder
from fstsimp.documents.prose import Prose
from fstsimp.errors import FstsimpWarning, InputError
from fstsimp.text.reading import paragraphs, suffix_of

_READERS: dict[str, Callable[[str], Prose]] = {
    "text": markdown.read_text,
    "plain": markdown.read_plain,
    "markdown": markdown.read_markdown,
    "html": html.read_html,
    "srt": subtitles.read_subtitles,
    "vtt": subtitles.read_subtitles,
    "csv": lambda text: tables.joined(tables.csv_rows(LINE.findall(text), "the table")),
    "tsv": lambda text: tables.joined(tables.tsv_rows(LINE.findall(text))),
    "rst": markup.read_rst,
    "latex": markup.read_latex,
    "email": mail.read_mail,
    "code": lambda text: Builder(Prose(text)).finish(),
}
FORMATS = tuple(_READERS)
WORD = "docx"  # not among those, as it is not text
DECLARE_ENCODING = ("html", "email", "latex")

_SUFFIXES = {
    "markdown": "md markdown mdown mdx qmd rmd",
    "html": "html htm xhtml shtml",
    "latex": "tex ltx",
    "email": "eml mbox",
    WORD: "docx docm dotx",
    "code": """py pyi js mjs jsx ts tsx c h cc cpp hpp cs java kt go rs rb pl php swift sh bash ps1
        bat sql r lua css scss json jsonl ipynb yaml yml toml ini cfg conf xml svg po bib sty cls
        diff patch ass ssa ttml ics""",
} | {name: name for name in ("srt", "vtt", "csv", "tsv", "rst")}
_BY_SUFFIX = {f".{end}": name for name, ends in _SUFFIXES.items() for end in ends.split()}
_PROLOGUE = r"(?s:<\?xml[^>]*+>\s*+|<!--.{0,2000}?-->\s*+|\{%[^%]*+%\}\s*+){0,5}+"
_OPENINGS = {
    "vtt": r"WEBVTT\b",
    "srt": r"(?:\d++\s++)?\d++:\d\d:\d\d[,.]\d++\s*+-->",
    "html": rf"(?i:{_PROLOGUE}<(?:!doctype\ html|html|head|body)[\s>])",
    "fragment": rf"(?i:{_PROLOGUE}<(?:main|article|section|div|p|h[1-6]|ul|ol|table)[\s>])",
    "latex": r"(?:%.*+\s++)*+\\(?:documentclass|usepackage|chapter|(?:sub)*section)\b",
    "code": r"""\#!/|<\?(?:xml|php)\b|\[?\s*+\{\s*+"[^"]*+"\s*+:|\#include\ *[<"]|diff\ --git\ """
    r"""|from\ [\w.]++\ import\ |import\ [\w.]++;?[\r\n]|package\ [\w.]++;|\"\"\"\w""",
}
_OPENING = re.compile("|".join(f"(?P<{name}>{start})" for name, start in _OPENINGS.items()))
_MAIL_HEADER = re.compile(
    r"(?:^|[\r\n])(from|to|subject|date|received|message-id|mime-version|content-type):", re.I
)
_MARKDOWN = re.compile(r"[\r\n](?:#{1,6} |```|~~~)|\]\(")  # which may open with some HTML
_HEAD_LINES = 200
_NO_PROSE = {
    "code": "it looks like code or data",
    "html": "it has no prose outside its headings, menus, scripts and code",
    "srt": "it has no cue with spoken words",
    "vtt": "it has no cue with spoken words",
    "csv": "no cell has four words or more of prose",
    "tsv": "no cell has four words or more of prose",
    "email": "it has no paragraph of plain text outside its quotations and signature",
}


def read_document(text: str, input_format: str | None = None) -> Prose:
    """Find the prose in a text.

    Args:
        text: The whole of a file, or any part that can stand alone.
        input_format: One of ``FORMATS``. By default the first lines tell it, and else it is text.

    Returns:
        A ``Document``. A ``FstsimpWarning`` says why, if a format other than text has no prose.

    Raises:
        InputError: The format is unknown, or the quoting of a CSV is broken.
    """
    name = checked(input_format) or _by_content(text.lstrip("\ufeff"))
    if name == WORD:
        raise InputError("a Word file is not text: give its path to fstsimp.documents.WordFile")
    prose = _read(text, name)
    if name not in ("text", "plain", "markdown") and text.strip() and not prose.text:
        _warn_of_no_prose("the text", name)
    return prose


def _read(text: str, name: str) -> Prose:
    if not text.startswith("\ufeff"):
        return _READERS[name](text)
    prose = _READERS[name](text[1:])
    prose.shift(text[0])
    return prose


def checked(name: str | None, markdown: bool | None = None) -> str | None:
    """The format that the user named, by its name or with the older switch for Markdown."""
    if name is not None and name not in FORMATS:
        name = _BY_SUFFIX.get(f".{name}".lower(), name.lower())
        if name not in (*FORMATS, WORD):
            raise InputError(f"unknown input format {name!r}: use {', '.join(FORMATS)}, {WORD}")
    if markdown is None:
        return name
    switched = "markdown" if markdown else "plain"
    if name not in (None, switched):
        raise InputError(f"the input cannot be both {name} and {switched}: name one format")
    return switched


def by_name(file: str | None) -> str | None:
    """The format that a file's name gives. A template has that of the file that it makes."""
    name = re.sub(r"\.(?:j2|jinja2?|njk|liquid|hbs|mustache|erb|tmpl|tpl)$", "", file or "")
    return _BY_SUFFIX.get(suffix_of(name))


def by_content(lines: Iterator[str]) -> tuple[str, Iterator[str]]:
    """The format that the first paragraph shows, and all the lines again."""
    head: list[str] = []
    for line in lines:
        head.append(line)
        if len(head) >= _HEAD_LINES or not line.strip() and "".join(head).strip():
            break
    if "".join(head).lstrip().startswith("<"):
        head += lines
    return _by_content("".join(head)), chain(head, lines)


def _by_content(text: str) -> str:
    head = text[:20_000].lstrip()
    if opening := _OPENING.match(head):
        if opening.lastgroup == "fragment":
            return "text" if _MARKDOWN.search(text) else "html"
        return str(opening.lastgroup)
    headers = _MAIL_HEADER.findall(re.split(r"\n\r?\n|\r\r", head, maxsplit=1)[0])
    return "email" if mail.HEADER.match(head) and len(set(headers)) > 1 else "text"


def read_pieces(lines: Iterable[str], name: str, file: str) -> Iterator[Prose]:
    """Documents whose sources add up to a file. Text and tables are streamed.

    A warning at the end says why, if the file has no prose.
    """
    pieces: Iterable[Prose]
    if name in ("csv", "tsv"):
        pieces = tables.csv_rows(lines, file) if name == "csv" else tables.tsv_rows(lines)
    elif name in ("text", "markdown"):
        pieces = map(_READERS[name], markdown.whole_blocks(lines))
    else:
        whole = name not in ("plain", "code")
        pieces = map(_READERS[name], ["".join(lines)] if whole else paragraphs(lines))
    return warning_if_no_prose(pieces, name, file)


def warning_if_no_prose(pieces: Iterable[Prose], name: str, file: str) -> Iterator[Prose]:
    has_text = has_prose = False
    for piece in pieces:
        has_text, has_prose = has_text or bool(piece.source.strip()), has_prose or bool(piece.text)
        yield piece
    if has_text and not has_prose:
        _warn_of_no_prose(file, name)


def _warn_of_no_prose(file: str, name: str) -> None:
    cause = _NO_PROSE.get(name, "it has only headings, code or markup, and no plain paragraph")
    advice = "" if name == WORD else f" (read as {name}; name another input format if not)"
    message = f"{file} is left as it is: {cause}{advice}"
    warnings.warn(message, FstsimpWarning, stacklevel=3)
