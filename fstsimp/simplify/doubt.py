"""Price each edit by the parser's confidence in the arcs that it rests on."""

from collections.abc import Iterable, Mapping
from types import MappingProxyType
from typing import NamedTuple

from fstsimp.dependency.conditions import SURE
from fstsimp.dependency.rule import STRUCTURAL_KINDS
from fstsimp.english.context import Context
from fstsimp.simplify.derivations import Choice
from fstsimp.simplify.sources import EditSource, ParsedSentence

DOUBT_WEIGHT = 5.0
_UNPAYABLE = 1000.0


class _Risk(NamedTuple):
    floor: float  # below this confidence in an arc, no gain pays for the edit
    share: float  # how much of the doubt in an arc is doubt in the edit
    ceiling: float = SURE  # from this confidence up, an arc costs nothing


# Only the parse says that a phrase can be spared.
_DROPPING = _Risk(0.7, 1.0, 1.0)
# Nothing can be stranded after a phrase that ends its sentence.
_TRIMMING = _Risk(0.35, 1.0, 1.0)
# A rule also checks commas, conjunctions and tenses, and often suits the second-best parse too.
_REBUILDING = _Risk(0.4, 0.15)
# A word can be the right one to replace even if it hangs in the wrong place.
_REWORDING = _Risk(0.0, 0.1)


class ParseDoubt(EditSource):
    """Adds the feature ``doubt``: a share of the summed chances that an edit's arcs are wrong."""

    weights = MappingProxyType({"doubt": DOUBT_WEIGHT})

    def features(self, sentence: ParsedSentence, edit: Choice) -> Mapping[str, float]:
        arcs, risk = set(edit.evidence), _REWORDING
        if edit.features.get("dropped", 0) > 0:
            rest = range(max(edit.dropped) + 1, len(sentence.tokens))
            arcs = _edges(sentence, edit.dropped)
            risk = _DROPPING if any(map(sentence.context.is_word, rest)) else _TRIMMING
        elif "learned_split" in edit.features:
            risk = _DROPPING
        elif not edit.features.keys().isdisjoint(STRUCTURAL_KINDS):
            risk = _REBUILDING
        doubt = _doubt(sentence.context, arcs, risk)
        return {"doubt": doubt} if doubt else {}


def can_rebuild(context: Context, arcs: Iterable[int]) -> bool:
    """Whether the arcs of these tokens are sure enough for a rule that splits or reorders."""
    return _doubt(context, arcs, _REBUILDING) < _UNPAYABLE


def _doubt(context: Context, arcs: Iterable[int], risk: _Risk) -> float:
    chances = [context.tokens[i].confidence for i in sorted(arcs) if context.is_word(i)]
    if min(chances, default=1.0) < risk.floor:
        return _UNPAYABLE
    return round(risk.share * sum(1 - chance for chance in chances if chance < risk.ceiling), 3)


def _edges(sentence: ParsedSentence, dropped: frozenset[int]) -> set[int]:
    """The arcs that say where a dropped phrase hangs and ends.

    They are its own, the root's, and those of the phrases that begin right after it.
    """
    tokens, context = sentence.tokens, sentence.context
    tops = {index for index in dropped if tokens[index].head not in dropped}
    after = next(filter(context.is_word, range(max(dropped) + 1, len(tokens))), None)
    following = {index for index, span in enumerate(context.spans) if span and span.start == after}
    return tops | following | {context.sentence.root}
