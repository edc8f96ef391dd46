"""One sentence's search: ``shortest_path(edits @ guarantees @ surface @ lm @ length)``."""

from collections.abc import Sequence
from functools import cached_property
from typing import NamedTuple

import pynini

from fstsimp.automata import Vocabulary
from fstsimp.automata.building import chain
from fstsimp.automata.search import nbest
from fstsimp.simplify import guarantees, surface
from fstsimp.simplify.combining import combine, requiring, with_detours
from fstsimp.simplify.derivations import Choice, Derivation, Labels, Rewriting
from fstsimp.simplify.edits import list_edits
from fstsimp.simplify.machines import apply, best_path, is_empty, unambiguous
from fstsimp.simplify.model import Model
from fstsimp.simplify.options import Options
from fstsimp.simplify.proposals import Proposal, SpanEdit, span_edit
from fstsimp.simplify.result import Result, apply_edits
from fstsimp.simplify.scoring import Scorer, SentenceScorer, add_features
from fstsimp.simplify.sources import EditSource, ParsedSentence
from fstsimp.simplify.spacing import Layout
from fstsimp.simplify.tree_method import TreeChoices, tree_derivations
from fstsimp.stsg.flatten import Pruning

_TIE = 1e-3  # Costs this close may be equal, but for the rounding of 32-bit weights.


class Setup(NamedTuple):
    """What the searches of one call share."""

    model: Model
    options: Options
    scorer: Scorer
    sources: Sequence[EditSource]


class Candidate(NamedTuple):
    """One output, by its cheapest derivation."""

    text: str
    derivation: Derivation
    features: dict[str, float]
    cost: float


