"""Which commas go when a phrase does."""

from fstsimp.english.context import DASHES, Context


def with_commas(context: Context, index: int, span: range) -> range:
    """Widen a span by the commas or dashes that only it needs."""
    before, after = context.word(span.start - 1), context.word(span.stop)
    pauses = (",", *DASHES)
    if span.start == 0 or (before == ";" and after == ","):
        return range(span.start, span.stop + (after == ","))
    if context.tokens[index].relation in ("advmod", "amod") and before != after:
        alone = before == "," and after in (".", "")
        opening = after == "," and before in ("and", "but")
        return range(span.start - alone, span.stop + opening)
    if before not in (*pauses, ";"):
        return span
    both = after == before and not _needs_comma(context, index, span.stop)
    return range(span.start - 1, span.stop + both)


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
        0 <= context.tokens[node].head < comma
        and context.tokens[node].relation.startswith(("conj", "appos", "acl", "advcl", "parataxis"))
        for node in starting
    )
