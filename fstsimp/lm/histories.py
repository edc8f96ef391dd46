"""A language model as a machine with numbered states, built as far as a search asks."""

from collections.abc import Sequence
from itertools import count

import numpy as np

from fstsimp.lm.model import LanguageModel, State
from fstsimp.lm.spelling import spell


class Histories:
    """Scores arrays of (history, word) numbers. History 0 is the start; word i is ``words[i]``."""

    def __init__(self, lm: LanguageModel, words: Sequence[str], *, start: bool = True) -> None:
        self._lm, self._words = lm, [spell(word) for word in words]
        self._states = [lm.begin(start=start)]
        self._numbers: dict[State, int] = {self._states[0]: 0}

    def advance(self, histories: np.ndarray, words: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """The cost of each word after its history, and the history that follows."""
        keys, which = np.unique(histories * len(self._words) + words, return_inverse=True)
        befores, asked = (part.tolist() for part in np.divmod(keys, len(self._words)))
        costs, afters = self._lm._step_all(
            map(self._states.__getitem__, befores), map(self._words.__getitem__, asked), len(keys)
        )
        numbers = map(self._numbers.setdefault, afters, count(len(self._states)))
        following = np.fromiter(numbers, np.int64, len(keys))
        self._states += afters
        return costs[which], following[which]

    def finish(self, histories: np.ndarray) -> np.ndarray:
        """The cost of ending the sentence after each history."""
        return np.array([self._lm.finish(self._states[number]) for number in histories.tolist()])
