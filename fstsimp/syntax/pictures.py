"""Constituency trees and dependency graphs, as SVG and as Graphviz source."""

from collections.abc import Sequence
from typing import Protocol

from fstsimp.errors import InputError
from fstsimp.pictures.arcs import Arc, Word, draw_arcs
from fstsimp.pictures.svg import BLUE, ORANGE, PAGE
from fstsimp.pictures.text import clip, digraph, dot_label, first_of
from fstsimp.pictures.trees import Node, sideways, top_down

_DEEPEST = 40
_STYLE = ["node [shape=plaintext, height=0.25, fontname=Helvetica]", "edge [fontname=Helvetica]"]


class DrawnTree(Protocol):
    """What a picture reads of a ``Tree``."""

    @property
    def label(self) -> str: ...
    @property
    def word(self) -> str | None: ...
    @property
    def children(self) -> Sequence["DrawnTree"]: ...

    def leaves(self) -> Sequence["DrawnTree"]: ...


class DrawnToken(Protocol):
    """What a picture reads of a ``Token``."""

    form: str
    upos: str
    tag: str
    head: int
    relation: str


def tree_svg(tree: DrawnTree, max_words: int) -> str:
    nodes, note = _tree_nodes(tree, max_words)
    canvas, _ = top_down(nodes)
    if canvas.width > PAGE:
        canvas = sideways(nodes)
    canvas.caption(note)
    return canvas.to_svg()


def tree_dot(tree: DrawnTree, max_words: int) -> str:
    nodes, note = _tree_nodes(tree, max_words)
    lines = [f'graph [ordering=out, ranksep=0.25, label="{note}"]', *_STYLE]
    for index, node in enumerate(nodes):
        lines.append(f'{index} [label="{dot_label(node.label)}", fontcolor="{node.colour}"]')
        lines += [f"{node.parent} -> {index} [dir=none]"] if index else []
    return digraph("tree", lines)


def sentence_svg(tokens: Sequence[DrawnToken], max_words: int) -> str:
    words, arcs, note = _graph(tokens, max_words)
    canvas = draw_arcs(words, arcs)
    canvas.caption(note)
    return canvas.to_svg()


def sentence_dot(tokens: Sequence[DrawnToken], max_words: int) -> str:
    words, arcs, note = _graph(tokens, max_words)
    lines = [f'graph [ordering=out, label="{note}"]', *_STYLE]
    lines += [f'{index} [label="{dot_label(word.text)}"]' for index, word in enumerate(words)]
    lines += [
        f'{arc.head} -> {arc.dependent} [label="{dot_label(arc.label)}"]'
        for arc in arcs
        if arc.head >= 0
    ]
    return digraph("dependencies", lines)


def _tree_nodes(tree: DrawnTree, max_words: int) -> tuple[list[Node], str]:
    """The nodes over the first words, and a note of what is left out."""
    _check(max_words)
    nodes: list[Node] = []
    stack, words, too_deep = [(tree, -1, 1)], 0, False
    while stack and words < max_words:
        node, parent, depth = stack.pop()
        nodes.append(Node(clip(node.label), parent, BLUE))
        here = len(nodes) - 1
        if node.word is not None:
            nodes.append(Node(clip(node.word), here))
            words += 1
        elif depth == _DEEPEST and node.children:
            nodes.append(Node("…", here))
            words, too_deep = words + len(node.leaves()), True
        else:
            stack += [(child, here, depth + 1) for child in reversed(node.children)]
    notes = [first_of(words, len(tree.leaves()), "words"), f"cut at {_DEEPEST} levels" * too_deep]
    return nodes, "; ".join(filter(None, notes))


def _graph(tokens: Sequence[DrawnToken], max_words: int) -> tuple[list[Word], list[Arc], str]:
    _check(max_words)
    total, tokens = len(tokens), tokens[:max_words]
    words = [Word(clip(token.form), (clip(token.upos), clip(token.tag))) for token in tokens]
    arcs = [
        Arc(token.head, index, clip(token.relation), BLUE if token.head >= 0 else ORANGE)
        for index, token in enumerate(tokens)
        if token.head < len(tokens)
    ]
    note = first_of(len(tokens), total, "words") if tokens else "empty sentence"
    return words, arcs, note


def _check(max_words: int) -> None:
    if max_words < 1:
        raise InputError(f"draw at least one word, not {max_words}")
