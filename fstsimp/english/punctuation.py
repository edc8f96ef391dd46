"""Which commas go when a phrase does."""

from fstsimp.english.context import DASHES, Context

PAUSES = (",", ";", ":", "-", *DASHES)


def is_set_off(context: Context, index: int) -> bool:
    """Whether punctuation parts a phrase from what comes before it."""
    return context.word(context.phrase(index).start - 1) in PAUSES


def with_commas(context: Context, index: int, span: range) -> range:
    """Widen a span by the commas or dashes that only it needs."""
    before, after = context.word(span.start - 1), context.word(span.stop)
    pauses = (",", *DASHES)
    if span.start == 0 or (before == ";" and after == ","):
        return range(span.start, span.stop + (after == ","))
    if (
        context.tokens[index].relation in ("advmod", "amod", "compound", "nmod:desc")
        and before != after
    ):
        alone = before == "," and after in (".", "")
        opening = after == "," and before in ("and", "but")
        return range(span.start - alone, span.stop + opening)
    if before not in (*pauses, ";"):
        return span
    shared = _closes_an_aside(context, index, span.start - 1)
    both = after == before and not shared and not _needs_comma(context, index, span.stop)
    return range(span.start - 1, span.stop + both)


def _closes_an_aside(context: Context, index: int, comma: int) -> bool:
    """In "Ann, 33, who sings, won", the second comma ends one aside and begins another."""
    siblings = context.dependents(context.tokens[index].head, "appos", "acl", "nmod")
    phrases = [context.phrase(node) for node in siblings]
    return any(p.stop == comma and context.word(p.start - 1) == "," for p in phrases)


def _needs_comma(context: Context, index: int, comma: int) -> bool:
    """Whether the comma after a detail also ends a wider phrase, or begins the next."""
    for node in context.ancestors(index):
        token, span = context.tokens[node], context.spans[node]
        if span.stop == comma and token.head >= 0 and not token.relation.startswith("nsubj"):
            fronted = node < token.head and token.relation.startswith(("obl", "advcl", "ccomp"))
            if fronted or context.word(span.start - 1) == ",":
                return True
    starting = [n for n, span in enumerate(context.spans) if span and span.start == comma + 1]
    return any(
        0 <= context.tokens[node].head < comma and _takes_a_comma(context, node)
        for node in starting
    )


def _takes_a_comma(context: Context, index: int) -> bool:
    relation = context.tokens[index].relation
    if relation == "nmod":  # "Jones, 32, of Cardiff, was arrested"
        return context.word(context.phrase(index).stop) == ","
    return relation.startswith(("conj", "appos", "acl", "advcl", "parataxis"))
