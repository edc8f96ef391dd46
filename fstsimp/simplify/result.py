"""What a simplification gives back."""

import heapq
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace

from fstsimp.simplify.pictures import result_html
from fstsimp.simplify.spots import Spot


@dataclass(frozen=True)
class Edit:
    """``source[start:end]``, which reads ``original``, becomes ``replacement``.

    Attributes:
        start: Where the edit begins, in characters of the source.
        end: Where it ends.
        original: The text that goes.
        replacement: The text that comes.
        rule: The name of the rule behind it. Several names are joined by " + ".
        cost: Its rule's cost. A rule that edits in several places is charged at the first.
    """

    start: int
    end: int
    original: str
    replacement: str
    rule: str
    cost: float


@dataclass(frozen=True)
class Result:
    """A text, its simplification, and the edits between them, in order and not overlapping.

    Attributes:
        source: The text as it was given.
        text: The simplification.
        edits: What turns the one into the other.
        cost: The model's cost, counted from the unchanged source. Lower is better.
        features: The feature values, whose weighted sum is the cost.
    """

    source: str
    text: str
    edits: tuple[Edit, ...] = ()
    cost: float = 0.0
    features: Mapping[str, float] = field(default_factory=dict, compare=False, repr=False)
    # Only the review page asks for these, and they count in the prose, not in the source.
    spots: tuple[Spot, ...] = field(default=(), compare=False, repr=False, kw_only=True)

    def to_html(self) -> str:
        """The source with its edits marked, and their rules. A long text shows its start."""
        return result_html(self)

    def _repr_html_(self) -> str:
        return self.to_html()


def apply_edits(source: str, edits: Iterable[Edit]) -> str:
    """Make some edits to a text.

    Args:
        source: The text that the edits' offsets refer to.
        edits: Any of a result's edits, in their order.

    Returns:
        The edited text.
    """
    parts, at = [], 0
    for edit in edits:
        parts += [source[at : edit.start], edit.replacement]
        at = edit.end
    return "".join(parts) + source[at:]


def join_results(source: str, placed: Iterable[tuple[int, Result]]) -> Result:
    """One result for a text, from the results of its sentences and where each begins."""
    edits: list[Edit] = []
    features: dict[str, float] = {}
    spots: list[Spot] = []
    cost = 0.0
    for at, result in placed:
        edits += [replace(e, start=e.start + at, end=e.end + at) for e in result.edits]
        cost += result.cost
        spots += result.spots
        for name, value in result.features.items():
            features[name] = features.get(name, 0.0) + value
    text = apply_edits(source, edits)
    return Result(source, text, tuple(edits), cost, features, spots=tuple(spots))


def best_combinations(lists: Sequence[Sequence[Result]], n: int) -> list[tuple[Result, ...]]:
    """The n cheapest ways to take one result from each sorted list."""
    if n == 1:
        return [tuple(results[0] for results in lists)]
    best: list[tuple[float, tuple[Result, ...]]] = [(0.0, ())]
    for results in lists:
        # Pair (i, j) has (i + 1)(j + 1) - 1 pairs ahead of it, so most need no look.
        pairs = (
            (cost + result.cost, (*taken, result))
            for i, (cost, taken) in enumerate(best)
            for result in results[: n // (i + 1)]
        )
        best = heapq.nsmallest(n, pairs, key=lambda pair: pair[0])
    return [taken for _, taken in best]
