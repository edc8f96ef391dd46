"""Find tokens in their text, so that two tokenisations can share one choice of words."""

import html
import re
import unicodedata
from collections.abc import Sequence
from difflib import SequenceMatcher

# Each spelling that tokenisers exchange for another, reduced to one.
_SPELLINGS = {
    **dict.fromkeys(["``", "''", *"“”„‟«»‘’‚‛‹›`´'"], '"'),
    **dict.fromkeys(["--", "@-@", *"‐‑‒–—―−"], "-"),
    **dict(zip("-LRB- -RRB- -LSB- -RSB- -LCB- -RCB-".split(), "()[]{}", strict=True)),
    **dict.fromkeys("\u00ad\u200b\ufeff", ""),
}
_UNIT = re.compile(r"``|''|--|@-@|-[LR][RSC]B-|&(?:amp|lt|gt|quot|apos|#\d{1,6});|\S")


def locate(tokens: Sequence[str], text: str) -> list[list[int]]:
    """For each token, the offsets in `text` of its characters. A token not found has none."""
    ours = [(letter, index) for index, token in enumerate(tokens) for letter, _ in _letters(token)]
    theirs = _letters(text)
    first, second = [letter for letter, _ in ours], [letter for letter, _ in theirs]
    offsets: list[list[int]] = [[] for _ in tokens]
    for mine, other in _pairs(first, second):
        offsets[ours[mine][1]].append(theirs[other][1])
    return offsets


def project(tokens: Sequence[str], text: str, kept: Sequence[bool]) -> tuple[bool, ...]:
    """Which tokens are kept, given which characters of `text` are.

    A token stays if any of its letters or digits does; one that has none, if any of its
    characters does. A token that is not in the text goes with the one before it.
    """
    flags: list[bool | None] = []
    for offsets in locate(tokens, text):
        deciding = [offset for offset in offsets if text[offset].isalnum()] or offsets
        flags.append(any(kept[offset] for offset in deciding) if deciding else None)
    last = next((flag for flag in flags if flag is not None), True)
    return tuple(last := last if flag is None else flag for flag in flags)


def _letters(text: str) -> list[tuple[str, int]]:
    letters = []
    for match in _UNIT.finditer(text):
        unit = html.unescape(match[0])
        plain = unicodedata.normalize("NFKD", _SPELLINGS.get(unit, unit)).casefold()
        letters += [(letter, match.start()) for letter in plain if not letter.isspace()]
    return letters


def _pairs(first: list[str], second: list[str]) -> list[tuple[int, int]]:
    if first == second:
        return [(index, index) for index in range(len(first))]
    pairs = []
    # Without its heuristic, the matcher's time grows with the square of the length.
    matcher = SequenceMatcher(None, first, second, autojunk=len(second) > 3000)
    for _, start, end, other_start, other_end in matcher.get_opcodes():
        if other_end > other_start:  # A replaced stretch is spread over what replaced it.
            pairs += [
                (index, other_start + (index - start) * (other_end - other_start) // (end - start))
                for index in range(start, end)
            ]
    return pairs
