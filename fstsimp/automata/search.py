"""The best distinct strings of an acceptor, in an order that depends on them alone."""

import math
from collections.abc import Iterator
from itertools import islice

import pynini
import pywrapfst

from fstsimp.automata.acceptor import DELTA, Graph, Words, graph
from fstsimp.errors import InputError

Scored = tuple[float, tuple[str, ...]]

_LONG_LIST = 2000


def nbest(fst: pynini.Fst, words: Words, n: int) -> list[Scored]:
    """The n cheapest strings. Equal costs are ordered by their tokens."""
    if n < 0:
        raise InputError(f"the number of hypotheses must be zero or more, not {n}")
    if n == 0 or fst.num_states() == 0:
        return []
    # OpenFst cuts a tie wherever its state numbers say, so look past the cut.
    asked = min(n + 4 + n // 32, 2**31 - 1)
    found = sorted(_shortest(fst, words, asked))
    if len(found) < asked or found[n - 1][0] < found[-1][0]:
        return found[:n]
    bound = found[-1][0]
    cheaper = [scored for scored in found if scored[0] < bound]
    taken = {tokens for _, tokens in cheaper}
    tied = (
        tokens
        for tokens in _within(graph(_without_epsilons(fst)), words, bound)
        if tokens not in taken
    )
    first = {*islice(tied, n), *(tokens for _, tokens in found[len(cheaper) :])}
    return cheaper + [(bound, tokens) for tokens in sorted(first)[: n - len(cheaper)]]


def costs_to_end(states: Graph) -> list[float]:
    """The cost of the best way to finish from each state."""
    costs = [math.inf] * len(states)
    for state in reversed(range(len(states))):
        final, arcs = states[state]
        costs[state] = min([final, *(cost + costs[target] for _, cost, target in arcs)])
    return costs


def _shortest(fst: pynini.Fst, words: Words, n: int) -> Iterator[Scored]:
    if n >= _LONG_LIST:
        from fstsimp.automata.long_lists import cheapest_strings  # NumPy is slow to import

        if found := cheapest_strings(fst, words, n):
            yield from [(_rounded(cost), tokens) for cost, tokens in found]
            return
    fst = _without_epsilons(fst)  # Else "unique" counts epsilon as a word.
    best = pynini.shortestpath(fst, delta=DELTA, nshortest=n, unique=True)
    if best.num_states() == 0:
        return
    paths = best.paths()
    while not paths.done():
        cost = _rounded(float(paths.weight()))
        yield cost, tuple([words[label] for label in paths.olabels() if label])
        paths.next()


def _rounded(cost: float) -> float:
    """Digits past the seventh are noise in a 32-bit weight."""
    return float(f"{cost:.6f}" if -1 < cost < 1 else f"{cost:.7g}") + 0.0


def _without_epsilons(fst: pynini.Fst) -> pynini.Fst:
    has_some = fst.properties(pywrapfst.EPSILONS, True) == pywrapfst.EPSILONS
    return fst.copy().rmepsilon().topsort() if has_some else fst


def _within(states: Graph, words: Words, bound: float) -> Iterator[tuple[str, ...]]:
    """The strings that cost at most the bound, lazily and in the order of their tokens."""
    bound += 5e-7 * max(1.0, abs(bound))
    remaining = costs_to_end(states)
    stack: list[tuple[tuple[str, ...], dict[int, float]]] = [((), {0: 0.0})]
    while stack:
        tokens, reached = stack.pop()
        if any(spent + states[state][0] <= bound for state, spent in reached.items()):
            yield tokens
        onward: dict[str, dict[int, float]] = {}
        for state, spent in reached.items():
            for label, cost, target in states[state][1]:
                if spent + cost + remaining[target] <= bound:
                    targets = onward.setdefault(words[label], {})
                    targets[target] = min(spent + cost, targets.get(target, math.inf))
        stack.extend(((*tokens, word), onward[word]) for word in sorted(onward, reverse=True))
