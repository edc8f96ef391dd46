"""Read rule files. docs/rule-language.md describes the language."""

import math
import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import AbstractContextManager
from dataclasses import dataclass, field
from functools import partial
from itertools import chain
from typing import Any, NamedTuple

from fstsimp.dependency import items
from fstsimp.dependency.conditions import LINKS, TESTS, is_relation
from fstsimp.dependency.items import Names
from fstsimp.dependency.parts import Atom, Definition
from fstsimp.dependency.rule import LOCAL_KINDS, STRUCTURAL_KINDS, Rule
from fstsimp.errors import InputError, located
from fstsimp.text.accents import composed

VERSION = 1
MAX_CONDITIONS = 60
MAX_NESTING = 10
MAX_EXPANDED = 100_000  # conditions in a definition, with those that it uses written out
_TOP = ("VERSION", "LIST", "DEFINE", "RULE")
_SECTIONS = (
    *("KIND", "COST", "EXAMPLE", "REPLACE", "DELETE", "WHERE", "UNLESS", "INSERT"),
    *("ORDERING", "NODE-OPERATIONS"),
)
# The paper numbers its lists, and that is allowed.
_NUMBERING = re.compile(r"^(?:\d\.|\([a-z]\))\s+")
_KEYWORD = re.compile(r"(NODE[ -]OPERATIONS?|[A-Z]+)(?::|\s|$)\s*(.*)")
_COMMENT = re.compile(r'((?<!\\)"(?:[^"\\]|\\.)*")|(?:^|\s)#.*')
# Files that were written before these were built in may have their own.
_REDEFINABLE = ("sure", "likely", "far", "namesake")
_CREATING = ("REFER", "PRONOUN", "POINT", "COPY", "REPEAT")


class _FileLine(NamedTuple):
    number: int
    section: str
    text: str


@dataclass
class _Block:
    head: _FileLine
    lines: list[_FileLine] = field(default_factory=list)

    def of(self, section: str) -> list[_FileLine]:
        return [line for line in self.lines if line.section == section]


def scan_rules(text: str, path: str, names: Names) -> Iterator[Callable[[], Rule]]:
    """The rules of one file, each read and checked only when it is called for.

    ``names`` gains the file's lists and conditions, for later files.
    """
    return _Reader(path, names).scan(text)


