"""Parallel text: files that go line by line, and tables of sentence pairs."""

import csv
import os
import re
import warnings
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from itertools import chain

from fstsimp.errors import FstsimpWarning, InputError, display_name
from fstsimp.text.reading import StrPath, read_lines

_Rows = Iterator[tuple[int, list[str]]]

_SOURCE_NAMES = {
    *("source", "src", "original", "complex", "normal", "input", "advanced", "before"),
    "term",
}
_TARGET_NAMES = {
    *("target", "tgt", "trg", "simple", "simplified", "simplification", "output", "reference"),
    *("elementary", "after", "translation", "compression", "preferred", "replacement"),
}
_CSV_ADVICE = "quote text that holds the separator"
_TSV_ADVICE = "put a tab between them, or name the file .csv if it has commas or semicolons"
_QUOTED = re.compile(r'"(?:[^"]|"")*+"')


def read_parallel(paths: Iterable[StrPath]) -> list[list[str]]:
    """Read files whose lines go together.

    Args:
        paths: The files. They must be equally long, but for blank lines at the end.

    Returns:
        The lines of each file.

    Raises:
        InputError: If a file cannot be read, or their lengths differ.
    """
    paths = list(paths)
    if [os.fspath(path) for path in paths].count("-") > 1:
        raise InputError("only one file can be read from standard input")
    return _line_by_line(paths, [read_lines(path) for path in paths])


def _line_by_line(paths: Sequence[StrPath], files: list[list[str]]) -> list[list[str]]:
    shortest = min(map(len, files), default=0)
    if not any(line.strip() for lines in files for line in lines[shortest:]):
        return [lines[:shortest] for lines in files]
    path, lines = next(f for f in zip(paths, files, strict=True) if len(f[1]) != len(files[0]))
    raise InputError(
        f"the files must go line by line, but the line counts differ: {len(lines)} here, "
        f"{len(files[0])} in {display_name(paths[0])}",
        display_name(path),
    )


def read_bitext(paths: Sequence[StrPath]) -> list[tuple[str, str]]:
    """The pairs in some tables, or in two files that go line by line. Each file is read once."""
    if len(paths) != 2 or any(map(_is_named_csv, paths)):
        return read_pairs(paths)
    files = [read_lines(path) for path in paths]
    if any(map(_is_table, files)):
        return [pair for table in zip(paths, files, strict=True) for pair in _pairs(*table)]
    sources, targets = _line_by_line(paths, files)
    return list(zip(sources, targets, strict=True))


def _is_table(lines: list[str]) -> bool:
    filled = [line.strip() for line in lines[:50] if line.strip()]
    return 2 * sum("\t" in line for line in filled) > len(filled) or _has_csv_header(lines)


def read_pairs(paths: Iterable[StrPath] | StrPath) -> list[tuple[str, str]]:
    """The (source, target) rows of TSV or CSV files, without blank rows and headers.

    A file is CSV if its name ends in .csv or .csv.gz, or if its header shows it. In TSV, quotes are
    plain text unless a spreadsheet has clearly added them. A header that names the two columns
    allows other columns, in any order.

    Args:
        paths: One file, or several.

    Returns:
        The pairs of all the files, in order.

    Raises:
        InputError: If a file cannot be read, or a row has the wrong number of columns.
    """
    if isinstance(paths, str | os.PathLike):
        paths = [paths]
    return [pair for path in paths for pair in _pairs(path, read_lines(path))]


def _is_named_csv(path: StrPath) -> bool:
    return os.fspath(path).lower().endswith((".csv", ".csv.gz"))


def _has_csv_header(lines: list[str]) -> bool:
    first = next(filter(str.strip, lines), "")
    return "\t" not in first and any(_fit([first], separator)[0] for separator in ";,")


def _pairs(path: StrPath, lines: list[str]) -> Iterator[tuple[str, str]]:
    name = display_name(path)
    is_csv = _is_named_csv(path) or _has_csv_header(lines)
    rows = _filled(_csv_rows(lines, name) if is_csv else _tsv_rows(lines))
    (source, target, width), rows = after_header(rows)
    halves = []
    for number, cells in rows:
        if len(cells) <= max(source, target) or any(cells[width:]):
            layout = _CSV_ADVICE if is_csv else _TSV_ADVICE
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
    words = [found - {"term"} or found for found in words]  # "preferred term" is a target
    return [column for column, found in enumerate(words) if found and found <= names]


def _tsv_rows(lines: list[str]) -> _Rows:
    rows = (line.split("\t") for line in lines)
    if _is_spreadsheet_quoted(lines):
        rows = ([c[1:-1].replace('""', '"') if '"' in c else c for c in row] for row in rows)
    return enumerate(rows, 1)


def _is_spreadsheet_quoted(lines: list[str]) -> bool:
    """Whether all quotes follow CSV's rules, and a doubled one or the header shows the intent."""
    is_meant = False
    for cell in (cell for line in lines if '"' in line for cell in line.split("\t") if '"' in cell):
        if not _QUOTED.fullmatch(cell):
            return False
        is_meant = is_meant or '""' in cell[1:-1]
    first = next(filter(str.strip, lines), "")
    return is_meant or first.startswith('"') and _fit([first], "\t")[0]


def _csv_rows(lines: list[str], name: str) -> _Rows:
    lines = [line + "\n" for line in lines]
    if lines and re.fullmatch(r"sep=.\s*", lines[0]):  # Excel's way to name the separator
        separator, lines[0] = lines[0][4], "\n"
    else:
        separator = max("\t;,", key=lambda candidate: _fit(lines[:200], candidate))
    reader = csv.reader(lines, delimiter=separator, skipinitialspace=True, strict=True)
    number = 1
    try:
        for cells in reader:
            yield number, [_one_line(cell) for cell in cells]
            number = reader.line_num + 1
    except csv.Error as error:
        raise quoting_error(error, name, number) from None


def _one_line(cell: str) -> str:
    return " ".join(filter(None, (line.strip() for line in re.split(r"[\r\n]", cell))))


def _fit(lines: list[str], separator: str) -> tuple[bool, int]:
    """Whether this separator reveals a header, and how many rows it cuts into two cells."""
    rows = []
    with suppress(csv.Error):  # the rows before a fault still count, and the real read reports it
        for cells in csv.reader(lines, delimiter=separator, skipinitialspace=True, strict=True):
            rows.append(cells)
    has_header = any(_named(row, _SOURCE_NAMES) and _named(row, _TARGET_NAMES) for row in rows)
    return has_header, sum(len(row) >= 2 and not any(row[2:]) for row in rows)


def quoting_error(error: csv.Error, name: str, line: int) -> InputError:
    cause = f"broken CSV quoting ({error}); a quote inside a quoted cell is written twice"
    if "field limit" in str(error):
        cause = f"a cell is over {csv.field_size_limit():,} characters long; is a quote open?"
    return InputError(cause, name, line)
