"""Constituency trees, and Penn Treebank brackets."""

import re
from collections.abc import Iterable, Iterator
from os import PathLike

from fstsimp.errors import InputError
from fstsimp.syntax.heads import head_child
from fstsimp.syntax.pictures import tree_dot, tree_svg
from fstsimp.syntax.words import unescape
from fstsimp.text import iter_lines
from fstsimp.text.accents import composed

MAX_DEPTH = 300
_SYMBOL = re.compile(r"[()]|[^() \t\r\n\f\v]+")
_FUNCTION_TAGS = re.compile(r"(?<=[^-=])[-=].*")
_WRITTEN = str.maketrans({"(": "-LRB-", ")": "-RRB-"} | dict.fromkeys(" \t\r\n\f\v", "\xa0"))


class Tree:
    """A phrase, or a tagged word (then ``word`` is set and there are no children).

    It covers tokens ``start`` to ``end``, end excluded. ``head`` is the index of its lexical
    head by Collins's rules. Trees compare by identity; compare ``str(tree)`` for shape.
    """

    __slots__ = ("children", "end", "head", "label", "start", "word")

    def __init__(
        self,
        label: str,
        children: list["Tree"] | None = None,
        word: str | None = None,
        start: int = 0,
        end: int = 0,
        head: int = -1,
    ) -> None:
        self.label = label
        self.children = [] if children is None else children
        self.word = word
        self.start = start
        self.end = end
        self.head = head

    @staticmethod
    def parse(bracketed: str) -> "Tree":
        """Read one tree, as ``read_trees`` does."""
        trees = list(_read(bracketed.split("\n"), None))
        if len(trees) != 1:
            raise InputError(f"expected one tree, found {len(trees)}")
        return trees[0]

    def nodes(self) -> list["Tree"]:
        """This node and all below it, in pre-order."""
        found, stack = [], [self]
        while stack:
            node = stack.pop()
            found.append(node)
            if node.children:
                stack += node.children[::-1]
        return found

    def leaves(self) -> list["Tree"]:
        """The tagged words, in order."""
        return [node for node in self.nodes() if node.word is not None]

    def annotate(self) -> "Tree":
        """Set ``start``, ``end`` and ``head`` throughout a tree built by hand, and return it."""
        nodes = self.nodes()
        for index, leaf in enumerate(node for node in nodes if node.word is not None):
            leaf.start, leaf.end, leaf.head = index, index + 1, index
        for node in reversed(nodes):
            if children := node.children:
                node.start, node.end = children[0].start, children[-1].end
                labels = tuple([child.label for child in children])
                node.head = children[head_child(node.label, labels)].head
        return self

    def to_svg(self, max_words: int = 100) -> str:
        """A drawing, turned sideways if it is wide. A longer tree shows its first words."""
        return tree_svg(self, max_words)

    def to_dot(self, max_words: int = 100) -> str:
        """Graphviz source."""
        return tree_dot(self, max_words)

    def _repr_svg_(self) -> str:
        return self.to_svg()

    def __str__(self) -> str:
        parts: list[str] = []
        stack: list[Tree | None] = [self]
        while stack:
            node = stack.pop()
            if node is None:
                parts.append(")")
                continue
            parts.append(f" ({node.label.translate(_WRITTEN)}")
            if node.word is not None:
                parts.append(f" {node.word.translate(_WRITTEN)}")
            stack += [None, *reversed(node.children)]
        return "".join(parts)[1:]

    def __repr__(self) -> str:
        return f"Tree.parse({str(self)!r})"


def phrase_of(label: str, children: list[Tree]) -> Tree:
    """A node that spans its children."""
    return Tree(label, children, None, children[0].start, children[-1].end)


def read_trees(path: str | PathLike[str]) -> list[Tree]:
    """Read bracketed trees, each on one line or several.

    Function tags, indices and traces are dropped, escapes in words are undone, and the top
    node is always ROOT.
    """
    return list(_read(iter_lines(path), path))


def _read(lines: Iterable[str], path: str | PathLike[str] | None) -> Iterator[Tree]:
    stack: list[Tree] = []
    opened, wants_label = 0, False
    for number, line in enumerate(lines, 1):
        if not stack and line.lstrip().startswith(("#", "*x*", "%")):
            continue
        for symbol in _SYMBOL.findall(composed(line)):
            if symbol == "(":
                if not stack:
                    opened = number
                elif stack[-1].word is not None:
                    raise InputError(
                        f"the word '{stack[-1].word}' has no tag of its own", path, number
                    )
                elif len(stack) >= MAX_DEPTH:
                    raise InputError(f"the tree is over {MAX_DEPTH} levels deep", path, number)
                stack.append(Tree(""))
            elif not stack:
                if symbol.strip():
                    raise InputError(
                        f"expected '(' to start a tree in Penn brackets, found '{symbol[:40]}'",
                        path,
                        number,
                    )
            elif symbol == ")":
                node = stack.pop()
                if not stack:
                    yield _rooted(node)
                elif node.label in ("", "ROOT", "TOP") and node.children and stack[-1].label:
                    raise InputError(
                        "a ')' is missing: the next tree starts inside this one", path, opened
                    )
                elif node.label != "-NONE-" and (node.children or node.word is not None):
                    stack[-1].children.append(node)
            elif wants_label:
                stack[-1].label = symbol if symbol[0] == "-" else _FUNCTION_TAGS.sub("", symbol)
            elif stack[-1].children or stack[-1].word is not None:
                raise InputError(f"the word '{symbol[:40]}' has no tag of its own", path, number)
            else:
                stack[-1].word = unescape(symbol).replace("\xa0", " ")
            wants_label = symbol == "("
    if stack:
        raise InputError("a ')' is missing from the tree that starts here", path, opened)


def _rooted(tree: Tree) -> Tree:
    if tree.label in ("", "ROOT", "TOP", "S1") and tree.word is None:
        tree.label = "ROOT"
        return tree.annotate()
    return Tree("ROOT", [tree]).annotate()
