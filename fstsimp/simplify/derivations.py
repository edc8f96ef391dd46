"""The machine that every stage passes on: its paths spell output tokens and the rules behind them.

An OpenFst arc holds two labels and one weight, and an edit needs more: a source token, a word, a
tag, a rule and its features. So a label is the number of an entry in a side table.
"""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import NamedTuple

from fstsimp.syntax import Sentence


@dataclass(eq=False, slots=True)
class Choice:
    """One use of one rule.

    Attributes:
        rule: Prints as the rule's name.
        features: The values that the weights turn into ``cost``.
        span: The source tokens that it is about.
        dropped: The source tokens that it removes or replaces.
        evidence: The source tokens whose parse it relies on.
        trusted: Whether it may write names, numbers and brackets of its own.
    """

    rule: object
    features: dict[str, float]
    span: range
    dropped: frozenset[int] = frozenset()
    evidence: frozenset[int] = frozenset()
    trusted: bool = False
    cost: float = 0.0


class OutputToken(NamedTuple):
    """A token of a candidate.

    ``source`` is the token that it copies or replaces, or -1. ``choice`` wrote it, if any did.
    """

    word: str
    tag: str
    source: int = -1
    choice: Choice | None = None


class Rewriting(NamedTuple):
    """The whole sentence after some structural rules.

    The ``touched`` tokens are those that the rules matched. Other edits may swap one of them for
    one word, and do no more to them.
    """

    output: list[OutputToken]
    choices: list[Choice]
    touched: frozenset[int]


class Derivation(NamedTuple):
    """One path: its output, and the choices that made it."""

    output: list[OutputToken]
    choices: list[Choice]


class Labels:
    """One sentence's side table. Label 0 is epsilon, and label ``i + 1`` copies token ``i``."""

    def __init__(self, sentence: Sentence) -> None:
        self.copies = [OutputToken(t.form, t.tag, i) for i, t in enumerate(sentence.tokens)]
        self.entries: list[OutputToken | Choice | None] = [None, *self.copies]
        self._labels = {entry: label for label, entry in enumerate(self.entries)}

    def add(self, entry: OutputToken | Choice) -> int:
        """An entry's label, which is new if the entry is."""
        label = self._labels.setdefault(entry, len(self.entries))
        if label == len(self.entries):
            self.entries.append(entry)
        return label

    def tokens(self) -> dict[int, OutputToken]:
        """Every output token, by its label."""
        return {label: e for label, e in enumerate(self.entries) if isinstance(e, OutputToken)}

    def choices(self) -> dict[int, Choice]:
        """Every choice, by its label."""
        return {label: e for label, e in enumerate(self.entries) if isinstance(e, Choice)}

    def read(self, path: Iterable[int]) -> Derivation:
        """The derivation that some labels spell."""
        entries = [self.entries[label] for label in path]
        choices = [entry for entry in entries if isinstance(entry, Choice)]
        return Derivation([entry for entry in entries if isinstance(entry, OutputToken)], choices)
