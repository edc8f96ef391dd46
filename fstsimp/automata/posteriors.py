"""Posteriors in a lattice. A path's probability is proportional to exp(-scale × cost)."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from fstsimp.automata.acceptor import Graph, Words
from fstsimp.automata.search import costs_to_end
from fstsimp.errors import InputError


class ArcPosterior(NamedTuple):
    """The probability of an arc between two states of ``Lattice.fst``. Epsilon's word is None."""

    source: int
    target: int
    word: str | None
    probability: float


def forward_backward(states: Graph, scale: float) -> Graph:
    """The graph with the posterior probability of each arc, and of each ending, for its cost."""
    import numpy as np  # slow to import, and most uses of a lattice need none

    from fstsimp.automata.arrays import Arcs

    if not 0 <= scale < math.inf:
        raise InputError(f"the scale must be zero or more, not {scale}")
    if not states:
        return []
    # Costs are pushed to 0 along the best path, so that huge ones keep their differences.
    best, end = [*costs_to_end(states), 0.0], len(states)
    rows = [
        (state, target, cost + best[target] - best[state])
        for state, (final, arcs) in enumerate(states)
        for _, cost, target in (*arcs, (0, final, end))
    ]
    source, target, cost = map(np.array, zip(*rows, strict=True))
    cost[np.isfinite(cost)] *= scale
    found = iter(Arcs.of(end + 1, source, target, source, cost=cost).posteriors().tolist())
    result = []
    for _, arcs in states:
        taken = [(label, next(found), target) for label, _, target in arcs]
        result.append((next(found), taken))
    return result


def of_arcs(posteriors: Graph, words: Words) -> list[ArcPosterior]:
    """The arcs of `forward_backward`'s graph, with their words."""
    return [
        ArcPosterior(state, target, words.get(label), probability)
        for state, (_, arcs) in enumerate(posteriors)
        for label, probability, target in arcs
    ]


def of_words(posteriors: Graph, words: Words) -> dict[str, float]:
    """The probability that each word occurs at least once, likeliest first."""
    import numpy as np

    column = {label: index for index, label in enumerate(words)}
    found = np.zeros(len(words))
    # For each open state and each word: the mass that gets there without that word.
    without = {0: np.ones(len(words))}
    for state in range(len(posteriors)):
        here = without.pop(state)
        for label, share, target in _choices(posteriors, state)[1]:
            mass = here * share
            if label:
                found[column[label]] += mass[column[label]]
                mass[column[label]] = 0.0
            without[target] = without[target] + mass if target in without else mass
    pairs = zip(words.values(), np.minimum(found, 1.0).tolist(), strict=True)
    return dict(sorted(pairs, key=lambda pair: (-pair[1], pair[0])))


def of_string(posteriors: Graph, labels: Sequence[int]) -> float:
    """The summed probability of every path that spells the labels."""
    reached = {0: 1.0}
    for wanted in labels:
        reached = _follow(posteriors, _close(posteriors, reached), wanted)
    ends = _close(posteriors, reached).items()
    return sum(mass * _choices(posteriors, state)[0] for state, mass in ends)


def _follow(posteriors: Graph, reached: dict[int, float], wanted: int) -> dict[int, float]:
    onward: dict[int, float] = {}
    for state, mass in reached.items():
        for label, share, target in _choices(posteriors, state)[1]:
            if label == wanted:
                onward[target] = onward.get(target, 0.0) + mass * share
    return onward


def _close(posteriors: Graph, reached: dict[int, float]) -> dict[int, float]:
    total = dict(reached)
    while reached := _follow(posteriors, reached, 0):
        for state, mass in reached.items():
            total[state] = total.get(state, 0.0) + mass
    return total


def _choices(posteriors: Graph, state: int) -> tuple[float, list[tuple[int, float, int]]]:
    """The probability of ending, and of each arc, given that a path has come to this state."""
    final, arcs = posteriors[state]
    total = final + sum(arc[1] for arc in arcs) or 1.0
    return final / total, [(label, share / total, target) for label, share, target in arcs]
