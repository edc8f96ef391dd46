"""The few operations on machines that the stages of the search share."""

from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from typing import TypeVar

import pynini

from fstsimp.automata.acceptor import count_paths
from fstsimp.automata.building import FREE

State = TypeVar("State", bound=Hashable)
_MOST_STATES = 20_000
_ROUNDING = 2.0**-18  # Finer, and the noise of 32-bit sums would keep equal states apart.


def is_empty(fst: pynini.Fst) -> bool:
    """Whether a trimmed machine has no path."""
    return fst.start() == pynini.NO_STATE_ID


def apply(fst: pynini.Fst, transducer: pynini.Fst) -> pynini.Fst:
    """The acceptor of what a transducer writes for an acceptor's strings, sorted topologically."""
    return pynini.compose(fst, transducer.arcsort()).project("output").rmepsilon().topsort()


def restrict(fst: pynini.Fst, classes: Mapping[int, int], acceptor: pynini.Fst) -> pynini.Fst:
    """Compose with an acceptor that reads each label as its class. Class 0 goes unread."""
    if is_empty(fst):
        return fst
    classified = fst.copy().relabel_pairs(opairs=list(classes.items()))
    return pynini.compose(classified, acceptor).project("input")


def unambiguous(fst: pynini.Fst) -> pynini.Fst:
    """An acceptor with one path for each string, unless determinising would explode."""
    fst = fst.copy().topsort()
    merged = pynini.determinize(fst, delta=_ROUNDING, nstate=_MOST_STATES)
    if merged.num_states() >= _MOST_STATES:
        return fst
    merged.minimize(delta=_ROUNDING).rmepsilon().topsort()
    # Determinising can multiply the states of a machine that had no string twice.
    needless = merged.num_states() > fst.num_states() and count_paths(merged) == count_paths(fst)
    return fst if needless else merged


def add_path(
    fst: pynini.Fst, origin: int, read: int, written: Sequence[int], target: int | None = None
) -> int:
    """Add a free path that reads one label and writes several. Returns the state where it ends."""
    for label in written[:-1]:
        middle = fst.add_state()
        fst.add_arc(origin, pynini.Arc(read, label, FREE, middle))
        origin, read = middle, 0
    target = fst.add_state() if target is None else target
    fst.add_arc(origin, pynini.Arc(read, written[-1] if written else 0, FREE, target))
    return target


def spell_out(
    fst: pynini.Fst,
    start: State,
    step: Callable[[State, int], tuple[Sequence[int], State]],
    finish: Callable[[State], Sequence[int] | None],
) -> pynini.Fst:
    """Build as much of a deterministic transducer as one acceptor's strings reach.

    Args:
        fst: An acceptor with no epsilons, sorted topologically.
        start: The transducer's first state.
        step: Gives the labels written, and the next state, for a state and a label.
        finish: Gives the labels written on stopping in a state, or None if it is not final.

    Returns:
        The transducer, with no weights.
    """
    machine = pynini.Fst()
    first, end = machine.add_state(), machine.add_state()
    machine.set_start(first).set_final(end)
    numbers, states = {start: first}, {first: start}
    targets: dict[tuple[int, int], int] = {}

    def add_arc(number: int, label: int) -> int:
        written, after = step(states[number], label)
        if (target := numbers.get(after)) is None:
            target = numbers[after] = machine.add_state()
            states[target] = after
        targets[number, label] = add_path(machine, number, label, written, target)
        return target

    reached: dict[int, set[int]] = {fst.start(): {first}}  # by the acceptor's state
    stops: set[int] = set()
    never = pynini.Weight.zero("tropical")
    for state in fst.states():
        here = reached.pop(state, set())
        for arc in fst.arcs(state):
            label, onward = arc.olabel, reached.setdefault(arc.nextstate, set())
            for number in here:
                onward.add(targets[key] if (key := (number, label)) in targets else add_arc(*key))
        if fst.final(state) != never:
            stops |= here
    for number in sorted(stops):
        if (written := finish(states[number])) is not None:
            add_path(machine, number, 0, written, end)
    return machine


def one_state(arcs: Iterable[tuple[int, Sequence[int]]]) -> pynini.Fst:
    """The transducer that writes some labels for each label, wherever it stands."""
    fst = pynini.Fst()
    fst.set_start(fst.add_state()).set_final(0)
    for read, written in arcs:
        add_path(fst, 0, read, written, 0)
    return fst


def best_path(fst: pynini.Fst) -> list[int] | None:
    """The input labels of the cheapest path, if there is a path."""
    if is_empty(best := pynini.shortestpath(fst)):
        return None
    return list(filter(None, best.paths().ilabels()))
