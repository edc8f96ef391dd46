"""The log-linear model, and the search for its weights."""

from typing import TYPE_CHECKING

from fstsimp.lazy import lazy_names
from fstsimp.tuning.loglinear import LogLinear

if TYPE_CHECKING:
    from fstsimp.tuning.climbing import hill_climb

__all__ = ["LogLinear", "hill_climb"]

# The search needs numba, which is slow to import, and decoding needs only the model.
__getattr__ = lazy_names(__name__, {"hill_climb": "climbing"})
