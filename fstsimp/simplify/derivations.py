"""The lattice that every method builds: its paths spell words and the choices behind them."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import pynini

from fstsimp.syntax import Sentence


@dataclass(eq=False, slots=True)
class Choice:
    """One use of one rule. ``rule`` prints as its name.

    ``span`` holds the source tokens that it is about, and ``dropped`` those that it removes.
    """

    rule: object
    features: dict[str, float]
    span: range
    dropped: frozenset[int] = frozenset()
    cost: float = 0.0


class Piece(NamedTuple):
    """An output word. ``source`` is the token that it copies or replaces, or -1."""

    word: str
    tag: str
    source: int = -1
    choice: Choice | None = None


class SpanEdit(NamedTuple):
    """``pieces`` for the source tokens of the choice's span."""

    choice: Choice
    pieces: list[Piece]


@dataclass
class Derivations:
    """An acceptor whose label ``i`` means ``entries[i]``. Label ``i + 1`` copies token ``i``."""

    sentence: Sentence
    fst: pynini.Fst = field(default_factory=pynini.Fst)
    may_copy: bool = True  # whether the source competes even if it is not among the paths
    entries: list[Piece | Choice | None] = field(init=False)

    def __post_init__(self) -> None:
        tokens = self.sentence.tokens
        self.entries = [None, *(Piece(t.form, t.tag, i) for i, t in enumerate(tokens))]

    def read(self, labels: Sequence[int]) -> tuple[list[Piece], list[Choice]]:
        entries = [self.entries[label] for label in labels]
        choices = [entry for entry in entries if isinstance(entry, Choice)]
        return [entry for entry in entries if isinstance(entry, Piece)], choices
