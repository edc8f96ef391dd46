"""A CSV or TSV file of any columns, row by row, for rewriting its prose and keeping the rest."""

import csv
import io
import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import chain, islice, tee
from typing import NamedTuple

from fstsimp.errors import InputError

_SAMPLE = 200  # lines that show the separator
_FEWEST_WORDS = 4  # a shorter cell is a heading or a value, which other programs may look for


class Row(NamedTuple):
    raw: str  # as in the file, with its line end
    cells: list[str]
    separator: str
    quoting: bool = True

    def with_cells(self, cells: Sequence[str]) -> str:
        """The row's text with these cells. If they are its own, that is `raw`."""
        if cells == self.cells:
            return self.raw
        end = self.raw[len(self.raw.rstrip("\r\n")) :]
        if not self.quoting:
            return self.separator.join(cells) + end
        all_quoted = self._written(self.cells, csv.QUOTE_ALL) + end == self.raw
        return self._written(cells, csv.QUOTE_ALL if all_quoted else csv.QUOTE_MINIMAL) + end

    def _written(self, cells: Sequence[str], quoting: int) -> str:
        text = io.StringIO()
        csv.writer(text, delimiter=self.separator, quoting=quoting).writerow(cells)  # type: ignore[arg-type]
        return text.getvalue().removesuffix("\r\n")


def tsv_rows(lines_with_ends: Iterable[str]) -> Iterator[Row]:
    """Quotes are plain text here."""
    return (Row(line, line.rstrip("\r\n").split("\t"), "\t", False) for line in lines_with_ends)


def csv_rows(lines_with_ends: Iterable[str], name: str) -> Iterator[Row]:
    """With commas, semicolons or tabs. Lines of prose that only bear the name are one cell each."""
    lines = iter(lines_with_ends)
    sample = list(islice(lines, _SAMPLE))
    separator = _separator(sample)
    if separator is None:
        return tsv_rows(chain(sample, lines))
    return _parsed(chain(sample, lines), separator, _is_spaced(sample, separator), name)


def prose_cells(rows: Iterable[Row]) -> Iterator[str]:
    return (cell for row in rows for cell in row.cells if _is_text(cell))


def rewrite_rows(
    rows: Iterable[Row], rewrite: Callable[[Iterable[str]], Iterator[str]]
) -> Iterator[str]:
    """Each row's text. `rewrite` is lazy, and gives a text for each text."""
    ahead, behind = tee(rows)
    # Every cell is sent, so that rows without prose cannot pile up between the two readers.
    texts = rewrite(cell * _is_text(cell) for row in ahead for cell in row.cells)
    for row in behind:
        yield row.with_cells([next(texts) or cell for cell in row.cells])


def _is_text(cell: str) -> bool:
    return len(cell.split()) >= _FEWEST_WORDS


def quoting_error(error: csv.Error, name: str, line: int) -> InputError:
    cause = f"broken CSV quoting ({error}); a quote inside a quoted cell is written twice"
    if "field limit" in str(error):
        cause = f"a cell is over {csv.field_size_limit():,} characters long; is a quote open?"
    return InputError(cause, name, line)


def _parsed(lines: Iterable[str], separator: str, spaced: bool, name: str) -> Iterator[Row]:
    taken: list[str] = []

    def noted() -> Iterator[str]:
        for line in lines:
            taken.append(line)
            yield line

    reader = csv.reader(noted(), delimiter=separator, skipinitialspace=spaced, strict=True)
    try:
        for cells in reader:
            yield Row("".join(taken), cells, separator)
            taken.clear()
    except csv.Error as error:
        raise quoting_error(error, name, reader.line_num - len(taken) + 1) from None


def _separator(sample: list[str]) -> str | None:
    """The one that gives most rows one width. None if the commas are those of prose."""
    widths = {separator: _widths(sample, separator) for separator in "\t;,"}

    def regular(separator: str) -> int:
        found = widths[separator]
        return max((found.count(width) for width in set(found) if width > 1), default=0)

    best = max(widths, key=regular)
    if 2 * regular(best) > len(widths[best]) and not _is_prose(sample, best):
        return best
    quoted = any(line.startswith('"') for line in sample)
    return "," if quoted and set(widths[","]) == {1} else None


def _widths(sample: list[str], separator: str) -> list[int]:
    rows = csv.reader(sample, delimiter=separator, skipinitialspace=_is_spaced(sample, separator))
    try:
        return [len(cells) for cells in rows if cells]
    except csv.Error:
        return []


def _is_spaced(sample: list[str], separator: str) -> bool:
    """Whether some quoted cell has a space before it, and ends at a separator or the line's end."""
    cell = re.compile(rf'{separator} +"(?!")(?:[^"]|"")++"(?:{separator}|\s*$)')
    return any(map(cell.search, sample))


def _is_prose(sample: list[str], separator: str) -> bool:
    text = "".join(sample)
    all_spaced = text.count(separator) == text.count(separator + " ")
    return separator != "\t" and all_spaced and not _is_spaced(sample, separator)
