"""Grade the spans of a sentence, and find the punctuation that goes with each."""

from collections.abc import Iterable, Iterator
from enum import IntEnum
from typing import NamedTuple

from fstsimp.english.context import CLOSING_QUOTES, Context
from fstsimp.english.guard import asides, scopes
from fstsimp.english.guard.idle import is_idle
from fstsimp.english.guard.optional import is_in_a_clause, is_optional
from fstsimp.english.guard.wrappers import find_wrappers
from fstsimp.english.punctuation import is_set_off, with_commas

_KIND_OF_RELATION = {
    "amod": "adjective",
    "compound": "adjective",
    "advmod": "adverb",
    "obl": "verb_modifier",
    "nmod": "noun_modifier",
    "acl": "description",
    "advcl": "circumstance",
    "appos": "apposition",
    "conj": "item",
    "parataxis": "conjunct",
    "cc": "opener",
    "discourse": "opener",
}
_RESUMING = ("VERB", "AUX", "ADV", "ADP", "SCONJ", "CCONJ", "PART")
KINDS = tuple(
    dict.fromkeys(
        [
            "idle",
            "aside",
            "parenthesis",
            "relative",
            "clause",
            "wrapper",
            *_KIND_OF_RELATION.values(),
        ]
    )
)


class Grade(IntEnum):
    """How much a reader loses with a span, from nothing to the point of the sentence."""

    IDLE = 0
    ASIDE = 1
    DETAIL = 2
    NEEDED = 3


class Cut(NamedTuple):
    """A span that is not needed."""

    grade: Grade
    kind: str  # one of KINDS
    span: range  # the phrase, or the brackets with their contents
    tokens: range  # the span, and the commas that only it needs


def find_cuts(context: Context, up_to: Grade = Grade.DETAIL) -> list[Cut]:
    """The spans of a sentence that may go, widest first. They may lie inside one another.

    Args:
        context: The parsed sentence.
        up_to: The highest grade to list. Whatever is not listed at ``DETAIL`` is ``NEEDED``.
    """
    cuts = [*_brackets(context), *_phrases(context, up_to)]
    if up_to >= Grade.DETAIL:
        cuts += [Cut(Grade.DETAIL, "wrapper", span, span) for span in find_wrappers(context)]
    sound = (cut for cut in cuts if cut.grade <= up_to and not _strands(context, cut.tokens))
    return sorted(sound, key=lambda cut: (-len(cut.span), cut.span.start))


def cover(context: Context, cuts: Iterable[Cut], dropped: Iterable[int]) -> list[Cut] | None:
    """The cuts that together take exactly the words among ``dropped``, or None if none do."""
    chosen, left = [], set(filter(context.is_word, dropped))
    for cut in cuts:
        words = set(filter(context.is_word, cut.span))
        if words <= left:
            chosen.append(cut)
            left -= words
    return None if left else chosen


def _brackets(context: Context) -> Iterator[Cut]:
    for pair in context.brackets:
        if not asides.is_detachable(context, pair):
            continue
        parts = asides.parts_of(context, pair)
        idle = [part for part in parts if asides.is_true_aside(context, pair, part)]
        if parts and idle == parts:
            yield Cut(Grade.ASIDE, "aside", pair, pair)
            continue
        if not (
            asides.completes_the_sentence(context, pair) or scopes.brackets_limit(context, pair)
        ):
            yield Cut(Grade.DETAIL, "parenthesis", pair, pair)
        for part in idle:
            if part != parts[-1]:  # it takes its semicolon along
                yield Cut(Grade.ASIDE, "aside", part, range(part.start, part.stop + 1))


def _phrases(context: Context, up_to: Grade) -> Iterator[Cut]:
    bracketed = {index for pair in context.brackets for index in pair}
    for index, token in enumerate(context.tokens):
        if token.head < 0 or not context.spans[index] or index in bracketed:
            continue
        if not is_in_a_clause(context, index):
            continue
        if is_idle(context, index):
            grade, kind = Grade.IDLE, "idle"
        elif up_to >= Grade.DETAIL and _is_detail(context, index):
            grade, kind = Grade.DETAIL, _kind(context, index)
        else:
            continue
        if context.is_projective(index):
            span = _extent(context, index)
            yield Cut(grade, kind, span, _with_punctuation(context, index, span))


def _with_punctuation(context: Context, index: int, span: range) -> range:
    tokens = with_commas(context, index, span)
    if context.tokens[index].relation == "conj" and not context.dependents(index, "cc"):
        # "Tea, milk, and bread" becomes "tea and bread".
        last = context.lower[tokens.stop : tokens.stop + 2] == [",", "and"]
        return range(tokens.start, tokens.stop + last)
    return tokens


def _is_detail(context: Context, index: int) -> bool:
    return is_optional(context, index) and not scopes.limits_the_claim(context, index)


def _kind(context: Context, index: int) -> str:
    relation = context.tokens[index].relation.partition(":")[0]
    if context.spans[index].start == 0 and relation in ("obl", "advcl", "advmod"):
        return "opener"
    if relation in ("acl", "advcl") and is_set_off(context, index):
        return "relative" if relation == "acl" else "clause"
    if relation == "conj" and context.tokens[index].upos in ("VERB", "AUX"):
        return "conjunct"
    return (
        "conjunct"
        if relation == "conj" and context.is_clause(index)
        else _KIND_OF_RELATION[relation]
    )


def _extent(context: Context, index: int) -> range:
    """A phrase. The "and" of a list goes only if the items that lean on it go too."""
    span = context.phrase(index)
    start = span.start
    if context.tokens[index].relation == "conj" and context.dependents(index, "cc"):
        for item in context.dependents(context.tokens[index].head, "conj"):
            if not context.dependents(item, "cc"):
                start = min(start, context.phrase(item).start)
    return range(start, span.stop)


def _strands(context: Context, span: range) -> bool:
    """Whether dropping a span would leave half a date, a last "and", or two nouns run together."""
    before, after = context.word(span.start - 1), context.word(span.stop)
    if span.start == 0:
        return span.stop < len(context.tokens) and context.is_year(span.stop)
    if before in CLOSING_QUOTES and context.word(span.start - 2) == ",":
        return True
    if context.lower[span.start] == "," and after:
        # What follows an aside goes on with the clause. A noun there is an item of a list.
        following = context.tokens[span.stop]
        resumes = following.upos in _RESUMING or after in (",", ".", ";", ":", "!", ")")
        opening = not any(map(context.is_finite, range(span.start)))
        subject = opening and any(
            context.spans[i].start == span.stop
            for i in context.dependents(context.sentence.root, "nsubj")
        )
        if not (resumes or subject or following.relation == "obl:unmarked"):
            return True
    return before in ("and", "or", "but") and after in ("", ".", ";")
