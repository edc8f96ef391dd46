"""An edit that a source offers, which the search may take or leave."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from numbers import Real
from typing import NamedTuple

from fstsimp.errors import InputError
from fstsimp.simplify.derivations import Choice, OutputToken
from fstsimp.syntax import Token
from fstsimp.text.words import is_word


class NewWord(NamedTuple):
    """A word that an edit writes, with its Penn tag and the source token it stands for, or -1."""

    text: str
    tag: str
    source: int = -1


@dataclass(frozen=True)
class Proposal:
    """Write ``words`` in the place of some neighbouring tokens.

    Args:
        span: The indices of the tokens. An empty range inserts before its start.
        words: One item for each output token. A string is a new word, which gets the tag of the
            last word that the edit removes. A ``NewWord`` states its own tag. An integer copies
            that token of the span. No items make a deletion.
        rule: What names the edit in explanations: a string, or an object that prints as one.
        cost: What the edit adds to a candidate's cost. It must be negative for the edit to be
            made, unless the features, the language models or the length pay for it.
        features: Values that the model's weights, or the source's own, turn into more cost.
        evidence: The tokens whose parse the edit relies on. By default, those of the span.
        required: Whether the edit is made wherever its tokens survive, as a glossary's is. No
            other edit may then change them, or drop some without the rest. It is made after the
            guarantees, so only a term to keep can stop it.
        trusted: Whether the words may hold a name, a number, a bracket or a quotation mark that
            the source lacks.
    """

    span: range
    words: Sequence[str | int | NewWord]
    rule: object
    cost: float = 0.0
    features: Mapping[str, float] = field(default_factory=dict)
    evidence: frozenset[int] | None = None
    required: bool = False
    trusted: bool = False

    def forms(self, tokens: Sequence[Token]) -> list[str]:
        """Spell the output.

        Args:
            tokens: The sentence's tokens.

        Returns:
            The text of each item of ``words``.
        """
        given = (word.text if isinstance(word, NewWord) else word for word in self.words)
        return [tokens[word].form if isinstance(word, int) else word for word in given]


class SpanEdit(NamedTuple):
    """A proposal as the lattice needs it: the ``output`` for the tokens of the choice's span."""

    choice: Choice
    output: list[OutputToken]


def span_edit(proposal: Proposal, tokens: Sequence[Token]) -> SpanEdit:
    """Give each of a proposal's words its tag and its source token."""
    span, words = proposal.span, list(proposal.words)
    if not span:  # An insertion takes in a neighbour, so that its path moves through the sentence.
        at = max(span.start - 1, 0)
        span, words = range(at, at + 1), [at, *words] if span.start else [*words, at]
    dropped = frozenset(span).difference(word for word in words if isinstance(word, int))
    features = dict(proposal.features)
    if proposal.cost:
        features["rule_cost"] = features.get("rule_cost", 0.0) + proposal.cost
    evidence = frozenset(span if proposal.evidence is None else proposal.evidence)
    choice = Choice(proposal.rule, features, span, dropped, evidence, proposal.trusted)
    tag = next((tokens[i].tag for i in sorted(dropped)[::-1] if is_word(tokens[i].form)), "NN")
    one_for_one = len(dropped) == 1 == sum(not isinstance(word, int) for word in words)
    replaced = min(dropped) if one_for_one else -1

    def written(word: str | int | NewWord) -> OutputToken:
        if isinstance(word, int):
            return OutputToken(tokens[word].form, tokens[word].tag, word)
        if isinstance(word, str):
            word = NewWord(word, tag if is_word(word) else word, replaced)
        return OutputToken(*word, choice)

    return SpanEdit(choice, list(map(written, words)))


def check(proposal: Proposal, size: int) -> None:
    """Raise an ``InputError`` unless a proposal fits a sentence of ``size`` tokens."""
    if not isinstance(proposal, Proposal):
        raise InputError(f"an edit source must propose Proposal objects, not {proposal!r}")
    span, words, cause = proposal.span, proposal.words, None
    if not (isinstance(span, range) and span.step == 1 and 0 <= span.start <= span.stop <= size):
        cause = f"its span must be a range within the sentence's {size} tokens, not {span!r}"
    elif isinstance(words, str):
        cause = "its words must be a list of tokens, not a string"
    elif bad := [word for word in words if not _is_token(word, span, size)]:
        cause = f"{bad[0]!r} is neither one token nor the index of a token in its span"
    elif not all(map(_is_finite, (proposal.cost, *proposal.features.values()))):
        cause = "its cost and features must be finite numbers"
    if cause:
        raise InputError(f"the edit {str(proposal.rule)!r} is malformed: {cause}")


def _is_token(word: object, span: range, size: int) -> bool:
    if isinstance(word, NewWord):
        return bool(word.text) and -1 <= word.source < size
    return word.split() == [word] if isinstance(word, str) else type(word) is int and word in span


def _is_finite(value: object) -> bool:
    return isinstance(value, Real) and math.isfinite(value)
