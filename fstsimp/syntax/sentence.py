"""A sentence with its Universal Dependencies parse."""

from dataclasses import dataclass
from functools import cached_property

from fstsimp.syntax.pictures import sentence_dot, sentence_svg


@dataclass(slots=True)
class Token:
    """One word. ``text[start:end]`` of its sentence is how the input spelled it.

    ``form`` is that spelling, with Penn Treebank escapes such as ``-LRB-`` undone.
    ``head`` counts from 0 and is -1 at the root. ``tag`` is the Penn Treebank tag.
    """

    form: str
    lemma: str
    upos: str
    tag: str
    head: int
    relation: str
    start: int
    end: int


@dataclass
class Sentence:
    """The text of a sentence and its tokens, which form one dependency tree."""

    text: str
    tokens: list[Token]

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
