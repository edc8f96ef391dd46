"""The log-linear model (section 3.4 of the STSG paper), as acceptors that add its costs."""

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

import pynini

from fstsimp.automata.building import FREE
from fstsimp.lm import LanguageModel
from fstsimp.lm import machine as lm_machine
from fstsimp.simplify.derivations import Choice, Derivation, Labels, OutputToken
from fstsimp.simplify.machines import restrict
from fstsimp.stsg.rule import word_key
from fstsimp.syntax import Sentence
from fstsimp.text.words import is_word
from fstsimp.tuning import LogLinear


@dataclass(frozen=True)
class Scorer:
    """The weights and models that price candidates. ``length`` is the wanted share of words."""

    weights: LogLinear
    word_lm: LanguageModel
    tag_lm: LanguageModel
    length: float
    shortfall: float = 1.0  # what a word too few costs, where a word too many costs 1


class SentenceScorer:
    """Costs for one sentence. All are counted from the unchanged sentence, which costs 0."""

    def __init__(self, scorer: Scorer, sentence: Sentence) -> None:
        self.scorer, self.weights = scorer, scorer.weights
        self._words = [word_key(token.form) for token in sentence.tokens]
        self._tags = [token.tag for token in sentence.tokens]
        self._size = sum(map(is_word, self._words))

    def with_rule_costs(self, fst: pynini.Fst, labels: Labels) -> pynini.Fst:
        """Compose with the acceptor that charges each choice's cost."""
        prices = pynini.Fst()
        prices.set_start(prices.add_state())
        prices.set_final(0, -self.weights.cost(self._source_fluency))
        classes = dict.fromkeys(labels.tokens(), 0)
        for label, choice in labels.choices().items():
            prices.add_arc(0, pynini.Arc(label, label, choice.cost, 0))
        return restrict(fst, classes, prices)

    def with_language_models(self, fst: pynini.Fst, labels: Labels) -> pynini.Fst:
        """Compose with the exact acceptors of the word model and the tag model."""
        tokens, scorer, scored = labels.tokens(), self.scorer, fst
        for name, lm, seen in (
            ("word_lm", scorer.word_lm, {x: word_key(t.word) for x, t in tokens.items()}),
            ("tag_lm", scorer.tag_lm, {x: t.tag for x, t in tokens.items()}),
        ):
            if scale := self.weights.cost({name: 1.0}):
                scored = pynini.compose(scored, lm_machine.acceptor(lm, fst, seen, scale=scale))
        return scored

    def with_length(self, fst: pynini.Fst, words: Mapping[int, str]) -> pynini.Fst:
        """Compose with the word counter, whose final weights are the length penalty.

        ``words`` has the text of every label, which is empty for a choice.
        """
        if not (weight := self.weights.cost({"length": 1.0})):
            return fst
        wanted = math.ceil(self.scorer.length * self._size)
        counter = pynini.Fst()
        counter.add_states(wanted + 1)
        counter.set_start(0)
        for size in range(wanted + 1):
            # Past the wanted length every word costs the same, so the last state loops.
            cost, target = (FREE, size + 1) if size < wanted else (weight, size)
            counter.add_arc(size, pynini.Arc(1, 1, cost, target))
            counter.set_final(size, weight * self._length_penalty(size))
        return restrict(fst, {x: int(is_word(word)) for x, word in words.items()}, counter)

    def features(self, derivation: Derivation) -> dict[str, float]:
        """A path's features. Their weighted sum is the path's weight in the machine."""
        words = [word_key(token.word) for token in derivation.output]
        features = self._fluency(words, [token.tag for token in derivation.output])
        features["length"] = self._length_penalty(sum(map(is_word, words)))
        for choice in derivation.choices:
            add_features(features, choice.features.items())
        return features

    def estimate(self, choice: Choice, output: Sequence[OutputToken]) -> float:
        """The cost of writing ``output`` for a choice's span and changing nothing else."""
        start, end = choice.span.start, choice.span.stop
        words = [*self._words[:start], *[word_key(t.word) for t in output], *self._words[end:]]
        tags = [*self._tags[:start], *[t.tag for t in output], *self._tags[end:]]
        return choice.cost + self.weights.cost(self._fluency(words, tags))

    @cached_property
    def _source_fluency(self) -> dict[str, float]:
        return self._lm_costs(self._words, self._tags)

    def _lm_costs(self, words: list[str], tags: list[str]) -> dict[str, float]:
        return {"word_lm": self.scorer.word_lm.cost(words), "tag_lm": self.scorer.tag_lm.cost(tags)}

    def _fluency(self, words: list[str], tags: list[str]) -> dict[str, float]:
        source = self._source_fluency
        return {name: cost - source[name] for name, cost in self._lm_costs(words, tags).items()}

    def _length_penalty(self, size: int) -> float:
        """The words over the wanted length, or a share of those under it."""
        wanted = self.scorer.length * self._size

        def distance(words: int) -> float:
            return max(words - wanted, self.scorer.shortfall * (wanted - words))

        return distance(size) - distance(self._size)


def add_features(features: dict[str, float], more: Iterable[tuple[str, float]]) -> None:
    """Add some values to a table of features, in place."""
    for name, value in more:
        features[name] = features.get(name, 0.0) + value
