"""Whether a phrase plainly ends where the parser says it does.

A cut breaks a sentence when it leaves behind the tail of its own phrase, as in "in [one] to two
weeks". So what follows a cut must be known to begin something else.
"""

from collections.abc import Callable

from fstsimp.english.context import DASHES, Context
from fstsimp.english.guard import word_lists
from fstsimp.english.numbers import is_number
from fstsimp.english.punctuation import is_set_off
from fstsimp.english.roles import is_time
from fstsimp.text.words import words

_ENDS = ("", ".", ";", "!", ")", '"', "”")
_CLAUSES = ("advcl", "ccomp", "xcomp")
_GOING_ON = words("of to than as and or through until")
_UNITS = words("second minute hour day night week month year decade century")
_LEANING = words("shortly soon just long even only right immediately probably perhaps")


def has_clean_edges(context: Context, index: int, spares: Callable[[Context, int], bool]) -> bool:
    """Whether the words on both sides of the phrase that a token heads do not depend on it.

    ``spares`` says if a later phrase is optional. One that is completes nothing before it.
    """
    span = context.phrase(index)
    if _splits_a_pair(context, span) or any(t.relation == "orphan" for t in context.tokens):
        return False
    if context.tokens[index].relation.startswith(("amod", "compound", "nmod:desc", "advmod", "cc")):
        return True
    if _is_leaned_on(context, index, span) or _measures_the_next(context, index, span):
        return False
    if index < context.tokens[index].head:
        return _clause_resumes(context, index, span)
    if context.word(span.stop) in _ENDS or not any(
        map(context.is_word, range(span.stop, len(context.tokens)))
    ):
        return True
    if context.word(span.stop) == ":":
        return not is_set_off(context, index)
    if context.word(span.stop) in (",", *DASHES):
        return _pause_ends_it(context, index, span)
    if _verb_follows(context, index, span.stop):
        return True
    if is_set_off(context, index):
        return False
    above = context.ancestors(index)
    opened = [i for i in _beginning_at(context, span.stop) if context.tokens[i].head in above]
    return _word_ends_it(context, index, opened) or any(
        context.tokens[i].relation.startswith(("obl", "advcl"))
        and context.marker(i) not in ("than", "of")
        and spares(context, i)
        for i in opened
    )


def _splits_a_pair(context: Context, span: range) -> bool:
    """Whether a span holds the "and" that an earlier "both" or "between" waits for."""
    waiting = False
    for word in context.lower[: span.start]:
        waiting = word in word_lists.PAIRING or (waiting and word not in ("and", "or", "nor"))
    return waiting and not {"and", "or", "nor"}.isdisjoint(context.lower[span.start : span.stop])


def _is_leaned_on(context: Context, index: int, span: range) -> bool:
    """As in "1 [in 500]", "an hour [after meals]" and "shortly [before noon]"."""
    before = context.word(span.start - 1)
    if before in ("", ":"):
        return bool(before)
    if context.marker(index) in ("after", "before", "prior"):
        dated = context.word(span.start - 2) in ("last", "this", "next")
        return before in _LEANING or (before.removesuffix("s") in _UNITS and not dated)
    figures = [i for i in span[:4] if is_number(context.lower[i]) and not context.is_year(i)]
    figure = is_number(before) and not context.is_year(span.start - 1)
    ratio = figure and bool(figures) and context.marker(index) in ("in", "to")
    return ratio or before in _LEANING


def _measures_the_next(context: Context, index: int, span: range) -> bool:
    counted = bool(context.dependents(index, "nummod")) and not context.marker(index)
    return counted and context.word(span.stop) in ("after", "before", "and", "or")


def _clause_resumes(context: Context, index: int, span: range) -> bool:
    """False for "[With his wife,] Ann, he left", where the name belongs to the opening phrase."""
    if span.start and context.word(span.stop) == "," and not is_set_off(context, index):
        before = context.tokens[span.start - 1]
        if before.upos not in ("CCONJ", "SCONJ"):  # such as a heading, run into its sentence
            return False
    head, at = context.tokens[index].head, span.stop + (context.word(span.stop) == ",")
    return not any(
        context.tokens[i].head == head
        and context.tokens[i].relation in ("appos", "dep", "vocative", "dislocated")
        for i in _beginning_at(context, at)
    )


def _pause_ends_it(context: Context, index: int, span: range) -> bool:
    if is_set_off(context, index):
        return True
    if _verb_follows(context, index, span.stop + 1):
        # The comma would be left between a subject and its verb, unless another opens an aside.
        return "," in context.lower[: span.start]
    if is_time(context, index) or context.lower[index] in word_lists.DATES:
        return not is_number(context.word(span.stop + 1))
    # A description after the comma may be of the phrase's own last noun.
    return not any(
        context.tokens[i].relation.startswith(("acl", "appos"))
        for i in _beginning_at(context, span.stop + 1)
    )


def _verb_follows(context: Context, index: int, at: int) -> bool:
    """Whether a phrase ends a subject, and the subject's verb comes next."""
    for node in context.ancestors(index):
        token = context.tokens[node]
        if token.relation.startswith("nsubj") and node < at:
            verb = context.tensed_verb(token.head)
            return at <= verb and all(context.tokens[i].upos == "ADV" for i in range(at, verb))
    return False


def _word_ends_it(context: Context, index: int, opened: list[int]) -> bool:
    """Whether the next word opens a date, a clause or, after a name or a date, any new phrase."""
    span = context.phrase(index)
    last, following = context.tokens[span.stop - 1], context.tokens[span.stop]
    closed = last.upos == "PROPN" or is_time(context, index) or last.lemma in word_lists.DATES
    if following.tag == "CC":
        verbless = all(context.tokens[i].upos not in ("VERB", "AUX") for i in span)
        return any(
            context.is_clause(i) or (verbless and context.tokens[i].upos == "VERB") for i in opened
        )
    return any(
        context.marker(i) in word_lists.CLAUSE_MARKS | word_lists.ADJUNCT_MARKS
        or (context.tokens[i].relation.startswith("obl") and _is_a_setting(context, i))
        or (closed and following.upos in ("ADP", "SCONJ") and following.lemma not in _GOING_ON)
        or (
            context.marker(i) == "as"
            and context.is_clause(i)
            and "as" not in context.lower[: span.stop]
        )
        or (closed and following.tag != "VBN" and context.tokens[i].relation in _CLAUSES)
        for i in opened
    )


def _is_a_setting(context: Context, index: int) -> bool:
    named = context.tokens[index].upos == "PROPN" or is_time(context, index)
    named = named or context.marker(index) == "at"
    dated = context.lower[index] in word_lists.DATES
    return (named or dated) and context.marker(index) in ("", "in", "at", "on")


def _beginning_at(context: Context, at: int) -> list[int]:
    return [node for node, span in enumerate(context.spans) if span and span.start == at]
