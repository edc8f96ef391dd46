"""The lexicon as a source of edits."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from types import MappingProxyType

from fstsimp.english.ease import word_effort
from fstsimp.english.mentions import is_mentioned
from fstsimp.lexicon import Lexicon
from fstsimp.simplify.proposals import Proposal
from fstsimp.simplify.sources import EditSource, ParsedSentence

LEXICON_WEIGHT = 0.5
# An entry is there because it is easier, even where frequency cannot show that.
LEAST_EASE = 0.8
_WORD_SWAPS = ("word", "loose", "harvested", "replace")  # the features of the model's other swaps


@dataclass
class LexiconEntries(EditSource):
    """Offers each entry that fits the sentence, and keeps the rules out of its terms."""

    lexicon: Lexicon
    weights = MappingProxyType({"lexicon": LEXICON_WEIGHT})

    def propose(self, sentence: ParsedSentence) -> Iterator[Proposal]:
        context = sentence.context
        for span, words, entry in self.lexicon.replacements(context, sentence.mode == "faithful"):
            gain = word_effort(context.lower[span.start : span.stop]) - word_effort(words)
            features = {"lexicon": 1.0, "ease": max(gain, LEAST_EASE)}
            yield Proposal(span, words, f"lexicon: {entry}", entry.cost, features)

    def review(
        self, sentences: Sequence[ParsedSentence], proposals: list[list[Proposal]]
    ) -> list[list[Proposal]]:
        return list(map(self._outside_terms, sentences, proposals))

    def _outside_terms(self, sentence: ParsedSentence, proposals: list[Proposal]) -> list[Proposal]:
        # A user's own rule has no evidence, and is never overruled.
        swaps = [
            p for p in proposals if p.evidence and not p.features.keys().isdisjoint(_WORD_SWAPS)
        ]
        if not swaps:
            return proposals
        context = sentence.context
        fixed = {index for term in self.lexicon.terms(context) for index in term}
        barred = [
            swap
            for swap in swaps
            if not fixed.isdisjoint(swap.span) or is_mentioned(context, swap.span, swap.span[-1])
        ]
        return [proposal for proposal in proposals if proposal not in barred]