class _Reader:
    def __init__(self, path: str, names: Names) -> None:
        self.path, self.names = path, names
        self.defined: set[str] = set()

    def at(self, line: _FileLine) -> AbstractContextManager[None]:
        return located(self.path, line.number)

    def scan(self, text: str) -> Iterator[Callable[[], Rule]]:
        seen: set[str] = set()
        frozen = None  # a rule must see the names as they stand at its own place
        for block in self.blocks(composed(text)):
            head = block.head
            if head.section == "RULE" and head.text not in seen:
                seen.add(head.text)
                frozen = frozen or _Reader(self.path, self.names.copy())
                yield partial(frozen.located_rule, block)
                continue
            frozen = None
            with self.at(head):
                if head.section == "VERSION":
                    _check_version(head.text)
                elif head.section == "LIST":
                    self.word_list(block)
                elif head.section == "DEFINE":
                    self.definition(block)
                else:
                    raise InputError(f"this file already has a rule named {head.text}")

    def located_rule(self, block: _Block) -> Rule:
        with self.at(block.head):
            return self.rule(block)

    def blocks(self, text: str) -> Iterator[_Block]:
        block, section = None, ""
        for number, raw in enumerate(re.split(r"\r\n?|\n", text), 1):
            if not (line := raw.strip()):
                continue
            if not line[0].isalpha():
                line = _NUMBERING.sub("", line)
            if "#" in line and not line.startswith("EXAMPLE"):
                line = _COMMENT.sub(lambda found: found[1] or "", line).strip()
            found = _KEYWORD.match(line)
            keyword = ("NODE-OPERATIONS" if found[1][:4] == "NODE" else found[1]) if found else ""
            if found and keyword in _TOP:
                yield from [block] if block else []
                block, section = _Block(_FileLine(number, keyword, found[2])), ""
                continue
            in_rule = block is not None and block.head.section == "RULE"
            if found and in_rule and keyword in _SECTIONS:
                section, line = keyword, found[2]
            elif line and (
                block is None or block.head.section == "VERSION" or (in_rule and not section)
            ):
                error = items.unknown("keyword", line.split()[0], _TOP + _SECTIONS * in_rule)
                raise InputError(error.cause, self.path, number)
            elif found and in_rule and section != "NODE-OPERATIONS" and len(keyword) > 3:
                raise InputError(
                    items.unknown("keyword", keyword, _SECTIONS).cause, self.path, number
                )
            if line and block:
                block.lines.append(_FileLine(number, section, line))
        yield from [block] if block else []

    def word_list(self, block: _Block) -> None:
        name, colon, first = block.head.text.partition(":")
        if not colon or not re.fullmatch(r"[\w-]+", name):
            raise InputError("expected 'LIST name: word word ...'")
        text = " ".join([first, *(line.text for line in block.lines)])
        self.names.lists[name] = items.read_words(text, self.names)

    def definition(self, block: _Block) -> None:
        found = re.match(r"([\w-]+)\(", block.head.text)
        if not found:
            raise InputError("expected 'DEFINE name(?X): conditions'")
        name = found[1]
        built_in = name in (*TESTS, *LINKS, "word", "longer") and name not in _REDEFINABLE
        if built_in or is_relation(name):
            raise InputError(f"{name} is built in, and cannot be defined")
        parameters, _, at = items.read_arguments(block.head.text, found.end(), self.names)
        first = block.head._replace(text=block.head.text[at:].lstrip(": "))
        lines = [first, *block.lines] if first.text else block.lines
        body = self.conditions(lines, {term.name for term in parameters})
        earlier = self.names.definitions[name] if name in self.defined else ()
        if earlier and len(earlier[0].parameters) != len(parameters):
            raise InputError(f"{name} is already defined with another number of variables")
        _check_expansion(body)
        self.names.definitions[name] = (*earlier, Definition(parameters, body))
        self.defined.add(name)

    def conditions(self, lines: Iterable[_FileLine], bound: set[str]) -> tuple[Atom, ...]:
        """The atoms of some lines. ``bound`` gains the variables that they find."""
        atoms: list[Atom] = []
        for line in lines:
            with self.at(line):
                for atom in items.read_atoms(line.text, self.names):
                    _check_condition(atom, bound, line.section)
                    atoms.append(atom)
                if len(atoms) > MAX_CONDITIONS:
                    raise InputError(f"there may be {MAX_CONDITIONS} conditions at most")
        return tuple(atoms)

    def each(self, block: _Block, section: str, read: Any, parted: bool = False) -> tuple:
        found = []
        for line in block.of(section):
            with self.at(line):
                found += [
                    read(part.strip())
                    for part in (line.text.split("&") if parted else [line.text])
                    if part.strip()
                ]
                if len(found) > 1 and section in ("KIND", "COST", "REPLACE"):
                    raise InputError(f"a rule has one {section} at most")
        return tuple(found)

    def rule(self, block: _Block) -> Rule:
        if len(block.head.text.split()) != 1:
            raise InputError("expected 'RULE name', with no space in the name")
        replaced = self.each(block, "REPLACE", lambda t: items.read_replacement(t, self.names))
        bound = {term.name for replacement in replaced for term in replacement.terms}
        delete = self.conditions(block.of("DELETE"), bound)
        where = self.conditions(block.of("WHERE"), bound)
        unless = tuple(self.conditions([line], set(bound)) for line in block.of("UNLESS"))
        if not (replaced or delete or where):
            raise InputError("the rule matches nothing: it needs REPLACE, DELETE or WHERE")
        operations = self.each(block, "NODE-OPERATIONS", items.read_operation, parted=True)
        if not (replaced or delete or operations or block.of("INSERT") or block.of("ORDERING")):
            raise InputError("the rule changes nothing")
        splits = any(operation.name == "SPLIT" for operation in operations)
        kind = (*self.each(block, "KIND", _read_kind), "split" if splits else "phrase")[0]
        if splits and kind in LOCAL_KINDS:
            raise InputError(f"a rule of kind {kind} cannot SPLIT")
        matched = set(bound)
        bound |= {operation.names[0] for operation in operations if operation.name in _CREATING}
        insert = self.each(block, "INSERT", lambda text: self.insertions(text, bound))
        self.each(block, "NODE-OPERATIONS", lambda t: _check_operation(t, matched, bound), True)
        return Rule(
            name=block.head.text,
            kind=kind,
            cost=sum(self.each(block, "COST", _read_cost), 0.0),
            examples=self.each(block, "EXAMPLE", _read_example),
            replace=replaced[0] if replaced else None,
            delete=delete,
            where=where,
            unless=unless,
            insert=sum(insert, ()),
            ordering=self.each(block, "ORDERING", lambda t: _read_placement(t, bound), True),
            operations=operations,
        )

    def insertions(self, text: str, bound: set[str]) -> tuple[Atom, ...]:
        atoms = items.read_atoms(text, self.names)
        for atom in atoms:
            if atom.negated or not is_relation(atom.name) or re.search(r"[|*]|^any$", atom.name):
                raise InputError(f"INSERT takes one plain relation, not {atom.name}")
            for term in atom.terms:
                if term.name not in bound and (len(term.words) != 1 or term.name == "_"):
                    raise InputError(f"?{term.name} is new, so it needs one word: ?X[word]")
                bound.add(term.name)
        return tuple(atoms)


