"""A sentence with its Universal Dependencies parse."""

from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

from fstsimp.syntax.pictures import sentence_dot, sentence_svg


@dataclass(slots=True)
class Token:
    """One word. ``text[start:end]`` of its sentence is how the input spelled it.

    ``form`` is that spelling, with Penn Treebank escapes such as ``-LRB-`` undone.
    ``head`` counts from 0 and is -1 at the root. ``tag`` is the Penn Treebank tag.
    ``confidence`` is the chance that both ``head`` and ``relation`` are right. It is 1 unless the
    parser estimates it, and tokens that differ only in it are equal.
    """

    form: str
    lemma: str
    upos: str
    tag: str
    head: int
    relation: str
    start: int
    end: int
    confidence: float = field(default=1.0, compare=False)


class Multiword(NamedTuple):
    """Tokens `first` to `last`, which a treebank writes as one: "do" and "n't" as "don't"."""

    first: int
    last: int
    misc: str = "_"


@dataclass
class Sentence:
    """The text of a sentence and its tokens, which form one dependency tree.

    A sentence from CoNLL-U also has its ``multiwords``, and the MISC column by token index.
    """

    text: str
    tokens: list[Token]
    multiwords: tuple[Multiword, ...] = field(default=(), compare=False, repr=False)
    misc: dict[int, str] = field(default_factory=dict, compare=False, repr=False)

    @cached_property
    def children(self) -> list[list[int]]:
        """The dependents of each token, in sentence order."""
        children: list[list[int]] = [[] for _ in self.tokens]
        for index, token in enumerate(self.tokens):
            if token.head >= 0:
                children[token.head].append(index)
        return children

    @cached_property
    def root(self) -> int:
        """The index of the token with no head, or -1 if there are no tokens."""
        return next((i for i, token in enumerate(self.tokens) if token.head < 0), -1)

    def subtree(self, index: int) -> list[int]:
        """A token and everything below it, in sentence order."""
        found = [index]
        for node in found:
            found.extend(self.children[node])
        return sorted(found)

    def to_svg(self, max_words: int = 100) -> str:
        """The dependency graph, as arcs over the words. A longer one shows its first words."""
        return sentence_svg(self.tokens, max_words)

    def to_dot(self, max_words: int = 100) -> str:
        """Graphviz source."""
        return sentence_dot(self.tokens, max_words)

    def _repr_svg_(self) -> str:
        return self.to_svg()


def ancestors(tokens: list[Token], index: int) -> list[int]:
    """The heads above a token, nearest first."""
    found = []
    while (index := tokens[index].head) >= 0:
        found.append(index)
    return found
