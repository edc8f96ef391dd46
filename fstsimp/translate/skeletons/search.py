"""Every allowed skeleton of a sentence as one machine, and the search through it.

A state is the last word kept. An arc to a later word jumps over whole subtrees, and writes the
punctuation that survives the jump. Labels are token positions, counted from 1.
"""

from collections.abc import Iterator, Mapping, Sequence
from itertools import accumulate, pairwise

import numpy as np
import pynini

from fstsimp.automata.arrays import compile_arcs
from fstsimp.english.context import Context
from fstsimp.translate.skeletons.punctuation import Joints

# A word is worth keeping if its chance is above THRESHOLD. Both were set on held-out pairs.
THRESHOLD = 0.52
GAP_COST = 0.1
_LENGTH_COST = 2.0  # for each token away from the wanted length: more than any word is worth

Arc = tuple[int, int, int, float]  # source, target, label, cost


def candidates(
    context: Context, cuts: Mapping[int, range], roots: list[int], chances: Sequence[float]
) -> pynini.Fst:
    """A path costs its expected errors: the words wrongly kept, and those wrongly dropped."""
    size, joints = len(context.tokens), Joints(context)
    lost = (p * (1 - THRESHOLD) * context.is_word(i) for i, p in enumerate(chances))
    dropping = [0.0, *accumulate(lost)]
    arcs: list[Arc] = []
    states = 2  # 0 starts and 1 ends
    for root in roots:
        words = _words_under(context, root)
        state = {-1: 0, size: 1} | {word: states + n for n, word in enumerate(words)}
        states += len(words)
        for left, right in _jumps(context, cuts, root, words):
            marks = joints.between(left, right, root)
            if marks is None:
                continue
            cost = dropping[right] - dropping[left + 1]
            cost += GAP_COST * (len(marks) < right - left - 1)
            source = state[left]
            for mark in marks:
                arcs.append((source, states, mark + 1, 0.0))
                source, states = states, states + 1
            if right < size:
                arcs.append(
                    (source, state[right], right + 1, cost + (1 - chances[right]) * THRESHOLD)
                )
            else:
                arcs.append((source, 1, 0, cost))
    return _compile(states, arcs).rmepsilon().topsort()


def whole(size: int) -> pynini.Fst:
    """The machine that keeps every token."""
    return _compile(size + 1, [(i, i + 1, i + 1, 0.0) for i in range(size)], final=size)


def near_length(machine: pynini.Fst, size: int, ratio: float) -> pynini.Fst:
    """Compose with a counter that charges for missing `ratio` of the `size` tokens."""
    arcs = [(n, n + 1, label, 0.0) for n in range(size) for label in range(n + 1, size + 1)]
    counter = _compile(size + 1, arcs)
    for count in range(size + 1):
        counter.set_final(count, _LENGTH_COST * abs(count - ratio * size))
    return pynini.compose(machine, counter.arcsort("ilabel"))


def keeping(machine: pynini.Fst, size: int, positions: Sequence[int]) -> pynini.Fst:
    """The paths that keep the tokens at these positions, which are in order."""
    arcs = [
        (n, n + (label == stop + 1), label, 0.0)
        for n, (start, stop) in enumerate(pairwise([-1, *positions, size]))
        for label in range(start + 2, min(stop + 1, size) + 1)
    ]
    return pynini.compose(
        machine, _compile(len(positions) + 1, arcs, len(positions)).arcsort("ilabel")
    )


def best(machine: pynini.Fst) -> list[int]:
    """The positions of the tokens on the shortest path."""
    return [label - 1 for label in pynini.shortestpath(machine).paths().olabels() if label]


def _compile(states: int, arcs: list[Arc], final: int = 1) -> pynini.Fst:
    table = np.array(arcs, float).reshape(-1, 4)
    source, target, labels = table[:, :3].astype(int).T
    return compile_arcs(states, source, target, labels, labels, table[:, 3], final)


def _words_under(context: Context, root: int) -> list[int]:
    """The words of a root's clause. One that is promoted loses its "that"."""
    marks = context.dependents(root, "mark") if root != context.sentence.root else []
    return [i for i in context.sentence.subtree(root) if context.is_word(i) and i not in marks]


def _jumps(
    context: Context, cuts: Mapping[int, range], root: int, words: list[int]
) -> Iterator[tuple[int, int]]:
    """Each pair of words, or ends, between which there is nothing but whole cuts."""
    points = [-1, *words, len(context.tokens)]
    for number, left in enumerate(points[:-1]):
        # The skipped words whose head is not skipped, and how far the gap must yet reach.
        tops: set[int] = set()
        reach = 0
        for right in points[number + 1 :]:
            if right >= reach and all(_is_cut(cuts, top, left, right) for top in tops):
                yield left, right
            if right == points[-1] or right == root or context.spans[right].start <= left:
                break
            reach = max(reach, context.spans[right].stop)
            head = _word_above(context, right)
            if head <= left and right not in cuts:
                break
            tops = {top for top in tops if _word_above(context, top) != right}
            if not left < head < right:
                tops.add(right)


def _word_above(context: Context, index: int) -> int:
    """The head of a word, looking past any symbol that the parser made a head."""
    head = context.tokens[index].head
    while head >= 0 and not context.is_word(head):
        head = context.tokens[head].head
    return head


def _is_cut(cuts: Mapping[int, range], top: int, left: int, right: int) -> bool:
    return top in cuts and left < cuts[top].start and cuts[top].stop <= right
