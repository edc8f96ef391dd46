"""Tiburon's tree-to-tree transducer syntax (May and Knight 2006), in and out.

An exported file says in comments what Tiburon has no place for: the format version, the level
of each section, and each rule's counts. Tiburon skips them, and ``read_tiburon`` needs none.
"""

import math
import re
from collections.abc import Iterable, Iterator
from dataclasses import replace
from os import PathLike
from typing import NamedTuple

from fstsimp.errors import InputError, located
from fstsimp.stsg.annotate import AnnotatedTree
from fstsimp.stsg.fragments import (
    CLOSE,
    Fragment,
    is_leaf,
    is_open,
    is_variable,
    leaf_of,
    variable_of,
)
from fstsimp.stsg.grammar import Grammar
from fstsimp.stsg.rule import LEVELS, Rule, word_key
from fstsimp.syntax import Tree
from fstsimp.text import read_lines, read_text, write_text

FORMAT_VERSION = 1
MAX_DEPTH = 100
_TOKEN = re.compile(r'\s*(?:("(?:[^"\\]|\\.)+"|->|[().:#@]|(?:(?!->)[^\s().:#@%"])+)|(%.*|$))')
_BARE = re.compile(r"[A-Za-z0-9_]+")
_NUMBER = "([0-9]{1,18})"
_NOTE = re.compile(
    rf"%\s*(?:fstsimp grammar, format {_NUMBER}|level {_NUMBER}|{_NUMBER} of {_NUMBER})\s*$"
)


def write_tiburon(grammar: Grammar, path: str | PathLike[str], trees: Iterable[Tree] = ()) -> None:
    """Export a grammar in Tiburon's syntax.

    Every level is written. Plain trees match level 1; the other levels need annotated trees.

    Args:
        grammar: The rules.
        path: The file, which is replaced atomically.
        trees: Trees to add copy rules for, since Tiburon does not copy what a grammar lacks.

    Raises:
        InputError: If the file cannot be written.
    """
    lines = [f"% fstsimp grammar, format {FORMAT_VERSION}", _quote(grammar.start)]
    for level in LEVELS[: grammar.top_level]:
        rules = [*grammar.rules(level), *(_copy_rules(grammar, trees) if level == 1 else ())]
        lines += [f"% level {level}", *sorted(set(map(_format_rule, rules)))]
    write_text(path, "\n".join(lines) + "\n")


def _copy_rules(grammar: Grammar, trees: Iterable[Tree]) -> Iterator[Rule]:
    for tree in map(AnnotatedTree, trees):
        for index, node in enumerate(tree.nodes):
            source = tree.fragment(tree.production(index), 1)
            if not any(rule.is_copy for rule in grammar.rules_for(source)):
                target = [f"{s}:{i}" if is_variable(s) else s for i, s in enumerate(source, -1)]
                yield Rule(source, tuple(target), node.label)


def _format_rule(rule: Rule) -> str:
    weight = f"{rule.probability:.8f}".rstrip("0").rstrip(".")
    sides = f"{_format_side(rule.source, True)} -> {_format_side(rule.target, False)}"
    return f"{_quote(rule.state)}.{sides} # {weight} % {rule.count} of {rule.seen}"


def _format_side(side: Fragment, source: bool) -> str:
    text, variables = "", 0
    for before, symbol in zip(("(", *side), side, strict=False):
        text += "" if is_open(before) or symbol == CLOSE else " "
        if is_variable(symbol) and source:
            text += f"x{variables}:{_quote(symbol[1:]) if symbol[1:] else ''}"
            variables += 1
        elif is_variable(symbol):
            text += f"{_quote(variable_of(symbol).state)}.x{variable_of(symbol).number}"
        elif is_leaf(symbol):
            tag, word = leaf_of(symbol)
            text += f"{_quote(tag)}({_quote(word)})" if tag else _quote(word)
        else:
            text += CLOSE if symbol == CLOSE else f"{_quote(symbol[:-1])}("
    return text


def _quote(name: str) -> str:
    if _BARE.fullmatch(name):
        return name
    return '"' + name.replace("\\", "\\\\").replace('"', '\\"') + '"'


class _Node(NamedTuple):
    """``name(children)``, or a variable: ``name:other`` or ``name.other``, by its ``mark``."""

    name: str
    children: tuple["_Node", ...] = ()
    mark: str = ""
    other: str = ""

    @property
    def is_word(self) -> bool:
        return not self.children and not self.mark


class _Scanner:
    def __init__(self, line: str) -> None:
        self.line, self.at = line, 0

    def _look(self) -> re.Match[str]:
        found = _TOKEN.match(self.line, self.at)
        if found is None:
            raise InputError("a quotation mark is not closed")
        return found

    def peek(self) -> str:
        return self._look()[1] or ""

    def take(self, expected: str) -> bool:
        if self.peek() != expected:
            return False
        self.at = self._look().end()
        return True

    def need(self, expected: str) -> None:
        if not self.take(expected):
            raise self._unexpected(f"'{expected}'" if expected else "the end of the line")

    def name(self) -> str:
        token = self.peek()
        if token in ("", "->", *"().:#@"):
            raise self._unexpected("a name")
        self.take(token)
        return re.sub(r"\\(.)", r"\1", token[1:-1]) if token[0] == '"' else token

    def node(self, depth: int = 0) -> _Node:
        if depth > MAX_DEPTH:
            raise InputError(f"the tree is more than {MAX_DEPTH} levels deep")
        name = self.name()
        if self.take(":"):
            follows = self.line[self.at : self.at + 1]
            return _Node(name, (), ":", self.name() if follows.strip(" \t)") else "")
        if self.take("."):
            return _Node(name, (), ".", self.name())
        children = []
        if self.take("("):
            children.append(self.node(depth + 1))
            while not self.take(")"):
                children.append(self.node(depth + 1))
        return _Node(name, tuple(children))

    def _unexpected(self, wanted: str) -> InputError:
        return InputError(f"expected {wanted}, but found {self.peek()!r}".replace("''", "nothing"))


