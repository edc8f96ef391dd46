"""BLEU's statistics for the paths that win along a line."""

import numpy as np

from fstsimp.tuning.envelope import kernel

ORDER = 4
EPSILON, UNMATCHED = -1, 0  # the other words are numbered as in the references


@kernel
def path_statistics(
    trail: np.ndarray,
    start: int,
    stop: int,
    words: np.ndarray,
    grams: np.ndarray,
    allowed: np.ndarray,
    lengths: np.ndarray,
) -> np.ndarray:
    """A row of `Bleu`'s statistics for each path that ends in the rows `start` to `stop`.

    `grams` holds the references' n-grams as rising keys, (number of the n-gram without its
    first word, from 1) << 32 | first word. Each may match `allowed` times. `lengths` rises too.
    """
    rows = np.zeros((stop - start, 2 + 2 * ORDER))
    for path in range(stop - start):
        used, following = np.zeros(len(grams), np.int64), np.zeros(ORDER + 1, np.int64)
        row, length = start + path, 0
        while row:
            word, row = words[trail[row, 0]], trail[row, 1]
            if word == EPSILON:
                continue
            length += 1
            for n in range(ORDER, 0, -1):  # following[n] is the n-gram that begins at this word
                following[n] = 0
                if word != UNMATCHED and (n == 1 or following[n - 1]):
                    following[n] = gram = _number(grams, following[n - 1] << 32 | word)
                    if gram and used[gram - 1] < allowed[gram - 1]:
                        used[gram - 1] += 1
                        rows[path, 1 + n] += 1
        closest = lengths[0]
        for wanted in lengths:
            if abs(wanted - length) < abs(closest - length):
                closest = wanted
        rows[path, 0], rows[path, 1] = length, closest
        for n in range(ORDER):
            rows[path, 2 + ORDER + n] = max(length - n, 0)
    return rows


@kernel
def _number(keys: np.ndarray, key: int) -> int:
    """The place of a key, from 1, or 0 if it is absent."""
    at = int(np.searchsorted(keys, key))
    return at + 1 if at < len(keys) and keys[at] == key else 0
