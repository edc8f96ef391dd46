"""A language model as an exact OpenFst acceptor.

A back-off model written with epsilon arcs is approximate, and all of it spelled out is far too
large. So the acceptor is built for one machine at a time, with a state for each KenLM state
that the machine's output reaches.
"""

from collections.abc import Container, Iterable, Mapping
from typing import Any, Protocol

import numpy as np
import pynini

from fstsimp.automata.arrays import compile_arcs
from fstsimp.errors import InputError
from fstsimp.lm.spelling import spell

State = Any  # a kenlm.State: opaque, hashable, and equal when the futures are the same

_BREAK = object()  # The history after a break: a new sentence may start, or the text end for free.


class _Model(Protocol):
    """What is asked of a ``LanguageModel``."""

    def begin(self) -> State: ...
    def finish(self, state: State) -> float: ...
    def _step_all(
        self, states: Iterable[State], spelled: Iterable[str], size: int
    ) -> tuple[np.ndarray, list[State]]: ...


def acceptor(
    lm: _Model,
    fst: pynini.Fst,
    words: Mapping[int, str],
    *,
    scale: float = 1.0,
    breaks: Container[int] = (),
) -> pynini.Fst:
    """Build the acceptor that gives each output of ``fst`` its exact language-model cost.

    ``pynini.compose(fst, acceptor(lm, fst, words))`` adds ``scale`` times -ln p to every path,
    the start and the end of the sentence included.

    Args:
        lm: A ``LanguageModel``.
        fst: An acyclic machine. Only its output labels are read.
        words: The word that the model sees for each output label. Several labels may share a
            word. A label that is left out, such as a marker, is free and changes no history.
        scale: The factor on every cost.
        breaks: The labels after which one sentence ends and the next may begin.

    Returns:
        A deterministic tropical acceptor, without symbols, its arcs sorted by label.

    Raises:
        InputError: The machine has a cycle.
    """
    if fst.start() == pynini.NO_STATE_ID:
        return pynini.Fst()
    if fst.properties(pynini.CYCLIC, True) == pynini.CYCLIC:
        raise InputError("a language model can only be composed with an acyclic machine")
    if fst.properties(pynini.TOP_SORTED, True) != pynini.TOP_SORTED:
        fst = fst.copy().topsort()
    arcs = _Arcs(lm, words, breaks)
    reached: dict[int, set[int]] = {fst.start(): {0}}  # the histories at each state of fst
    for state in fst.states():
        histories = reached.pop(state, set())
        after = {0: histories}
        for arc in fst.arcs(state):
            if (label := arc.olabel) not in after:
                after[label] = arcs.follow(histories, label)
            reached.setdefault(arc.nextstate, set()).update(after[label])
    return arcs.compile(scale)


class _Arcs:
    """The acceptor's arcs so far. Histories are numbered, and 0 starts a sentence."""

    def __init__(self, lm: _Model, words: Mapping[int, str], breaks: Container[int]):
        self._lm, self._words, self._breaks = lm, words, breaks
        self._states: list[State] = [lm.begin()]
        self._numbers = {self._states[0]: 0}
        self._targets: dict[int, dict[int, int]] = {}  # by label, then by history
        self._costs: dict[int, list[float]] = {}  # by label, in the order of its targets

    def follow(self, histories: set[int], label: int) -> set[int]:
        """The histories after this label, with an arc added for each that had none."""
        targets = self._targets.setdefault(label, {})
        if new := sorted(histories.difference(targets)):
            costs, states = self._step([self._states[history] for history in new], label)
            self._costs.setdefault(label, []).extend(costs)
            for history, state in zip(new, states, strict=True):
                number = targets[history] = self._numbers.setdefault(state, len(self._states))
                if number == len(self._states):
                    self._states.append(state)
        return set(map(targets.__getitem__, histories))

    def _step(self, states: list[State], label: int) -> tuple[list[float], list[State]]:
        costs = np.zeros(len(states))
        if label not in self._words and label not in self._breaks:
            return costs.tolist(), states
        states = [self._states[0] if state is _BREAK else state for state in states]
        if label in self._words:
            spelled = [spell(self._words[label])] * len(states)
            costs, states = self._lm._step_all(states, spelled, len(states))
        if label in self._breaks:
            costs += [self._lm.finish(state) for state in states]
            states = [_BREAK] * len(states)
        return costs.tolist(), states

    def compile(self, scale: float) -> pynini.Fst:
        """The acceptor of these arcs, in which every history may end the sentence."""
        labels = sorted(self._costs)
        tables = [self._targets[label] for label in labels]
        source = np.array([history for table in tables for history in table], int)
        target = np.array([history for table in tables for history in table.values()], int)
        symbol = np.repeat(np.array(labels, int), list(map(len, tables)))
        cost = scale * np.array([cost for label in labels for cost in self._costs[label]])
        fst = compile_arcs(len(self._states), source, target, symbol, symbol, cost)
        for number, state in enumerate(self._states):
            fst.set_final(number, 0.0 if state is _BREAK else scale * self._lm.finish(state))
        return fst.arcsort("ilabel")
