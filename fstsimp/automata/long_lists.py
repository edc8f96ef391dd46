"""Long n-best lists. OpenFst prunes and determinises, and the paths are then listed here.

OpenFst's own n-shortest search builds a state for each word of each path, which Python must then
read back. Here a path is an earlier one with one more *detour* from the best way on, as in
Eppstein's algorithm, so listing it takes a few heap operations whatever its length.
"""

import gc
import math
from bisect import bisect
from collections.abc import Iterator
from contextlib import contextmanager
from heapq import heappop, heappush, heapreplace

import pynini

from fstsimp.automata.acceptor import DELTA, Words
from fstsimp.automata.arrays import read_arcs

_FIRST_BEAM, _ROUNDS = 4.0, 6
_MOST_STATES = 50_000  # Determinising can take exponential room.

Tokens = tuple[str, ...]
Detour = tuple[float, int, Tokens, int]  # extra cost, words from its state to the end, word, target


@contextmanager
def _collector_paused() -> Iterator[None]:
    """The many tuples made here hold no cycles, and looking for some would double the time."""
    was_on = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_on:
            gc.enable()


@_collector_paused()
def cheapest_strings(fst: pynini.Fst, words: Words, n: int) -> list[tuple[float, Tokens]] | None:
    """The n cheapest distinct strings of a lattice, or None if this way cannot prove them so.

    Each round lists the strings within a beam of the best, until a beam holds enough of them.
    """
    fst = fst.copy().set_input_symbols(None).set_output_symbols(None)
    best = float(pynini.shortestdistance(fst, delta=DELTA, reverse=True)[fst.start()])
    slack = 1e-3 + 1e-5 * abs(best)  # room for rounding in 32 bits
    beam = _FIRST_BEAM
    for _ in range(_ROUNDS):
        if (machine := _determinised(fst, beam + slack)) is None:
            break
        found = _Paths(machine, words).cheapest(n, best + beam)
        if len(found) == n:
            return found
        beam = _wider(beam, [cost - best for cost, _ in found], n)
    return None


def _wider(beam: float, costs: list[float], n: int) -> float:
    """A guess at the beam that holds n strings, if their number grows as a power of the beam."""
    inner = bisect(costs, 0.7 * beam)
    if len(costs) <= inner or not inner:
        return 2 * beam
    power = math.log(inner / len(costs), 0.7)
    return beam * min(3.5, 1.15 * (n / len(costs)) ** (1 / max(power, 1)))


def _determinised(fst: pynini.Fst, beam: float) -> pynini.Fst | None:
    """A machine with one path for each string within the beam, at that string's lowest cost."""
    near = pynini.prune(fst, delta=DELTA, weight=beam).connect().rmepsilon(delta=DELTA)
    machine = pynini.determinize(near, delta=DELTA, weight=beam, nstate=_MOST_STATES)
    if machine.num_states() >= _MOST_STATES:
        return None
    machine.connect()
    return machine.topsort() if machine.num_states() else None


class _Paths:
    """The paths of a deterministic, trim acceptor whose states are in topological order."""

    def __init__(self, fst: pynini.Fst, words: Words) -> None:
        arcs = read_arcs(fst)
        self.end = arcs.states  # one more state, which final costs lead to
        self.arcs: list[list[tuple[float, Tokens, int]]] = [
            [(final, (), self.end)] if final < math.inf else [] for final in arcs.finals.tolist()
        ]
        spelled = {label: (word,) for label, word in words.items()}
        columns = arcs.source, arcs.cost, arcs.outputs, arcs.target
        for state, cost, label, target in zip(*(c.tolist() for c in columns), strict=True):
            self.arcs[state].append((cost, spelled[label], target))
        self.remaining = remaining = [0.0] * (self.end + 1)
        for state in reversed(range(self.end)):
            remaining[state] = min([cost + remaining[to] for cost, _, to in self.arcs[state]])
        self.known: dict[int, tuple[Tokens, list[Detour]]] = {self.end: ((), [])}

    def cheapest(self, n: int, limit: float) -> list[tuple[float, Tokens]]:
        """Up to n paths that cost no more than the limit, cheapest first."""
        tokens, detours = self.best_from(0)
        cost, known = self.remaining[0], self.known
        found = [(cost, tokens)]
        # Each entry: its cost, the path that it leaves, and which of that path's detours it takes.
        heap = [(cost + detours[0][0], 0, 0, detours)] if detours else []
        while heap and len(found) < n:
            cost, parent, rank, detours = heap[0]
            if cost > limit:
                break
            parent_cost, tokens = found[parent]
            _, left, word, target = detours[rank]
            if rank + 1 < len(detours):
                heapreplace(heap, (parent_cost + detours[rank + 1][0], parent, rank + 1, detours))
            else:
                heappop(heap)
            ending, detours = known.get(target) or self.best_from(target)
            if detours:
                heappush(heap, (cost + detours[0][0], len(found), 0, detours))
            found.append((cost, tokens[: len(tokens) - left] + word + ending))
        return found

    def best_from(self, start: int) -> tuple[Tokens, list[Detour]]:
        """The words of the best way on from a state, and the detours from it, cheapest first."""
        trail, state, remaining = [], start, self.remaining
        while state not in self.known:
            here = remaining[state]
            ways = sorted([(c + remaining[to] - here, w, to) for c, w, to in self.arcs[state]])
            trail.append((state, ways))
            state = ways[0][2]
        ending, detours = self.known[state]
        for state, ways in reversed(trail):
            ending = ways[0][1] + ending
            if len(ways) > 1:
                left = len(ending)
                detours = sorted(detours + [(extra, left, w, to) for extra, w, to in ways[1:]])
            self.known[state] = ending, detours
        return ending, detours
