"""Gappy composition over a corpus of another decoder's lattices."""

import math
from collections.abc import Iterable, Iterator
from itertools import zip_longest
from typing import NamedTuple

from fstsimp.automata import Lattice
from fstsimp.errors import InputError
from fstsimp.translate.gappy.composition import GappyAcceptor, best_skeletons
from fstsimp.translate.gappy.product import compose_costs

MAX_ARCS = 50_000  # of a composed lattice, which keeps its best paths


class Guided(NamedTuple):
    lattice: Lattice
    acceptor: GappyAcceptor
    fell_back: bool


def guide(
    fulls: Iterable[Lattice],
    skeletons: Iterable[Lattice],
    *,
    loops: str = "sigma",
    n: int = 1000,
    miss_cost: float | None = None,
    beam: float | None = None,
) -> Iterator[Guided]:
    """Compose each full lattice with its skeleton's. A failure gives the full lattice."""
    pairs = zip_longest(fulls, skeletons)
    for done, (full, skeleton) in enumerate(pairs):
        if full is None or skeleton is None:
            counts = [done, done + 1 + sum(1 for _ in pairs)][:: 1 if full is None else -1]
            raise InputError(f"there are {counts[0]} full lattices, but {counts[1]} skeletons")
        best = best_skeletons(skeleton, n)
        machine = GappyAcceptor(best, loops, miss_cost)
        width = math.inf if beam is None else beam
        both, weights = compose_costs(full, best, loops, machine.miss_cost, width, MAX_ARCS)
        yield Guided(both.lattice(weights) if both else full, machine, not both)
