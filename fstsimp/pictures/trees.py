"""Trees, top down or sideways. They come as lists, so that depth needs no recursion."""

from collections.abc import Sequence
from typing import NamedTuple

from fstsimp.pictures.svg import INK, PALE, Canvas
from fstsimp.pictures.text import measure

_SIZE, _GAP = 13, 12
_LEVEL, _ROW, _BRANCH = 38, 20, 18


class Node(NamedTuple):
    """One entry of a tree in pre-order. The root's parent is -1."""

    label: str
    parent: int
    colour: str = INK
    boxed: bool = False


def depths(nodes: Sequence[Node]) -> list[int]:
    found: list[int] = []
    for node in nodes:
        found.append(found[node.parent] + 1 if node.parent >= 0 else 0)
    return found


def top_down(nodes: Sequence[Node], levels: int = 0) -> tuple[Canvas, list[float]]:
    """The tree, and each node's x. Leaves share the last row, which is at least ``levels`` down."""
    children, level = _children(nodes), depths(nodes)
    xs = _centres(nodes, children, [_width(node) + _GAP for node in nodes])
    last = max(levels, *level)
    ys = [10 + _LEVEL * (n if below else last) for n, below in zip(level, children, strict=True)]
    canvas = Canvas()
    for index, node in enumerate(nodes):
        x, y = xs[index], ys[index]
        if node.parent >= 0:
            above = ys[node.parent]
            canvas.line((xs[node.parent], above + 9), (x, above + _LEVEL - 10))
            if y > above + _LEVEL:
                canvas.line((x, above + _LEVEL - 10), (x, y - 10), PALE)
        if node.boxed:
            width = _width(node)
            canvas.rect(x - width / 2, y - 10, width, 20, rx=5, fill="white", stroke=node.colour)
        canvas.text(x, y, node.label, _SIZE, node.colour)
    return canvas, xs


def sideways(nodes: Sequence[Node]) -> Canvas:
    """The root at the left and the leaves down the right, for a tree too wide for the page."""
    children = _children(nodes)
    ys = _centres(nodes, children, [_ROW] * len(nodes))
    xs: list[float] = []
    for node in nodes:
        xs.append(xs[node.parent] + _width(nodes[node.parent]) + _BRANCH if xs else 0)
    canvas, last = Canvas(), max(xs)
    for index, node in enumerate(nodes):
        x, y = xs[index], ys[index]
        if node.parent >= 0:
            fork, above = x - _BRANCH / 2, ys[node.parent]
            start, end = (x - _BRANCH + 2, above), (x - 2, y)
            canvas.path(["M", start, "L", (fork, above), (fork, y), end])
        if not children[index] and x < last:
            canvas.line((x - 2, y), (last - 2, y), PALE)
        canvas.text(x if children[index] else last, y, node.label, _SIZE, node.colour, "start")
    return canvas


def _width(node: Node) -> float:
    return measure(node.label, _SIZE) + 10 * node.boxed


def _children(nodes: Sequence[Node]) -> list[list[int]]:
    children: list[list[int]] = [[] for _ in nodes]
    for index, node in enumerate(nodes):
        if node.parent >= 0:
            children[node.parent].append(index)
    return children


def _centres(
    nodes: Sequence[Node], children: list[list[int]], sizes: Sequence[float]
) -> list[float]:
    """Give each subtree a band of its own, and put its root between its outer children."""
    bands, starts, centres = list(sizes), [0.0] * len(nodes), [0.0] * len(nodes)
    for index in reversed(range(len(nodes))):
        bands[index] = max(sizes[index], sum(bands[child] for child in children[index]))
    for index, below in enumerate(children):
        at = starts[index] + (bands[index] - sum(bands[child] for child in below)) / 2
        for child in below:
            starts[child], at = at, at + bands[child]
    for index in reversed(range(len(nodes))):
        low, below = starts[index] + sizes[index] / 2, children[index]
        high = low + bands[index] - sizes[index]
        middle = (centres[below[0]] + centres[below[-1]]) / 2 if below else low
        centres[index] = min(max(middle, low), high)
    return centres
