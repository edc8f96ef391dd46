"""Which modifiers a verb can spare."""

from fstsimp.english.context import CONDITIONS, Context
from fstsimp.english.guard import word_lists
from fstsimp.english.guard.modifiers import ADVERBS
from fstsimp.english.guard.scopes import is_an_event
from fstsimp.english.punctuation import is_set_off
from fstsimp.english.roles import is_time
from fstsimp.text.words import words

_NEED_AN_ADVERB = words("until since by if as so or the not n't almost nearly only more most less")
_COMPLETED = words("much and or enough well little few after before on if though when so of as")
_TIMING = words("ago later earlier ahead prior")
_NAMING = words("know call refer spell name rename write")


def spares_adverb(context: Context, index: int) -> bool:
    """A listed adverb, unless it completes the word beside it."""
    token, span = context.tokens[index], context.spans[index]
    head = context.tokens[token.head]
    before, after = context.word(span.start - 1), context.word(span.stop)
    if _inverts(context, index):
        return False
    if context.lower[index] in _TIMING and len(span) > 2 and head.upos == "VERB":
        return index < token.head or _has_other(context, index)  # "two days later"
    if any(context.lower[i] not in ADVERBS for i in span):
        return False
    if context.lower[index] == "later" and after in ("that", "this", "in", "on"):
        return False
    if before in _NEED_AN_ADVERB or after in _COMPLETED or head.upos == "NUM":
        return False
    if (before == "," and span.start > 1 and after != ",") or (
        after == "," and head.upos != "VERB" and span.start
    ):
        return False  # one of a row, as in "a really, really big change"
    if head.relation == "amod" and head.tag in ("VBN", "VBG"):  # "a highly regarded poet"
        return False
    if context.lower[index] == "also" and head.lemma in _NAMING:
        return False
    if index < token.head:
        return head.lemma not in word_lists.NEEDS_MANNER or not token.form.endswith("ly")
    if not token.form.endswith("ly") and head.lemma not in word_lists.NEEDS_CIRCUMSTANCE:
        return head.upos == "VERB"
    return bool(_complements(context, index)) and head.lemma not in word_lists.NEEDS_MANNER


def _inverts(context: Context, index: int) -> bool:
    """Whether a fronted phrase has the verb before the subject: "In the box is a key"."""
    head = context.tokens[index].head
    verb = context.tensed_verb(head)
    later = any(subject > verb for subject in context.dependents(head, "nsubj"))
    asks = "?" in context.lower
    return index < verb and later and not (asks or context.dependents(head, "expl"))


def _complements(context: Context, index: int) -> list[int]:
    """What completes a phrase's head before the phrase comes, and can never be cut."""
    head = context.tokens[index].head
    found = context.dependents(head, "obj", "ccomp", "xcomp")
    found += [
        i for i in context.dependents(head, "obl") if i < index and not spares_oblique(context, i)
    ]
    return [i for i in found if head < i < index]


def spares_oblique(context: Context, index: int) -> bool:
    token, marker = context.tokens[index], context.marker(index)
    head = context.tokens[token.head]
    if index < token.head:
        return not _inverts(context, index) and (bool(marker) or _is_date(context, index))
    if head.lemma == "be" and not context.dependents(token.head, "expl", "ccomp", "xcomp"):
        return False
    bare = head.tag == "VBN" and not context.dependents(token.head, "aux", "nsubj", "obj")
    if bare and context.spans[index].start == token.head + 1:
        return False  # "the album, released [in May], sold well"
    if is_in_range(context, index) or marker in word_lists.governed(head.lemma):
        return False
    idiom = (marker, token.lemma) in word_lists.ADJUNCT_PHRASES
    if is_set_off(context, index) or marker in word_lists.ADJUNCT_MARKS or idiom:
        return head.lemma not in word_lists.NEEDS_CIRCUMSTANCE or _has_other(context, index)
    if (_is_date(context, index) or _is_an_occasion(context, index)) and marker in (
        "",
        "in",
        "on",
        "at",
    ):
        habit = head.tag == "VBN" and context.lower[context.tensed_verb(token.head)] in (
            "is",
            "are",
        )
        if habit and not _has_other(context, index):
            return False  # "the eggs are laid" says nothing
        return head.lemma not in word_lists.NEEDS_CIRCUMSTANCE or _has_other(context, index)
    if (
        marker == "to"
        and token.upos == context.tokens[context.spans[index].start - 1].upos == "PROPN"
    ):
        return False  # the end of a title, as likely as not
    if marker in ("", "of", "as", "into", "onto", "out", "between", "like"):
        return False
    if _has_other(context, index):
        named = _is_named(context, index)
        setting = marker in ("in", "at", "on") and head.lemma in word_lists.SETTING and named
        return head.lemma not in word_lists.PLACING or setting or _follows_phrase(context, index)
    if head.lemma in word_lists.INTRANSITIVE:
        return marker in ("in", "at", "on", "near", "from")
    if context.dependents(token.head, "cop"):
        return marker in ("in", "at") and token.upos == "PROPN"
    passive = bool(context.dependents(token.head, "aux:pass"))
    if passive and head.lemma not in word_lists.WHOLE_IN_THE_PASSIVE:
        return False
    free = (
        head.lemma
        not in word_lists.NEEDS_PHRASE | word_lists.NEEDS_CIRCUMSTANCE | word_lists.PLACING
    )
    placed = marker in ("in", "at", "on") and (passive or token.upos == "PROPN")
    happened = is_an_event(context, token.head) and head.lemma != "remain"
    return free and happened and (placed or token.relation == "obl:agent")


