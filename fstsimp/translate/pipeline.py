"""The paper's Figure 2: one sentence through the decoding steps of a system."""

from collections.abc import Callable, Hashable
from dataclasses import replace
from typing import Any, NamedTuple, TypeVar

import numpy as np

from fstsimp.errors import InputError, located
from fstsimp.translate.decoding import Decoder, Effort
from fstsimp.translate.gappy.product import compose_scored
from fstsimp.translate.graph import FeatureGraph, NBest
from fstsimp.translate.model import Model
from fstsimp.translate.neural.scoring import Scorer, rescore, search_lattice
from fstsimp.translate.sentences import Sentence
from fstsimp.translate.skeletons import Skeleton
from fstsimp.translate.source import SourceLattice
from fstsimp.translate.system import SKELETON, System
from fstsimp.tuning import LogLinear

T = TypeVar("T")


class Outcome(NamedTuple):
    graph: FeatureGraph
    weights: LogLinear
    fell_back: bool = False  # no translation held the skeleton, so this is the plain one


class Pipeline:
    """Runs any system over one model, with the weights that the model has at the time."""

    def __init__(
        self, model: Model, effort: Effort | None = None, scorer: Scorer | None = None
    ) -> None:
        self.model, self.effort, self.scorer = model, effort or Effort(), scorer
        self._decoders: dict[str, Decoder] = {}

    def run(self, system: System, sentence: Sentence) -> Outcome:
        with located(line=sentence.line):
            return self._run(system, sentence)

    def _run(self, system: System, sentence: Sentence) -> Outcome:
        if system.rescore:
            return self._rescore(system, sentence)
        if not (system.uses_skeletons and sentence.skeleton and sentence.skeleton.gaps):
            return Outcome(self.full(sentence), self.model.weights["hiero"])
        graph = self._guided(system, sentence, sentence.skeleton)
        if graph:
            return Outcome(graph, system.weights(self.model))
        return Outcome(self.full(sentence), self.model.weights["hiero"], fell_back=True)

    def full(self, sentence: Sentence) -> FeatureGraph:
        """The plain Hiero lattice."""
        return self._once(sentence, "full", lambda: self._decoder(System()).decode(sentence.source))

    def skeleton_lattice(self, system: System, sentence: Sentence) -> FeatureGraph:
        """The skeleton's translations. A neural model may want those that Hiero ranks low."""
        words, decoder = self._skeleton_words(sentence), self._decoder(System())
        n = system.n if system.skeleton_scores == "hiero" else None
        return self._once(sentence, ("skeleton", n), lambda: decoder.decode(words, n))

    def skeleton_nbest(self, system: System, sentence: Sentence) -> NBest:
        """The skeleton's best distinct translations, with the features that rank them."""

        def search() -> NBest:
            graph, weights = self.skeleton_lattice(system, sentence), self.model.weights["hiero"]
            if system.skeleton_scores == "hiero":
                return graph.nbest(weights, system.n)
            words, beam = self._skeleton_words(sentence), self.effort.prefixes
            lattice = graph.lattice(weights)
            return search_lattice(lattice, words, self._scorer(), beam=beam, n=system.n)

        found = self._once(sentence, (system.skeleton_scores, system.n), search)
        return replace(found, names=tuple(SKELETON + name for name in found.names))

    def _skeleton_words(self, sentence: Sentence) -> list[str]:
        assert sentence.skeleton is not None
        return self.model.source.truecase(sentence.skeleton.words)

    def _guided(self, system: System, sentence: Sentence, skeleton: Skeleton) -> FeatureGraph:
        skeletons = self.skeleton_nbest(system, sentence)
        if system.strategy == "skeleton-first":
            decoder = self._decoder(system)
            return decoder.decode_skeleton_first(skeleton.tokens, skeleton.gaps, skeletons)
        return compose_scored(
            self.full(sentence),
            skeletons,
            system.weights(self.model),
            loops=system.loops,
            soft=system.soft,
            beam=0.0 if sentence.best_only else self._decoder(System()).beam,
            max_arcs=self.effort.arcs,
        )

    def _rescore(self, system: System, sentence: Sentence) -> Outcome:
        if isinstance(sentence.source, SourceLattice):
            raise InputError("neural rescoring needs a sentence, not a source lattice")
        graph, weights, fell_back = self._run(replace(system, rescore=False), sentence)
        best = rescore(graph.nbest(weights, system.n), sentence.source, self._scorer())
        if not np.isfinite(best.features).all():
            raise InputError("the neural scorer gave a cost that is not a finite number")
        return Outcome(best.graph(), system.weights(self.model), fell_back)

    def _scorer(self) -> Scorer:
        if self.scorer is None:
            raise InputError("this system needs a neural scorer")
        return self.scorer

    def _decoder(self, system: System) -> Decoder:
        weights, decoder = system.weights(self.model), self._decoders.get(system.strategy)
        if decoder is None or decoder.weights != weights:
            decoder = self._decoders[system.strategy] = Decoder(self.model, weights, self.effort)
        return decoder

    def _once(self, sentence: Sentence, step: Hashable, compute: Callable[[], T]) -> T:
        """Compute a step once for a sentence, and again only if plain Hiero's weights change."""
        if sentence.steps.get("weights") != self.model.weights["hiero"]:
            sentence.steps = {"weights": self.model.weights["hiero"]}
        if step not in sentence.steps:
            found = compute()
            sentence.steps[step] = found
        return sentence.steps[step]

    def __reduce__(self) -> tuple[Any, ...]:
        return Pipeline, (self.model, self.effort, self.scorer)
