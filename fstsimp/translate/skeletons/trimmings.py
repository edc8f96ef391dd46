"""Short cuts of a skeleton's own, whose words show where they end: links, days and titles."""

import re
from collections.abc import Iterator

from fstsimp.english.context import Context
from fstsimp.english.guard import word_lists
from fstsimp.english.guard.scopes import is_an_event, is_doubted
from fstsimp.text.words import words

_LINKS = words(
    "however moreover furthermore meanwhile nevertheless nonetheless therefore thus indeed also "
    "besides additionally consequently instead unfortunately fortunately"
)
_DAY = re.compile(
    r"(?:(?:on|early|late|last) )*(?:(?:mon|tues|wednes|thurs|fri|satur|sun|yester|to)day)"
    r"(?: (?:morning|afternoon|evening|night))?"
)
_DESCRIBING = ("amod", "compound", "nmod:desc", "nmod:poss")
_BEFORE_A_NAME = words("IN TO CC , VB VBD VBG VBP VBZ")
_JOINERS = words("and or to through until from of by for 's ’s - , than")


def find_trimmings(context: Context) -> dict[int, range]:
    """Each such word, and the words that the gap must cover."""
    cuts = {index: context.spans[index] for index in (*_links(context), *_days(context))}
    for name in range(len(context.tokens)):
        if title := _title(context, name):
            cuts |= dict.fromkeys(title, range(context.spans[title[0]].start, name))
    return cuts


def _links(context: Context) -> Iterator[int]:
    """An opening "However," which ties a sentence to the last and limits nothing in it."""
    alone = context.word(1) == "," and context.spans[0] == range(1)
    if alone and context.lower[0] in _LINKS and context.sentence.root:
        yield 0


def _days(context: Context) -> Iterator[int]:
    """The day on which a thing was done, wherever it stands: "Lee on Friday held talks"."""
    for index, token in enumerate(context.tokens):
        span = context.spans[index]
        if not token.relation.startswith(("obl", "nmod")) or token.relation == "nmod:poss":
            continue
        if not _DAY.fullmatch(" ".join(context.lower[span.start : span.stop])):
            continue
        after = context.word(span.stop) if span.start else ""
        if context.word(span.start - 1) in _JOINERS or after in _JOINERS - {","}:
            continue
        above = context.ancestors(index)
        verb = next((i for i in above if context.tokens[i].upos == "VERB"), None)
        if verb is None or not is_an_event(context, verb):
            continue
        timed = context.tokens[verb].lemma in word_lists.NEEDS_CIRCUMSTANCE
        if timed and not context.dependents(verb, "obj"):
            continue  # as in "the vote came on Friday"
        if not any(context.is_negated(i) or context.is_conditional(i) for i in above):
            yield index


def _title(context: Context, name: int) -> list[int]:
    """The heads of all that describes a name from before it: "former Leeds striker Ana Ruiz"."""
    token = context.tokens[name]
    if token.upos != "PROPN" or not token.form[0].isupper() or context.dependents(name, "conj"):
        return []
    before = [i for i in context.sentence.children[name] if i < name and context.spans[i]]
    title = [i for i in before if context.tokens[i].relation not in ("case", "cc")]
    if title[-1:] != [name - 1] or is_doubted(context, name):
        return []
    if not all(context.tokens[i].relation in _DESCRIBING for i in title):
        return []
    last, start = context.tokens[name - 1], context.spans[title[0]].start
    inside = {i for top in title for i in context.sentence.subtree(top)}
    whole = all(i in inside and not context.is_mark(i) for i in range(start, name))
    opens = not start or context.tokens[start - 1].tag in _BEFORE_A_NAME
    return title if last.tag == "NN" and last.form.islower() and whole and opens else []