class Search:
    """Every candidate for one sentence as one machine, whose labels are those of ``labels``."""

    def __init__(
        self,
        setup: Setup,
        sentence: ParsedSentence,
        rewritings: Sequence[Rewriting],
        proposals: Sequence[Proposal],
    ) -> None:
        self.sentence, self._setup = sentence, setup
        self._rewritings, self._proposals = rewritings, proposals
        self.labels = Labels(sentence.context.sentence)
        self.layout = Layout(sentence.context.sentence)
        self._scorer = SentenceScorer(setup.scorer, sentence.context.sentence)
        options = setup.options
        self._guarded = (
            setup.model.settings.guarded or options.mode == "faithful" or options.method != "stsg"
        )
        offered = proposals or any(rewriting.choices for rewriting in rewritings)
        self._idle = not offered and options.method != "stsg"

    @cached_property
    def fst(self) -> pynini.Fst:
        """The acceptor of every derivation, at its exact cost."""
        fst = self.before_length  # Building it is what fills the table of labels.
        words = {label: token.word for label, token in self.labels.tokens().items()}
        choices = dict.fromkeys(self.labels.choices(), "")
        return self._scorer.with_length(fst, words | choices)

    def words(self, vocabulary: Vocabulary, merged: bool = True) -> pynini.Fst:
        """``fst`` as an acceptor of words, which are added to the vocabulary.

        With ``merged``, only the cheapest derivation of each string keeps a path.
        """
        fst = spelled(self.before_length, self.labels, vocabulary).project("output").rmepsilon()
        names = {label: word for word, label in vocabulary.items()}
        return self._scorer.with_length(unambiguous(fst) if merged else fst, names)

    @cached_property
    def before_length(self) -> pynini.Fst:
        """``fst`` without the length penalty, which multiplies its states."""
        labels, scorer = self.labels, self._scorer
        optional, required = self._span_edits()
        fst = self._guaranteed(self._edits(optional), required)
        if not labels.choices():
            return fst
        fst = apply(fst, surface.transducer(fst, labels, self.layout.sentence))
        if is_empty(fst):  # Every path deleted the whole sentence.
            return self._source()
        return scorer.with_language_models(scorer.with_rule_costs(fst, labels), labels)

    def best(self, n: int) -> list[Candidate]:
        """The n cheapest token sequences. In a tie the source comes first, then token order."""
        if self._idle:
            features = dict.fromkeys(("word_lm", "tag_lm", "length"), 0.0)
            return [
                Candidate(self.sentence.text, Derivation(self.labels.copies, []), features, 0.0)
            ]
        paths = (self._clear_winner() if n == 1 else None) or self._best_paths(n)
        return sorted((self.candidate(self.labels.read(p)) for p in paths if p), key=_order)[:n]

    def result(self, candidate: Candidate) -> Result:
        """A candidate with its edits."""
        source, (output, choices) = self.sentence.text, candidate.derivation
        edits = tuple(list_edits(output, choices, self.layout)) if choices else ()
        return Result(source, apply_edits(source, edits), edits, candidate.cost, candidate.features)

    def candidate(self, derivation: Derivation) -> Candidate:
        """A derivation with its text, and its path's weight summed again in 64 bits."""
        features = self._scorer.features(derivation)
        cost = round(self._scorer.weights.cost(features), 6) + 0.0
        return Candidate(self.layout.text(derivation.output), derivation, features, cost)

    def _clear_winner(self) -> list[list[int] | None]:
        """The shortest path alone, or nothing if another comes close to it."""
        near = pynini.prune(self.fst, weight=_TIE)
        alone = sum(map(near.num_arcs, near.states())) == near.num_states() - 1
        return [best_path(near)] if alone else []

    def _best_paths(self, n: int) -> list[list[int] | None]:
        """The cheapest derivation of each of the best strings, with one to spare for a tie."""
        vocabulary = Vocabulary()
        words = self.words(vocabulary, merged=False).topsort()
        strings = nbest(words, {label: word for word, label in vocabulary.items()}, n + 1)
        forced = spelled(self.before_length, self.labels, vocabulary).arcsort("olabel")
        return [force(forced, vocabulary, tokens) for _, tokens in strings]

    def _span_edits(self) -> tuple[list[SpanEdit], list[SpanEdit]]:
        """The optional edits, the cheapest of each alike, and the required ones."""
        optional: dict[tuple, SpanEdit] = {}
        required: list[SpanEdit] = []
        taken = set[int]().union(*self.sentence.keep)
        for proposal in self._proposals:
            edit = choice, output = span_edit(proposal, self.sentence.tokens)
            self._price(choice)
            if not proposal.required:
                key = choice.span, choice.trusted, *[token[:3] for token in output]
                if key not in optional or choice.cost < optional[key].choice.cost:
                    optional[key] = edit
            elif taken.isdisjoint(choice.span):
                taken.update(choice.span)
                required.append(edit)
        # A required edit's tokens may go with a deletion, but nothing else may reword them.
        bound = {index for edit in required for index in edit.choice.span}
        free = [
            edit
            for edit in optional.values()
            if bound.isdisjoint(edit.choice.dropped) or not any(t.choice for t in edit.output)
        ]
        return free, required

    def _price(self, choice: Choice) -> None:
        for source in self._setup.sources:
            add_features(choice.features, source.features(self.sentence, choice).items())
        choice.cost = self._scorer.weights.cost(choice.features)

    def _edits(self, edits: list[SpanEdit]) -> pynini.Fst:
        """The union of what the sources offer, as an acceptor without weights."""
        if self._setup.options.method == "stsg":
            return with_detours(self._tree_derivations(), self.labels, edits)
        for rewriting in self._rewritings:
            for choice in rewriting.choices:
                self._price(choice)
        return combine(self.labels, self._rewritings, edits)

    def _tree_derivations(self) -> pynini.Fst:
        model, each, guarded = self._setup.model, self.sentence, self._guarded
        choices = TreeChoices(model, each.context, each.tree, each.cuts, guarded, each.mode)

        def weigh(edit: SpanEdit) -> float:
            self._price(edit.choice)
            return self._scorer.estimate(*edit)

        # The guard leaves so few edits that none need be pruned for its cost.
        pruning = Pruning(beam=1000.0) if guarded else Pruning()
        fst, source = tree_derivations(choices, self.labels, weigh, pruning), self._source()
        return fst.union(source).rmepsilon() if is_empty(source @ fst) else fst

    def _guaranteed(self, fst: pynini.Fst, required: list[SpanEdit]) -> pynini.Fst:
        """The paths that keep the guarantees, or else the source, with the required edits made."""
        fst = guarantees.enforce(
            fst,
            self.labels,
            self.sentence.context,
            keep=self.sentence.keep,
            whole=[edit.choice.span for edit in required],
            negations=self.sentence.mode != "concise",
            facts=self._guarded,
        )
        fst = self._source() if is_empty(fst) else fst
        if required:
            return apply(fst, requiring(self.labels, required))
        return fst.rmepsilon().topsort()

    def _source(self) -> pynini.Fst:
        return chain(range(1, len(self.sentence.tokens) + 1))


def _order(candidate: Candidate) -> tuple[float, bool, list[str]]:
    output, choices = candidate.derivation
    return candidate.cost, bool(choices), [token.word for token in output]


def spelled(fst: pynini.Fst, labels: Labels, vocabulary: Vocabulary) -> pynini.Fst:
    """A transducer from derivations to their words, which are added to the vocabulary."""
    words = [(label, vocabulary.add(token.word)) for label, token in labels.tokens().items()]
    return fst.copy().relabel_pairs(opairs=words + [(label, 0) for label in labels.choices()])


def force(spelled: pynini.Fst, vocabulary: Vocabulary, words: Sequence[str]) -> list[int] | None:
    """The cheapest derivation that gives exactly these words, if any does."""
    wanted = [label for word in words if (label := vocabulary.get(word))]
    return best_path(pynini.compose(spelled, chain(wanted))) if len(wanted) == len(words) else None
