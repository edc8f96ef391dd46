"""Finding the rules that fit a source, by composing it with the grammar's trie."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator
from typing import NamedTuple

import numpy as np
import pynini

from fstsimp.automata.arrays import compile_arcs
from fstsimp.translate.grammar import Grammar
from fstsimp.translate.patterns import END, VARIABLE
from fstsimp.translate.source import SourceArc, SourceLattice

Span = tuple[int, int]


class SourceStep(NamedTuple):
    """A move over the source: a word, a variable, or a skipped gap (which reads nothing)."""

    start: int
    end: int
    label: int
    arc: SourceArc | None = None


class Match(NamedTuple):
    pattern: int
    steps: list[SourceStep]

    @property
    def span(self) -> Span:
        return self.steps[0].start, self.steps[-1].end


def match_rules(
    grammar: Grammar,
    source: SourceLattice,
    max_span: int,
    variables: Iterable[Span] = (),
    gaps: Collection[Span] = (),
) -> Iterator[Match]:
    """Every way that a source side covers a span, with its variables on the spans given.

    A rule may also step over a gap that lies inside it.
    """
    steps = [SourceStep(a.start, a.end, x, a) for a in source.arcs if (x := grammar.label(a.word))]
    steps += [SourceStep(*span, VARIABLE) for span in variables]
    steps += [SourceStep(*span, 0) for span in gaps]
    found = pynini.compose(_source_machine(steps, max_span), grammar.machine)
    if found.num_states() == 0:
        return
    paths = found.paths()
    while not paths.done():
        taken = [steps[number - 1] for number in paths.ilabels() if number]
        if taken[-1].label:
            yield Match(max(paths.olabels()) - 1, taken)
        paths.next()


def _source_machine(steps: list[SourceStep], max_span: int) -> pynini.Fst:
    """Reads step numbers and writes what they spell. A state is a span, so none grows too long."""
    leaving = defaultdict(list)
    for number, step in enumerate(steps, 1):
        leaving[step.start].append((number, step))
    states: dict[Span, int] = {}
    arcs, queue = [], []

    def state_of(span: Span) -> int:
        if span not in states:
            states[span] = len(states) + 2
            queue.append(span)
        return states[span]

    for number, step in enumerate(steps, 1):
        if step.label:
            arcs.append((0, state_of((step.start, step.end)), number, step.label))
    for start, end in queue:
        arcs.append((states[start, end], 1, 0, END))
        for number, step in leaving[end]:
            if step.end - start <= max_span:
                arcs.append((states[start, end], state_of((start, step.end)), number, step.label))
    source, target, inputs, outputs = np.array(arcs, int).reshape(-1, 4).T
    free = np.zeros(len(arcs))
    return compile_arcs(len(states) + 2, source, target, inputs, outputs, free, 1).arcsort("olabel")
