"""Where a command's text comes from, and where its results go."""

import gzip
import io
import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import chain, islice
from typing import TYPE_CHECKING, TextIO

from fstsimp.errors import InputError

if TYPE_CHECKING:
    from fstsimp.text.tables import Row


def source_lines(file: str | None, text: str | None) -> Iterator[str]:
    """The lines of --text, of a file or of standard input, with their ends."""
    from fstsimp.text import iter_lines

    if file is not None and text is not None:
        raise InputError("give a file or --text, not both")
    if text is not None:
        if any("\ud800" <= character <= "\udfff" for character in text):
            raise InputError("--text is not valid UTF-8")
        return io.StringIO(text if text.endswith("\n") else text + "\n", newline="")
    if file and file.count(" ") > 1 and os.sep not in file and not os.path.exists(file):
        raise InputError("no such file; to give the text itself, use --text", file)
    lines = iter_lines(file or "-", keep_ends=True)
    return chain(list(islice(lines, 1)), lines)  # a bad file fails before the model loads


def is_markdown(file: str | None, asked: bool | None) -> bool | None:
    """What the user asked for, else True for a Markdown file's name, else None."""
    from fstsimp.text.reading import suffix_of

    return True if asked is None and suffix_of(file or "") in (".md", ".markdown") else asked


def table_rows(source: Iterator[str], file: str | None) -> "Iterator[Row] | None":
    """The rows of a file whose name says that it is a table."""
    from fstsimp.text.reading import suffix_of
    from fstsimp.text.tables import csv_rows, tsv_rows

    suffix = suffix_of(file or "")
    if suffix == ".csv":
        return csv_rows(source, str(file))
    return tsv_rows(source) if suffix == ".tsv" else None


def units(
    source: Iterator[str], lines: bool, by_sentence: bool, markdown: bool | None = False
) -> Iterator[str]:
    """The texts that each get one result."""
    from fstsimp.text import paragraphs
    from fstsimp.text.markdown import whole_blocks

    if lines and by_sentence:
        return (line.rstrip("\r\n") for line in source)
    if lines:
        return (line if line.endswith(("\n", "\r")) else line + "\n" for line in source)
    blocks = paragraphs(source) if markdown is False else whole_blocks(source)
    if by_sentence:
        from fstsimp.simplify.reading import passages  # it brings the whole simplifier

        return (passage for block in blocks for passage in passages(block, markdown))
    return blocks


@contextmanager
def opened(path: str | None) -> Iterator[TextIO]:
    """Standard output, or a file that appears only once it is whole, gzipped if named so."""
    from fstsimp.text import atomic_path

    if path in (None, "-"):
        yield sys.stdout
        return
    with atomic_path(str(path)) as temporary, temporary.open("wb") as file:
        zipped = str(path).lower().endswith(".gz")
        packed = gzip.GzipFile("", "wb", fileobj=file, mtime=0) if zipped else file
        with io.TextIOWrapper(packed, encoding="utf-8", newline="") as text:
            yield text
