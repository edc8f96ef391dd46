"""One parsed sentence in, ranked results out."""

from collections.abc import Iterable, Iterator

from fstsimp.english.context import Context
from fstsimp.simplify.derivations import Piece
from fstsimp.simplify.edits import list_edits
from fstsimp.simplify.model import Model
from fstsimp.simplify.options import Options
from fstsimp.simplify.result import Result, apply_edits
from fstsimp.simplify.scoring import Candidate, Scorer, SentenceScorer, features_of
from fstsimp.simplify.spacing import Layout
from fstsimp.simplify.tidy import tidy
from fstsimp.simplify.tree_method import TreeChoices, tree_derivations
from fstsimp.stsg.flatten import Pruning
from fstsimp.syntax import Sentence, Tree
from fstsimp.tuning import LogLinear

# The tuned weight can be 0, and a length that the user asks for must still count.
_ASKED_LENGTH_WEIGHT = 3.0


def scorer_for(model: Model, options: Options) -> Scorer:
    weights = dict(model.settings.weights[options.method])
    if options.length is not None:
        weights["length"] = max(weights["length"], _ASKED_LENGTH_WEIGHT)
    length = options.length or model.settings.length
    return Scorer(LogLinear(weights), model.word_lm, model.tag_lm, length)


class Search:
    """The derivations of one sentence, and the results that they give."""

    def __init__(self, model: Model, scorer: Scorer, sentence: Sentence, tree: Tree) -> None:
        self.sentence = sentence
        self._scorer = SentenceScorer(scorer, sentence)
        choices = TreeChoices(model, Context(sentence), tree)
        # The guard leaves so few edits that none need be pruned for its cost.
        pruning = Pruning(beam=1000.0) if choices.guarded else Pruning()
        self._derivations = tree_derivations(choices, self._scorer, pruning)
        self._layout = Layout(sentence)

    def candidates(self, n: int, most: int | None = None) -> list[Candidate]:
        """The n best derivations and the source, best first."""
        return self._scorer.rerank(self._derivations, n, most)

    def ranked(self, search: int, deeper: Iterable[Candidate] = ()) -> list[Candidate]:
        """The usual search, then more. Looking deeper never changes which result is first."""
        first = self.candidates(search)
        floor = first[0].cost + 1e-3
        rest = [c._replace(cost=max(c.cost, floor)) for c in (*first[1:], *deeper)]
        return [first[0], *sorted(rest, key=lambda candidate: candidate.cost)]

    def spellings(
        self, candidates: Iterable[Candidate]
    ) -> Iterator[tuple[Candidate, list[Piece], str]]:
        """The first candidate for each different text, with its pieces and that text."""
        seen = set()
        for candidate in candidates:
            pieces, choices = self._derivations.read(candidate.labels)
            if choices:
                pieces = tidy(pieces, choices, self.sentence)
            if pieces and (text := self._layout.text(pieces)) not in seen:
                seen.add(text)
                yield candidate, pieces, text

    def results(self, candidates: Iterable[Candidate]) -> Iterator[Result]:
        source = self.sentence.text
        for candidate, pieces, _ in self.spellings(candidates):
            choices = self._derivations.read(candidate.labels)[1]
            edits = tuple(list_edits(pieces, choices, self._layout))
            features = self.features(candidate)
            yield Result(source, apply_edits(source, edits), edits, candidate.cost, features)

    def features(self, candidate: Candidate) -> dict[str, float]:
        return features_of(candidate, self._derivations)
