"""Gappy composition over a corpus of another decoder's lattices."""

from collections.abc import Iterable, Iterator
from itertools import zip_longest
from typing import NamedTuple

from fstsimp.automata import Lattice
from fstsimp.errors import InputError
from fstsimp.translate.gappy import GappyAcceptor, acceptor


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
    """Compose each full lattice, pruned to `beam`, with its skeleton's; or else keep it as it is."""
    pairs = zip_longest(fulls, skeletons)
    for done, (full, skeleton) in enumerate(pairs):
        if full is None or skeleton is None:
            counts = [done, done + 1 + sum(1 for _ in pairs)][:: 1 if full is None else -1]
            raise InputError(f"there are {counts[0]} full lattices, but {counts[1]} skeletons")
        machine = acceptor(skeleton, loops, n=n, miss_cost=miss_cost)
        both = (full if beam is None else full.prune(beam)) @ machine
        yield Guided(both or full, machine, not both)
