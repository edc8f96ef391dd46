"""Pieces: the runs of target words between a rule's variables.

A cell's arcs are pieces, not words. That halves the machines, and gives each arc a row of
features. The first piece of a rule carries all of the rule's features.
"""

from collections.abc import Mapping, Sequence
from functools import lru_cache
from itertools import groupby
from typing import NamedTuple

import numpy as np

from fstsimp.translate.grammar import RuleSide
from fstsimp.translate.model import Model
from fstsimp.tuning import LogLinear

_CACHED_PATTERNS = 20_000


class TargetPiece(NamedTuple):
    words: tuple[str, ...]
    features: np.ndarray
    covered: int  # source words
    estimate: float  # its cost, with the language model's for the words alone


class Option(NamedTuple):
    """One translation of a source side. Its parts are pieces and the numbers of variables."""

    estimate: float
    parts: tuple[TargetPiece | int, ...]
    rule: int
    target: RuleSide
    features: np.ndarray


class Costing:
    """Turns a model's rules into pieces, under one set of weights."""

    def __init__(self, model: Model, weights: LogLinear) -> None:
        self.model, self.names, self.weights = model, weights.names, weights.vector
        self.lm_weight = weights.weights.get("lm", 0.0) if model.lm else 0.0
        self.scale = self.lm_weight if self.lm_weight > 0 else 1.0  # the unit of beams
        self.nothing = TargetPiece((), self.vector({}), 0, 0.0)
        # Picks the grammar's features that have a weight, and puts them in their columns.
        self._columns = np.array([self.vector({name: 1}) for name in model.grammar.names])
        self._columns = self._columns.reshape(len(model.grammar.names), len(self.names))
        self._word, self._source_word = self.vector({"words": 1}), self.vector({"source_words": 1})
        self.options = lru_cache(_CACHED_PATTERNS)(self._options)
        self._guess = lru_cache(10 * _CACHED_PATTERNS)(self._lm_cost)

    def vector(self, features: Mapping[str, float]) -> np.ndarray:
        """A feature with no weight is left out."""
        return np.array([features.get(name, 0.0) for name in self.names], np.float32)

    def piece(
        self, features: Mapping[str, float], words: tuple[str, ...] = (), covered: int = 0
    ) -> TargetPiece:
        vector = self.vector({**features, "words": len(words), "source_words": covered})
        return TargetPiece(
            words, vector, covered, float(vector @ self.weights) + self._guess(words)
        )

    def cut(
        self, target: Sequence[str | int], features: np.ndarray, cost: float, covered: int
    ) -> tuple[float, tuple[TargetPiece | int, ...]]:
        """The estimate and the parts of a target side."""
        parts: list[TargetPiece | int] = []
        total, first = cost, True
        for kind, items in groupby(target, type):
            if kind is int:
                parts += items  # type: ignore[arg-type]
                continue
            words: tuple[str, ...] = tuple(items)  # type: ignore[arg-type]
            total += (guess := self._guess(words))
            later = None if first else TargetPiece(words, self.nothing.features, 0, guess)
            parts.append(later or TargetPiece(words, features, covered, cost + guess))
            first = False
        return total, (TargetPiece((), features, covered, cost), *parts) if first else tuple(parts)

    def _options(self, pattern: int, covered: int, variables: int) -> list[Option]:
        """The translations of a source side, best first."""
        targets, values = self.model.grammar.rules(pattern)
        lengths = np.array([len(target) - variables for target in targets], np.float32)
        features = values.astype(np.float32) @ self._columns + covered * self._source_word
        features += lengths[:, None] * self._word
        costs = (features * self.weights).sum(1).tolist()
        options = [
            Option(*self.cut(target, row, cost, covered), rule, target, row)
            for rule, (target, row, cost) in enumerate(zip(targets, features, costs, strict=True))
        ]
        return sorted(options, key=lambda option: option.estimate)

    def _lm_cost(self, words: tuple[str, ...]) -> float:
        if not words or self.model.lm is None:
            return 0.0
        return self.lm_weight * self.model.lm.cost(words, start=False, end=False)
