"""The parts of a dependency rule. Each prints as it is written in a rule file."""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cache, cached_property

from fstsimp.syntax import Token


@dataclass(frozen=True)
class Term:
    """A variable, with the words and tags that it may, or after ``^`` may not, stand for."""

    name: str
    words: tuple[str, ...] = ()
    tags: tuple[str, ...] = ()
    not_words: bool = False
    not_tags: bool = False

    @cached_property
    def word_set(self) -> frozenset[str]:
        return frozenset(word.lower() for word in self.words)

    @property
    def is_literal(self) -> bool:
        return bool(self.words) and not (self.not_words or self.tags)

    def accepts(self, token: Token, lower: str) -> bool:
        if self.tags and (token.tag in self.tags or token.upos in self.tags) == self.not_tags:
            return False
        words = self.word_set
        return not words or (lower in words or token.lemma.lower() in words) != self.not_words

    def __str__(self) -> str:
        words = f"[{'^' * self.not_words}{', '.join(map(quote, self.words))}]" if self.words else ""
        tags = f"<{'^' * self.not_tags}{', '.join(self.tags)}>" if self.tags else ""
        return f"?{self.name}{words}{tags}"


@dataclass(frozen=True)
class Definition:
    """One way for a named condition to hold."""

    parameters: tuple[Term, ...]
    body: tuple["Atom", ...]


@dataclass(frozen=True)
class Atom:
    """A relation ``name(head, dependent)``, a built-in condition or a defined one."""

    name: str
    terms: tuple[Term, ...]
    negated: bool = False
    number: int | None = None
    definitions: tuple[Definition, ...] = field(default=(), repr=False)

    @cached_property
    def relations(self) -> frozenset[str]:
        """The labels that it names. ``obl*`` stands for obl and its subtypes."""
        return frozenset(self.name.split("|"))

    @property
    def has_relation(self) -> Callable[[str], bool]:
        """A test of whether it names a label."""
        return _label_test(self.name)

    def __str__(self) -> str:
        arguments = [*map(str, self.terms), *([] if self.number is None else [str(self.number)])]
        return f"{'not ' * self.negated}{self.name}({', '.join(arguments)})"


@dataclass(frozen=True)
class Placement:
    """``how`` is BEFORE or AFTER (two names), FIRST or LAST (one), or ":" (a head, then all)."""

    how: str
    names: tuple[str, ...]

    def __str__(self) -> str:
        first, *rest = (f"?{name}" for name in self.names)
        return " ".join([f"{first}:", *rest] if self.how == ":" else [first, self.how, *rest])


@dataclass(frozen=True)
class Operation:
    """A node operation: its name, its variables, and any plain words after them."""

    name: str
    names: tuple[str, ...]
    values: tuple[str, ...] = ()

    def __str__(self) -> str:
        arrow = " -> " if self.name == "MOVE" else " <- "
        return " ".join([self.name, arrow.join(f"?{name}" for name in self.names), *self.values])


@dataclass(frozen=True)
class Replacement:
    """Neighbouring words, and what to write for them."""

    terms: tuple[Term, ...]
    words: tuple[str, ...]

    def __str__(self) -> str:
        return f"{' '.join(map(str, self.terms))} -> {' '.join(map(quote, self.words))}"


@cache
def _label_test(name: str) -> Callable[[str], bool]:
    """Matching asks this of every arc, so each answer is remembered."""
    names = name.split("|")
    return cache(lambda label: not {label, f"{label.partition(':')[0]}*", "any"}.isdisjoint(names))


def quote(word: str) -> str:
    if word.replace("-", "").replace("'", "").isalnum():
        return word
    return '"' + word.replace("\\", "\\\\").replace('"', '\\"') + '"'