class _ParsedRule(NamedTuple):
    rule: Rule  # with empty sides: how to spell them depends on the whole file
    source: _Node
    target: _Node
    number: int


def read_tiburon(path: str | PathLike[str]) -> Grammar:
    """Read a tree-to-tree transducer in Tiburon's syntax.

    Args:
        path: The file. Its weights must be probabilities.

    Returns:
        Its rules, as a grammar.

    Raises:
        InputError: If the file cannot be read or is malformed.
    """
    start, level, lines = None, 1, []
    for number, text in enumerate(read_lines(path), 1):
        with located(path, number):
            scanner = _Scanner(text)
            if not scanner.peek():
                level = _read_note(text, level)
            elif start is None:
                start = scanner.name()
                scanner.need("")
            else:
                lines.append(_read_line(scanner, level, number))
    if start is None:
        raise InputError("there is no start state: the file has no transducer", path)
    tagged = all(_is_tagged(line.source) for line in lines)
    return Grammar.from_rules([_rule(line, tagged, path) for line in lines], start)


def _read_note(text: str, level: int) -> int:
    note = _NOTE.search(text)
    if note and note[1] and int(note[1]) > FORMAT_VERSION:
        raise InputError(f"this grammar has format {note[1]}, which needs a newer fstsimp")
    return int(note[2]) if note and note[2] and int(note[2]) in LEVELS else level


def _read_line(scanner: _Scanner, level: int, number: int) -> _ParsedRule:
    state = scanner.name()
    if scanner.peek() == "->":
        raise InputError("this is a tree grammar's rule; a transducer's begins 'state.tree ->'")
    scanner.need(".")
    source = scanner.node()
    scanner.need("->")
    target = scanner.node()
    weight = "1"
    if scanner.take("#"):
        weight = re.split("[@%]", scanner.line[scanner.at :])[0].strip()
    elif not scanner.take("@"):
        scanner.need("")
    note = _NOTE.search(scanner.line)
    count, seen = (int(note[3]), int(note[4])) if note and note[3] else (1, 1)
    return _ParsedRule(
        Rule((), (), state, _cost(weight), level, count, seen), source, target, number
    )


def _cost(weight: str) -> float:
    try:
        cost = -math.log(float(weight))
    except ValueError:
        cost = math.nan
    if not math.isfinite(cost):
        raise InputError(f"the weight must be a number above 0, not {weight!r}")
    return cost


def _is_preterminal(node: _Node) -> bool:
    return len(node.children) == 1 and node.children[0].is_word


def _is_tagged(node: _Node) -> bool:
    """Whether each word stands alone under a tag, as in a parser's trees."""
    return _is_preterminal(node) or (not node.is_word and all(map(_is_tagged, node.children)))


def _rule(line: _ParsedRule, tagged: bool, path: str | PathLike[str]) -> Rule:
    variables: dict[str, int] = {}

    def spell(node: _Node, source: bool) -> Iterator[str]:
        if node.mark:
            yield variable(node, source)
        elif node.is_word or (tagged and _is_preterminal(node)):
            tag, word = (node.name, node.children[0].name) if node.children else ("", node.name)
            yield f"{tag}({word_key(word) if source else word})"
        else:
            yield f"{node.name}("
            for child in node.children:
                yield from spell(child, source)
            yield CLOSE

    def variable(node: _Node, source: bool) -> str:
        if source and node.mark == ":" and node.name not in variables and node is not line.source:
            variables[node.name] = len(variables)
            return f"?{node.other}"
        if not source and node.mark == "." and node.other in variables:
            return f"?{node.name}:{variables[node.other]}"
        cause = "is repeated, stands alone or is on the wrong side, or is not on the left"
        raise InputError(f"variable {node.name}{node.mark}{node.other} {cause}", path, line.number)

    source = tuple(spell(line.source, True))
    return replace(line.rule, source=source, target=tuple(spell(line.target, False)))


def read_tiburon_tree(path: str | PathLike[str]) -> Tree:
    """Read one tree in Tiburon's syntax, such as ``A(B(D E) C)``.

    Args:
        path: The file.

    Returns:
        The tree, ready for ``transduce``.

    Raises:
        InputError: If the file cannot be read or is malformed.
    """

    def convert(node: _Node) -> Tree:
        if node.mark:
            raise InputError(f"a tree has no variables, but here is {node.name}{node.mark}")
        if node.is_word:
            return Tree("", word=node.name)
        if _is_preterminal(node):
            return Tree(node.name, word=node.children[0].name)
        return Tree(node.name, [convert(child) for child in node.children])

    with located(path):
        scanner = _Scanner(re.sub(r"(?m)^[^\S\n]*%.*$", "", read_text(path)).strip())
        tree = convert(scanner.node())
        scanner.need("")
    return tree.annotate()