def _is_an_occasion(context: Context, index: int) -> bool:
    """As in "at the age of 18", "at the end of May" and "at a meeting"."""
    token = context.tokens[index]
    timed = token.lemma in ("end", "start", "beginning") and any(
        _is_date(context, i) for i in context.dependents(index, "nmod")
    )
    known = timed or token.lemma in word_lists.OCCASIONS
    return known and bool(context.marker(index)) and is_an_event(context, token.head)


def _is_named(context: Context, index: int) -> bool:
    return any(context.tokens[i].upos == "PROPN" for i in context.spans[index])


def _is_date(context: Context, index: int) -> bool:
    return is_time(context, index) or context.lower[index] in word_lists.DATES


def _has_other(context: Context, index: int) -> bool:
    head = context.tokens[index].head
    return bool(context.dependents(head, "obj", "ccomp", "xcomp")) or _follows_phrase(
        context, index
    )


def _follows_phrase(context: Context, index: int) -> bool:
    """Whether an earlier phrase, which is no mere date, completes the verb."""
    head = context.tokens[index].head
    earlier = [i for i in context.dependents(head, "obl") if head < i < index]
    return bool(earlier) and not spares_oblique(context, earlier[0])


def is_in_range(context: Context, index: int) -> bool:
    """Whether a phrase is half of "from A to B"."""
    head, closers = context.tokens[index].head, ("to", "through", "until", "till")
    if context.marker(index) == "from":
        return context.word(context.spans[index].stop) in closers
    before = [head, *(i for i in context.sentence.children[head] if i < index)]
    ends = context.marker(index) in closers
    return ends and any(context.marker(i) == "from" for i in before)


def spares_clause(context: Context, index: int) -> bool:
    token, marker = context.tokens[index], context.marker(index)
    head = context.tokens[token.head]
    if (
        marker in CONDITIONS
        or marker == "than"
        or context.lower[context.spans[index].start] == "the"
    ):
        return False
    if index < token.head:  # an opening "Being ..." is as often the subject
        return not _inverts(context, index) and context.lower[context.spans[index].start] != "being"
    if head.lemma == "be" and not context.dependents(token.head, "expl", "ccomp", "xcomp"):
        return False
    if is_set_off(context, index):
        return marker in word_lists.CLAUSE_MARKS | {"", "with", "as", "so", "in", "by"}
    completed = context.dependents(token.head, "obj", "aux:pass") or _follows_phrase(context, index)
    if marker == "to" and not completed:
        return False
    earlier = context.lower[context.spans[token.head].start : context.spans[index].start]
    if marker in ("as", "that", "to", "for") and not word_lists.COMPARING.isdisjoint(earlier):
        return False
    timed = context.lower[context.spans[index].start] == "when"
    if marker in word_lists.CLAUSE_MARKS or timed or (marker == "as" and context.is_clause(index)):
        return head.lemma not in word_lists.NEEDS_CIRCUMSTANCE or _has_other(context, index)
    bound = marker in word_lists.governed(head.lemma) or marker in ("of", "that", "from", "into")
    whole = _has_other(context, index) or head.lemma in word_lists.INTRANSITIVE - {
        "fail",
        "continue",
    }
    if context.dependents(token.head, "aux:pass") and marker in ("by", "to", "in"):
        whole = whole or head.lemma in word_lists.WHOLE_IN_THE_PASSIVE
    return whole and not bound and head.lemma not in word_lists.PLACING
