"""Forward-backward in the log semiring. A path's probability goes as exp(-scale × cost)."""

import math
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from fstsimp.automata.acceptor import Graph, Words
from fstsimp.errors import InputError


class ArcPosterior(NamedTuple):
    """The probability of an arc between two states of ``Lattice.fst``. Epsilon's word is None."""

    source: int
    target: int
    word: str | None
    probability: float


def stochastic(states: Graph, scale: float) -> Graph:
    """The graph with probabilities for costs, which sum to one at each state.

    Everything after this multiplies numbers of at most one, so no cost is too large.
    """
    if not 0 <= scale < math.inf:
        raise InputError(f"the scale must be zero or more, not {scale}")
    backward = [math.inf] * len(states)
    result: Graph = []
    for state in reversed(range(len(states))):
        final, arcs = states[state]
        costs = [_scaled(cost, scale) + backward[target] for _, cost, target in arcs]
        costs.append(_scaled(final, scale))
        total = backward[state] = _log_sum(costs)
        *shares, stop = [math.exp(total - cost) if cost < math.inf else 0.0 for cost in costs]
        result.append((stop, [(a[0], p, a[2]) for a, p in zip(arcs, shares, strict=True)]))
    return result[::-1]


def of_arcs(chain: Graph, words: Words) -> list[ArcPosterior]:
    """The probability that a path takes each arc of a stochastic graph."""
    forward = [1.0] + [0.0] * len(chain)
    result = []
    for state, (_, arcs) in enumerate(chain):
        for label, share, target in arcs:
            forward[target] += forward[state] * share
            result.append(ArcPosterior(state, target, words.get(label), forward[state] * share))
    return result


def of_words(chain: Graph, words: Words) -> dict[str, float]:
    """The probability that each word occurs at least once, likeliest first."""
    import numpy as np

    column = {label: index for index, label in enumerate(words)}
    found = np.zeros(len(words))
    # For each open state and each word: the mass that gets there without that word.
    without = {0: np.ones(len(words))}
    for state, (_, arcs) in enumerate(chain):
        here = without.pop(state)
        for label, share, target in arcs:
            mass = here * share
            if label:
                found[column[label]] += mass[column[label]]
                mass[column[label]] = 0.0
            without[target] = without[target] + mass if target in without else mass
    pairs = zip(words.values(), np.minimum(found, 1.0).tolist(), strict=True)
    return dict(sorted(pairs, key=lambda pair: (-pair[1], pair[0])))


def of_string(chain: Graph, labels: Sequence[int]) -> float:
    """The summed probability of every path that spells the labels."""
    reached = {0: 1.0}
    for wanted in labels:
        reached = _follow(chain, _close(chain, reached), wanted)
    return sum(mass * chain[state][0] for state, mass in _close(chain, reached).items())


def _follow(chain: Graph, reached: dict[int, float], wanted: int) -> dict[int, float]:
    onward: dict[int, float] = {}
    for state, mass in reached.items():
        for label, share, target in chain[state][1]:
            if label == wanted:
                onward[target] = onward.get(target, 0.0) + mass * share
    return onward


def _close(chain: Graph, reached: dict[int, float]) -> dict[int, float]:
    total = dict(reached)
    while reached := _follow(chain, reached, 0):
        for state, mass in reached.items():
            total[state] = total.get(state, 0.0) + mass
    return total


def _scaled(cost: float, scale: float) -> float:
    return cost if cost == math.inf else cost * scale


def _log_sum(costs: Iterable[float]) -> float:
    best = min(costs := list(costs))
    if best == math.inf:
        return best
    return best - math.log(sum(math.exp(best - cost) for cost in costs))
