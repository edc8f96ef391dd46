"""The built-in conditions of the rule language. None knows of any construction."""

from collections.abc import Callable, Iterable

from fstsimp.english.context import Context
from fstsimp.english.nouns import animacy, is_plural

SURE, LIKELY = 0.85, 0.65
FAR = 4  # words
RELATIONS = frozenset(
    "acl advcl advmod amod appos aux case cc ccomp clf compound conj cop csubj dep det discourse "
    "dislocated expl fixed flat goeswith iobj list mark nmod nsubj nummod obj obl orphan "
    "parataxis punct reparandum vocative xcomp any".split()
)


def _agrees(context: Context, noun: int, clause: int) -> bool:
    verb = context.tensed_verb(clause)
    word, tag = context.lower[verb], context.tokens[verb].tag
    if context.lower[noun] in ("i", "you"):
        return True
    if is_plural(context, noun):
        return tag != "VBZ" and word != "was"
    return tag != "VBP" and word != "were"


def _at(context: Context, index: int) -> Iterable[int]:
    return (index,) if 0 <= index < len(context.tokens) else ()


# These look at words that are already found.
TESTS: dict[str, tuple[int, Callable[..., bool]]] = {
    "root": (1, lambda c, x: c.tokens[x].head < 0),
    "finite": (1, Context.is_finite),
    "clause": (1, Context.is_clause),
    "past": (1, lambda c, x: c.tokens[c.tensed_verb(x)].tag == "VBD"),
    "negated": (1, Context.is_negated),
    "conditional": (1, Context.is_conditional),
    "quantified": (1, Context.is_quantified),
    "restricted": (1, Context.widens),
    "quoted": (1, lambda c, x: x in c.quoted),
    "bracketed": (1, lambda c, x: any(x in pair for pair in c.brackets)),
    "plural": (1, is_plural),
    "person": (1, lambda c, x: animacy(c, x) == "person"),
    "thing": (1, lambda c, x: animacy(c, x) == "thing"),
    "capitalised": (1, lambda c, x: c.tokens[x].form[0].isupper()),
    "year": (1, lambda c, x: c.is_year(x)),
    "sure": (1, lambda c, x: c.tokens[x].confidence >= SURE),
    "likely": (1, lambda c, x: c.tokens[x].confidence >= LIKELY),
    "far": (2, lambda c, x, y: sum(map(c.is_word, range(x + 1, y))) >= FAR),
    "before": (2, lambda c, x, y: x < y),
    "same": (2, lambda c, x, y: x == y),
    "agrees": (2, _agrees),
}

# These lead from a found word, or its phrase, to another word.
LINKS: dict[str, Callable[[Context, int], Iterable[int]]] = {
    "next": lambda c, x: _at(c, x + 1),
    "previous": lambda c, x: _at(c, x - 1),
    "preceded": lambda c, x: _at(c, c.phrase(x).start - 1),
    "followed": lambda c, x: _at(c, c.phrase(x).stop),
    "begins": lambda c, x: c.spans[x][:1],
    "ends": lambda c, x: c.spans[x][-1:],
    "within": lambda c, x: c.spans[x],
    "above": Context.ancestors,
    "namesake": lambda c, x: (i for i in c.places[c.tokens[x].lemma.lower()] if i != x),
}


def is_relation(name: str) -> bool:
    return all(part.rstrip("*").partition(":")[0] in RELATIONS for part in name.split("|"))
