"""Price each edit by the parser's confidence in the arcs that it rests on."""

from collections.abc import Mapping
from types import MappingProxyType

from fstsimp.dependency.rule import STRUCTURAL_KINDS
from fstsimp.simplify.derivations import Choice
from fstsimp.simplify.sources import EditSource, ParsedSentence

DOUBT_WEIGHT = 5.0
# Below this, an edit that moves or drops a phrase is wrong too often for any gain to pay for it.
SURE_ENOUGH = 0.7
_UNPAYABLE = 1000.0
# A word can be the right one to replace even if it hangs in the wrong place.
_WORD_SHARE = 0.1


class ParseDoubt(EditSource):
    """Adds the feature ``doubt``: the summed chances that an edit's arcs are wrong."""

    weights = MappingProxyType({"doubt": DOUBT_WEIGHT})

    def features(self, sentence: ParsedSentence, edit: Choice) -> Mapping[str, float]:
        drops = edit.features.get("dropped", 0) > 0
        reshapes = drops or not edit.features.keys().isdisjoint(
            (*STRUCTURAL_KINDS, "learned_split")
        )
        arcs = _edges(sentence, edit.dropped) if drops else edit.evidence
        chances = [sentence.tokens[i].confidence for i in arcs if sentence.context.is_word(i)]
        doubt = sum(1 - chance for chance in chances)
        if reshapes and min(chances, default=1.0) < SURE_ENOUGH:
            doubt = _UNPAYABLE
        return {"doubt": round(doubt if reshapes else _WORD_SHARE * doubt, 3)} if doubt else {}


def _edges(sentence: ParsedSentence, dropped: frozenset[int]) -> set[int]:
    """The arcs that say where a dropped phrase hangs and ends.

    They are its own, the root's, and those of the phrases that begin right after it.
    """
    tokens, context = sentence.tokens, sentence.context
    tops = {index for index in dropped if tokens[index].head not in dropped}
    after = next(filter(context.is_word, range(max(dropped) + 1, len(tokens))), None)
    following = {index for index, span in enumerate(context.spans) if span and span.start == after}
    return tops | following | {context.sentence.root}
