"""An STSG rule: a source fragment, a target fragment and a cost."""

import math
from dataclasses import dataclass
from functools import cached_property

from fstsimp.stsg.fragments import (
    CLOSE,
    Fragment,
    Leaf,
    Variable,
    is_flat,
    is_leaf,
    is_open,
    is_variable,
    leaf_of,
    variable_of,
)
from fstsimp.stsg.pictures import draw_rule

LEVELS = (1, 2, 3, 4)

_PLAIN = str.maketrans({"’": "'", "‘": "'", "“": '"', "”": '"'})


def word_key(word: str) -> str:
    """The form under which rules know a word."""
    return "_".join(word.lower().translate(_PLAIN).split())


@dataclass(frozen=True)
class Rule:
    """Rewrites one tree fragment as another. ``stsg.fragments`` gives their notation.

    Attributes:
        source: The fragment that it matches.
        target: The fragment that it writes.
        state: The state in which the parent's rule must ask for this node: usually its label.
        cost: -log p(target
        source), at its level.
        level: How much annotation the source has, from 1 (none) to 4.
        count: How often the rule was extracted, without annotation.
        seen: How often its source side occurred, without annotation.
    """

    source: Fragment
    target: Fragment
    state: str
    cost: float = 0.0
    level: int = 1
    count: int = 1
    seen: int = 1

    @property
    def probability(self) -> float:
        """p(target | source), at the rule's level."""
        return math.exp(-self.cost)

    @cached_property
    def frontier(self) -> tuple[int | Leaf | Variable, ...]:
        """The target's yield. An int copies that word of the source side, counted from 0."""
        words = [leaf_of(symbol).word for symbol in self.source if is_leaf(symbol)]
        unused = list(range(len(words)))
        parts: list[int | Leaf | Variable] = []
        for symbol in self.target:
            if is_variable(symbol):
                parts.append(variable_of(symbol))
            elif is_leaf(symbol):
                leaf = leaf_of(symbol)
                same = next((i for i in unused if words[i] == word_key(leaf.word)), None)
                parts.append(leaf if same is None else same)
                if same is not None:
                    unused.remove(same)
        return tuple(parts)

    @cached_property
    def keeps_yield(self) -> bool:
        """Whether the words and variables come out as they went in."""
        kinds = [is_variable(s) for s in self.source if is_variable(s) or is_leaf(s)]
        expected = [(kind, kinds[:i].count(kind)) for i, kind in enumerate(kinds)]
        return expected == [
            (True, part.number) if isinstance(part, Variable) else (False, part)
            for part in self.frontier
        ]

    @cached_property
    def keeps_order(self) -> bool:
        """Whether the variables that it keeps stay in order, each once."""
        numbers = [part.number for part in self.frontier if isinstance(part, Variable)]
        return numbers == sorted(set(numbers))

    @cached_property
    def new_words(self) -> tuple[str, ...]:
        """The words of the target that are not copied from the source."""
        return tuple(part.word for part in self.frontier if isinstance(part, Leaf))

    @cached_property
    def is_copy(self) -> bool:
        """Whether this is the identity on one production."""
        if not (is_flat(self.source) and is_flat(self.target) and self.keeps_yield):
            return False
        states = [part.state for part in self.frontier if isinstance(part, Variable)]
        labels = [_plain_label(symbol[1:]) for symbol in self.source[1:-1]]
        root = self.source[0].partition("(")[0]
        return labels == states and _plain_label(root) == self.state

    def to_svg(self) -> str:
        """Draw the two fragments, with their variables linked.

        Returns:
            SVG text.
        """
        return draw_rule(self).to_svg()

    def _repr_svg_(self) -> str:
        return self.to_svg()

    def __str__(self) -> str:
        return self._printed

    @cached_property
    def _printed(self) -> str:
        numbers = iter(range(len(self.source)))
        source = [f"{s}:{next(numbers)}" if is_variable(s) else s for s in self.source]
        return f"{_show(source)} -> {_show(list(self.target))}"


def _plain_label(label: str) -> str:
    return label.partition("[")[0].partition("^")[0]


def _show(symbols: list[str]) -> str:
    text = ""
    for before, symbol in zip(["("] + symbols, symbols, strict=False):
        gap = "" if is_open(before) or symbol == CLOSE else " "
        text += gap + (symbol[1:] if is_variable(symbol) else symbol)
    return text
