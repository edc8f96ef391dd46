"""Small machines from sequences of labels."""

from collections.abc import Iterable, Sequence

import pynini

# Given a number for a weight, pynini formats and parses it at every arc.
FREE = pynini.Weight.one("tropical")

Step = tuple[int, int, float]  # an arc's input label, output label and cost


def chain(labels: Sequence[int]) -> pynini.Fst:
    """The acceptor of this one string, at no cost."""
    fst = pynini.Fst()
    fst.add_states(len(labels) + 1)
    for state, label in enumerate(labels):
        fst.add_arc(state, pynini.Arc(label, label, FREE, state + 1))
    return fst.set_start(0).set_final(len(labels))


def any_of(labels: Iterable[int]) -> pynini.Fst:
    """The acceptor of any one of these labels, at no cost."""
    fst = pynini.Fst()
    fst.add_states(2)
    for label in sorted(labels):
        fst.add_arc(0, pynini.Arc(label, label, FREE, 1))
    return fst.set_start(0).set_final(1)


def trie(paths: Iterable[tuple[Iterable[Step], float]]) -> pynini.Fst:
    """The tree of these paths, each with its final cost. Arcs keep the order of first use."""
    fst = pynini.Fst()
    fst.set_start(fst.add_state())
    targets: dict[tuple[int, Step], int] = {}
    for steps, final in paths:
        state = 0
        for step in steps:
            if (target := targets.get((state, step))) is None:
                target = targets[state, step] = fst.add_state()
                fst.add_arc(state, pynini.Arc(step[0], step[1], step[2] or FREE, target))
            state = target
        fst.set_final(state, final or FREE)
    return fst


def shared_prefix(one: Sequence[object], other: Sequence[object]) -> int:
    """How many items two sequences share at their start."""
    shared, limit = 0, min(len(one), len(other))
    while shared < limit and one[shared] == other[shared]:
        shared += 1
    return shared
