"""A dependency rule as the graph that it matches and the graph that it leaves."""

import textwrap
from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import count
from typing import Protocol

from fstsimp.dependency.conditions import is_relation
from fstsimp.dependency.parts import Atom, Operation, Placement, Replacement, Term
from fstsimp.pictures.arcs import Arc, Word, draw_arcs
from fstsimp.pictures.svg import GREEN, GREY, INK, PAGE, RED, Canvas
from fstsimp.pictures.text import clip, first_of

_MOST_LINES, _COLUMNS, _BETWEEN = 40, 110, 60

_Edge = tuple[Term, Term, str, str]  # head, dependent, relation, colour


class DrawnRule(Protocol):
    """What a picture reads of a ``Rule``, besides its text."""

    @property
    def replace(self) -> Replacement | None: ...
    @property
    def delete(self) -> tuple[Atom, ...]: ...
    @property
    def where(self) -> tuple[Atom, ...]: ...
    @property
    def insert(self) -> tuple[Atom, ...]: ...
    @property
    def ordering(self) -> tuple[Placement, ...]: ...
    @property
    def operations(self) -> tuple[Operation, ...]: ...


def draw_rule(rule: DrawnRule) -> Canvas:
    """Deleted relations and words are red, inserted ones green, and those that stay grey."""
    blanks = count()
    kept, deleted, inserted = (
        [
            (_named(atom.terms[0], blanks), _named(atom.terms[1], blanks), atom.name, colour)
            for atom in atoms
            if _is_edge(atom)
        ]
        for atoms, colour in ((rule.where, GREY), (rule.delete, RED), (rule.insert, GREEN))
    )
    replaced = [_named(term, blanks) for term in rule.replace.terms] if rule.replace else []
    matched = [*replaced, *_terms(deleted + kept)]
    known = matched + [term for atom in rule.where if not atom.negated for term in atom.terms]
    before = _graph(matched, deleted + kept, known, dict.fromkeys(_names(replaced), RED))
    if rule.replace:
        after = draw_arcs([Word(clip(" ".join(rule.replace.words)) or "ε", (), GREEN)], [])
    else:
        moves = {op.names[0]: Term(op.names[1]) for op in rule.operations if op.name == "MOVE"}
        edges = inserted + [
            (moves.get(head.name, head), moves.get(dependent.name, dependent), relation, colour)
            for head, dependent, relation, colour in kept
        ]
        left = _terms(edges) or [moves.get(term.name, term) for term in _terms(deleted)[:1]]
        new = {name: GREEN for name in _names(left) if name not in _names(known)}
        after = _graph(_ordered(left, rule), edges, known + left, new)
    canvas = _side_by_side(before, after) if matched else Canvas()
    canvas.append(_listing(rule))
    return canvas


def _is_edge(atom: Atom) -> bool:
    named = is_relation(atom.name) and not (atom.negated or atom.definitions)
    return named and len(atom.terms) == 2


def _named(term: Term, blanks: "count[int]") -> Term:
    """Each ``?_`` is a word of its own. What follows the space is not shown."""
    return replace(term, name=f"_ {next(blanks)}") if term.name == "_" else term


def _terms(edges: Iterable[_Edge]) -> list[Term]:
    return [term for edge in edges for term in edge[:2]]


def _names(terms: Iterable[Term]) -> list[str]:
    return list(dict.fromkeys(term.name for term in terms))


def _ordered(terms: list[Term], rule: DrawnRule) -> list[Term]:
    """The variables in the rule's traversal order, if it gives one."""
    order = [name for item in rule.ordering if item.how == ":" for name in item.names[1:]]
    return sorted(terms, key=lambda t: order.index(t.name) if t.name in order else len(order))


def _graph(
    terms: Sequence[Term], edges: Sequence[_Edge], known: Sequence[Term], colours: dict[str, str]
) -> Canvas:
    names = _names(terms)
    words = [_word(name, known, colours.get(name, INK)) for name in names]
    arcs = [
        Arc(names.index(head.name), names.index(dependent.name), clip(relation, 24), colour)
        for head, dependent, relation, colour in edges
    ]
    return draw_arcs(words, arcs)


def _word(name: str, known: Sequence[Term], colour: str) -> Word:
    """A variable, over the words and tags that it may stand for."""
    limits = (str(term).removeprefix(f"?{name}") for term in known if term.name == name)
    notes = tuple(clip(limit, 30) for limit in dict.fromkeys(limits) if limit)
    return Word(clip(f"?{name.partition(' ')[0]}"), notes, colour)


def _side_by_side(before: Canvas, after: Canvas) -> Canvas:
    canvas = Canvas()
    if before.width + _BETWEEN + after.width > PAGE:
        canvas.append(before)
        canvas.text(before.width / 2, before.height + 20, "↓", 22, GREY)
        canvas.append(after)
        return canvas
    height = max(before.height, after.height)
    canvas.place(before, 0, (height - before.height) / 2)
    canvas.text(before.width + _BETWEEN / 2, height / 2, "→", 22, GREY)
    canvas.place(after, before.width + _BETWEEN, (height - after.height) / 2)
    return canvas


def _listing(rule: DrawnRule) -> Canvas:
    """The rule's text, for the conditions and operations that a graph cannot show."""
    sections: list[str] = []
    for line in str(rule).split("\n"):
        if not line.startswith("    "):
            sections.append(line.strip())
        elif sections[-1].startswith("UNLESS "):  # its lines are alternatives
            sections.append(f"UNLESS {line.strip()}")
        else:
            sections[-1] += f"{' &' if ' ' in sections[-1] else ''} {line.strip()}"
    lines = [
        (part, {"DELETE": RED, "INSERT": GREEN}.get(section.partition(" ")[0], INK), index > 0)
        for section in sections
        for index, part in enumerate(textwrap.wrap(section, _COLUMNS))
    ]
    canvas = Canvas()
    for text, colour, runs_on in lines[:_MOST_LINES]:
        canvas.write(text, colour, indent=24 * runs_on)
    canvas.caption(first_of(_MOST_LINES, len(lines), "lines"))
    return canvas
