"""Dependency rules as data. Each prints in the language that ``language.py`` reads."""

from collections import Counter
from dataclasses import dataclass
from functools import cached_property

from fstsimp.dependency.parts import Atom, Operation, Placement, Replacement
from fstsimp.dependency.pictures import draw_rule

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
class Rule:
    """A rewriting of a dependency tree. ``str`` gives it in the rule language.

    Attributes:
        name: What explanations call it.
        kind: One of ``STRUCTURAL_KINDS`` or ``LOCAL_KINDS``.
        cost: Added at each use.
        examples: Pairs of a sentence and what the rule makes of it.
        replace: Neighbouring words to rewrite, if any.
        delete: Relations that must be there, and are removed.
        where: Further conditions that must all hold.
        unless: Groups of conditions. The rule does not apply where a whole group holds.
        insert: Relations to add.
        ordering: Where words go.
        operations: Changes to single words, such as agreement.
    """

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
        """Whether it edits words in place, and leaves the sentence's structure alone."""
        return self.kind in LOCAL_KINDS

    @property
    def splits(self) -> bool:
        """Whether it makes a new sentence."""
        return any(operation.name == "SPLIT" for operation in self.operations)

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

    @cached_property
    def trusted_variables(self) -> frozenset[str]:
        """The words whose own arcs it needs: those that it detaches, splits off or names again.

        A relation whose head is named nowhere else could hang anywhere, so it is not needed.
        """
        atoms = [*self.pattern, *self.insert, *(atom for group in self.unless for atom in group)]
        uses = Counter(term.name for atom in atoms for term in atom.terms)
        uses.update(name for placement in self.ordering for name in placement.names)
        uses.update(name for operation in self.operations for name in operation.names)
        heads = {atom.terms[1].name: atom.terms[0].name for atom in self.delete}
        names = {*heads, *(placement.names[0] for placement in self.ordering)}
        names |= {o.names[-1] for o in self.operations if o.name in ("SPLIT", "REFER", "PRONOUN")}
        anywhere = {name for name, head in heads.items() if uses[head] == 1}
        return frozenset(names - anywhere).intersection(self.changed_variables)

    def to_svg(self) -> str:
        """Draw the graph that the rule matches and the graph that it leaves, above its text.

        Returns:
            SVG text.
        """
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
