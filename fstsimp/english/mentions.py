"""Whether a sentence talks about a term, and so needs that very term: no synonym will do."""

import re

from fstsimp.english.context import Context
from fstsimp.text.words import words

_NAMING = words("called termed named dubbed term terms word words phrase meaning means spelled")
_BEFORE_AS = words("known to described defined classified classed")
_DEFINING = words("mean refer denote")
_DETERMINERS = words("a an the")
_ABBREVIATION = re.compile(r"(?=.*[A-Z].*[A-Z])[\w-]{2,8}")
_OTHER_NAME = re.compile(
    r"[,(] ((also|sometimes|often|commonly|or) )+(called|known|spelled|termed|referred)"
    r"|, known as|\( (from )?(greek|latin)"
)
_LONGEST_GLOSS = 4  # words


def is_mentioned(context: Context, span: range, head: int) -> bool:
    """Whether some tokens belong to a term that the sentence names, defines or abbreviates.

    Args:
        context: The parsed sentence.
        span: The tokens.
        head: The one of them that the others depend on.
    """
    while context.tokens[head].relation in ("amod", "compound"):
        head = context.tokens[head].head
    if _is_abbreviated(context, span) or _is_gloss(context, span) or _is_glossed(context, span):
        return True
    if context.tokens[head].upos not in ("NOUN", "PROPN"):
        return context.word(span.start - 1) in _NAMING and context.tokens[head].upos != "VERB"
    modifiers = context.dependents(head, "amod", "compound")
    start = min(span.start, head, *(context.phrase(i).start for i in modifiers))
    term = range(start, max(span.stop, head + 1))
    return (
        _is_named(context, term, head) or _is_glossed(context, term) or _is_defined(context, head)
    )


def _is_abbreviated(context: Context, span: range) -> bool:
    """As in "chronic kidney disease (CKD)"."""
    for pair in context.brackets:
        short = context.tokens[pair.start + 1].form
        near = 0 <= pair.start - span.stop <= len(short)
        if (
            near
            and _ABBREVIATION.fullmatch(short)
            and context.lower[span.start][0] in short.lower()
        ):
            return True
    return False


def _is_gloss(context: Context, span: range) -> bool:
    """As in "swelling (edema)", where the bracket is there to give the technical name."""
    for pair in context.brackets:
        inside = context.tokens[pair.start + 1 : pair.stop - 1]
        nominal = all(t.upos in ("NOUN", "ADJ", "PROPN") or t.form in "-or" for t in inside)
        if span.start in pair and nominal and len(inside) <= _LONGEST_GLOSS:
            return True
    return False


def _is_named(context: Context, term: range, head: int) -> bool:
    """As in "called edema", "known as edema or dropsy" and "swelling, or edema"."""
    before = term.start - 1 - (context.word(term.start - 1) in _DETERMINERS)
    one, two = context.word(before), context.word(before - 1)
    if one in _NAMING or (one == "as" and two in _BEFORE_AS):
        return True
    token = context.tokens[head]
    if token.relation == "conj" and token.head < term.start:
        first = context.phrase(token.head).start + len(context.dependents(token.head, "case"))
        only = len(context.dependents(token.head, "conj")) == 1
        return (only and (two, one) == (",", "or")) or _is_named(
            context, range(first, token.head + 1), token.head
        )
    return False


def _is_glossed(context: Context, term: range) -> bool:
    """As in "edema (a swelling)" and "edema, also called dropsy"."""
    if _OTHER_NAME.match(" ".join(context.lower[term.stop : term.stop + 5])):
        return True
    for pair in context.brackets:
        first = context.tokens[pair.start + 1]
        is_reference = first.form == "see" or (len(pair) == 3 and len(first.form) < 4)
        if pair.start == term.stop and first.form.islower() and not is_reference:
            return first.upos in ("NOUN", "ADJ", "DET", "VERB", "ADP") or first.form == "or"
    return False


def _is_defined(context: Context, head: int) -> bool:
    """As in "Edema is a swelling" and "Edema means"."""
    token = context.tokens[head]
    if not token.relation.startswith("nsubj") or context.dependents(head, "nmod", "acl"):
        return False
    if any(context.lower[i] not in ("a", "an") for i in context.dependents(head, "det")):
        return False
    predicate = context.tokens[token.head]
    is_now = any(context.lower[i] in ("is", "are") for i in context.dependents(token.head, "cop"))
    return predicate.lemma in (*_DEFINING, "define") or (is_now and predicate.upos == "NOUN")
