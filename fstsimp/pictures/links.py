"""Two sequences of words, and the links between them."""

from collections.abc import Iterable, Sequence
from itertools import accumulate

from fstsimp.errors import InputError
from fstsimp.pictures.svg import BLUE, GREY, INK, PAGE, Canvas, Picture, Point
from fstsimp.pictures.text import clip, first_of, measure

_MOST_WORDS = 100
_GAP, _ROW = 14, 20


def word_alignment(
    source: Sequence[str], target: Sequence[str], links: Iterable[tuple[int, int]]
) -> Picture:
    """Draw a sentence pair with its word links. Unlinked words are grey.

    Args:
        source: One sentence's tokens.
        target: The other's.
        links: Pairs of a source and a target index, as ``align_words`` gives them.

    Returns:
        The picture. Of a very long sentence it shows the first words.

    Raises:
        InputError: If a sentence is a string, or a link is out of range.
    """
    if isinstance(source, str) or isinstance(target, str):
        raise InputError("a sentence must be a list of tokens, not a string")
    links = sorted(links)
    for i, j in links:
        if not (0 <= i < len(source) and 0 <= j < len(target)):
            raise InputError(f"link {i}-{j} is outside {len(source)} and {len(target)} words")
    sides = [[clip(word) for word in side[:_MOST_WORDS]] for side in (source, target)]
    widths = [[measure(word, 14) + _GAP for word in side] for side in sides]
    in_rows = max(map(sum, widths)) <= PAGE
    points = _rows(widths) if in_rows else _columns(widths)
    dx, dy = (0, 10) if in_rows else (5, 0)
    canvas = Canvas()
    for i, j in links:
        if max(i, j) < _MOST_WORDS:
            (x, y), (u, v) = points[0][i], points[1][j]
            canvas.line((x + dx, y + dy), (u - dx, v - dy), BLUE)
    for side, anchor in enumerate(("middle", "middle") if in_rows else ("end", "start")):
        linked = {link[side] for link in links}
        for index, word in enumerate(sides[side]):
            canvas.text(*points[side][index], word, 14, INK if index in linked else GREY, anchor)
    canvas.caption(first_of(_MOST_WORDS, max(len(source), len(target)), "words"))
    return Picture(canvas.to_svg())


def _rows(widths: list[list[float]]) -> list[list[Point]]:
    widest = max(map(sum, widths))
    return [
        [
            ((widest - sum(side) - width) / 2 + end, y)
            for width, end in zip(side, accumulate(side), strict=True)
        ]
        for side, y in zip(widths, (8, 78), strict=True)
    ]


def _columns(widths: list[list[float]]) -> list[list[Point]]:
    left = max(widths[0], default=0)
    return [
        [(x, 8 + _ROW * index) for index in range(len(side))]
        for side, x in zip(widths, (left, left + 160), strict=True)
    ]
