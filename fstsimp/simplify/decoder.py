"""One parsed sentence in, ranked results out."""

from collections.abc import Iterable, Iterator
from functools import partial
from typing import NamedTuple

from fstsimp.english.context import Context
from fstsimp.simplify.combining import combine
from fstsimp.simplify.deletions import allowed_cuts, unlearned_deletions
from fstsimp.simplify.derivations import Choice, Piece
from fstsimp.simplify.edits import list_edits
from fstsimp.simplify.glossary import apply_entries
from fstsimp.simplify.guarantees import enforce
from fstsimp.simplify.model import Model
from fstsimp.simplify.options import Options
from fstsimp.simplify.reading import Parsed
from fstsimp.simplify.result import Result, apply_edits
from fstsimp.simplify.rule_method import RuleChoices
from fstsimp.simplify.scoring import Candidate, Scorer, SentenceScorer, features_of
from fstsimp.simplify.spacing import Layout
from fstsimp.simplify.terms import find_term
from fstsimp.simplify.tidy import tidy
from fstsimp.simplify.tree_method import TreeChoices, tree_derivations
from fstsimp.simplify.weights import ASKED_LENGTH_WEIGHT, CONCISE_LENGTH_WEIGHT, default_weights
from fstsimp.stsg.flatten import Pruning
from fstsimp.tuning import LogLinear

# Some sentences have little to spare, so a text reaches its length only if the rest fall short.
_CONCISE_SHORTFALL = 0.1
_USUALLY_REACHED = 0.72  # below this length, the rest must also aim lower


def scorer_for(model: Model, options: Options) -> Scorer:
    # A model trained without the guard, or by an earlier release, lacks some sets and features.
    stored = model.settings.weights.get(options.weight_set, model.settings.weights[options.method])
    weights = default_weights(True)[options.weight_set] | stored
    if options.length is not None:
        weights["length"] = max(weights["length"], ASKED_LENGTH_WEIGHT)
    elif options.mode == "concise":
        weights["length"] = max(weights["length"], CONCISE_LENGTH_WEIGHT)
    length = options.wanted_length or model.settings.length
    if options.mode == "concise":
        length *= min(1.0, length / _USUALLY_REACHED)
    shortfall = _CONCISE_SHORTFALL if options.mode == "concise" else 1.0
    return Scorer(LogLinear(weights), model.word_lm, model.tag_lm, length, shortfall)


class Spelling(NamedTuple):
    """A candidate as text, after the glossary and tidying."""

    candidate: Candidate
    pieces: list[Piece]
    choices: list[Choice]
    text: str


class Search:
    """The derivations of one sentence, and the results that they give."""

    def __init__(self, model: Model, options: Options, scorer: Scorer, parsed: Parsed) -> None:
        self.sentence = sentence = parsed.sentence
        self._scorer, self._layout = SentenceScorer(scorer, sentence), Layout(sentence)
        context = Context(sentence)
        guarded = model.settings.guarded or options.mode == "faithful" or options.method != "stsg"
        cuts = allowed_cuts(context, options.mode)
        trees = partial(TreeChoices, model, context, parsed.tree, cuts, guarded, options.mode)
        if options.method == "stsg":
            # The guard leaves so few edits that none need be pruned for its cost.
            pruning = Pruning(beam=1000.0) if guarded else Pruning()
            self._derivations = tree_derivations(trees(), self._scorer, pruning)
        else:
            rules = RuleChoices(model, options, context, cuts)
            edits = list(rules.span_edits())
            if options.uses("stsg"):
                learned = list(trees().span_edits())
                known = {edit.choice.dropped for edit in learned}
                others = [cut for cut in cuts if frozenset(cut.tokens) not in known]
                edits += [*learned, *unlearned_deletions(context, others)]
            self._derivations = combine(sentence, rules.rewritings(), edits, self._scorer)
            self._derivations.may_copy = not options.exhaustive
        keep = [span for term in options.keep for span in find_term(term, sentence)]
        kept = frozenset(index for span in keep for index in span)
        self._entries = list(options.glossary.entries(context, kept)) if options.glossary else []
        whole = [entry.choice.span for entry in self._entries]
        negations = options.mode != "concise"
        enforce(
            self._derivations, context, keep=keep, whole=whole, negations=negations, facts=guarded
        )

    def candidates(self, n: int, most: int | None = None) -> list[Candidate]:
        """The n best derivations and the source, best first."""
        return self._scorer.rerank(self._derivations, n, most)

    def ranked(self, search: int, deeper: Iterable[Candidate] = ()) -> list[Candidate]:
        """The usual search, then more. Looking deeper never changes which result is first."""
        first = self.candidates(search)
        floor = first[0].cost + 1e-3
        rest = [c._replace(cost=max(c.cost, floor)) for c in (*first[1:], *deeper)]
        return [first[0], *sorted(rest, key=lambda candidate: candidate.cost)]

    def spellings(self, candidates: Iterable[Candidate]) -> Iterator[Spelling]:
        """The first candidate for each different text."""
        seen = set()
        for candidate in candidates:
            pieces, choices = apply_entries(
                self._entries, *self._derivations.read(candidate.labels)
            )
            if choices:
                pieces = tidy(pieces, choices, self.sentence)
            if pieces and (text := self._layout.text(pieces)) not in seen:
                seen.add(text)
                yield Spelling(candidate, pieces, choices, text)

    def results(self, candidates: Iterable[Candidate]) -> Iterator[Result]:
        source = self.sentence.text
        for candidate, pieces, choices, _ in self.spellings(candidates):
            edits = tuple(list_edits(pieces, choices, self._layout))
            features = self.features(candidate)
            yield Result(source, apply_edits(source, edits), edits, candidate.cost, features)

    def features(self, candidate: Candidate) -> dict[str, float]:
        return features_of(candidate, self._derivations)
