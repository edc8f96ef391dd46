"""Labelled arcs over a line of words, which wraps at the edge of the page."""

from collections.abc import Sequence
from typing import NamedTuple

from fstsimp.pictures.svg import BLUE, GREY, INK, PAGE, Canvas, Point
from fstsimp.pictures.text import measure

_SMALL, _GAP, _LEVEL, _BEND = 11, 14, 19, 6
_STUB = 50  # the room for an arc that goes on in another row


class Word(NamedTuple):
    text: str
    notes: tuple[str, ...] = ()
    colour: str = INK


class Arc(NamedTuple):
    """From word ``head`` to word ``dependent``. A head of -1 gives an arrow from above."""

    head: int
    dependent: int
    label: str
    colour: str = BLUE


def draw_arcs(words: Sequence[Word], arcs: Sequence[Arc]) -> Canvas:
    widths = [
        max([measure(word.text, 14), *(measure(note, _SMALL) for note in word.notes)])
        for word in words
    ]
    xs = _positions(widths, arcs)
    rows = _rows(xs, widths)
    stub = _STUB if len(rows) > 1 else 0
    canvas = Canvas()
    for row in rows:
        left = xs[row[0]] - widths[row[0]] / 2 - stub
        right = xs[row[-1]] + widths[row[-1]] / 2 + stub - left
        at = [min(max(x - left, 0), right) for x in xs]
        at = [x if i in row else 0 if i < row[0] else right for i, x in enumerate(at)]
        canvas.append(_row(words, arcs, row, at), gap=22)
    return canvas


def _positions(widths: list[float], arcs: Sequence[Arc]) -> list[float]:
    """The centre of each word, far enough along for every label to fit on its arc."""
    xs: list[float] = []
    for index, width in enumerate(widths):
        least = xs[-1] + (widths[index - 1] + width) / 2 + _GAP if xs else width / 2
        for arc in arcs:
            if 0 <= min(arc[:2]) < max(arc[:2]) == index:
                least = max(least, xs[min(arc[:2])] + measure(arc.label, _SMALL) + 24)
        xs.append(least)
    return xs


def _rows(xs: list[float], widths: list[float]) -> list[range]:
    if not xs:
        return []
    room = PAGE if xs[-1] + widths[-1] / 2 <= PAGE else PAGE - 2 * _STUB
    starts = [0]
    for index in range(1, len(xs)):
        if xs[index] + widths[index] / 2 - xs[starts[-1]] + widths[starts[-1]] / 2 > room:
            starts.append(index)
    return [range(start, end) for start, end in zip(starts, [*starts[1:], len(xs)], strict=True)]


def _row(words: Sequence[Word], arcs: Sequence[Arc], row: range, at: list[float]) -> Canvas:
    levels = _levels([arc for arc in arcs if arc.head >= 0], row)
    roots = [arc for arc in arcs if arc.head < 0 and arc.dependent in row]
    top = max(levels.values(), default=0) + bool(roots)
    base = 8 + _LEVEL * top if top else 0
    canvas = Canvas()
    for arc, level in levels.items():
        canvas.path(_outline(arc, row, at, base, base - _LEVEL * level), arc.colour)
    for arc in roots:
        canvas.line((at[arc.dependent], 14), (at[arc.dependent], base), arc.colour)
        canvas.text(at[arc.dependent], 6, arc.label, _SMALL, arc.colour)
    for arc, level in levels.items():
        x = (at[arc.head] + _lean(arc) + at[arc.dependent]) / 2
        y, width = base - _LEVEL * level, measure(arc.label, _SMALL) + 2
        canvas.rect(x - width / 2, y - 6, width, 12, fill="white")
        canvas.text(x, y - 1, arc.label, _SMALL, arc.colour)
    for arc in (*levels, *roots):
        if arc.dependent in row:
            x = at[arc.dependent]
            tip: list[str | Point] = ["M", (x, base), "L", (x - 3, base - 6), (x + 3, base - 6)]
            canvas.path([*tip, "Z"], arc.colour, fill=arc.colour)
    for index in row:
        canvas.text(at[index], base + 12, words[index].text, 14, words[index].colour)
        for line, note in enumerate(words[index].notes):
            canvas.text(at[index], base + 29 + 14 * line, note, _SMALL, GREY)
    return canvas


def _levels(arcs: Sequence[Arc], row: range) -> dict[Arc, int]:
    """The height of each arc that passes this row: just above the shorter ones that it meets."""
    levels: dict[Arc, int] = {}
    taken: dict[int, int] = {}  # by the gap after each word
    for arc in sorted(arcs, key=lambda arc: abs(arc.head - arc.dependent)):
        gaps = range(max(min(arc[:2]), row.start - 1), min(max(arc[:2]), row.stop))
        if gaps:
            levels[arc] = 1 + max(taken.get(gap, 0) for gap in gaps)
            taken.update(dict.fromkeys(gaps, levels[arc]))
    return levels


def _lean(arc: Arc) -> float:
    """An arc leaves its head off centre, clear of the arrow that comes in."""
    return _BEND if arc.head < arc.dependent else -_BEND


def _outline(arc: Arc, row: range, at: list[float], base: float, y: float) -> list[str | Point]:
    lean = _lean(arc)
    start, end = at[arc.head] + lean, at[arc.dependent]
    rise: list[str | Point] = [(start, base), "L", (start, y + _BEND), "Q", (start, y)]
    fall: list[str | Point] = ["Q", (end, y), (end, y + _BEND), "L", (end, base)]
    return [
        "M",
        *([*rise, (start + lean, y)] if arc.head in row else [(at[arc.head], y)]),
        "L",
        *([(end - lean, y), *fall] if arc.dependent in row else [(end, y)]),
    ]
