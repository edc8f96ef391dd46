"""Phrases that grammar could spare, but without which a sentence says something else."""

from fstsimp.english.context import Context
from fstsimp.english.roles import is_time
from fstsimp.translate.skeletons import word_lists

_APART = ("appos", "parataxis", "conj", "discourse", "cc")


def is_correlative(context: Context, index: int) -> bool:
    """A half of "the more, the better", or the "the" that opens it."""
    start = context.spans[index].start
    return context.lower[start] == "the" and context.tokens[start].relation == "advmod"


def is_doubted(context: Context, index: int) -> bool:
    """Whether a phrase holds a word that discredits a source: "according to a false report"."""
    return any(context.lower[i] in word_lists.DOUBTING for i in context.spans[index])


def limits_a_ban(context: Context, index: int) -> bool:
    """Whether a phrase says what is ruled out: "prevents them from selling it without consent"."""
    set_off = context.word(context.spans[index].start - 1) == ","
    if set_off or context.tokens[index].relation in _APART:
        return False
    excepts = context.marker(index) == "without"
    node = index
    for above in context.ancestors(index):
        if excepts and context.is_negated(above):
            return True
        if context.tokens[above].lemma in word_lists.FORBIDDING:
            return _is_forbidden(context, node, direct=node == index)
        if context.tokens[above].relation in ("appos", "parataxis"):
            break
        node = above
    return False


def _is_forbidden(context: Context, node: int, direct: bool) -> bool:
    """Whether a dependent of "ban" tells what is banned, and not who bans it, when or why."""
    token, marker = context.tokens[node], context.marker(node)
    if token.relation.startswith(("nsubj", "csubj")):
        return bool(context.dependents(token.head, "aux:pass", "cop"))
    if token.relation in ("obj", "xcomp"):
        return True
    if node < token.head or direct and is_time(context, node):
        return False
    return marker in ("from", "to", "on", "in", "at", "without", "during", "while")
