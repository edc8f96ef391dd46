"""Spelling out a machine that is given as a step function, over one lattice's words."""

from collections.abc import Callable, Hashable, Iterable, Sequence
from typing import TypeVar

import pynini
import pywrapfst

from fstsimp.automata.building import FREE
from fstsimp.automata.vocabulary import Vocabulary

State = TypeVar("State", bound=Hashable)
Output = tuple[Sequence[str], float]


def expand(
    vocabulary: Vocabulary,
    start: State,
    step: Callable[[State, str], Iterable[tuple[Output, State]]],
    finish: Callable[[State], Iterable[Output]],
) -> pynini.Fst:
    """The transducer of every state that the vocabulary's words can reach.

    ``step`` gives the ways to read a word, each as the tokens written, their cost and the
    next state. ``finish`` gives the ways to stop. New output words join the vocabulary.
    """
    fst, inputs = pynini.Fst(), list(vocabulary.items())

    def add_path(source: int, label: int, output: Output, target: int) -> None:
        tokens, cost = output
        *leading, last = [vocabulary.add(token) for token in tokens] or [0]
        for written in leading:
            middle = fst.add_state()
            fst.add_arc(source, pywrapfst.Arc(label, written, FREE, middle))
            source, label = middle, 0
        fst.add_arc(source, pywrapfst.Arc(label, last, cost or FREE, target))

    numbers, queue, end = {start: fst.add_state()}, [start], fst.add_state()
    fst.set_start(numbers[start]).set_final(end)
    for state in queue:
        for word, label in inputs:
            for output, target in step(state, word):
                if target not in numbers:
                    numbers[target] = fst.add_state()
                    queue.append(target)
                add_path(numbers[state], label, output, numbers[target])
        for tokens, cost in finish(state):
            if tokens or cost:
                add_path(numbers[state], 0, (tokens, cost), end)
            else:
                fst.set_final(numbers[state])
    return fst
