"""How hard a word is for an adult who reads with difficulty, from 1 (very easy) to 6."""

import re
from collections.abc import Mapping
from functools import lru_cache

import numpy as np

from fstsimp.lexicon.sources import WordData

HARD = 2.15  # low enough for "obtain" and "initial"
_WEIGHTS = (0.867, 0.584, 0.08, 0.069, 0.132, 0.28)  # fit() on Maddela and Xu's ratings
_LEARNED_ENDING = re.compile(
    r"(tion|sion|ity|ous|ive|ate|ize|ise|[ae]n(ce|cy|t)|al|ic|is|ia)(ly)?$"
)
_PER_LEVEL, _MIDDLE_LEVEL = 0.2, 3


@lru_cache(maxsize=200_000)
def zipf(word: str) -> float:
    """How common a word is: log10 of its frequency in a billion words, down to the rarest."""
    from wordfreq import zipf_frequency

    return float(zipf_frequency(word, "en"))


def features(word: str) -> list[float]:
    """A constant, rarity (in two stretches), letters, syllables, and a Latin or Greek ending."""
    rarity = 5.5 - min(max(zipf(word), 1.5), 5.5)
    syllables = len(re.findall(r"[aeiouy]+", word.removesuffix("e")))
    learned = bool(_LEARNED_ENDING.search(word))
    return [1.0, rarity, max(0.0, rarity - 1.5), min(len(word), 14), syllables, learned]


def fit(ratings: Mapping[str, float]) -> tuple[float, ...]:
    """The weights of the features that predict some ratings best, by least squares."""
    inputs = np.array([features(word) for word in ratings])
    return tuple(np.linalg.lstsq(inputs, np.array(list(ratings.values())), rcond=None)[0].tolist())


class Difficulty:
    """Predicts a word's rating, and corrects that by its real rating and CEFR level, if known."""

    def __init__(self, data: WordData) -> None:
        self._data = data
        self._known: dict[str, float] = {}

    def __call__(self, phrase: str) -> float:
        """The difficulty of a phrase's hardest word."""
        if phrase not in self._known:
            self._known[phrase] = max(map(self._of_word, re.split("[ -]", phrase)))
        return self._known[phrase]

    def _of_word(self, word: str) -> float:
        score = sum(w * x for w, x in zip(_WEIGHTS, features(word), strict=True))
        score = (score + self._data.ratings.get(word, score)) / 2
        return score + _PER_LEVEL * (self._data.levels.get(word, _MIDDLE_LEVEL) - _MIDDLE_LEVEL)
