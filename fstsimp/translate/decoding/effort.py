"""How hard the decoder searches."""

from dataclasses import dataclass, fields
from numbers import Integral

from fstsimp.errors import InputError


@dataclass(frozen=True)
class Effort:
    """Limits on the search. Beams are in nats of the language model: its weight scales them."""

    targets: int = 20  # translations of one source side
    rules: int = 60  # rules in one cell
    cell_arcs: int = 300  # a nested cell or a gap is pruned to this size
    expansions: int = 1000  # arcs that the language model scores at each step
    search_beam: float = 12.0
    beam: float = 10.0  # of the finished lattice
    arcs: int = 6000  # phrases in the finished lattice
    prefixes: int = 50  # the width of the neural search through a skeleton's lattice

    def __post_init__(self) -> None:
        for field in fields(self):
            value = getattr(self, field.name)
            if field.type is float and not value >= 0:
                raise InputError(f"{field.name} must be zero or more, not {value}")
            if field.type is int and not (value >= 1 and isinstance(value, Integral)):
                raise InputError(f"{field.name} must be a whole number above 0, not {value}")
