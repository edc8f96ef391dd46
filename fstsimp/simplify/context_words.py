"""A masked language model as a source of edits: it picks synonyms, and vetoes the lexicon's."""

from collections.abc import Sequence
from functools import lru_cache
from os import PathLike
from pathlib import Path
from types import MappingProxyType

from fstsimp.english.ease import word_effort
from fstsimp.english.replacement import zipf
from fstsimp.lexicon import Lexicon
from fstsimp.lexicon.choices import Choices
from fstsimp.lexicon.fitting import Fitting, Swap
from fstsimp.lexicon.masked import MaskedModel
from fstsimp.lexicon.replacing import Replacement
from fstsimp.parallel import chunks
from fstsimp.progress import track
from fstsimp.simplify.hard_words import LEAST_EASE, LEXICON_WEIGHT
from fstsimp.simplify.proposals import Proposal
from fstsimp.simplify.replaced import replaces_words
from fstsimp.simplify.sources import EditSource, ParsedSentence

# In nats. A fit is the sum of the scores for sense and idiom. Their equal weights and the price of
# a phrase come from a logistic fit to model-labelled uses in training text.
_LEAST_FIT, _LEAST_SENSE, _PHRASE = -8.0, -4.0, 5.0
_VETO_FIT, _VETO_SENSE = -16.0, -6.0
_WELL_KNOWN = 3.5  # on the Zipf scale. The model knows too little of a rarer word to overrule us.
_COST_OF_A_NAT = 0.05
_PRICED_OUT = 5.0  # an edit that costs this much is only an alternative
_SENTENCES = 256  # to a step of the progress bar

_choices = lru_cache(maxsize=2)(Choices)


@lru_cache(maxsize=2)
def _fitting(model: str | Path) -> Fitting:
    return Fitting(MaskedModel(model))


class ContextWords(EditSource):
    """Offers the listed synonyms that suit a sentence, where no other source replaces the word.

    The model never supplies a word itself: opposites, and other drugs or organs, fit just as well.
    """

    weights = MappingProxyType({"context": LEXICON_WEIGHT})

    def __init__(self, model: str | PathLike[str], lexicon: Lexicon) -> None:
        self._fitting = _fitting(model if isinstance(model, str) else Path(model))
        self._choices = _choices(lexicon)

    def review(
        self, sentences: Sequence[ParsedSentence], proposals: list[list[Proposal]]
    ) -> list[list[Proposal]]:
        reviewed: list[list[Proposal]] = []
        steps = list(chunks(zip(sentences, proposals, strict=True), _SENTENCES))
        for step in track(steps, "Choosing words", unit="batches"):
            some, kept = [sentence for sentence, _ in step], self._not_vetoed(step)
            reviewed += map(list.__add__, kept, self._chosen(some, kept))
        return reviewed

    def _not_vetoed(
        self, step: Sequence[tuple[ParsedSentence, list[Proposal]]]
    ) -> list[list[Proposal]]:
        swaps = {
            id(proposal): swap
            for sentence, proposals in step
            for proposal in proposals
            if "lexicon" in proposal.features
            if self._can_judge(
                swap := _swap(sentence, proposal.span, proposal.forms(sentence.tokens))
            )
        }
        senses = dict(zip(swaps, self._fitting.sense(list(swaps.values())), strict=True))
        doubted = [key for key in swaps if senses[key] < _VETO_SENSE]
        idioms = zip(doubted, self._fitting.idiom([swaps[key] for key in doubted]), strict=True)
        vetoed = {key for key, idiom in idioms if senses[key] + idiom < _VETO_FIT}
        return [[each for each in proposals if id(each) not in vetoed] for _, proposals in step]

    def _can_judge(self, swap: Swap) -> bool:
        old = swap.sentence.tokens[swap.span.start].form
        is_known = len(swap.span) == 1 and old.islower() and zipf(old) >= _WELL_KNOWN
        return is_known and self._fitting.is_one_piece(swap.words)

    def _chosen(
        self, sentences: Sequence[ParsedSentence], proposals: list[list[Proposal]]
    ) -> list[list[Proposal]]:
        found = [
            (number, choice, _swap(sentence, choice.span, choice.words))
            for number, sentence in enumerate(sentences)
            for choice in self._open_choices(sentence, proposals[number])
        ]
        senses = self._fitting.sense([swap for _, _, swap in found])
        likely = [(*each, s) for each, s in zip(found, senses, strict=True) if s >= _LEAST_SENSE]
        idioms = self._fitting.idiom([swap for _, _, swap, _ in likely])
        fitting: list[list[tuple[float, Replacement]]] = [[] for _ in sentences]
        for (number, choice, _, sense), idiom in zip(likely, idioms, strict=True):
            fit = sense + idiom - _PHRASE * (not self._fitting.is_one_piece(choice.words))
            if fit >= _LEAST_FIT:
                fitting[number].append((fit, choice))
        return list(map(_proposals, sentences, fitting))

    def _open_choices(self, sentence: ParsedSentence, others: list[Proposal]) -> list[Replacement]:
        """The choices for words that stay so far, less those that another edit has written."""
        replacing = [each for each in others if replaces_words(each) and each.cost < _PRICED_OUT]
        taken = {index for each in replacing for index in each.span}.union(*sentence.keep)
        written = [each.forms(sentence.tokens) for each in replacing]
        choices = self._choices(sentence.context, sentence.mode == "faithful")
        return [c for c in choices if taken.isdisjoint(c.span) and c.words not in written]


def _swap(sentence: ParsedSentence, span: range, words: Sequence[str]) -> Swap:
    return Swap(sentence.context.sentence, span, words)


def _proposals(
    sentence: ParsedSentence, fitting: list[tuple[float, Replacement]]
) -> list[Proposal]:
    """The best first. Two words that the sentence keeps apart do not become one."""
    proposals, stands_for = [], dict[str, str]()
    for fit, (span, words, entry) in sorted(fitting, key=lambda pair: -pair[0]):
        if stands_for.setdefault(entry.replacement, entry.headword) == entry.headword:
            gain = word_effort(sentence.context.lower[span.start : span.stop]) - word_effort(words)
            features = {"context": 1.0, "ease": max(gain, LEAST_EASE)}
            cost = round(entry.cost - _COST_OF_A_NAT * fit, 4)
            proposals.append(Proposal(span, words, f"context: {entry}", cost, features))
    return proposals