def _check_version(text: str) -> None:
    if not re.fullmatch(r"[0-9]{1,6}", text):
        raise InputError("expected a number after VERSION")
    if int(text) > VERSION:
        raise InputError(f"these rules have version {text}, newer than {VERSION}: upgrade fstsimp")


def _check_expansion(atoms: Sequence[Atom]) -> None:
    """Refuse definitions that would expand to too many conditions to ever finish matching."""
    bodies, size = [atoms], 0
    for _ in range(MAX_NESTING):
        inner: list[Sequence[Atom]] = []
        for atom in chain.from_iterable(bodies):
            inner += [definition.body for definition in atom.definitions]
            size += 1
            if max(size, len(inner)) > MAX_EXPANDED:
                raise InputError(f"written out, this has over {MAX_EXPANDED:,} conditions")
        bodies = inner
    if bodies:
        raise InputError(f"definitions may be nested {MAX_NESTING} deep at most")


def _check_condition(atom: Atom, bound: set[str], section: str) -> None:
    variables = [term.name for term in atom.terms]
    if section == "DELETE" and (atom.negated or not is_relation(atom.name) or "_" in variables):
        raise InputError("DELETE takes relations between named variables; conditions go in WHERE")
    if atom.definitions or atom.name in TESTS or atom.name == "longer":
        _check_bound(variables, bound)
    elif atom.name in LINKS:
        _check_bound(variables[:1], bound)
    if not atom.negated:
        bound.update(set(variables) - {"_"})


def _check_bound(variables: Iterable[str], bound: set[str]) -> None:
    for name in variables:
        if name not in bound:
            raise InputError(f"?{name} is used before any relation has found it")


def _check_operation(text: str, matched: set[str], bound: set[str]) -> None:
    operation = items.read_operation(text)
    _check_bound(operation.names, bound)
    if operation.name in (*_CREATING, "SPLIT"):
        _check_bound(operation.names[-1:], matched)
    if operation.name in _CREATING and operation.names[0] in matched:
        raise InputError(f"{operation.name} makes a new node, but ?{operation.names[0]} is matched")


def _read_placement(text: str, bound: set[str]) -> Any:
    placement = items.read_placement(text)
    _check_bound(placement.names, bound)
    return placement


def _read_kind(text: str) -> str:
    if text not in STRUCTURAL_KINDS + LOCAL_KINDS:
        raise items.unknown("kind", text, STRUCTURAL_KINDS + LOCAL_KINDS)
    return text


def _read_cost(text: str) -> float:
    try:
        cost = float(text)
    except ValueError:
        cost = math.nan
    if not abs(cost) <= 1000:
        raise InputError(f"COST takes a number from -1000 to 1000, not {text[:20]!r}")
    return cost


def _read_example(text: str) -> tuple[str, str]:
    source, _, result = text.partition("=>")
    if not (source.strip() and result.strip()):
        raise InputError("expected 'EXAMPLE a sentence => what it becomes'")
    return source.strip(), result.strip()
