"""A sentence while one rule is rewriting it: words with heads, in lists that give their order."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

from fstsimp.english.context import Context
from fstsimp.syntax import Sentence, Token


class Origin(NamedTuple):
    """The source token that a word copies or replaces, or -1, and the step that wrote it."""

    source: int = -1
    step: Any = None


@dataclass(eq=False)
class Statement:
    """One sentence of a rewriting. A ``bound`` one must stay right after the one before it."""

    context: Context
    origins: tuple[Origin, ...]
    bound: bool = False

    @property
    def place(self) -> int:
        """Where its head stood in the source."""
        return self.origins[self.context.sentence.root].source

    @classmethod
    def of(cls, context: Context) -> "Statement":
        return cls(context, tuple(map(Origin, range(len(context.tokens)))))


class Unsuitable(Exception):
    """The rule cannot give a sound sentence here, so the sentence is left alone."""


class Draft:
    """A sentence while a rule rewrites it.

    Words keep their numbers. One that is deleted loses its head but stays in its row, so that new
    words can be placed beside it.
    """

    def __init__(self, line: Statement, step: object) -> None:
        self.old, self.step = line.context, step
        self.tokens = list(line.context.tokens)
        self.origins = list(line.origins)
        self.heads: list[int | None] = [token.head for token in self.tokens]
        self.relations = [token.relation for token in self.tokens]
        self.rows = [list(range(len(self.tokens)))]
        # The words that a reader will have just read on meeting a new pronoun.
        self.antecedents = set(self.rows[0])

    def add(self, form: str, tag: str, upos: str, lemma: str = "") -> int:
        token = Token(form, lemma or form.lower(), upos, tag, -1, "dep", 0, 0)
        return self.copy(token, -1)

    def copy(self, token: Token, source: int) -> int:
        self.tokens.append(token)
        self.origins.append(Origin(source, self.step))
        self.heads.append(None)
        self.relations.append(token.relation)
        return len(self.tokens) - 1

    def respell(self, node: int, form: str, tag: str) -> None:
        token = self.tokens[node]
        if form.lower() != token.form.lower():
            self.origins[node] = Origin(self.origins[node].source, self.step)
            token = replace(token, form=form)
        self.tokens[node] = replace(token, tag=tag)

    def attach(self, node: int, head: int | None, relation: str | None = None) -> None:
        self.heads[node], self.relations[node] = head, relation or self.relations[node]

    def is_mark(self, node: int) -> bool:
        """Whether a word is punctuation, which is moved by its position and not by its head."""
        return self.relations[node] == "punct"

    def dependents(self, node: int) -> list[int]:
        return [i for i, head in enumerate(self.heads) if head == node and not self.is_mark(i)]

    def subtree(self, node: int) -> set[int]:
        children: dict[int | None, list[int]] = {}
        for child, head in enumerate(self.heads):
            if not self.is_mark(child):
                children.setdefault(head, []).append(child)
        found = [node]
        for each in found:
            found += children.pop(each, ())
        return set(found)

    def row_of(self, node: int) -> list[int]:
        for row in self.rows:
            if node in row:
                return row
        raise Unsuitable

    def remove(self, nodes: Iterable[int]) -> None:
        gone = set(nodes)
        for row in self.rows:
            row[:] = [node for node in row if node not in gone]

    def line(self, row: list[int], root: int, bound: bool) -> Statement:
        """A finished sentence from one row."""
        place = {node: at for at, node in enumerate(row)}
        tokens = []
        for node in row:
            old, above = self.tokens[node], self.heads[node]
            head = -1 if node == root else place.get(-1 if above is None else above, place[root])
            relation = "root" if node == root else self.relations[node]
            tokens.append(
                Token(
                    old.form, old.lemma, old.upos, old.tag, head, relation, old.start, old.end,
                    old.confidence,
                )
            )  # fmt: skip
        context = Context(Sentence(self.old.sentence.text, tokens))
        return Statement(context, tuple([self.origins[node] for node in row]), bound)
