"""How hard the decoder searches."""

from dataclasses import dataclass, fields, replace
from numbers import Integral

from fstsimp.errors import InputError

# What finds most of a short sentence's 1,000 best translations.
_LISTED, _FOR_LISTED = 1000, {"rules": 15, "expansions": 200, "arcs": 800}


@dataclass(frozen=True)
class Effort:
    """Limits on the decoder's search. Beams are in nats of the language model.

    Args:
        targets: Translations of one source side.
        rules: Rules in one cell of the chart.
        cell_arcs: Arcs to which a nested cell or a gap is pruned.
        expansions: Arcs that the language model scores at each step.
        search_beam: How much worse than the best those arcs may look.
        beam: How much dearer than the best path a path of the finished lattice may be.
        arcs: Phrases in the finished lattice.
        prefixes: The width of the neural search through a skeleton's lattice.

    Raises:
        InputError: A beam is negative, or a count is not a whole number above 0.
    """

    targets: int = 20
    rules: int = 60
    cell_arcs: int = 300
    expansions: int = 1000
    search_beam: float = 12.0
    beam: float = 10.0
    arcs: int = 6000
    prefixes: int = 50

    def __post_init__(self) -> None:
        for field in fields(self):
            value = getattr(self, field.name)
            if field.type is float and not value >= 0:
                raise InputError(f"{field.name} must be zero or more, not {value}")
            if field.type is int and not (value >= 1 and isinstance(value, Integral)):
                raise InputError(f"{field.name} must be a whole number above 0, not {value}")


def for_a_list(effort: Effort, n: int) -> Effort:
    """Less effort, for a lattice that is wanted only for its n best strings."""
    scale = max(1, n / _LISTED)
    limits = {name: min(getattr(effort, name), int(x * scale)) for name, x in _FOR_LISTED.items()}
    return replace(effort, **limits)
