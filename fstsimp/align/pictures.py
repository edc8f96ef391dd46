"""An alignment as a heat map, and as the trellis that its method searched.

Both have a row for each original sentence and a column for each simple one.
"""

from collections import Counter, defaultdict
from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from fstsimp.align.documents import DocumentPair, Link, MatrixCell
from fstsimp.align.trellis import Bead, Trellis
from fstsimp.align.vectors import pooled_cosines
from fstsimp.errors import InputError
from fstsimp.pictures.svg import BLUE, GREY, INK, ORANGE, PALE, Canvas, Point
from fstsimp.pictures.text import clip, first_of, measure

_NEW = -1  # the row of a simple sentence that has no source
_LABELLED = 30  # sentences a side; a larger heat map has no room for their text
_MOST_CELLS = 80
_FAINT, _MOST_MOVES = 1e-9, 500
_TOP = 40


def heat_map(pair: DocumentPair, links: Sequence[Link], method: str) -> Canvas:
    """The pair's similarities as shades, with a dot for each link."""
    original, simple = pair.original.sentences, pair.simple.sentences
    canvas = Canvas()
    if not (original and simple):
        canvas.caption("a document is empty, so there are no links")
        return canvas
    matrix = pooled_cosines(original, simple, _MOST_CELLS, _MOST_CELLS)
    rows, columns = matrix.shape
    labelled = max(len(original), len(simple)) <= _LABELLED
    size = min(30, 560 // max(rows, columns))
    down, across = _ticks(len(original), rows, size), _ticks(len(simple), columns, size)
    labels = {row: _label(original, i) if labelled else str(i) for row, i in down.items()}
    left = _axes(canvas, labels, across, size, size)
    peak = float(matrix.max()) or 1.0
    for (row, column), value in np.ndenumerate(matrix):
        if shade := round(float(value) / peak, 2):
            x, y = left + column * size, _TOP + row * size
            canvas.rect(x, y, size, size, fill=BLUE, opacity=shade)
    canvas.rect(left, _TOP, columns * size, rows * size, fill="none", stroke=PALE)
    sure: dict[MatrixCell, bool] = defaultdict(bool)
    for link in links:
        cell = link.original * rows // len(original), link.simple * columns // len(simple)
        sure[cell] |= link.confidence >= 0.8
    for (row, column), solid in sure.items():
        x, y = left + (column + 0.5) * size, _TOP + (row + 0.5) * size
        fill, rim = (ORANGE, "white") if solid else ("white", ORANGE)
        canvas.circle(x, y, max(size / 5, 2.5), fill=fill, stroke=rim, stroke_width=size / 20)
    if labelled:
        canvas.append(_key(simple, len(simple)), gap=12)
    canvas.caption(
        f"shade: similarity, up to {matrix.max():.2f}",
        f"dots: links by {clip(method)}, hollow below 0.8 confidence",
    )
    if (rows, columns) != (len(original), len(simple)):
        pooled = f"{len(original):,} by {len(simple):,} sentences pooled into {rows} by {columns}"
        canvas.write(pooled, GREY)
    return canvas


def trellis(pair: DocumentPair, machine: Trellis, max_sentences: int) -> Canvas:
    """The likely paths through the first simple sentences, with the best one marked."""
    if max_sentences < 1:
        raise InputError(f"draw at least one sentence, not {max_sentences}")
    original, simple = pair.original.sentences, pair.simple.sentences
    columns = min(len(simple), max_sentences)
    canvas = Canvas()
    if not len(machine.arcs.inputs):
        canvas.caption("there are no links, so there is no trellis")
        return canvas
    cells, moves = _flow(machine, columns)
    best = [c for s in machine.best_beads() for c in _cells(s) if c[1] < columns]
    rows = _rows(len(original), best, cells, max_sentences)
    pitch = max(20, min(64, 520 // columns))
    labels = {row: _label(original, i) for row, i in enumerate(rows)}
    left = _axes(canvas, labels, {j: j for j in range(columns)}, pitch, 26)
    at: dict[MatrixCell, Point] = {
        (i, j): (left + (j + 0.5) * pitch, _TOP + (row + 0.5) * 26)
        for row, i in enumerate(rows)
        for j in range(columns)
    }
    for (start, end), chance in moves.most_common(_MOST_MOVES):
        if start in at and end in at:
            weight = chance**0.25  # so that unlikely moves can still be seen
            style = {"stroke_width": 0.6 + 2 * weight, "opacity": 0.15 + 0.7 * weight}
            canvas.line(at[start], at[end], BLUE, **style)
    for start, end in pairwise(best):
        canvas.line(at[start], at[end], ORANGE, stroke_width=3)
    for cell, point in at.items():
        colour = ORANGE if cell in best else BLUE if cell in cells else PALE
        canvas.circle(*point, 2 + 6 * min(cells[cell], 1) ** 0.5, fill=colour)
    canvas.append(_key(simple, columns), gap=12)
    canvas.caption("orange: the best path", "larger dots and darker lines are likelier")
    shown = sum(row != _NEW for row in rows)
    notes = [
        first_of(columns, len(simple), "simple sentences"),
        f"the likeliest {shown} of {len(original):,} originals" * (shown < len(original)),
        f"the likeliest {_MOST_MOVES} moves" * (len(moves) > _MOST_MOVES),
    ]
    if any(notes):
        canvas.write("; ".join(filter(None, notes)), GREY)
    return canvas


def _flow(machine: Trellis, columns: int) -> tuple[Counter, Counter]:
    """The probability of each cell in the first columns, and of each move between two.

    Jumps pass through epsilon arcs, so each state remembers which cells its paths came from.
    """
    chances = machine.arcs.posteriors()
    cells: Counter = Counter()
    moves: Counter = Counter()
    came_from: dict[int, Counter] = defaultdict(Counter, {0: Counter({None: 1.0})})
    arcs = np.flatnonzero(chances > _FAINT)
    for arc in arcs[np.argsort(machine.arcs.source[arcs], kind="stable")].tolist():
        if not (before := came_from.get(int(machine.arcs.source[arc]))):
            continue
        chance, label, total = float(chances[arc]), int(machine.arcs.inputs[arc]), before.total()
        shares = {cell: chance * part / total for cell, part in before.items()}
        step = _cells(machine.bead(label)) if label else []
        if inside := [cell for cell in step if cell[1] < columns]:
            cells.update(dict.fromkeys(inside, chance))
            moves.update({(cell, inside[0]): part for cell, part in shares.items() if cell})
            moves.update(dict.fromkeys(pairwise(inside), chance))
            shares = {inside[-1]: chance}
        if inside == step:
            came_from[int(machine.arcs.target[arc])].update(shares)
    return cells, moves


def _cells(bead: Bead) -> list[MatrixCell]:
    return [(i, j) for j in bead[1] for i in bead[0] or (_NEW,)]


def _rows(originals: int, best: list[MatrixCell], cells: Counter, most: int) -> list[int]:
    """The best path's originals, then the likeliest others, in the document's order."""
    rows = {i for i, _ in best} - {_NEW}
    for i in (*(i for (i, _), _ in cells.most_common() if i != _NEW), *range(originals)):
        if len(rows) >= most:
            break
        rows.add(i)
    return sorted(rows) + [_NEW] * any(i == _NEW for i, _ in (*best, *cells))


def _ticks(sentences: int, cells: int, size: int) -> dict[int, int]:
    """The first sentence of each cell that has room for its number."""
    step = 1 if sentences <= _LABELLED else -(-40 // size)
    return {cell: -(-cell * sentences // cells) for cell in range(0, cells, step)}


def _label(sentences: Sequence[str], index: int) -> str:
    return "(no source)" if index == _NEW else f"{clip(sentences[index], 48)} [{index}]"


def _axes(
    canvas: Canvas, rows: dict[int, str], columns: dict[int, int], width: int, height: int
) -> float:
    """Label the rows and columns, and give the x at which the cells begin."""
    left = max(measure(label, 12) for label in ("original", *rows.values())) + 8
    canvas.text(left - 8, _TOP - 11, "original", 12, GREY, "end")
    canvas.text(left, 8, "simple", 12, GREY, "start")
    for row, label in rows.items():
        canvas.text(left - 8, _TOP + (row + 0.5) * height, label, 12, INK, "end")
    for column, number in columns.items():
        canvas.text(left + (column + 0.5) * width, _TOP - 11, str(number), 12)
    return left


def _key(simple: Sequence[str], count: int) -> Canvas:
    canvas = Canvas()
    for index in range(count):
        canvas.write(f"simple {index}: {clip(simple[index], 110)}")
    return canvas
