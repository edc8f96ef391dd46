"""Tiburon's tree-to-tree transducer syntax (May and Knight 2006), in and out.

An exported file says in comments what Tiburon has no place for: the format version, the level
of each section, and each rule's counts. Tiburon skips them, and ``read_tiburon`` needs none.
"""

import math
import re
import warnings
from collections.abc import Iterable, Iterator
from dataclasses import replace
from os import PathLike
from typing import NamedTuple

from fstsimp.errors import FstsimpWarning, InputError, display_name, located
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
from fstsimp.stsg.tiburon_syntax import Node, Scanner, spell, spell_state
from fstsimp.syntax import Tree
from fstsimp.text import read_lines, read_text, write_text

FORMAT_VERSION = 2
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
    lines = [f"% fstsimp grammar, format {FORMAT_VERSION}", spell_state(grammar.start)]
    for level in LEVELS[: grammar.top_level]:
        rules = [*grammar.rules(level), *(_copy_rules(grammar, trees) if level == 1 else ())]
        lines += [f"% level {level}", *sorted(set(map(_format_rule, rules)))]
    write_text(path, "\n".join(lines) + "\n")


def _copy_rules(grammar: Grammar, trees: Iterable[Tree]) -> Iterator[Rule]:
    for tree in map(AnnotatedTree, trees):
        for index, node in enumerate(tree.nodes):
            source = tree.fragment(tree.production(index), 1)
            if node.word is not None:
                source = (_leaf(node),)  # our rules know a word in lower case, and Tiburon does not
            if not any(rule.is_copy for rule in grammar.rules_for(source)):
                target = [f"{s}:{i}" if is_variable(s) else s for i, s in enumerate(source, -1)]
                yield Rule(source, tuple(target), node.label)


def _format_rule(rule: Rule) -> str:
    weight = f"{rule.probability:.8g}"
    sides = f"{_format_side(rule.source, True)} -> {_format_side(rule.target, False)}"
    return f"{spell_state(rule.state)}.{sides} # {weight} % {rule.count} of {rule.seen}"


def _format_side(side: Fragment, source: bool) -> str:
    text, variables = "", 0
    for before, symbol in zip(("(", *side), side, strict=False):
        text += "" if is_open(before) or symbol == CLOSE else " "
        if is_variable(symbol) and source:
            text += f"x{variables}:{spell(symbol[1:]) if symbol[1:] else ''}"
            variables += 1
        elif is_variable(symbol):
            text += f"{spell_state(variable_of(symbol).state)}.x{variable_of(symbol).number}"
        elif is_leaf(symbol):
            tag, word = leaf_of(symbol)
            text += f"{spell(tag)}({spell(word)})" if tag else spell(word)
        else:
            text += CLOSE if symbol == CLOSE else f"{spell(symbol[:-1])}("
    return text


def write_tiburon_trees(trees: Iterable[Tree], path: str | PathLike[str]) -> None:
    """Write trees for Tiburon, one a line, with their names spelled as in an exported grammar.

    Args:
        trees: The trees.
        path: The file, which is replaced atomically.

    Raises:
        InputError: If the file cannot be written.
    """
    write_text(path, "".join(f"{_format_tree(tree)}\n" for tree in trees))


def _format_tree(tree: Tree) -> str:
    if tree.word is not None:
        return _format_side((_leaf(tree),), True)
    return f"{spell(tree.label)}({' '.join(map(_format_tree, tree.children))})"


def _leaf(node: Tree) -> str:
    return f"{node.label}({'_'.join((node.word or '').split())})"


class _ParsedRule(NamedTuple):
    rule: Rule  # with empty sides: how to spell them depends on the whole file
    source: Node
    target: Node
    number: int
    tied: bool


def read_tiburon(path: str | PathLike[str]) -> Grammar:
    """Read a tree-to-tree transducer in Tiburon's syntax.

    Args:
        path: The file. Its weights must be probabilities.

    Returns:
        Its rules, as a grammar.

    Raises:
        InputError: If the file cannot be read or is malformed.
    """
    start, version, level, lines = None, None, 1, []
    for number, text in enumerate(read_lines(path), 1):
        with located(path, number):
            scanner = Scanner(text, backslashes=version == 1)
            if not scanner.peek():
                version, level = _read_note(text, version, level)
            elif start is None:
                start = scanner.name()
                scanner.need("")
            else:
                lines.append(_read_line(scanner, level, number))
    if start is None:
        raise InputError("there is no start state: the file has no transducer", path)
    _warn_of_losses(lines, path, ours=version is not None)
    tagged = all(_is_tagged(line.source) for line in lines)
    return Grammar.from_rules([_rule(line, tagged, path) for line in lines], start)


