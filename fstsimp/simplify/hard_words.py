"""The lexicon as a source of edits."""

from collections.abc import Iterator
from dataclasses import dataclass
from types import MappingProxyType

from fstsimp.english.ease import word_effort
from fstsimp.lexicon import Lexicon
from fstsimp.simplify.proposals import Proposal
from fstsimp.simplify.sources import EditSource, ParsedSentence

LEXICON_WEIGHT = 0.5
# An entry is there because it is easier, even where frequency cannot show that.
_LEAST_EASE = 0.8


@dataclass
class LexiconEntries(EditSource):
    """Offers each entry that fits the sentence."""

    lexicon: Lexicon
    weights = MappingProxyType({"lexicon": LEXICON_WEIGHT})

    def propose(self, sentence: ParsedSentence) -> Iterator[Proposal]:
        context = sentence.context
        for span, words, entry in self.lexicon.replacements(context, sentence.mode == "faithful"):
            gain = word_effort(context.lower[span.start : span.stop]) - word_effort(words)
            features = {"lexicon": 1.0, "ease": max(gain, _LEAST_EASE)}
            yield Proposal(span, words, f"lexicon: {entry}", entry.cost, features)
