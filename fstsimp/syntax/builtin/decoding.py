"""The best dependency tree for a table of arc scores."""

import numpy as np


def best_tree(scores: np.ndarray) -> list[int]:
    """Each word's head in the best tree that has just one word below the root.

    `scores[dependent, head]` must be finite. Word 0 is the root, and is given head 0.
    """
    scores = scores.astype(np.float64)
    penalty = 1 + len(scores) * np.ptp(scores)
    np.fill_diagonal(scores, -np.inf)
    heads = [0, *scores[1:].argmax(1).tolist()]
    if heads.count(0) == 2 and not _cycle(heads):
        return heads
    scores[:, 0] -= penalty  # so a second arc from the root never pays
    return _chu_liu_edmonds(scores)


def _chu_liu_edmonds(scores: np.ndarray) -> list[int]:
    """Shrink each cycle of best heads to its first word, then open the cycles in reverse."""
    everyone = np.arange(len(scores))
    heads = scores.argmax(1)
    heads[0] = 0
    shrunk = []
    while cycle := _cycle(heads.tolist()):
        inner, kept = heads[cycle], cycle[0]
        gains = scores[cycle] - scores[cycle, inner][:, None]
        entries, exits = gains.argmax(0), scores[:, cycle].argmax(1)
        shrunk.append((cycle, inner, entries, exits))
        scores[kept] = gains[entries, everyone]
        scores[:, kept] = scores[:, cycle].max(1)
        scores[:, cycle[1:]] = scores[kept, kept] = -np.inf
        heads[np.isin(heads, cycle)] = kept
        heads[cycle] = 0
        heads[kept] = scores[kept].argmax()
    for cycle, inner, entries, exits in reversed(shrunk):
        outer, below = heads[cycle[0]], heads == cycle[0]
        heads[below] = np.array(cycle)[exits[below]]
        heads[cycle] = inner
        heads[cycle[entries[outer]]] = outer
    return heads.tolist()


def _cycle(heads: list[int]) -> list[int]:
    """The words of some cycle, or none."""
    reached_from = [0] * len(heads)
    for start in range(1, len(heads)):
        word = start
        while word and not reached_from[word]:
            reached_from[word], word = start, heads[word]
        if word and reached_from[word] == start:
            cycle = [word]
            while heads[cycle[-1]] != word:
                cycle.append(heads[cycle[-1]])
            return cycle
    return []
