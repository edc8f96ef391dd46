"""Words that only lead up to a phrase, and may go while the phrase stays."""

from collections.abc import Iterator

from fstsimp.english.context import Context
from fstsimp.english.guard.modifiers import ADJECTIVES
from fstsimp.text.words import words

_PLACES = words("city town village month")  # a state or an island may share its name
_WHERE = words("in on at near within between along")


def find_wrappers(context: Context) -> Iterator[range]:
    """Spans such as "the city of" before "Leeds", "a total of", "located" and "both"."""
    for index in range(len(context.tokens)):
        if context.lower[index] in _PLACES and _only_classes_a_name(context, index):
            yield range(_article(context, index), index + 2)
        elif context.lower[index : index + 3] == ["a", "total", "of"]:
            if index and index + 3 < len(context.tokens) and context.tokens[index + 3].tag == "CD":
                yield range(index, index + 3)
        elif _only_places(context, index) or _only_stresses_a_pair(context, index):
            yield range(index, index + 1)


def _only_classes_a_name(context: Context, index: int) -> bool:
    start, names = _article(context, index), context.dependents(index, "nmod")
    if context.lower[start] != "the" or context.word(index + 1) != "of" or not names:
        return False
    name = context.tokens[names[0]]
    # "The former city of" and "the Greek town of" say more than the name does.
    plain = all(context.lower[i] in ADJECTIVES for i in range(start + 1, index))
    bare = name.upos == "PROPN" and context.tokens[index + 2].upos == "PROPN"
    fits = not context.dependents(index, "cop", "conj")
    return context.tokens[index].form.islower() and plain and bare and fits


def _only_places(context: Context, index: int) -> bool:
    placing = context.lower[index] in ("located", "situated")
    if not (index and placing and context.word(index + 1) in _WHERE):
        return False
    token, before = context.tokens[index], context.tokens[index - 1]
    # "Was located in a cave" may tell of a search.
    stands = context.lower[index - 1] in ("is", "are")
    alone = not context.dependents(index, "conj") and token.relation != "conj"
    return alone and (stands or (token.relation == "acl" and before.upos == "NOUN"))


def _only_stresses_a_pair(context: Context, index: int) -> bool:
    token = context.tokens[index]
    both = token.relation == "cc:preconj" and context.lower[index] == "both"
    return both and not context.widens(token.head)


def _article(context: Context, index: int) -> int:
    return min(context.dependents(index, "det"), default=index)
