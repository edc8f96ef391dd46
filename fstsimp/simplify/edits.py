"""List the edits that turn a sentence into a derivation's text, each with its rule."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

from fstsimp.simplify.derivations import Choice, OutputToken
from fstsimp.simplify.result import Edit
from fstsimp.simplify.spacing import Layout


def list_edits(
    output: Sequence[OutputToken], choices: Sequence[Choice], layout: Layout
) -> list[Edit]:
    found = edits_between(output, choices, layout, -1, len(layout.sentence.tokens))
    return [edit for edit, _ in found]


def edits_between(
    output: Sequence[OutputToken], choices: Sequence[Choice], layout: Layout, first: int, last: int
) -> Iterator[tuple[Edit, list[Choice]]]:
    """The edits, with their causes, that write ``output`` between two tokens that stay.

    -1 stands for the sentence's start, and the number of its tokens for its end.
    """
    tokens, text = layout.sentence.tokens, layout.sentence.text
    head, tail = (
        [OutputToken(tokens[i].form, tokens[i].tag, i)] if 0 <= i < len(tokens) else []
        for i in (first, last)
    )
    spelled = [*layout.spell([*head, *output, *tail])[len(head) :], (layout.gaps[-1], "")]
    same = [
        (at, p.source)
        for at, p in enumerate(output)
        if first < p.source < last
        if spelled[at][1] == text[tokens[p.source].start : tokens[p.source].end]
    ]
    anchors = [(-1, first), *longest_in_order(same), (len(output), last)]
    unpaid = list(choices)
    for (left, before), (right, after) in pairwise(anchors):
        start = tokens[before].end if before >= 0 else 0
        end = tokens[after].start if after < len(tokens) else len(text)
        new = "".join([gap + word for gap, word in spelled[left + 1 : right]]) + spelled[right][0]
        if new == text[start:end]:
            continue
        causes = _causes(output[left + 1 : right], range(before + 1, after), choices)
        cost = sum([choice.cost for choice in causes if choice in unpaid])
        unpaid = [choice for choice in unpaid if choice not in causes]
        start, end, new = _trim(text, start, end, new)
        rule = " + ".join(dict.fromkeys(str(choice.rule) for choice in causes))
        yield Edit(start, end, text[start:end], new, rule, round(cost, 4)), causes


def longest_in_order(copies: list[tuple[int, int]]) -> list[tuple[int, int]]:
    """The most (output place, source token) pairs that keep the source's order."""
    if all(a[1] < b[1] for a, b in pairwise(copies)):
        return copies
    chains: list[list[tuple[int, int]]] = []
    for copy in copies:
        longest = max((c for c in chains if c[-1][1] < copy[1]), key=len, default=[])
        chains.append([*longest, copy])
    return max(chains, key=len)


def _causes(
    written: Sequence[OutputToken], removed: range, choices: Sequence[Choice]
) -> list[Choice]:
    direct = [
        choice
        for choice in choices
        if not choice.dropped.isdisjoint(removed) or any(p.choice is choice for p in written)
    ]
    if direct:
        return direct

    # Moved words and mended commas go to the nearest choice, and the narrowest of those.
    def remoteness(choice: Choice) -> tuple[int, int]:
        gap = max(choice.span.start - removed.stop, removed.start - choice.span.stop, 0)
        return gap, len(choice.span)

    return [min(choices, key=remoteness)]


def _trim(text: str, start: int, end: int, new: str) -> tuple[int, int, str]:
    """Leave out the space that both sides share."""
    while start < end and new and text[start] == new[0] and new[0].isspace():
        start, new = start + 1, new[1:]
    while start < end and new and text[end - 1] == new[-1] and new[-1].isspace():
        end, new = end - 1, new[:-1]
    return start, end, new
