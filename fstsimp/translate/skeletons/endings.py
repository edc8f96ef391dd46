"""Cuts that a skeleton may make beyond the guard's: the phrases that end a statement.

The guard must be sure where a phrase stops, and keeps whatever a reader might need. A gap that
runs to the end of its statement leaves no tail behind, and a skeleton need only stay true.
"""

from collections.abc import Callable

from fstsimp.english.context import CONDITIONS, NEGATIONS, Context
from fstsimp.english.guard import noun_phrases, scopes, verb_phrases, word_lists
from fstsimp.english.guard.optional import is_in_a_clause
from fstsimp.english.punctuation import is_set_off
from fstsimp.english.roles import is_time
from fstsimp.text.words import words

_REASONS = words("after following amid because as due thanks although though despite whereas")
_PLACES = words("in at on near outside")
_LIMITING = words("only without except excluding subject depending according than")
_NARROWING = NEGATIONS | words("only first since")
_DUTIES = words("may can must shall should ought need")
# A clause cannot stop at a word with one of these tags.
_OPEN_TAGS = ("CC", "IN", "TO", "DT", "POS", "PRP$", "MD", "WDT", "WP", "WRB")
_MEASURES = words("second minute hour day night week month year decade century")


def find_endings(context: Context, roots: list[int], cuts: dict[int, range]) -> dict[int, range]:
    """Each phrase that may go if all that follows it in its statement goes too."""
    endings: dict[int, range] = {}
    if "?" in context.lower:
        return endings
    for root in roots:
        stop = reach = context.spans[root].stop
        for index in sorted(context.sentence.subtree(root), key=lambda i: -context.spans[i].start):
            span, head = context.spans[index], context.tokens[index].head
            if index == root or head > index or not span:
                continue
            if any(map(context.is_word, range(span.stop, reach))):
                continue
            if index not in cuts and index not in endings:
                if not _may_end(context, index):
                    continue
                tops = [*_measure(context, index), index]
                span = range(context.spans[tops[0]].start, stop)
                endings |= dict.fromkeys(tops, span)
            reach = min(reach, span.start)
    return endings


def _may_end(context: Context, index: int) -> bool:
    return (
        is_in_a_clause(context, index)
        and context.is_projective(index)
        and _can_stop_before(context, index)
        and not _ends_a_pair(context, index)
        and not _holds_a_stray_verb(context, index)
        and _is_spare(context, index)
        and _stays_true(context, index)
    )


def _measure(context: Context, index: int) -> list[int]:
    """The "a week" of "a week after it began", which must go with its phrase."""
    before = context.spans[index].start - 1
    token = context.tokens[before]
    timed = context.marker(index) in ("after", "before") and token.lemma in _MEASURES
    beside = token.head == context.tokens[index].head and token.relation.startswith("obl")
    return [before] if timed and beside and not context.marker(before) else []


def _can_stop_before(context: Context, index: int) -> bool:
    first = [*_measure(context, index), index][0]
    start = context.phrase(first).start
    last = context.tokens[start - 1]
    if is_set_off(context, first):
        return True
    if last.end == context.tokens[start].start or last.lemma == "be":
        return False
    if context.marker(index) in ("after", "before"):
        whole = context.word(start - 2) in ("last", "this", "next")
        whole = whole or context.marker(start - 1) == "for"
        if last.upos == "ADV" or (last.lemma in _MEASURES and not whole):
            return False
    return last.tag not in _OPEN_TAGS and last.upos != "AUX"


def _ends_a_pair(context: Context, index: int) -> bool:
    """Whether the gap may hold the "and" that an earlier "both" or "between" waits for."""
    start = context.spans[index].start
    paired = not word_lists.PAIRING.isdisjoint(context.lower[:start])
    joined = not {"and", "or", "nor"}.isdisjoint(context.lower[start:])
    return "respectively" in context.lower or (paired and joined)


def _holds_a_stray_verb(context: Context, index: int) -> bool:
    """Whether a tensed verb in a phrase has no subject there, so that one may be left behind."""
    return any(
        context.is_finite(node)
        and not context.is_clause(node)
        and not context.tokens[node].relation.startswith(("aux", "cop"))
        and not (context.tokens[node].relation == "conj" and context.dependents(node, "cc"))
        for node in context.sentence.subtree(index)
    )


def _is_spare(context: Context, index: int) -> bool:
    """Whether the head is complete without a phrase."""
    relation = context.tokens[index].relation.partition(":")[0]
    return relation in _TESTS and _TESTS[relation](context, index)


def _spares_conjunct(context: Context, index: int) -> bool:
    """A second statement, or a second thing that the subject did."""
    token, span = context.tokens[index], context.phrase(index)
    opener = context.lower[span.start]
    if not context.is_clause(index):
        verbs = token.upos == context.tokens[token.head].upos == "VERB"
        return verbs and opener == "and" and _has_object(context, index)
    joined = context.word(span.start - 1) in (";", ":") or opener in ("and", "but")
    main = context.tokens[token.head].head < 0 and context.is_clause(token.head)
    return main and joined and opener not in ("or", "otherwise")


