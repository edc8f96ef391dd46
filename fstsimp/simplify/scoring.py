"""The log-linear model over one sentence's candidates (section 3.4 of the STSG paper)."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import pynini

from fstsimp.automata.building import FREE
from fstsimp.lm import LanguageModel
from fstsimp.simplify.derivations import Choice, Derivations, Piece
from fstsimp.stsg.rule import word_key
from fstsimp.syntax import Sentence
from fstsimp.text.words import is_word
from fstsimp.tuning import LogLinear


@dataclass(frozen=True)
class Scorer:
    weights: LogLinear
    word_lm: LanguageModel
    tag_lm: LanguageModel
    length: float
    shortfall: float = 1.0  # what a word too few costs, where a word too many costs 1


class Candidate(NamedTuple):
    cost: float
    labels: tuple[int, ...]
    overall: dict[str, float]  # the features that belong to no single choice


class SentenceScorer:
    """Costs for one sentence. All are counted from the unchanged sentence, which costs 0."""

    def __init__(self, scorer: Scorer, sentence: Sentence) -> None:
        self.scorer = scorer
        self._words = [word_key(token.form) for token in sentence.tokens]
        self._tags = [token.tag for token in sentence.tokens]
        self._size = sum(map(is_word, self._words))
        self._word_cost = scorer.word_lm.cost(self._words)
        self._tag_cost = scorer.tag_lm.cost(self._tags)

    def price(self, choice: Choice, pieces: Sequence[Piece]) -> float:
        """Set a choice's cost, and return its weight in the lattice.

        The weight adds what the LMs would say if ``pieces`` replaced the choice's span and
        nothing else changed. That is exact unless edits touch, so a short n-best list is enough.
        """
        start, end = choice.span.start, choice.span.stop
        words = [*self._words[:start], *[word_key(p.word) for p in pieces], *self._words[end:]]
        tags = [*self._tags[:start], *[p.tag for p in pieces], *self._tags[end:]]
        choice.cost = self.scorer.weights.cost(choice.features)
        return choice.cost + self.scorer.weights.cost(self._fluency(words, tags))

    def price_all(self, choices: Sequence[Choice], pieces: Sequence[Piece]) -> float:
        """The same for several choices that together rewrite the whole sentence."""
        weights = self.scorer.weights
        for choice in choices:
            choice.cost = weights.cost(choice.features)
        fluency = self._fluency([word_key(p.word) for p in pieces], [p.tag for p in pieces])
        return sum([choice.cost for choice in choices]) + weights.cost(fluency)

    def rerank(self, derivations: Derivations, n: int, most: int | None = None) -> list[Candidate]:
        """The n best derivations, of ``most`` words at most, in the order of their exact costs."""
        entries = derivations.entries
        words = [word_key(e.word) if isinstance(e, Piece) else "" for e in entries]
        tags = [e.tag if isinstance(e, Piece) else "" for e in entries]
        costs = [e.cost if isinstance(e, Choice) else 0.0 for e in entries]
        counted = [int(is_word(word)) for word in words]
        source = tuple(range(1, len(self._words) + 1))
        found = self._shortest(derivations.fst, counted, n, most)
        candidates = []
        for labels in dict.fromkeys(
            [source, *found] if derivations.may_copy or not found else found
        ):
            kept = [label for label in labels if words[label]]
            overall = self._fluency([words[x] for x in kept], [tags[x] for x in kept])
            overall["length"] = self._length_penalty(sum([counted[x] for x in kept]))
            cost = self.scorer.weights.cost(overall) + sum([costs[x] for x in labels])
            candidates.append(Candidate(round(cost, 6), labels, overall))
        return sorted(candidates, key=lambda c: (c.cost, c.labels != source, c.labels))

    def _fluency(self, words: list[str], tags: list[str]) -> dict[str, float]:
        return {
            "word_lm": self.scorer.word_lm.cost(words) - self._word_cost,
            "tag_lm": self.scorer.tag_lm.cost(tags) - self._tag_cost,
        }

    def _length_penalty(self, size: int) -> float:
        """The words over the wanted length, or a share of those under it."""
        wanted = self.scorer.length * self._size

        def distance(words: int) -> float:
            return max(words - wanted, self.scorer.shortfall * (wanted - words))

        return distance(size) - distance(self._size)

    def _shortest(
        self, fst: pynini.Fst, counted: list[int], n: int, most: int | None
    ) -> list[tuple[int, ...]]:
        if fst.start() < 0:
            return []
        if most is not None or self.scorer.weights.cost({"length": 1.0}):
            tallies = fst.copy().relabel_pairs(opairs=list(enumerate(counted)))
            fst = pynini.compose(tallies, self._counter(most or 2 * self._size + 10))
        best = pynini.shortestpath(fst, nshortest=n)
        if best.start() < 0:
            return []
        found, paths = [], best.paths()
        while not paths.done():
            found.append(tuple(filter(None, paths.ilabels())))
            paths.next()
        return found

    def _counter(self, most: int) -> pynini.Fst:
        """An acceptor that counts words and charges the length penalty where it stops."""
        weight = self.scorer.weights.cost({"length": 1.0})
        counter = pynini.Fst()
        counter.add_states(most + 1)
        counter.set_start(0)
        for size in range(1, most + 1):
            counter.add_arc(size - 1, pynini.Arc(1, 1, FREE, size))
            counter.set_final(size, weight * self._length_penalty(size))
        return counter


def features_of(candidate: Candidate, derivations: Derivations) -> dict[str, float]:
    features = dict(candidate.overall)
    for label in candidate.labels:
        if isinstance(choice := derivations.entries[label], Choice):
            for name, value in choice.features.items():
                features[name] = features.get(name, 0.0) + value
    return features
