"""Simplify the prose in a table, and leave its shape, its names and its values alone."""

from collections.abc import Callable, Iterable, Iterator
from itertools import tee

from fstsimp.text.tables import Row

_FEWEST_WORDS = 4  # a shorter cell is a heading or a value, which other programs may look for


def prose_cells(rows: Iterable[Row]) -> Iterator[str]:
    return (cell for row in rows for cell in row.cells if _is_prose(cell))


def rewrite_rows(
    rows: Iterable[Row], rewrite: Callable[[Iterable[str]], Iterator[str]]
) -> Iterator[str]:
    """Each row's text. `rewrite` is lazy, and gives a text for each text."""
    ahead, behind = tee(rows)
    # Every cell is sent, so that rows without prose cannot pile up between the two readers.
    texts = rewrite(cell * _is_prose(cell) for row in ahead for cell in row.cells)
    for row in behind:
        yield row.with_cells([next(texts) or cell for cell in row.cells])


def _is_prose(cell: str) -> bool:
    return len(cell.split()) >= _FEWEST_WORDS
