"""Several tunings of each system, at little more than the price of one.

Decoding and neural scoring cost far more than MERT. So the runs share lattices and lists, and each
tunes its own weights on them.
"""

import json
from collections.abc import Callable, Hashable
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from fstsimp.translate import System
from fstsimp.translate.graph import FeatureGraph, NBest
from fstsimp.translate.pipeline import Outcome, Pipeline
from fstsimp.translate.sentences import Sentence
from fstsimp.translate.skeletons import Skeleton


class Journal:
    """Results by name, each written to a file as it comes, so that a stopped run can go on."""

    def __init__(self, path: Path) -> None:
        self._path = path
        lines = path.read_text().split("\n")[:-1] if path.exists() else []
        self.entries = dict(map(json.loads, lines))

    def get(self, name: str, compute: Callable[[], Any]) -> Any:
        if name not in self.entries:
            self.entries[name] = compute()
            with self._path.open("a") as file:
                file.write(json.dumps([name, self.entries[name]]) + "\n")
        return self.entries[name]


class Searching(Pipeline):
    """The pipeline that makes the shared lattices. It keeps its neural results in a journal."""

    def __init__(self, journal: Journal, *arguments: Any) -> None:
        super().__init__(*arguments)
        self._journal = journal

    def _once(self, sentence: Sentence, step: Hashable, compute: Callable[[], Any]) -> Any:
        """These weights never change, so copies of a sentence can go on sharing its steps."""
        if step not in sentence.steps:
            sentence.steps[step] = compute()
        return sentence.steps[step]

    def skeleton_lattice(self, system: System, sentence: Sentence) -> FeatureGraph:
        return super().skeleton_lattice(system, replace(sentence, steps={}))  # used only once

    def skeleton_nbest(self, system: System, sentence: Sentence) -> NBest:
        search = super().skeleton_nbest
        if system.skeleton_scores == "hiero":
            return search(system, sentence)

        def listed() -> list[Any]:
            found = search(replace(system, n=System().n), sentence)
            return [found.names, found.strings, found.features.tolist()]

        name = f"{self.effort.prefixes} {' '.join(sentence.skeleton.words)}"
        names, strings, rows = self._journal.get(name, listed)
        kept = slice(1 if system.n == 1 else None)  # a larger n only limits what is rescored
        return NBest(tuple(names), list(map(tuple, strings[kept])), np.reshape(rows, (-1, 1))[kept])


class Run(Pipeline):
    """One tuning. It has its own weights and gappy compositions, and shares all else.

    `searching` gives the Hiero and skeleton-first lattices, and the skeletons' translations. The
    lists to rescore are those of the `first` run.
    """

    def __init__(self, searching: Pipeline, weights: dict, first: "Run | None" = None) -> None:
        model = replace(searching.model, weights=weights)
        super().__init__(model, searching.effort, searching.scorer)
        self._searching, self._first = searching, first

    def full(self, sentence: Sentence) -> FeatureGraph:
        return self._searching.full(sentence)

    def skeleton_nbest(self, system: System, sentence: Sentence) -> NBest:
        return self._searching.skeleton_nbest(system, sentence)

    def _guided(self, system: System, sentence: Sentence, skeleton: Skeleton) -> FeatureGraph:
        if system.strategy == "gappy":
            return super()._guided(system, sentence, skeleton)
        return self._shared(sentence, system, self._searching._guided, skeleton)

    def _rescore(self, system: System, sentence: Sentence) -> Outcome:
        rescore = self._first._rescore if self._first else super()._rescore
        return self._shared(sentence, system, rescore)._replace(weights=system.weights(self.model))

    def _shared(self, sentence: Sentence, system: System, step: Callable, *more: Any) -> Any:
        return self._searching._once(sentence, system.name, lambda: step(system, sentence, *more))
