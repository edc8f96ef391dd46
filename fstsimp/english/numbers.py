"""Numbers, and the words that say what they count."""

from collections.abc import Iterator

from fstsimp.english.context import Context
from fstsimp.text.facts import is_number
from fstsimp.text.words import words

_UNIT_TAGS = ("NN", "NNS", "CD", "SYM", "$")
_UNIT_WORDS = words("% ° per square cubic nautical metric sq")


def quantities(context: Context) -> Iterator[tuple[int, range]]:
    """Each number that has a unit: its token, and the tokens from currency sign to unit."""
    tokens, index = context.tokens, 0
    while index < len(tokens):
        start = stop = index
        if is_number(context.lower[index]):
            start -= index > 0 and tokens[index - 1].tag == "$"
            stop += 1
            while stop < len(tokens) and _continues(context, index, stop):
                stop += 1
        if stop - start > 1:
            yield index, range(start, stop)
        index = max(stop, index + 1)


def _continues(context: Context, number: int, index: int) -> bool:
    token, before = context.tokens[index], context.lower[index - 1]
    if context.is_year(number) and context.tokens[number].relation != "nummod":
        return False
    if not (is_number(before) or before in _UNIT_WORDS - {"%"}):
        return False
    counted = token.tag == "NNP" and context.tokens[number].head == index
    return counted or token.tag in _UNIT_TAGS or context.lower[index] in _UNIT_WORDS
