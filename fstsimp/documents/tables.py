"""CSV and TSV of any columns. Each cell of prose is edited on its own, and all else stays."""

import csv
import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import chain, islice

from fstsimp.documents import code, inline
from fstsimp.documents.building import LINE, Builder, Kind, Mark, runs, trimmed
from fstsimp.documents.document import Change, Span
from fstsimp.documents.prose import Prose
from fstsimp.text.pairs import quoting_error

_SAMPLE = 200  # lines that show the separator
_FEWEST_WORDS = 4  # a shorter cell is a heading or a value, which other programs may look for


@dataclass
class Rows(Prose):
    """Some rows of a table. With no `separator`, they are TSV, in which quotes are plain text."""

    separator: str = ""
    cells: list[tuple[int, int, bool]] = field(default_factory=list)  # of prose; whether quoted

    def cell_texts(self) -> Iterator[str]:
        for start, end, quoted in self.cells:
            yield self.source[start:end].replace('""', '"') if quoted else self.source[start:end]

    def shift(self, prefix: str) -> None:
        super().shift(prefix)
        self.cells = [(a + len(prefix), b + len(prefix), quoted) for a, b, quoted in self.cells]

    def placed(self, changes: Sequence[Change]) -> list[list[Change]]:
        groups = super().placed(changes)
        waiting = [(own, index) for own in groups for index in range(len(own))][::-1]
        for start, end, quoted in self.cells if self.separator else ():
            inside = []
            while waiting and waiting[-1][0][waiting[-1][1]].end <= end:
                inside.append(waiting.pop())
            self._quote(inside, start, end, quoted)
        return groups

    def _quote(
        self, inside: list[tuple[list[Change], int]], start: int, end: int, quoted: bool
    ) -> None:
        """Double the quotes of a cell's changes, and quote the cell if it now needs that."""
        new = "".join(own[index].replacement for own, index in inside)
        if not quoted and '"' not in new and self.separator not in new:
            return
        done = start
        for number, (own, index) in enumerate(inside, 1):
            first, last, text = own[index]
            if quoted:
                own[index] = Change(first, last, text.replace('"', '""'))
                continue
            stop = end if number == len(inside) else last
            text = (self.source[done:first] + text + self.source[last:stop]).replace('"', '""')
            text = '"' * (number == 1) + text + '"' * (number == len(inside))
            own[index], done = Change(done, stop, text), stop


def tsv_rows(lines_with_ends: Iterable[str]) -> Iterator[Rows]:
    for line in lines_with_ends:
        yield _read(line, "", [(*cell.span(), False) for cell in re.finditer(r"[^\t\r\n]+", line)])


def csv_rows(lines_with_ends: Iterable[str], name: str) -> Iterator[Rows]:
    """With commas, semicolons or tabs. Lines of prose that only bear the name are one cell each."""
    lines = iter(lines_with_ends)
    sample = list(islice(lines, _SAMPLE))
    separator = _separator(sample)
    if separator is None:
        return tsv_rows(chain(sample, lines))
    return _parsed(chain(sample, lines), separator, _is_spaced(sample, separator), name)


def joined(rows: Iterable[Rows]) -> Rows:
    """One document for a whole table."""
    texts, cells, size, separator = [], [], 0, ""
    for row in rows:
        texts.append(row.source)
        cells += [(start + size, end + size, quoted) for start, end, quoted in row.cells]
        size, separator = size + len(row.source), row.separator
    return _read("".join(texts), separator, cells)


def _read(source: str, separator: str, cells: list[tuple[int, int, bool]]) -> Rows:
    cells = [cell for cell in cells if len(source[cell[0] : cell[1]].split()) >= _FEWEST_WORDS]
    builder = Builder(Rows(source, separator=separator, cells=cells), wrap="\n")
    for start, end, quoted in cells:
        for span in runs(LINE.finditer(source, start, end)):
            span = trimmed(source, *span)
            code.add_paragraph(builder, *span, inline.TEXT, _quotes(source, span) if quoted else ())
    return builder.finish()


def _quotes(source: str, span: Span) -> Iterator[Mark]:
    return (Mark(Kind.ATOM, *pair.span(), '"') for pair in re.compile('""').finditer(source, *span))


def _parsed(lines: Iterable[str], separator: str, spaced: bool, name: str) -> Iterator[Rows]:
    """The csv module finds and checks each row. It gives no offsets, so a pattern finds those."""
    taken: list[str] = []

    def noted() -> Iterator[str]:
        for line in lines:
            taken.append(line)
            yield line

    reader = csv.reader(noted(), delimiter=separator, skipinitialspace=spaced, strict=True)
    cell = re.compile(rf'{" *+" * spaced}(?:"((?:[^"]|"")*+)"|([^{separator}\r\n]++))')
    try:
        for _ in reader:
            row = "".join(taken)
            taken.clear()
            cells = [(*m.span(m.lastindex or 0), m.lastindex == 1) for m in cell.finditer(row)]
            yield _read(row, separator, cells)
    except csv.Error as error:
        raise quoting_error(error, name, reader.line_num - len(taken) + 1) from None


def _separator(sample: list[str]) -> str | None:
    """The one that gives most rows one width. None if the commas are those of prose."""
    widths = {separator: _widths(sample, separator) for separator in "\t;,"}

    def regular(separator: str) -> int:
        found = widths[separator]
        return max((found.count(width) for width in set(found) if width > 1), default=0)

    best = max(widths, key=regular)
    # A title above a table, or a note below it, is no row.
    wide = [number for number, width in enumerate(widths[best]) if width > 1]
    rows = wide[-1] - wide[0] + 1 if len(wide) > 1 else len(widths[best])
    if 2 * regular(best) > rows and not _is_prose(sample, best):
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
    names = sample[0].strip().split(separator)
    if len(names) > 1 and names[-1][-1:].isalnum() and all(len(n.split()) <= 2 for n in names):
        return False  # a header
    text = "".join(sample)
    all_spaced = text.count(separator) == text.count(separator + " ")
    return separator != "\t" and all_spaced and not _is_spaced(sample, separator)
