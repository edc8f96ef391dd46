"""The gappy acceptor of a lattice of skeletons, and its composition with another."""

import math
from collections.abc import Iterable, Sequence
from os import PathLike
from typing import Any, Self, cast

import pynini

from fstsimp.automata import Archive, Lattice, drawing
from fstsimp.automata.acceptor import check_cost, from_strings
from fstsimp.automata.entries import require, setting
from fstsimp.automata.machine import Machine, restore
from fstsimp.errors import InputError
from fstsimp.translate.gappy import figure
from fstsimp.translate.gappy.product import check_loops, compose_costs

_KIND = "gappy acceptor"


def compose(
    full: Lattice,
    skeletons: Lattice,
    loops: str = "sigma",
    *,
    n: int = 1000,
    miss_cost: float | None = None,
) -> Lattice:
    """Keep the translations that hold a skeleton's translation.

    Args:
        full: The translations of the whole sentence.
        skeletons: The translations of its skeleton.
        loops: With "sigma", a skeleton may be any subsequence of a string. With "rho", a word that
            can extend a skeleton must do so.
        n: How many of the best distinct skeletons to use.
        miss_cost: The cost of each skeleton word that is missed. None allows no miss.

    Returns:
        Each string at its own cost plus its cheapest skeleton's; empty if none holds one.

    Raises:
        InputError: An option is out of range, or the result is too large to hold.
        TypeError: `full` or `skeletons` is not a `Lattice`.
    """
    if not isinstance(full, Lattice):
        raise TypeError(f"full must be a Lattice, not {type(full).__name__}")
    return full @ acceptor(skeletons, loops, n=n, miss_cost=miss_cost)


def acceptor(
    skeletons: Lattice, loops: str = "rho", *, n: int = 1000, miss_cost: float | None = None
) -> "GappyAcceptor":
    """Build the acceptor of the paper's Figure 3: skeletons with a loop on every state.

    Args:
        skeletons: The translations of a skeleton.
        loops: "rho" or "sigma", as in `compose`.
        n: How many of the best distinct skeletons to use.
        miss_cost: The cost of each skeleton word that is missed. None allows no miss.

    Returns:
        The acceptor, to draw, store or apply with ``@``.

    Raises:
        InputError: An option is out of range.
        TypeError: `skeletons` is not a `Lattice`.
    """
    return GappyAcceptor(best_skeletons(skeletons, n), loops, miss_cost)


def best_skeletons(skeletons: Lattice, n: int) -> list[tuple[tuple[str, ...], float]]:
    """The tokens and cost of each of the n best."""
    if not isinstance(skeletons, Lattice):
        raise TypeError(f"skeletons must be a Lattice, not {type(skeletons).__name__}")
    if n < 1:
        raise InputError(f"take at least one skeleton, not {n}")
    return [(found.tokens, found.cost) for found in skeletons.nbest(n)]


def _is_skeleton(stored: object) -> bool:
    match stored:
        case [list(tokens) | tuple(tokens), _]:
            return all(isinstance(token, str) for token in tokens)
    return False


class GappyAcceptor(Machine):
    """Skeletons with gaps for any other words. Make one with `acceptor`; apply it with ``@``.

    Args:
        skeletons: The tokens and cost of each.
        loops: "rho" or "sigma", as in `compose`.
        miss_cost: The cost of each skeleton word that is missed. None allows no miss.

    Raises:
        InputError: `loops` is unknown, or a cost is out of range.
    """

    kind = _KIND

    def __init__(
        self, skeletons: Iterable[tuple[Sequence[str], float]], loops: str, miss_cost: float | None
    ) -> None:
        self._loops = check_loops(loops)
        self._miss = math.inf if miss_cost is None else check_cost(miss_cost)
        if self._miss < 0:
            raise InputError(f"the cost of a missed word must be zero or more, not {miss_cost}")
        self._skeletons = [(tuple(tokens), check_cost(cost)) for tokens, cost in skeletons]

    @property
    def loops(self) -> str:
        """Either "rho" or "sigma"."""
        return self._loops

    @property
    def miss_cost(self) -> float | None:
        """The cost of each missed word, or None if none may be missed."""
        return self._miss if self._miss < math.inf else None

    @property
    def fst(self) -> pynini.Fst:
        """The machine, with symbols. Loops read ``<rho>`` or ``<sigma>``; misses read epsilon."""
        return figure.add_loops(from_strings(self._skeletons), self._loops, self._miss)

    def to_dot(self, max_arcs: int = 60) -> str:
        """Describe the acceptor for Graphviz.

        Args:
            max_arcs: With more word arcs than this, only the best part is shown.

        Returns:
            The Graphviz source.
        """
        plain = Lattice.from_nbest(self._skeletons)
        return figure.to_dot(plain, self._loops, self._miss, max_arcs)

    def to_svg(self, max_arcs: int = 60) -> str:
        """Draw the acceptor.

        Args:
            max_arcs: With more word arcs than this, only the best part is shown.

        Returns:
            The SVG source.
        """
        return drawing.render(self.to_dot(max_arcs))

    def outline(self) -> dict[str, pynini.Fst]:
        return {"acceptor": self.fst}

    def settings(self) -> dict[str, Any]:
        return {"loops": self._loops, "miss_cost": self.miss_cost, "skeletons": self._skeletons}

    @classmethod
    def from_archive(cls, archive: Archive) -> Self:
        skeletons = setting(archive, "skeletons", list)
        require(all(map(_is_skeleton, skeletons)), "its skeletons are malformed")
        return cls(skeletons, setting(archive, "loops", str), archive.settings["miss_cost"])

    @classmethod
    def load(cls, path: str | PathLike[str]) -> "GappyAcceptor":
        """Read an acceptor.

        Args:
            path: A file that `save` wrote.

        Returns:
            The acceptor.

        Raises:
            InputError: The file is unreadable, damaged, of another kind or of another version.
        """
        return cast(GappyAcceptor, restore(Archive.read(path, _KIND), path))

    def __rmatmul__(self, full: Any) -> Any:  # The argument's name is a released one.
        return super().__rmatmul__(full)

    def __call__(self, full: Lattice) -> Lattice:
        both, weights = compose_costs(full, self._skeletons, self._loops, self.miss_cost)
        return Lattice(both.lattice(weights).fst, join=full._join)

    def __len__(self) -> int:
        return len(self._skeletons)

    def __repr__(self) -> str:
        soft = "" if self.miss_cost is None else f", misses cost {self._miss:g}"
        count = "1 skeleton" if len(self) == 1 else f"{len(self):,} skeletons"
        return f"<GappyAcceptor: {count}, {self._loops} loops{soft}>"
