"""The syntactic frame of a word. A harvested rule applies only in a frame where it was seen."""

from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple, TypeVar

from fstsimp.english.numbers import is_number
from fstsimp.parallel import over_slices
from fstsimp.syntax import Sentence
from fstsimp.wordalign.links import Link

T = TypeVar("T")
LinkedPair = tuple[Sequence[Sentence], Sequence[Sentence], Sequence[Link]]

COMPLEMENTS = ("obj", "iobj", "ccomp", "xcomp", "compound:prt", "fixed", "expl", "csubj")
PREPOSITION_TAGS = ("IN", "TO", "RP")
NOUN_MODIFIERS = ("compound", "amod")
NOT_VERBAL = ("amod", "compound", "case", "mark")
NUMBER = "<number>"
_CHUNK = 5000


class Frame(NamedTuple):
    """``relation`` joins the word to its context word, which is its head if ``below``."""

    upos: str
    tag: str  # for a verb, VBN if it is a bare passive, else VERB
    relation: str
    below: bool
    complements: tuple[str, ...]
    preposition: str  # the one right after the word
    order: str  # of an adjective or adverb: BEFORE or AFTER its head


class ParsedText:
    """The sentences of one side as one forest."""

    def __init__(self, sentences: Sequence[Sentence]) -> None:
        self.tokens = [token for sentence in sentences for token in sentence.tokens]
        self.forms = [token.form.lower() for token in self.tokens]
        self.lemmas = [token.lemma.lower() for token in self.tokens]
        self.heads: list[int] = []
        for sentence in sentences:
            start = len(self.heads)
            self.heads += [-1 if t.head < 0 else start + t.head for t in sentence.tokens]
        self.children: list[list[int]] = [[] for _ in self.tokens]
        for index, head in enumerate(self.heads):
            if head >= 0:
                self.children[head].append(index)

    def __len__(self) -> int:
        return len(self.tokens)

    def dependents(self, index: int, *relations: str) -> list[int]:
        return [i for i in self.children[index] if self.tokens[i].relation in relations]

    def word(self, index: int) -> str:
        """What a rule calls a word: its lemma if the rule inflects it, else its form."""
        inflected = self.tokens[index].upos in ("VERB", "NOUN")
        return self.lemmas[index] if inflected else self.forms[index]

    def kind(self, index: int) -> str:
        """A lemma, with all names alike and all numbers alike: a template varies only those."""
        if not 0 <= index < len(self):
            return ""
        if self.tokens[index].upos == "PROPN":
            return "<name>"
        return NUMBER if is_number(self.forms[index]) else self.lemmas[index]

    def setting(self, index: int, context: int) -> tuple[str, str, str]:
        """A key for a word's surroundings. Uses with the same key are counted once."""
        return self.kind(index - 1), self.kind(index + 1), self.kind(context)

    def prepositions(self, index: int) -> list[str]:
        """The prepositions of the phrases that follow a word and depend on it."""
        phrases = [i for i in self.dependents(index, "obl", "obl:agent", "nmod") if i > index]
        return [self.forms[case] for i in phrases for case in self.dependents(i, "case")]

    def is_bare_passive(self, index: int) -> bool:
        """Whether a verb is a passive participle with no object."""
        if self.tokens[index].tag != "VBN" or self.dependents(index, "obj"):
            return False
        perfect = any(self.lemmas[i] == "have" for i in self.dependents(index, "aux"))
        return not perfect or bool(self.dependents(index, "aux:pass"))

    def frame(self, index: int) -> tuple[Frame, int] | None:
        """A word's frame and its context word, if it has one."""
        token, context = self.tokens[index], self._context(index)
        if context < 0 or (token.upos == "VERB" and token.relation in NOT_VERBAL):
            return None
        below = context == self.heads[index]
        complements = {self.tokens[i].relation for i in self.dependents(index, *COMPLEMENTS)}
        tag = token.tag
        if token.upos == "VERB" and not self.is_bare_passive(index):
            tag = "VERB"
        follows = index + 1 < len(self) and self.tokens[index + 1].tag in PREPOSITION_TAGS
        relation = self.tokens[index if below else context].relation
        preposition = self.forms[index + 1] if follows else ""
        order = side(index, context) if below and token.upos in ("ADJ", "ADV") else ""
        listed = tuple(sorted(complements))
        return Frame(token.upos, tag, relation, below, listed, preposition, order), context

    def _context(self, index: int) -> int:
        """The neighbour in the tree that says most about a word's sense."""
        upos, found = self.tokens[index].upos, []
        if upos == "VERB":
            found = self.dependents(index, "obj") + self.dependents(index, "xcomp", "ccomp")
            obliques = self.dependents(index, "obl")
            found += [i for i in obliques if index + 1 in self.dependents(i, "case")]
        elif upos == "NOUN":
            found = self.dependents(index, *NOUN_MODIFIERS)[::-1]
        found += self.dependents(index, "nsubj", "nsubj:pass")
        return found[0] if found else self.heads[index]


def side(word: int, other: int) -> str:
    return "BEFORE" if word < other else "AFTER"


def kept_words(normal: ParsedText, simple: ParsedText, links: Sequence[Link]) -> dict[int, int]:
    """The links between equal words."""
    return {
        i: j
        for i, j in links
        if normal.lemmas[i] == simple.lemmas[j] or normal.forms[i] == simple.forms[j]
    }


def over_chunks(
    function: Callable[[Sequence[LinkedPair]], T], pairs: Sequence[LinkedPair], jobs: int
) -> Iterator[T]:
    return over_slices(function, pairs, _CHUNK, jobs)
