"""Sets of 63-bit hashes, for counting more rules than a dictionary could hold."""

from collections.abc import Sequence

import numpy as np
from numba import njit

_BITS = 63
_SLICES = 16


class KeySet:
    """Distinct hashes, numbered in sorted order."""

    def __init__(self, keys: np.ndarray) -> None:
        keys = np.sort(keys)
        self.keys = keys[np.diff(keys, prepend=-1) > 0]
        # Hashes are spread evenly, so their top bits say where to start looking.
        bits = max(len(self.keys).bit_length(), 1)
        self.shift = _BITS - bits
        sizes = np.bincount(self.keys >> self.shift, minlength=1 << bits)
        self.starts = np.append(0, np.cumsum(sizes)).astype(np.int32)

    def find(self, keys: np.ndarray) -> np.ndarray:
        """The number of each key, or -1."""
        return _find(self.keys, self.starts, self.shift, np.ascontiguousarray(keys))

    def __len__(self) -> int:
        return len(self.keys)


def repeated(runs: Sequence[np.ndarray]) -> tuple[np.ndarray, int]:
    """The keys that occur twice or more in these sorted arrays, and the count of distinct keys."""
    edges = np.arange(1, _SLICES) * (2**_BITS // _SLICES)
    found, distinct = [], 0
    # A slice of the range at a time, so that the keys are never all copied.
    for parts in zip(*(np.split(run, run.searchsorted(edges)) for run in runs), strict=True):
        keys = np.sort(np.concatenate(parts))
        again = keys[1:][keys[1:] == keys[:-1]]
        found.append(again[np.diff(again, prepend=-1) > 0])
        distinct += len(keys) - len(again)
    return np.concatenate(found), distinct


@njit(cache=True)
def _find(known: np.ndarray, starts: np.ndarray, shift: int, keys: np.ndarray) -> np.ndarray:
    numbers = np.empty(len(keys), np.int32)
    for n in range(len(keys)):
        numbers[n] = -1
        for i in range(starts[keys[n] >> shift], starts[(keys[n] >> shift) + 1]):
            if known[i] == keys[n]:
                numbers[n] = i
    return numbers
