"""Dependency rules as data. Each prints in the language that ``language.py`` reads."""

from dataclasses import dataclass, field
from functools import cached_property

from fstsimp.syntax import Token

# What a rule's kind decides: the feature that it fires, and whether it edits words in place.
STRUCTURAL_KINDS = (
    "apposition",
    "relative",
    "participle",
    "coordination",
    "subordination",
    "punctuation",
    "voice",
    "quotation",
    "order",
    "split",
)
LOCAL_KINDS = ("word", "loose", "phrase", "harvested", "drop")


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

    def has_relation(self, relation: str) -> bool:
        names = self.relations
        return relation in names or f"{relation.partition(':')[0]}*" in names or "any" in names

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


@dataclass(frozen=True)
class Rule:
    """The paper's four lists, with conditions. An example is a sentence and what it becomes."""

    name: str
    kind: str = "phrase"
    cost: float = 0.0
    examples: tuple[tuple[str, str], ...] = ()
    replace: Replacement | None = None
    delete: tuple[Atom, ...] = ()
    where: tuple[Atom, ...] = ()
    unless: tuple[tuple[Atom, ...], ...] = ()
    insert: tuple[Atom, ...] = ()
    ordering: tuple[Placement, ...] = ()
    operations: tuple[Operation, ...] = ()

    @property
    def is_local(self) -> bool:
        return self.kind in LOCAL_KINDS

    @cached_property
    def pattern(self) -> tuple[Atom, ...]:
        """All that must hold, in the order in which it is tried."""
        terms = self.replace.terms if self.replace else ()
        run = [Atom("next", pair) for pair in zip(terms, terms[1:], strict=False)]
        return (*([Atom("word", terms[:1])] if terms else ()), *run, *self.delete, *self.where)

    @cached_property
    def changed_variables(self) -> tuple[str, ...]:
        """The matched variables that the rule acts on. The others only tell where it may."""
        terms = [*(self.replace.terms if self.replace else ())]
        terms += [term for atom in self.delete + self.insert for term in atom.terms]
        names = [term.name for term in terms]
        names += [name for placement in self.ordering for name in placement.names]
        names += [name for operation in self.operations for name in operation.names]
        matched = {term.name for atom in self.pattern if not atom.negated for term in atom.terms}
        return tuple(name for name in dict.fromkeys(names) if name in matched)

    def to_svg(self) -> str:
        """The graph that the rule matches and the graph that it leaves, above its text."""
        from fstsimp.dependency.pictures import draw_rule

        return draw_rule(self).to_svg()

    def _repr_svg_(self) -> str:
        return self.to_svg()

    def __str__(self) -> str:
        lines = [f"RULE {self.name}", f"  KIND {self.kind}"]
        lines += [f"  COST {self.cost:g}"] if self.cost else []
        lines += [f"  EXAMPLE {source} => {result}" for source, result in self.examples]
        lines += [f"  REPLACE {self.replace}"] if self.replace else []
        for title, items in (
            ("DELETE", self.delete),
            ("WHERE", self.where),
            ("UNLESS", [" & ".join(map(str, atoms)) for atoms in self.unless]),
            ("INSERT", self.insert),
            ("ORDERING", self.ordering),
            ("NODE-OPERATIONS", self.operations),
        ):
            lines += [f"  {title}", *(f"    {item}" for item in items)] if items else []
        return "\n".join(lines)


def quote(word: str) -> str:
    if word.replace("-", "").replace("'", "").isalnum():
        return word
    return '"' + word.replace("\\", "\\\\").replace('"', '\\"') + '"'
