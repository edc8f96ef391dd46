"""A user's own measure of how alike sentences are."""

from collections.abc import Sequence

import numpy as np

from fstsimp.align.documents import Similarity
from fstsimp.errors import InputError

_ROUNDING = 1e-3


def measure(similarity: Similarity, originals: Sequence[str], simples: Sequence[str]) -> np.ndarray:
    """The checked matrix, from 0 to 1. A negative cosine counts as no similarity."""
    result, shape = similarity(list(originals), list(simples)), (len(originals), len(simples))
    try:
        matrix = np.asarray(result, float)
    except (TypeError, ValueError):
        raise InputError("the similarity must give a dense matrix of numbers") from None
    if matrix.shape != shape:
        raise InputError(f"the similarity must give a matrix of shape {shape}, not {matrix.shape}")
    if not (np.abs(matrix) <= 1 + _ROUNDING).all():
        raise InputError("the similarity must give numbers from -1 to 1")
    return matrix.clip(0, 1)
