"""A lexicon as a table that a person can edit.

The first line is ``# fstsimp lexicon 1``. Each row has a headword, its part of speech, its
replacement, and then perhaps restrictions and a cost. A fixed term has only the part ``term``.
"""

import math
import re
from collections.abc import Iterable
from os import PathLike
from typing import NamedTuple

from fstsimp.errors import InputError
from fstsimp.lexicon.restrictions import LISTS, MARKS, is_restriction
from fstsimp.text import iter_lines, write_text

VERSION = 1
PARTS = ("noun", "verb", "adj", "adv", "phrase", "term")
_STAMP = re.compile(r"# fstsimp lexicon (\d{1,9})\s*")
_QUOTED = re.compile(r'(?<![^\t])"([^"\t]*)"(?![^\t\r\n])')  # spreadsheets quote cells with commas
_COLUMNS = ("headword", "part", "replacement", "restrictions", "cost")
_MAX_COST = 1000


class Entry(NamedTuple):
    """One row. ``cost`` is added to the edit's cost, so a doubtful entry has a high one."""

    headword: str
    part: str
    replacement: str = ""
    restrictions: tuple[str, ...] = ()
    cost: float = 0.0

    def __str__(self) -> str:
        return f"{self.headword} -> {self.replacement}"

    def row(self) -> str:
        """The entry as a line of a table."""
        cells = (*self[:3], " ".join(self.restrictions), f"{self.cost:g}" if self.cost else "")
        return "\t".join(cells).rstrip("\t")


def read_table(path: str | PathLike[str]) -> list[Entry]:
    """Read a table. Blank lines and those that start with ``#`` are skipped.

    Raises:
        InputError: The file is no lexicon, is of a later version, or has a wrong row.
    """
    lines = (_QUOTED.sub(r"\1", line) for line in iter_lines(path))
    stamp = _STAMP.fullmatch(next(lines, ""))
    if not stamp:
        raise InputError(f"a lexicon's first line must be '# fstsimp lexicon {VERSION}'", path, 1)
    if int(stamp[1]) != VERSION:
        cause = f"this lexicon has version {stamp[1]}, and this fstsimp reads version {VERSION}"
        raise InputError(cause, path, 1)
    entries = []
    for number, line in enumerate(lines, 2):
        if line.strip() and not line.lstrip().startswith("#"):
            try:
                entries.append(parse_row(line))
            except InputError as error:
                raise InputError(error.cause, path, number) from None
    return entries


def write_table(path: str | PathLike[str], entries: Iterable[Entry]) -> None:
    """Write a table atomically."""
    head = [f"# fstsimp lexicon {VERSION}", "# " + "\t".join(_COLUMNS)]
    write_text(path, "\n".join([*head, *map(Entry.row, entries), ""]))


def parse_row(line: str) -> Entry:
    """The entry of one line. Raises InputError if it is wrong."""
    cells = [" ".join(cell.split()) for cell in line.rstrip().split("\t")]
    if not 2 <= len(cells) <= len(_COLUMNS) or not cells[0]:
        raise InputError(f"expected these columns, parted by tabs: {', '.join(_COLUMNS)}")
    headword, part, replacement, marks, cost = cells + [""] * (len(_COLUMNS) - len(cells))
    if part not in PARTS:
        raise InputError(f"unknown part of speech '{part}': use one of {', '.join(PARTS)}")
    if part == "term" and len(cells) > 2:
        raise InputError(f"'{headword}' is a term to leave whole, so it takes no more columns")
    if part != "term" and replacement.lower() in ("", headword.lower()):
        raise InputError(f"'{headword}' needs a replacement that differs from it")
    for mark in marks.split():
        if not is_restriction(mark):
            known = f"{', '.join(MARKS)}, or {', '.join(LISTS)} and then =a,b or !=a,b"
            raise InputError(f"unknown restriction '{mark}': use {known}")
    return Entry(headword.lower(), part, replacement, tuple(marks.split()), _cost(cost))


def _cost(text: str) -> float:
    try:
        cost = float(text or 0)
    except ValueError:
        cost = math.nan
    if not abs(cost) <= _MAX_COST:
        raise InputError(
            f"the cost must be a number from -{_MAX_COST} to {_MAX_COST}, not '{text}'"
        )
    return cost
