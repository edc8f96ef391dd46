"""Find a skeleton's words among the tokens of its sentence."""

import math
from collections.abc import Sequence

from fstsimp.errors import InputError


def embed(tokens: Sequence[str], words: Sequence[str]) -> tuple[bool, ...]:
    """Which tokens the words are, with the fewest gaps; of equals, the earliest tokens."""
    _check(tokens, words)
    size, count = len(tokens), len(words)
    # gaps[i][j][g]: the fewest new gaps that put words[j:] in tokens[i:]; g is 1 inside a gap.
    gaps = [[(math.inf, math.inf)] * (count + 1) for _ in range(size + 1)]
    gaps[size][count] = (0, 0)

    def keeping(i: int, j: int) -> float:
        return gaps[i + 1][j + 1][0] if j < count and _fits(tokens[i], words, j) else math.inf

    for i in reversed(range(size)):
        for j in range(max(0, count - size + i), min(i, count) + 1):
            keep, skip = keeping(i, j), gaps[i + 1][j][1]
            gaps[i][j] = (min(keep, skip + 1), min(keep, skip))
    kept: list[bool] = []
    j = 0
    for i in range(size):
        kept.append(keeping(i, j) == gaps[i][j][i > 0 and not kept[-1]])
        j += kept[-1]
    return tuple(kept)


def _fits(token: str, words: Sequence[str], index: int) -> bool:
    if token == words[index]:
        return True
    # An opening quote or bracket may come before the first word.
    return token.casefold() == words[index].casefold() and not any(
        character.isalnum() for word in words[:index] for character in word
    )


def _check(tokens: Sequence[str], words: Sequence[str]) -> None:
    remaining = iter(tokens)
    for index, word in enumerate(words):
        if not any(_fits(token, words, index) for token in remaining):
            where = (
                f"does not come after {words[index - 1]!r} in" if word in tokens else "is not in"
            )
            raise InputError(
                f"word {index + 1} of the skeleton, {word!r}, {where} the sentence: "
                "a skeleton may only delete words"
            )