def _spares_clause(context: Context, index: int) -> bool:
    """Also a purpose, a means or a charge: "to pay debts", "by winning", "for stealing"."""
    token, marker = context.tokens[index], context.marker(index)
    if marker not in ("for", "by", "in", "to", "so") or not _has_object(context, index):
        return verb_phrases.spares_clause(context, index)
    verb = context.tokens[token.head].lemma
    purpose = marker in ("to", "so") and not _compares(context, index)
    purpose = purpose or context.word(context.spans[index].start + 1) == "order"
    parts = [i for i in context.dependents(token.head, "obj", "obl") if token.head < i < index]
    waits = verb in word_lists.PLACING and len(parts) < 2
    return (purpose or token.tag == "VBG") and not (waits or marker in word_lists.governed(verb))


def _spares_modifier(context: Context, index: int) -> bool:
    """Also a named place or a date after any full noun."""
    token, marker = context.tokens[index], context.marker(index)
    noun = context.tokens[token.head]
    place = token.upos == "PROPN" and marker in _PLACES and noun.upos == "NOUN"
    waits = marker in word_lists.governed(noun.lemma) or noun.lemma in word_lists.LIGHT_NOUNS
    setting = (place or _is_date(context, index)) and not waits
    return setting or noun_phrases.spares_modifier(context, index)


def _has_object(context: Context, index: int) -> bool:
    head = context.tokens[index].head
    whole = context.tokens[head].lemma in word_lists.WHOLE_IN_THE_PASSIVE
    passive = whole and bool(context.dependents(head, "aux:pass"))
    return passive or any(head < i < index for i in context.dependents(head, "obj", "obl"))


def _compares(context: Context, index: int) -> bool:
    start = context.spans[context.tokens[index].head].start
    return not word_lists.COMPARING.isdisjoint(context.lower[start : context.spans[index].start])


def _is_date(context: Context, index: int) -> bool:
    """A point in time. A stretch, as in "fell 6% in the last decade", is part of a figure."""
    marker = context.marker(index)
    dated = is_time(context, index) or context.lower[index] in word_lists.DATES
    stretch = marker == "in" and context.tokens[index].upos == "NOUN"
    return dated and not stretch and marker in ("", "in", "on", "at")


def _stays_true(context: Context, index: int) -> bool:
    """Whether what is left still follows from the sentence."""
    token, above = context.tokens[index], context.ancestors(index)
    if _sets_terms(context, index) or any(map(context.is_conditional, above)):
        return False
    relation, set_off = token.relation.partition(":")[0], is_set_off(context, index)
    if relation in ("conj", "parataxis") and context.is_clause(index):
        return True
    if set_off and (relation in ("acl", "appos") or _tells_more(context, index)):
        return True
    earlier = range(context.spans[index].start)
    if any(context.lower[i] in _NARROWING or _is_a_duty(context, i) for i in earlier):
        return False
    told = any(scopes.is_an_event(context, node) for node in (index, *above))
    reason = context.marker(index) in _REASONS or (relation == "advcl" and set_off)
    if relation in ("advcl", "obl") and reason:
        # Whoever was banned after a fight was banned; "bans sales after dark" bans less.
        own = any(scopes.is_an_event(context, node) for node in (index, token.head))
        return told and not any(map(context.restricts, above[1:] if own else above))
    if not told or any(map(context.restricts, above)) or any(_ranks(context, i) for i in earlier):
        return False
    if context.lower[earlier.stop] == "when":
        return scopes.is_an_event(context, token.head)
    plain = relation in ("advcl", "conj") or _is_date(context, index)
    return plain or not (context.widens(token.head) or _picks_some(context, token.head))


def _picks_some(context: Context, head: int) -> bool:
    """Whether a phrase says which are meant: "fines for firms [that pollute]"."""
    return context.tokens[head].tag == "NNS" and not context.dependents(head, "det")


def _tells_more(context: Context, index: int) -> bool:
    """Whether a phrase adds a second event to a first: "won, beating Lee", "left, after a row"."""
    token, marker = context.tokens[index], context.marker(index)
    adds = marker in _REASONS or (token.tag == "VBG" and not marker)
    modifies = token.relation.startswith(("advcl", "obl"))
    return adds and modifies and scopes.is_an_event(context, token.head)


def _sets_terms(context: Context, index: int) -> bool:
    """Whether a phrase holds a condition, an exception, a hedge or a doubt."""
    token, said = context.tokens[index], [context.lower[i] for i in context.spans[index]]
    if not (_LIMITING | CONDITIONS).isdisjoint(said[:3]) or scopes.is_doubted(context, index):
        return True
    if token.lemma in word_lists.HEDGING:
        return True
    # "After police said he fled" is an event; "as police say" is a source.
    own = _tells_more(context, index) and context.marker(index) != "as"
    return not own and (token.lemma in word_lists.VIEWS or not CONDITIONS.isdisjoint(said))


def _is_a_duty(context: Context, index: int) -> bool:
    return context.tokens[index].tag == "MD" and context.lower[index] in _DUTIES


def _ranks(context: Context, index: int) -> bool:
    return context.tokens[index].tag in ("JJS", "RBS") or context.lower[index] in ("all", "every")


_TESTS: dict[str, Callable[[Context, int], bool]] = {
    "conj": _spares_conjunct,
    "parataxis": _spares_conjunct,
    "advcl": _spares_clause,
    "obl": verb_phrases.spares_oblique,
    "nmod": _spares_modifier,
    "acl": noun_phrases.spares_clause,
    "appos": noun_phrases.spares_apposition,
}
