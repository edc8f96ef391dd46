"""STSG rules as pairs of tree fragments whose variables are linked."""

import math
from collections.abc import Iterable
from typing import Protocol

from fstsimp.pictures.svg import BLUE, GREEN, GREY, INK, RED, Canvas
from fstsimp.pictures.text import clip
from fstsimp.pictures.trees import Node, depths, top_down
from fstsimp.stsg.fragments import CLOSE, Fragment, is_open, is_variable, leaf_of, variable_of

_COLOURS = (GREEN, "#7e22ce", "#0e7490", "#a16207")  # none like the red of a deleted one
_BETWEEN = 56


class DrawnTreeRule(Protocol):
    """What a picture reads of a ``Rule``."""

    @property
    def source(self) -> Fragment: ...
    @property
    def target(self) -> Fragment: ...
    @property
    def cost(self) -> float: ...
    @property
    def level(self) -> int: ...
    @property
    def count(self) -> int: ...
    @property
    def seen(self) -> int: ...


def draw_rules(rules: Iterable[DrawnTreeRule], most: int) -> Canvas:
    edits = sorted(rules, key=lambda rule: (-rule.count, str(rule)))
    shown, canvas = edits[: max(most, 0)], Canvas()
    for rule in shown:
        canvas.append(draw_rule(rule), gap=28)
    canvas.caption(f"showing the commonest {len(shown):,} of {len(edits):,} plain rules that edit")
    return canvas


def draw_rule(rule: DrawnTreeRule) -> Canvas:
    kept = {variable_of(symbol).number for symbol in rule.target if is_variable(symbol)}
    numbers = iter(range(len(rule.source)))
    numbered = tuple(f"{s}:{next(numbers)}" if is_variable(s) else s for s in rule.source)
    (source, sources), (target, targets) = _nodes(numbered, kept), _nodes(rule.target, kept)
    levels = max(depths(source) + depths(target))
    (left, left_xs), (right, right_xs) = top_down(source, levels), top_down(target, levels)
    shift, foot = left.width + _BETWEEN, max(left.height, right.height)
    canvas = Canvas()
    canvas.place(left, 0, 0)
    canvas.text(left.width + _BETWEEN / 2, foot / 2, "→", 22, GREY)
    canvas.place(right, shift, 0)
    for index, number in sources.items():
        x = left_xs[index]
        if number not in kept:
            canvas.text(x, foot + 9, "deleted", 9, RED)
        for end in (shift + right_xs[i] for i, other in targets.items() if other == number):
            dip = foot + 36 + 4 * number
            curve = (x, dip), (end, dip), (end, foot)
            canvas.path(["M", (x, foot), "C", *curve], _colour(number), stroke_dasharray="4 3")
    counts = f"extracted {rule.count:,}, source side seen {rule.seen:,}"
    canvas.caption(f"p = {math.exp(-rule.cost):.3g}", f"level {rule.level}", counts)
    return canvas


def _nodes(fragment: Fragment, kept: set[int]) -> tuple[list[Node], dict[int, int]]:
    """A fragment whose variables are numbered, and the number at each variable's node."""
    nodes: list[Node] = []
    variables, above = {}, [-1]
    for symbol in fragment:
        if symbol == CLOSE:
            above.pop()
        elif is_open(symbol):
            nodes.append(Node(clip(symbol[:-1]), above[-1], BLUE))
            above.append(len(nodes) - 1)
        elif is_variable(symbol):
            variables[len(nodes)] = number = variable_of(symbol).number
            colour = _colour(number) if number in kept else RED
            nodes.append(Node(clip(symbol[1:]), above[-1], colour, boxed=True))
        else:
            tag, word = leaf_of(symbol)
            nodes += [Node(clip(tag), above[-1], BLUE)] if tag else []
            nodes.append(Node(clip(word), len(nodes) - 1 if tag else above[-1], INK))
    return nodes or [Node("ε", -1)], variables


def _colour(number: int) -> str:
    return _COLOURS[number % len(_COLOURS)]
