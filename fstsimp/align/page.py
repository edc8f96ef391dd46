"""One self-contained HTML page for reviewing alignments.

The page holds the documents as JSON, and its script draws one pair at a time.
"""

from base64 import b64encode
from bisect import bisect_left
from collections.abc import Iterable

from fstsimp.align.alignment import Alignment
from fstsimp.align.documents import Document, MatrixCell
from fstsimp.pictures.page import filled_page

_HEAT_SIZE = 200
_TALLEST_ROW = 12  # sentences; a long stretch without links must be cut to fit on pages


def render_page(alignments: Iterable[Alignment]) -> str:
    """The page. Its policy lets the browser fetch nothing, and run no script but ours."""
    return filled_page("fstsimp.align", list(map(_view, alignments)))


def row_cuts(alignment: Alignment) -> list[MatrixCell]:
    """Where to cut both documents into rows, so that most groups start side by side.

    The cuts rise from (0, 0) to the two lengths.
    """
    pair = alignment.pair
    end = len(pair.original.sentences), len(pair.simple.sentences)
    starts = [(group.original[0], group.simple[0]) for group in alignment.groups()]
    cuts = [(0, 0)]
    for i, j in *_longest_chain(starts), end:
        while (last := cuts[-1]) != (i, j):
            cuts.append((min(last[0] + _TALLEST_ROW, i), min(last[1] + _TALLEST_ROW, j)))
    return cuts


def _longest_chain(cells: list[MatrixCell]) -> list[MatrixCell]:
    """The most cells, already in order of rows, whose columns rise too."""
    tails: list[MatrixCell] = []
    before: dict[MatrixCell, MatrixCell | None] = {}
    for cell in cells:
        length = bisect_left(tails, cell[1], key=lambda tail: tail[1])
        before[cell] = tails[length - 1] if length else None
        tails[length : length + 1] = [cell]
    chain = tails[-1:]
    while chain and (previous := before[chain[-1]]):
        chain.append(previous)
    return chain[::-1]


def _view(alignment: Alignment) -> dict[str, object]:
    sides = alignment.pair.original, alignment.pair.simple
    return {
        "id": alignment.pair.id,
        "lang": alignment.pair.lang,
        "method": alignment.method,
        "sentences": [side.sentences for side in sides],
        "starts": [_paragraph_starts(side) for side in sides],
        "links": [[x.original, x.simple, round(x.confidence, 2)] for x in alignment.links],
        "cuts": row_cuts(alignment),
        "heat": _heat(alignment),
    }


def _paragraph_starts(document: Document) -> list[int]:
    owner = document.paragraph_of
    return [i for i in range(len(owner)) if i == 0 or owner[i] != owner[i - 1]]


def _heat(alignment: Alignment) -> dict[str, object]:
    """The similarities as a byte each, with the highest at 255."""
    matrix = alignment.similarity(_HEAT_SIZE, _HEAT_SIZE)
    peak = float(matrix.max(initial=0)) or 1.0
    cells = (matrix * (255 / peak)).round().astype("uint8").tobytes()
    rows, columns = matrix.shape
    packed = b64encode(cells).decode()
    return {"rows": rows, "columns": columns, "peak": round(peak, 3), "cells": packed}
