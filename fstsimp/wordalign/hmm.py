"""Inference for one sentence pair in one direction, under IBM Model 1 and the HMM.

One side's words are observed in turn. Each comes from a position on the other side, counted
from 1, or from null. ``emit[j, i]`` is the probability of word j given position i, and column
0 is null. Null remembers the last real position (0 at first), and the next jump starts there.

The inner loops only add scaled rows. That vectorises without reordering any sum, so the
results do not depend on the processor's vector width.
"""

import numpy as np
from numba import njit

REACH = 7  # jumps this long or longer share one weight in each direction
JUMPS = 2 * REACH + 1

kernel = njit(cache=True, nogil=True, error_model="numpy")


@kernel
def bucket(jump: int) -> int:
    return min(max(jump, -REACH), REACH) + REACH


@kernel
def transitions(jumps: np.ndarray, length: int, null: float) -> np.ndarray:
    """``move[p, i]`` from position p to i. Column 0 is null, and the last column is the end."""
    move = np.empty((length + 1, length + 2))
    for p in range(length + 1):
        total = 0.0
        for i in range(1, length + 2):
            weight = jumps[bucket(i - p)]
            if i - p >= REACH:
                weight /= length + 2 - p - REACH
            elif p - i >= REACH:
                weight /= p - REACH
            move[p, i] = weight
            total += weight
        scale = (1 - null) / total
        for i in range(1, length + 2):
            move[p, i] *= scale
        move[p, 0] = null
    return move


@kernel
def model1(emit: np.ndarray, null: float) -> np.ndarray:
    """Link posteriors, shaped like ``emit``, when all positions are equally likely."""
    steps, width = emit.shape
    posterior = np.empty((steps, width))
    for j in range(steps):
        total = posterior[j, 0] = emit[j, 0] * null * (width - 1) / (1 - null)
        for i in range(1, width):
            posterior[j, i] = emit[j, i]
            total += emit[j, i]
        for i in range(width):
            posterior[j, i] /= total
    return posterior


@kernel
def forward(emit: np.ndarray, move: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Scaled forward probabilities, and the scales.

    ``last[j, p]`` is for p being the last real position before word j, and ``linked[j, i]``
    for word j coming from i.
    """
    steps, width = emit.shape
    last, linked, scales = np.zeros((steps + 1, width)), np.zeros((steps, width)), np.zeros(steps)
    last[0, 0] = 1.0
    for j in range(steps):
        row = linked[j]
        for p in range(width):
            weight, out = last[j, p], move[p]
            for i in range(width):
                row[i] += weight * out[i]
        row[0] = total = 0.0
        for i in range(width):
            row[i] *= emit[j, i]
            last[j + 1, i] = row[i] + last[j, i] * move[i, 0] * emit[j, 0]
            total += last[j + 1, i]
        scale = scales[j] = 1 / total
        for i in range(width):
            row[i] *= scale
            last[j + 1, i] *= scale
    return last, linked, scales


@kernel
def forward_backward(emit: np.ndarray, move: np.ndarray, jump_counts: np.ndarray) -> np.ndarray:
    """Link posteriors, shaped like ``emit``. Adds the expected jumps to ``jump_counts``."""
    steps, width = emit.shape
    last, posterior, scales = forward(emit, move)
    into = move.T.copy()
    flow = np.zeros((width + 1, width))  # times ``into``, the expected use of each transition
    total = 0.0
    for p in range(width):
        total += last[steps, p] * into[width, p]
    after, before = np.empty(width), np.empty(width)
    for p in range(width):
        after[p] = into[width, p] / total
        flow[width, p] = last[steps, p] / total
    for j in range(steps - 1, -1, -1):
        here = last[j]
        for p in range(width):
            before[p] = after[p] * into[0, p] * emit[j, 0] * scales[j]
            posterior[j, 0] += here[p] * before[p]
        for i in range(1, width):
            posterior[j, i] *= after[i]
            weight, column, used = after[i] * emit[j, i] * scales[j], into[i], flow[i]
            for p in range(width):
                before[p] += weight * column[p]
                used[p] += weight * here[p]
        after, before = before, after
    for i in range(1, width + 1):
        for p in range(width):
            jump_counts[bucket(i - p)] += flow[i, p] * into[i, p]
    return posterior
