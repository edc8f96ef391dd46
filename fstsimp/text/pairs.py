"""Parallel text: files that go line by line, and tables of sentence pairs."""

import csv
import os
import re
from collections.abc import Iterable, Iterator

from fstsimp.errors import InputError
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

    A file is CSV if its name ends in .csv or .csv.gz. In TSV, quotes are plain text.
    """
    if isinstance(paths, str | os.PathLike):
        paths = [paths]
    return [pair for path in paths for pair in _pairs(path)]


def _pairs(path: StrPath) -> Iterator[tuple[str, str]]:
    name = display_name(path)
    is_csv = name.lower().endswith((".csv", ".csv.gz"))
    order = None
    for number, cells in _csv_rows(path) if is_csv else _tsv_rows(path):
        cells = [cell.removeprefix("\ufeff").strip() for cell in cells]
        if not any(cells):
            continue
        while len(cells) > 2 and not cells[-1]:  # spreadsheets pad rows with empty cells
            cells.pop()
        if len(cells) != 2:
            layout = "quote text that holds the separator" if is_csv else "separate them by a tab"
            cause = f"expected 2 columns, source and target, but found {len(cells)}; {layout}"
            raise InputError(cause, name, number)
        if order is None:
            order = _header_order(cells)
            if order is not None:
                continue
            order = (0, 1)
        yield cells[order[0]], cells[order[1]]


def _header_order(cells: list[str]) -> tuple[int, int] | None:
    """The source and target columns if this row names them, else None."""
    names = [set(re.split(r"[\s_-]+", cell.lower())) - {"text", "sentence"} for cell in cells]
    for source, target in (0, 1), (1, 0):
        if all(names) and names[source] <= _SOURCE_NAMES and names[target] <= _TARGET_NAMES:
            return source, target
    return None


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


def _fit(lines: list[str], separator: str) -> int:
    """How many rows this separator cuts into two cells."""
    rows = 0
    try:
        for cells in csv.reader(lines, delimiter=separator, skipinitialspace=True, strict=True):
            rows += len(cells) >= 2 and not any(cells[2:])
    except csv.Error:
        pass  # the rows before the fault still count, and the real read reports it
    return rows
