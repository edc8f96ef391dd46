"""What part a phrase plays in its sentence."""

from fstsimp.english.context import Context
from fstsimp.text.words import words

TIMES = words(
    "year month week day time century decade morning evening night summer winter spring autumn "
    "january february march april may june july august september october november december monday "
    "tuesday wednesday thursday friday saturday sunday"
)
# These nouns say little without their modifiers.
RELATIONAL = words(
    "part role interest increase decrease change difference rise fall reduction decline belief "
    "participation involvement place position point stage step factor degree one those number "
    "area region member figure term word name way thing person people man woman kind type form "
    "amount scale extent distance range time case fact reason result effect process period "
    "situation condition state method means something someone group"
)


def is_indefinite(context: Context, noun: int) -> bool:
    determiners = [context.lower[i] for i in context.dependents(noun, "det", "nmod:poss")]
    plural = context.tokens[noun].tag == "NNS"
    return determiners in (["a"], ["an"]) or (plural and determiners in ([], ["some"]))


def is_in_subject(context: Context, index: int) -> bool:
    chain = [index, *context.ancestors(index)]
    return any(context.tokens[i].relation.startswith(("nsubj", "csubj")) for i in chain)


def is_time(context: Context, index: int) -> bool:
    parts = [index, *context.dependents(index, "nmod:unmarked")]  # a day heads its date
    return any(context.tokens[i].lemma.lower() in TIMES or context.is_year(i) for i in parts)
