"""What the decoder reads: a lattice of source words, of which a sentence is the plainest kind."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from fstsimp.errors import InputError

MAX_TOKENS = 1000


@dataclass(frozen=True)
class SourceArc:
    """One word between two nodes. Its features are costs, weighed by name."""

    start: int
    end: int
    word: str
    features: dict[str, float] = field(default_factory=dict)


@dataclass(frozen=True)
class SourceLattice:
    """Arcs that lead to higher nodes, from node 0 to node `size`."""

    arcs: Sequence[SourceArc]

    def __post_init__(self) -> None:
        for arc in self.arcs:
            if not 0 <= arc.start < arc.end:
                raise InputError(f"the arc of {arc.word!r} must lead to a later node")

    @classmethod
    def from_tokens(cls, tokens: Sequence[str]) -> "SourceLattice":
        return cls([SourceArc(i, i + 1, word) for i, word in enumerate(tokens)])

    @property
    def size(self) -> int:
        return max((arc.end for arc in self.arcs), default=0)


def check_length(tokens: int) -> None:
    if tokens > MAX_TOKENS:
        raise InputError(
            f"the sentence has {tokens:,} tokens, and the limit is {MAX_TOKENS:,}: "
            "give one sentence a line"
        )
