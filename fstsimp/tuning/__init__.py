"""The log-linear model, and the search for its weights."""

from typing import TYPE_CHECKING, Any

from fstsimp.tuning.loglinear import LogLinear

if TYPE_CHECKING:
    from fstsimp.tuning.climbing import hill_climb

__all__ = ["LogLinear", "hill_climb"]


def __getattr__(name: str) -> Any:
    # The search needs numba, which is slow to import, and decoding needs only the model.
    if name != "hill_climb":
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    from fstsimp.tuning.climbing import hill_climb

    return hill_climb