def _read_note(text: str, version: int | None, level: int) -> tuple[int | None, int]:
    """The format and the level that hold after a comment."""
    note = _NOTE.search(text)
    if note and note[1] and (version := int(note[1])) > FORMAT_VERSION:
        raise InputError(f"this grammar has format {note[1]}, which needs a newer fstsimp")
    return version, int(note[2]) if note and note[2] and int(note[2]) in LEVELS else level


def _warn_of_losses(lines: list[_ParsedRule], path: str | PathLike[str], ours: bool) -> None:
    def warn(message: str) -> None:
        warnings.warn(f"{display_name(path)}: {message}", FstsimpWarning, 4)

    if tied := [line.number for line in lines if line.tied]:
        warn(f"ties (@), the first on line {tied[0]}, are left out; they matter only in training")
    forms: dict[str, str] = {}
    for word in () if ours else (word for line in lines for word in _words(line.source)):
        if (other := forms.setdefault(word_key(word), word)) != word:
            warn(f"rules match words in any case, so {other!r} and {word!r} are one word")
            break


def _words(node: Node) -> Iterator[str]:
    if node.is_word:
        yield node.name
    for child in node.children:
        yield from _words(child)


def _read_line(scanner: Scanner, level: int, number: int) -> _ParsedRule:
    state = scanner.name()
    if scanner.peek() == "->":
        raise InputError("this is a tree grammar's rule; a transducer's begins 'state.tree ->'")
    scanner.need(".")
    source = scanner.node()
    scanner.need("->")
    target = scanner.node()
    weight, tied = "1", "@" in scanner.line[scanner.at :].partition("%")[0]
    if scanner.take("#"):
        weight = re.split("[@%]", scanner.line[scanner.at :])[0].strip()
    elif not scanner.take("@"):
        scanner.need("")
    note = _NOTE.search(scanner.line)
    count, seen = (int(note[3]), int(note[4])) if note and note[3] else (1, 1)
    return _ParsedRule(
        Rule((), (), state, _cost(weight), level, count, seen), source, target, number, tied
    )


def _cost(weight: str) -> float:
    try:
        cost = -math.log(float(weight))
    except ValueError:
        cost = math.nan
    if not math.isfinite(cost):
        raise InputError(f"the weight must be a number above 0, not {weight!r}")
    return cost


def _is_preterminal(node: Node) -> bool:
    return len(node.children) == 1 and node.children[0].is_word


def _is_tagged(node: Node) -> bool:
    """Whether each word stands alone under a tag, as in a parser's trees."""
    return _is_preterminal(node) or (not node.is_word and all(map(_is_tagged, node.children)))


def _rule(line: _ParsedRule, tagged: bool, path: str | PathLike[str]) -> Rule:
    variables: dict[str, int] = {}

    def symbols(node: Node, source: bool) -> Iterator[str]:
        if node.mark:
            yield variable(node, source)
        elif node.is_word or (tagged and _is_preterminal(node)):
            tag, word = (node.name, node.children[0].name) if node.children else ("", node.name)
            yield f"{tag}({word_key(word) if source else word})"
        else:
            yield f"{node.name}("
            for child in node.children:
                yield from symbols(child, source)
            yield CLOSE

    def variable(node: Node, source: bool) -> str:
        if source and node.mark == ":" and node.name not in variables and node is not line.source:
            variables[node.name] = len(variables)
            return f"?{node.other}"
        if not source and node.mark == "." and node.other in variables:
            return f"?{node.name}:{variables[node.other]}"
        cause = "is repeated, stands alone or is on the wrong side, or is not on the left"
        raise InputError(f"variable {node.name}{node.mark}{node.other} {cause}", path, line.number)

    source = tuple(symbols(line.source, True))
    return replace(line.rule, source=source, target=tuple(symbols(line.target, False)))


def read_tiburon_tree(path: str | PathLike[str]) -> Tree:
    """Read one tree in Tiburon's syntax, such as ``A(B(D E) C)``.

    Args:
        path: The file.

    Returns:
        The tree, ready for ``transduce``.

    Raises:
        InputError: If the file cannot be read or is malformed.
    """

    def convert(node: Node) -> Tree:
        if node.mark:
            raise InputError(f"a tree has no variables, but here is {node.name}{node.mark}")
        if node.is_word:
            return Tree("", word=node.name)
        if _is_preterminal(node):
            return Tree(node.name, word=node.children[0].name)
        return Tree(node.name, [convert(child) for child in node.children])

    with located(path):
        scanner = Scanner(re.sub(r"(?m)^[^\S\n]*%.*$", "", read_text(path)).strip())
        tree = convert(scanner.node())
        scanner.need("")
    return tree.annotate()
