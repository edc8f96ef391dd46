"""Side details: the parts of a sentence that can go and leave it grammatical and true.

A learned deletion is used only if it removes whole details and nothing else.
"""

from collections.abc import Iterator
from typing import NamedTuple

from fstsimp.english.context import STOPS, Context
from fstsimp.english.cuts import CUTS, cut_kind, is_last_resort
from fstsimp.english.modifiers import detail_kind
from fstsimp.english.numbers import is_number
from fstsimp.english.punctuation import with_commas

KINDS = (
    "parenthesis",
    "apposition",
    "relative",
    "clause",
    "conjunct",
    "opener",
    "adverb",
    "adjective",
    "verb_modifier",
    "noun_modifier",
    "description",
    "circumstance",
    "region",
    "item",
    *CUTS,
)
_NEEDED_INSIDE = frozenset({"only", "except", "excluding", "unless", "if", "=", "+"})
_DUTIES = frozenset({"must", "should", "shall", "ought"})
_LIMITS = frozenset({"under", "over", "up", "at", "less", "fewer", "max", "maximum", "minimum"})
_DOSES = frozenset({"mg", "mcg", "ml", "µg"})
_MODIFIERS = ("advmod", "amod", "conj", "parataxis", "obl", "nmod", "acl", "advcl", "appos")


class Detail(NamedTuple):
    kind: str
    words: frozenset[int]
    tokens: frozenset[int]  # the words, and the punctuation that goes with them


def find_details(context: Context, concise: bool = False) -> list[Detail]:
    """Every side detail of a sentence, widest first. They may lie inside one another."""
    if _instructs(context):
        return []
    found = [("parenthesis", span) for span in context.brackets if _is_aside(context, span)]
    if _is_statement(context):
        found += _phrases(context, concise)
    details = [
        Detail(kind, frozenset(filter(context.is_word, span)), frozenset(span))
        for kind, span in found
        if _is_whole(context, span) and not _strands(context, span)
    ]
    return sorted((d for d in details if d.words), key=lambda d: (-len(d.words), min(d.words)))


def cover(details: list[Detail], dropped: frozenset[int]) -> list[Detail] | None:
    """The details whose words are exactly these, if there are such."""
    chosen = []
    for detail in details:
        if detail.words <= dropped:
            chosen.append(detail)
            dropped -= detail.words
    return None if dropped else chosen


def _instructs(context: Context) -> bool:
    """In a duty or an order, a dose, a deadline or a second step is no side detail."""
    root = context.sentence.root
    auxiliaries = {context.lower[i] for i in context.dependents(root, "aux")}
    first = next(filter(context.is_word, range(root + 1)), root)
    orders = context.tokens[root].tag == "VB" and (first == root or auxiliaries == {"do"})
    return bool(auxiliaries & _DUTIES) or (orders and not context.dependents(root, "nsubj"))


def _is_statement(context: Context) -> bool:
    """Without a subject and a tensed verb, the parse is too likely to be wrong."""
    return context.is_clause(context.sentence.root) and "?" not in context.lower


def _is_aside(context: Context, span: range) -> bool:
    """Brackets that follow a word and a space: not f(x), "(a)" in a list, or a link's target."""
    text, first, last = context.sentence.text, context.tokens[span[0]], context.tokens[span[-1]]
    spaced = text[first.start - 1 : first.start].isspace()
    joined = text[last.end : last.end + 1].isalnum() or text[last.end : last.end + 1] in ("(", "[")
    label = len(span) == 3 and len(context.lower[span[1]]) == 1
    # In "since (2n + 1)" the brackets are part of the sentence, and "(only)" limits it.
    after_content = context.tokens[span.start - 1].upos not in (
        "ADP",
        "SCONJ",
        "CCONJ",
        "AUX",
        "SYM",
    )
    formula = not _NEEDED_INSIDE.isdisjoint(context.lower[span.start : span.stop + 1])
    inside = context.lower[span.start + 1 : span.stop - 1]
    limit = _LIMITS.intersection(inside[:1]) and any(map(is_number, inside))
    if not after_content or formula or limit or _DOSES.intersection(inside):
        return False
    return span.start > 0 and spaced and first.form == "(" and not joined and not label


def _is_whole(context: Context, span: range) -> bool:
    """Whether a span is outside quotations, and holds both brackets of a pair or neither."""
    pairs = context.brackets + context.quotations
    if any((pair[0] in span) != (pair[-1] in span) for pair in pairs):
        return False
    return not any(pair[0] < span.start and span.stop <= pair.stop for pair in context.quotations)


def _strands(context: Context, span: range) -> bool:
    """Whether dropping a span would leave half a date, a last "and", or no full stop."""
    before, after = context.word(span.start - 1), context.word(span.stop)
    if span.start == 0:
        return span.stop < len(context.tokens) and context.is_year(span.stop)
    stop_inside = not after and not STOPS.isdisjoint(context.lower[span.stop - 2 : span.stop])
    return stop_inside or (before in ("and", "or", "but") and after in ("", ".", ";"))


def _phrases(context: Context, concise: bool) -> Iterator[tuple[str, range]]:
    for index, token in enumerate(context.tokens):
        span = context.spans[index]
        if token.head < 0 or not span or any(index in pair for pair in context.brackets):
            continue
        if token.relation.partition(":")[0] not in _MODIFIERS:
            continue
        span = context.phrase(index)
        kind = detail_kind(context, index, span) or cut_kind(context, index, span)
        if concise and not kind and is_last_resort(context, index, span):
            kind = "last_resort"
        if kind and context.is_projective(index) and not _completes_a_state(context, index):
            yield kind, with_commas(context, index, span)


def _completes_a_state(context: Context, index: int) -> bool:
    """In "is bordered to the north by the sea", the verb needs its agent, wherever that hangs."""
    return context.marker(index) == "by" and any(
        context.tokens[auxiliary].tag in ("VBZ", "VBP")
        for verb in context.ancestors(index)
        for auxiliary in context.dependents(verb, "aux:pass")
    )
