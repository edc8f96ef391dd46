"""A weighted sum of named features."""

import math
from collections.abc import Mapping
from numbers import Real

import numpy as np

from fstsimp.errors import InputError


class LogLinear:
    """A weighted sum of named features. Features and their sum are costs: lower is better.

    Args:
        weights: The weight of each feature. Their order is kept.

    Raises:
        InputError: A weight is not a finite number.
    """

    def __init__(self, weights: Mapping[str, float]) -> None:
        for name, weight in weights.items():
            if not isinstance(weight, Real) or not math.isfinite(weight):
                raise InputError(f"the weight of {name!r} must be a finite number, not {weight!r}")
        self._weights = {name: float(weight) for name, weight in weights.items()}

    @property
    def names(self) -> tuple[str, ...]:
        """The names of the features, in order."""
        return tuple(self._weights)

    @property
    def weights(self) -> dict[str, float]:
        """A copy of the weights, by name."""
        return dict(self._weights)

    @property
    def vector(self) -> np.ndarray:
        """The weights, in the order of `names`."""
        return np.array(list(self._weights.values()))

    def cost(self, features: Mapping[str, float]) -> float:
        """Weigh some features.

        Args:
            features: Values by name. An absent feature counts as 0.

        Returns:
            Their weighted sum.

        Raises:
            InputError: A feature has no weight, so it may be misspelt.
        """
        try:
            return math.fsum([self._weights[name] * value for name, value in features.items()])
        except KeyError as error:
            cause = f"the feature {error} has no weight; the model has: {', '.join(self.names)}"
            raise InputError(cause) from None

    def __eq__(self, other: object) -> bool:
        return isinstance(other, LogLinear) and self._weights == other._weights

    def __hash__(self) -> int:
        return hash(frozenset(self._weights.items()))

    def __repr__(self) -> str:
        return f"LogLinear({self._weights!r})"
