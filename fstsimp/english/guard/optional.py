"""Whether grammar can spare a phrase. Only modifiers can go, each with all that is below it."""

from collections.abc import Callable

from fstsimp.english.context import Context
from fstsimp.english.guard import noun_phrases, verb_phrases, word_lists
from fstsimp.english.guard.edges import has_clean_edges
from fstsimp.english.guard.scopes import is_particular
from fstsimp.english.nouns import animacy
from fstsimp.english.punctuation import PAUSES, is_set_off
from fstsimp.english.roles import is_in_subject, is_indefinite

_PRONOUNS = ("he", "she", "it", "they")


def is_in_a_clause(context: Context, index: int) -> bool:
    """Whether a phrase is part of a statement or an order.

    In a fragment the parse is too likely to be wrong, but a statement may follow a label.
    """
    root, *below = context.ancestors(index)[::-1]
    if context.tokens[root].upos == "VERB" and context.marker(root):
        return False
    completed = bool(context.dependents(root, "obj", "ccomp", "xcomp"))
    if context.is_clause(root) or (context.tokens[root].tag == "VB" and completed):
        return True
    return any(
        context.tokens[i].relation == "parataxis" and context.is_clause(i) for i in below[:1]
    )


def is_optional(context: Context, index: int) -> bool:
    """Whether the sentence stays grammatical without the phrase that a token heads."""
    token = context.tokens[index]
    relation = token.relation.partition(":")[0]
    test = _TESTS.get(relation)
    if test is None or token.relation == "nmod:poss" or _is_glued(context, index):
        return False
    if _hides_a_verb(context, index) or _is_ragged(context, index) or _cuts_a_list(context, index):
        return False
    if _is_joined(context, index) or _leaves_an_orphan(context, index):
        return False
    if relation in ("obl", "nmod", "advmod", "amod", "compound") and _is_operator(context, index):
        return False
    return test(context, index) and has_clean_edges(context, index, is_optional)


def _is_joined(context: Context, index: int) -> bool:
    """Whether a phrase follows "and" or "is", and so completes it, whatever the parser says."""
    before = context.phrase(index).start - 1
    follows = before >= 0 and context.tokens[index].head < index
    return follows and (context.tokens[before].tag == "CC" or context.tokens[before].lemma == "be")


def _leaves_an_orphan(context: Context, index: int) -> bool:
    """Whether an opening phrase holds a noun that the subject, a pronoun, may stand for."""
    token, span = context.tokens[index], context.spans[index]
    if index > token.head or not token.relation.startswith(("obl", "advcl")):
        return False
    pointing = any(context.lower[i] in _PRONOUNS for i in context.dependents(token.head, "nsubj"))
    return pointing and any(
        context.tokens[i].relation.startswith("nsubj") and context.tokens[i].upos != "PRON"
        for i in span
    )


def _cuts_a_list(context: Context, index: int) -> bool:
    """Whether a list seems to go on after a phrase, because the parser has ended it early."""
    span = context.phrase(index)
    if context.word(span.stop) != "," or context.tokens[index].relation == "conj":
        return False
    if (
        context.word(span.stop + 1) in ("and", "or")
        and "," in context.lower[span.start : span.stop]
    ):
        return True
    return any(
        other
        and other.start == span.stop + 1
        and not context.is_finite(node)
        and context.tokens[node].relation in ("conj", "appos", "dep")
        for node, other in enumerate(context.spans)
    )


def _is_glued(context: Context, index: int) -> bool:
    """Whether a phrase is part of a longer word or figure, or has a loose end beside it."""
    span = context.spans[index]
    if {context.word(span.start - 1), context.word(span.stop)} & {"/", "&", "+", "=", "'s", "’s"}:
        return True
    text = "".join(context.lower[i] for i in context.phrase(index))
    if text.count("(") != text.count(")"):
        return True
    edges = [(span.start - 1, span.start), (span.stop - 1, span.stop)]
    return any(
        context.tokens[left].end == context.tokens[right].start
        and all(context.is_word(i) or context.lower[i] == "-" for i in (left, right))
        for left, right in edges
        if left >= 0 and right < len(context.tokens)
    )


def _is_ragged(context: Context, index: int) -> bool:
    """Whether a phrase ends in a word that plainly belongs to what follows it."""
    span = context.spans[index]
    first, last = context.tokens[span.start], context.tokens[span.stop - 1]
    open_ended = last.tag in ("CC", "IN", "TO", "POS", "PRP$") or last.lemma in ("a", "an", "the")
    goes_on = span.stop < len(context.tokens) and context.is_word(span.stop)
    return len(span) > 1 and open_ended and goes_on or first.tag == "POS"


def _hides_a_verb(context: Context, index: int) -> bool:
    """Whether a phrase holds a tensed verb that nothing introduces.

    That is often a main verb which the parser has misplaced, and its subject would be stranded.
    """
    for node in context.sentence.subtree(index):
        token = context.tokens[node]
        if not context.is_finite(node) or token.relation.startswith(("aux", "cop")):
            continue
        opening = range(context.spans[node].start, node)
        led = context.dependents(node, "mark", "cc") or any(
            context.tokens[i].tag.startswith("W") for i in opening
        )
        subjects = [context.tokens[i] for i in context.dependents(node, "nsubj", "expl")]
        listed = token.relation == "conj" and node != context.dependents(token.head, "conj")[-1]
        if led or listed or (subjects and is_set_off(context, node)):
            continue
        if node == index and token.relation != "parataxis":
            if not any(subject.tag == "PRP" for subject in subjects):  # "the book she wrote"
                return True
        elif not subjects:
            return True
    return False


