"""Neural costs for lists and lattices, from any model that can score a translation's prefix."""

import heapq
import math
from collections.abc import Iterable, Sequence
from typing import Protocol, runtime_checkable

import numpy as np

from fstsimp.automata import Lattice
from fstsimp.automata.vocabulary import unescape
from fstsimp.errors import InputError
from fstsimp.translate.graph import NBest

FEATURE = "neural"

Words = tuple[str, ...]
States = frozenset[int]


class TooLongError(InputError):
    """A source, or one of its translations, is longer than a scorer can read."""


class Scorer(Protocol):
    """A translation model. Words are tokenised and truecased, as they are in a lattice."""

    def costs(
        self, source: Sequence[str], targets: Sequence[Sequence[str]], *, finished: bool = True
    ) -> Sequence[float]:
        """Score translations. Extending or finishing a prefix must never lower its cost.

        Args:
            source: The tokens of the source.
            targets: The tokens of each translation.
            finished: False if the targets are only prefixes.

        Returns:
            -log P(target | source) for each target, in nats.
        """


@runtime_checkable
class PruningScorer(Scorer, Protocol):
    """A scorer that can give up on a prefix which is already too dear."""

    def cheapest(
        self, source: Sequence[str], prefixes: Sequence[Sequence[str]], count: int
    ) -> Sequence[float]:
        """As ``costs(finished=False)``, but infinity will do for all but the `count` cheapest."""


def rescore(candidates: NBest, source: Sequence[str], scorer: Scorer) -> NBest:
    """The same list with the feature "neural" last, in place of any that it had."""
    costs = _checked(scorer.costs(source, candidates.strings), candidates) if candidates else []
    kept = [column for column, name in enumerate(candidates.names) if name != FEATURE]
    names = (*(candidates.names[column] for column in kept), FEATURE)
    return NBest(names, candidates.strings, np.column_stack([candidates.features[:, kept], costs]))


def search_lattice(
    lattice: Lattice, source: Sequence[str], scorer: Scorer, *, beam: int, n: int
) -> NBest:
    """Up to n of the lattice's strings, best first by the scorer alone (Stahlberg et al. 2016).

    The `beam` cheapest prefixes of each length go on. The result is exact if no length has
    more prefixes than that.
    """
    if beam < 1 or n < 1:
        raise InputError(f"the beam and the list's size must be at least 1, not {beam} and {n}")
    subsets = Subsets(lattice)
    live: dict[Words, States] = {(): frozenset([0])} if lattice else {}
    found: list[tuple[float, Words]] = []
    while live:
        if ended := [prefix for prefix, states in live.items() if subsets.is_final(states)]:
            costs = _checked(scorer.costs(source, ended), ended)
            found = heapq.nsmallest(n, [*found, *zip(costs, ended, strict=True)])
        longer = {
            (*prefix, word): targets
            for prefix, states in live.items()
            for word, targets in subsets.onward(states).items()
        }
        limit = found[-1][0] if len(found) == n else math.inf
        best = _best_prefixes(list(longer), source, scorer, beam)
        live = {prefix: longer[prefix] for cost, prefix in best if cost <= limit}
    features = np.array([cost for cost, _ in found]).reshape(-1, 1)
    return NBest((FEATURE,), [string for _, string in found], features)


def _best_prefixes(
    prefixes: list[Words], source: Sequence[str], scorer: Scorer, beam: int
) -> list[tuple[float, Words]]:
    if not prefixes:
        return []
    if isinstance(scorer, PruningScorer):
        costs = scorer.cheapest(source, prefixes, beam)
    else:
        costs = scorer.costs(source, prefixes, finished=False)
    return heapq.nsmallest(beam, zip(_checked(costs, prefixes), prefixes, strict=True))


def _checked(costs: Iterable[float], targets: NBest | list[Words]) -> list[float]:
    values = list(map(float, costs))
    if len(values) != len(targets):
        raise InputError(f"the scorer gave {len(values)} costs for {len(targets)} translations")
    if any(map(math.isnan, values)):
        raise InputError("the scorer gave a cost that is not a number")
    return values


class Subsets:
    """The subset construction, done only where the search goes."""

    def __init__(self, lattice: Lattice) -> None:
        self._fst = fst = lattice.fst
        self._symbols = fst.output_symbols()
        self._known: dict[States, tuple[bool, dict[str, States]]] = {}

    def is_final(self, states: States) -> bool:
        return self._expand(states)[0]

    def onward(self, states: States) -> dict[str, States]:
        """Each word that may come next, and the states that it leads to."""
        return self._expand(states)[1]

    def _expand(self, states: States) -> tuple[bool, dict[str, States]]:
        if states not in self._known:
            targets: dict[int, set[int]] = {}
            closure, waiting = set(states), list(states)
            while waiting:
                for arc in self._fst.arcs(waiting.pop()):
                    if arc.olabel:
                        targets.setdefault(arc.olabel, set()).add(arc.nextstate)
                    elif arc.nextstate not in closure:
                        closure.add(arc.nextstate)
                        waiting.append(arc.nextstate)
            final = any(float(self._fst.final(state)) < math.inf for state in closure)
            onward = {
                unescape(self._symbols.find(label)): frozenset(targets[label])
                for label in sorted(targets)
            }
            self._known[states] = final, onward
        return self._known[states]
