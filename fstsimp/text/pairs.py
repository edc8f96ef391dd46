"""Parallel text: files that go line by line, and tables of sentence pairs."""

import csv
import os
import re
import warnings
from collections.abc import Iterable, Iterator
from contextlib import suppress
from itertools import chain

from fstsimp.errors import FstsimpWarning, InputError
from fstsimp.text.reading import StrPath, display_name, iter_lines, read_lines

_Rows = Iterator[tuple[int, list[str]]]

_SOURCE_NAMES = {"source", "src", "original", "complex", "normal", "input", "advanced", "before"}
_TARGET_NAMES = {
    *("target", "tgt", "trg", "simple", "simplified", "simplification", "output", "reference"),
    *("elementary", "after", "translation", "compression"),
}


def read_parallel(paths: Iterable[StrPath]) -> list[list[str]]:
    """The lines of each file. The files must be equally long."""
    paths = list(paths)
    if [os.fspath(path) for path in paths].count("-") > 1:
        raise InputError("only one file can be read from standard input")
    files = [read_lines(path) for path in paths]
    for path, lines in zip(paths, files, strict=True):
        if len(lines) != len(files[0]):
            raise InputError(
                f"the files must go line by line, but the line counts differ: {len(lines)} here, "
                f"{len(files[0])} in {display_name(paths[0])}",
                display_name(path),
            )
    return files


def read_pairs(paths: Iterable[StrPath] | StrPath) -> list[tuple[str, str]]:
    """The (source, target) rows of TSV or CSV files, without blank rows and headers.

    A file is CSV if its name ends in .csv or .csv.gz. In TSV, quotes are plain text. A header
    that names the two columns allows other columns, in any order.
    """
    if isinstance(paths, str | os.PathLike):
        paths = [paths]
    return [pair for path in paths for pair in _pairs(path)]


def _pairs(path: StrPath) -> Iterator[tuple[str, str]]:
    name = display_name(path)
    is_csv = name.lower().endswith((".csv", ".csv.gz"))
    rows = _filled(_csv_rows(path) if is_csv else _tsv_rows(path))
    (source, target, width), rows = after_header(rows)
    halves = []
    for number, cells in rows:
        if len(cells) <= max(source, target) or any(cells[width:]):
            layout = "quote text that holds the separator" if is_csv else "put a tab between them"
            cause = f"expected {width} columns, with source and target, but found {len(cells)}"
            raise InputError(f"{cause}; {layout}", name, number)
        if cells[source] and cells[target]:
            yield cells[source], cells[target]
        else:
            halves.append(number)
    if halves:
        message = f"{name}:{halves[0]}: rows with an empty side are skipped ({len(halves)} in all)"
        warnings.warn(message, FstsimpWarning, stacklevel=2)


def _filled(rows: _Rows) -> _Rows:
    for number, cells in rows:
        cells = [cell.removeprefix("\ufeff").strip() for cell in cells]
        if any(cells):
            yield number, cells


def after_header(rows: _Rows) -> tuple[tuple[int, int, int], _Rows]:
    """The source column, target column and column count, and the rows that hold the data."""
    top = []
    for number, cells in rows:
        top.append((number, cells))
        if sum(map(bool, cells)) > 1:  # a row with one cell may be a title above the header
            sources, targets = _named(cells, _SOURCE_NAMES), _named(cells, _TARGET_NAMES)
            if len(sources) == len(targets) == 1:
                return (sources[0], targets[0], len(cells)), rows
            break
    return (0, 1, 2), chain(top, rows)


def _named(cells: list[str], names: set[str]) -> list[int]:
    words = [set(re.split(r"[\s_-]+", cell.lower())) - {"text", "sentence"} for cell in cells]
    return [column for column, found in enumerate(words) if found and found <= names]


def _tsv_rows(path: StrPath) -> _Rows:
    return enumerate((line.split("\t") for line in iter_lines(path)), 1)


def _csv_rows(path: StrPath) -> _Rows:
    lines = list(iter_lines(path, keep_ends=True))
    if lines and re.fullmatch(r"sep=.\s*", lines[0]):  # Excel's way to name the separator
        separator, lines[0] = lines[0][4], "\n"
    else:
        separator = max("\t;,", key=lambda candidate: _fit(lines[:200], candidate))
    reader = csv.reader(lines, delimiter=separator, skipinitialspace=True, strict=True)
    number = 1
    try:
        for cells in reader:
            yield number, [re.sub(r"\s*[\r\n]\s*", " ", cell) for cell in cells]
            number = reader.line_num + 1
    except csv.Error as error:
        cause = f"broken CSV quoting ({error}); a quote inside a quoted cell is written twice"
        raise InputError(cause, display_name(path), number) from None


def _fit(lines: list[str], separator: str) -> tuple[bool, int]:
    """Whether this separator reveals a header, and how many rows it cuts into two cells."""
    rows = []
    with suppress(csv.Error):  # the rows before a fault still count, and the real read reports it
        for cells in csv.reader(lines, delimiter=separator, skipinitialspace=True, strict=True):
            rows.append(cells)
    has_header = any(_named(row, _SOURCE_NAMES) and _named(row, _TARGET_NAMES) for row in rows)
    return has_header, sum(len(row) >= 2 and not any(row[2:]) for row in rows)
