"""What every parser offers, and the way from its raw output to a Sentence."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from sys import intern
from typing import NamedTuple

from fstsimp.syntax.conventions import settle_past_tenses, settle_relations, settle_tags
from fstsimp.syntax.glue import merge_glued
from fstsimp.syntax.projection import project
from fstsimp.syntax.sentence import Sentence, Token
from fstsimp.syntax.to_ud import convert
from fstsimp.syntax.tree import Tree
from fstsimp.syntax.words import Word, form_of, spaced, unescape
from fstsimp.text.accents import composed


class RawToken(NamedTuple):
    """A parser's own answer for one word. ``upos`` is empty in spaCy's English scheme."""

    lemma: str
    upos: str
    tag: str
    head: int
    relation: str
    start: int
    end: int
    confidence: float = 1.0


class Parser(ABC):
    """Parses each text as exactly one sentence, into Universal Dependencies v2."""

    name: str

    @property
    def tree_kind(self) -> str:
        """Where ``trees`` come from: "projected" or "treebank"."""
        return "projected"

    def parse(self, texts: Sequence[str]) -> list[Sentence]:
        """One sentence for each text. A blank text has no tokens."""
        return [finish(*pair) for pair in zip(texts, self.parse_raw(texts), strict=True)]

    def parse_tokens(self, sentences: Sequence[Sequence[str]]) -> list[Sentence]:
        """Parse ready-made tokens as a treebank would, and neither split nor merge any."""
        inputs = [spaced(forms) for forms in sentences]
        parses = self._analyse_all([words for _, words in inputs])
        return [
            finish(text, raw, merge=False) for (text, _), raw in zip(inputs, parses, strict=True)
        ]

    def trees(self, sentences: Sequence[Sentence]) -> list[Tree]:
        """A constituency tree for each sentence, with one leaf for each token."""
        return [project(sentence) for sentence in sentences]

    def parse_raw(self, texts: Sequence[str]) -> list[list[RawToken]]:
        """The model's output, before any merging or conversion. This is what is cached."""
        if isinstance(texts, str):
            raise TypeError("expected a list of sentences, not one string")
        split = [self._words(text) for text in texts]
        parses = self._analyse_all(split)
        for text, words, raw in zip(texts, split, parses, strict=True):
            for index, word in enumerate(words):
                if word.verbatim:
                    raw[index] = raw[index]._replace(lemma=unescape(text[word.start : word.end]))
        return parses

    def _analyse_all(self, sentences: list[list[Word]]) -> list[list[RawToken]]:
        filled = [words for words in sentences if words]
        parses = iter(self._analyse(filled) if filled else ())
        return [next(parses) if words else [] for words in sentences]

    @abstractmethod
    def fingerprint(self) -> str:
        """Changes whenever the model does. Cheap: the model is not loaded."""

    @abstractmethod
    def _words(self, text: str) -> list[Word]: ...

    @abstractmethod
    def _analyse(self, sentences: list[list[Word]]) -> list[list[RawToken]]: ...


def finish(text: str, raw: Sequence[Sequence], merge: bool = True) -> Sentence:
    """Turn raw tokens into a UD sentence with one root."""
    tokens = [
        Token(
            intern(form_of(text[start:end])),
            intern(composed(lemma)), intern(upos), intern(tag), head, intern(relation), start, end,
            *confidence,
        )
        for lemma, upos, tag, head, relation, start, end, *confidence in raw
    ]  # fmt: skip
    if not tokens:
        return Sentence(text, tokens)
    _join_roots(tokens)
    if merge:
        tokens = merge_glued(text, tokens)
    if not tokens[0].upos:
        convert(tokens)
    else:
        settle_tags(tokens)
        if merge:  # ready-made tokens keep a treebank's analysis, as they keep its words
            settle_relations(tokens)
    settle_past_tenses(tokens)
    return Sentence(text, tokens)


def _join_roots(tokens: list[Token]) -> None:
    roots = [index for index, token in enumerate(tokens) if token.head < 0]
    root = next((index for index in roots if tokens[index].tag.startswith("V")), roots[0])
    for index in roots:
        if index != root:
            token = tokens[index]
            token.head, token.relation = root, "dep" if token.form[:1].isalnum() else "punct"
            token.confidence = 0.0
    tokens[root].relation = "root"