def _is_operator(context: Context, index: int) -> bool:
    """A negation, a question word, a comparison or a stranded preposition."""
    near = [index, *context.dependents(index, "det", "advmod", "case", "nmod:poss", "fixed")]
    return context.tokens[index].upos == "ADP" or any(
        context.lower[i] in word_lists.NEGATIVE
        or context.lower[i] == "than"
        or context.tokens[i].tag[:1] == "W"
        for i in near
    )


def _conjunct(context: Context, index: int) -> bool:
    token = context.tokens[index]
    first, span = token.head, context.spans[index]
    head = context.tokens[first]
    earlier = context.lower[: span.start]
    if index < first or not word_lists.PAIRING.isdisjoint(earlier):
        return False
    opener, items = context.lower[span.start], context.dependents(first, "conj")
    # The last item has the "and", or a semicolon. Anything else is no plain list.
    joined = bool(context.dependents(index, "cc")) or context.word(span.start - 1) == ";"
    if joined != (index == items[-1]):
        return False
    if head.tag == "VBD" and context.spans[first].start == first and is_set_off(context, first):
        return False  # "fell, broke [and burned]" is one list, wherever its verbs hang
    if "?" in context.lower and context.is_clause(index):  # It may be what asks the question.
        return False
    if context.is_clause(index) and context.is_clause(first):
        return opener in ("and", "but", "so", "yet") or is_set_off(context, index)
    equated = context.dependents(first, "cop") or context.tokens[head.head].lemma == "be"
    if context.marker(first) == "to" and equated:
        return False  # "the way is to push [and turn]" gives half a method
    if opener in ("or", "nor") or (opener == "but" and context.is_negated(first)):
        return False
    if context.dependents(first, "cop") and head.upos == token.upos == "NOUN":
        return _is_another_role(context, index)
    if head.upos == "VERB" or context.dependents(first, "cop"):
        # In "bought and sold houses", the object serves both verbs.
        second = context.dependents(first, "conj")[0]
        complete = head.upos != "VERB" or context.spans[second].start > first + 2
        passive = bool(context.dependents(first, "aux:pass"))
        complete = complete or (passive and context.is_finite(second))
        return complete and (
            token.upos in ("VERB", "AUX") or bool(context.dependents(index, "cop"))
        )
    if (
        opener == "but"
        or head.relation not in ("obj", "obl", "nmod")
        or is_in_subject(context, first)
    ):
        return False
    if context.tokens[head.head].lemma in word_lists.JOINING:
        return False
    shared = bool(context.dependents(index, "nmod", "acl", "compound")) and head.tag != "NNS"
    if head.upos == token.upos == "NOUN" and not shared and len(span) > 2:
        return True
    # The later items of a list, if a comma or the sentence's end shows where each one stops.
    closed = context.word(span.stop) in (",", ".", ";", "")
    alike = head.upos == token.upos and head.upos in ("NOUN", "PROPN")
    whole = head.tag != "NN" or bool(context.dependents(first, "det", "nmod:poss"))
    examples = context.marker(first) in word_lists.EXAMPLES
    # Two names may be one, as in "Trinidad and Tobago".
    listed = head.relation == "obj" or (len(items) > 1 and is_particular(context, first))
    return closed and alike and not shared and (examples or (whole and listed))


def _is_another_role(context: Context, index: int) -> bool:
    """The later nouns of "She is a singer, actor and poet"."""
    first = context.tokens[index].head
    if context.dependents(index, "cop"):
        return True
    one = context.tokens[first].tag == "NN" and is_indefinite(context, first)
    # In "a folk and country singer", the first noun is no role.
    whole = animacy(context, first) == "person" or not context.dependents(index, "compound")
    return one and whole and not context.marker(first) and is_particular(context, first)


def _parataxis(context: Context, index: int) -> bool:
    if index < context.tokens[index].head:
        return context.word(context.phrase(index).stop) in PAUSES
    return is_set_off(context, index) and not (
        noun_phrases.announces(context, index) or "?" in context.lower
    )


def _opening_conjunction(context: Context, index: int) -> bool:
    first = not any(map(context.is_word, range(index)))
    return first and context.lower[index] in ("and", "but", "so", "yet")


def _interjection(context: Context, index: int) -> bool:
    return context.word(context.spans[index].stop) == ","


_TESTS: dict[str, Callable[[Context, int], bool]] = {
    "amod": noun_phrases.spares_adjective,
    "compound": noun_phrases.spares_compound,
    "advmod": verb_phrases.spares_adverb,
    "obl": verb_phrases.spares_oblique,
    "nmod": noun_phrases.spares_modifier,
    "acl": noun_phrases.spares_clause,
    "advcl": verb_phrases.spares_clause,
    "appos": noun_phrases.spares_apposition,
    "conj": _conjunct,
    "parataxis": _parataxis,
    "cc": _opening_conjunction,
    "discourse": _interjection,
}
