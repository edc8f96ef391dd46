"""Writing alignments as training pairs, as JSON Lines, or as a page for review."""

import json
import re
from collections.abc import Iterable, Iterator, Sequence

from fstsimp.align.alignment import Alignment
from fstsimp.align.documents import Document, Group
from fstsimp.align.jsonl import JSONL_VERSION
from fstsimp.align.page import render_page
from fstsimp.errors import InputError
from fstsimp.text import atomic_path
from fstsimp.text.pairs import after_header
from fstsimp.text.reading import StrPath, suffix_of
from fstsimp.text.writing import write_packed

FORMATS = ("tsv", "jsonl", "html")

_SUFFIXES = {
    ".jsonl": "jsonl",
    ".ndjson": "jsonl",
    ".json": "jsonl",
    ".html": "html",
    ".htm": "html",
}
_BREAKS = re.compile(r"[\s\x00-\x1f\x7f-\x9f\ufeff]+")
_UNICODE_NEWLINES = {code: f"\\u{code:04x}" for code in (0x85, 0x2028, 0x2029)}


def write_alignments(
    path: StrPath, alignments: Iterable[Alignment], format: str | None = None
) -> None:
    """Write alignments to a file, atomically.

    Args:
        path: The file. A name that ends in .gz is compressed.
        alignments: From `align`.
        format: "tsv", "jsonl" or "html". By default the name's extension decides, or else "tsv".

    Raises:
        InputError: The format is unknown, the name ends in .csv, or the file cannot be written.
    """
    text = render(alignments, choose_format(path, format))
    with atomic_path(path) as temporary:
        write_packed(temporary, text.encode())


def choose_format(path: StrPath, format: str | None) -> str:
    suffix = suffix_of(path)
    format = format or _SUFFIXES.get(suffix, "tsv")
    if format not in FORMATS:
        raise InputError(f"unknown format {format!r}: use one of {', '.join(FORMATS)}")
    if suffix == ".csv":  # train would take the quotes in the text for CSV quoting
        raise InputError(f"the output is {format.upper()}, not CSV; name it .{format}", path)
    return format


def render(alignments: Iterable[Alignment], format: str) -> str:
    if format == "html":
        return render_page(alignments)
    lines = _tsv_lines(alignments) if format == "tsv" else map(_json_line, alignments)
    return "".join(f"{line}\n" for line in lines)


def _tsv_lines(alignments: Iterable[Alignment]) -> Iterator[str]:
    rows = [_texts(alignment, group) for alignment in alignments for group in alignment.groups()]
    rows = [row for row in rows if all(row)]
    if rows and _is_read_as_header(rows[0]):
        yield "source\ttarget"
    yield from map("\t".join, rows)


def _is_read_as_header(row: Sequence[str]) -> bool:
    """True of two titles such as "Original" and "Simple", which a real header must precede."""
    _, data = after_header(iter([(1, list(row))]))
    return not list(data)


def _texts(alignment: Alignment, group: Group) -> tuple[str, str]:
    pair = alignment.pair
    return _joined(pair.original, group.original), _joined(pair.simple, group.simple)


def _joined(document: Document, indices: Iterable[int]) -> str:
    return _BREAKS.sub(" ", " ".join(document.sentences[index] for index in indices)).strip()


def _json_line(alignment: Alignment) -> str:
    record = {
        "id": alignment.pair.id,
        "version": JSONL_VERSION,
        "lang": alignment.pair.lang,
        "method": alignment.method,
        "links": [[link.original, link.simple] for link in alignment.links],
        "confidences": [link.confidence for link in alignment.links],
        "paragraph_links": alignment.paragraph_links,
        "groups": [_json_group(alignment, group) for group in alignment.groups()],
        "complex": alignment.pair.original.paragraphs,
        "simple": alignment.pair.simple.paragraphs,
    }
    # Some readers end a line at these characters, though JSON lets them stand.
    return json.dumps(record, ensure_ascii=False).translate(_UNICODE_NEWLINES)


def _json_group(alignment: Alignment, group: Group) -> dict[str, object]:
    original, simple = _texts(alignment, group)
    return {
        "complex": group.original,
        "simple": group.simple,
        "complex_text": original,
        "simple_text": simple,
        "confidence": group.confidence,
    }
