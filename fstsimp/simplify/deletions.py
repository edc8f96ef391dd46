"""What each mode may drop from a sentence, as choices with features."""

from collections import Counter
from collections.abc import Iterable, Iterator

from fstsimp.english.context import STOPS, Context
from fstsimp.english.ease import word_effort
from fstsimp.english.guard.cuts import Cut, Grade, find_cuts
from fstsimp.english.replacement import zipf
from fstsimp.simplify.proposals import Proposal

_HIGHEST_GRADE = {"balanced": Grade.ASIDE, "concise": Grade.DETAIL}
_HARD = 4.0  # on the Zipf scale: rarer than once in 100,000 words


def allowed_cuts(context: Context, mode: str) -> list[Cut]:
    """The guard's cuts that a mode may make. None reaches into a quotation or a question."""
    if mode not in _HIGHEST_GRADE or "?" in context.lower:
        return []
    return [
        cut
        for cut in find_cuts(context, _HIGHEST_GRADE[mode])
        if not any(_breaks(quotation, cut.tokens) for quotation in context.quotations)
        and not _takes_the_stop(context, cut.tokens)
    ]


def _takes_the_stop(context: Context, span: range) -> bool:
    last = context.lower[span.stop - 2 : span.stop]
    return span.stop == len(context.tokens) and not STOPS.isdisjoint(last)


def _breaks(quotation: range, span: range) -> bool:
    inside = quotation[0] < span.start and span.stop <= quotation.stop
    return inside or (quotation[0] in span) != (quotation[-1] in span)


def unlearned_deletions(context: Context, cuts: Iterable[Cut]) -> Iterator[Proposal]:
    """An edit for each cut, for those that the tree grammar has no rule to make."""
    for cut in cuts:
        features = {"unlearned": 1.0, **cut_features(context, [cut])}
        yield Proposal(cut.tokens, (), f"drop-{cut.kind}", features=features)


def cut_features(context: Context, cuts: list[Cut]) -> dict[str, float]:
    """The kinds of some cuts, and how much they take away.

    Only an idle word or an aside makes a sentence easier by going. A side detail makes it shorter.
    """
    features = {f"drop_{kind}": float(n) for kind, n in Counter(c.kind for c in cuts).items()}
    idle = [context.lower[i] for cut in cuts if cut.grade < Grade.DETAIL for i in cut.span]
    features["ease"] = word_effort(idle)
    details = [cut for cut in cuts if cut.grade == Grade.DETAIL]
    words = [i for cut in details for i in cut.span if context.is_word(i)]
    # Brackets mark their own ends, so only the other words go on the strength of the parse.
    bracketed = {i for cut in details if cut.kind == "parenthesis" for i in cut.span}
    facts = [i for i in words if context.tokens[i].upos in ("PROPN", "NUM")]
    return features | {
        "dropped": len(set(words) - bracketed),
        "dropped_in_brackets": len(bracketed.intersection(words)),
        "dropped_facts": len(facts),
        "dropped_hard": sum(zipf(context.lower[i]) < _HARD for i in words if i not in facts),
        "dropped_share": 10 * len(words) / len(context.tokens),
    }
