"""The edit machine: the union of all that the sources offer one sentence.

Each rewriting of the sentence is a chain of tokens. An edit of a few source tokens is a detour, on
every chain that still has those tokens side by side. So a word can be replaced inside a sentence
that was split off, and a clause can be either split off or dropped.
"""

from collections.abc import Iterable, Sequence

import pynini

from fstsimp.automata.building import FREE
from fstsimp.simplify.derivations import Labels, Rewriting
from fstsimp.simplify.machines import add_path, one_state
from fstsimp.simplify.proposals import SpanEdit


def combine(
    labels: Labels, rewritings: Sequence[Rewriting], edits: Iterable[SpanEdit]
) -> pynini.Fst:
    """The acceptor of every rewriting with every set of edits that do not overlap."""
    fst = pynini.Fst()
    fst.set_start(fst.add_state())
    detours = [(edit, _spell(edit, labels)) for edit in edits]
    for rewriting in rewritings:
        states = [add_path(fst, 0, 0, list(map(labels.add, rewriting.choices)))]
        for token in rewriting.output:
            states.append(add_path(fst, states[-1], 0, [labels.add(token)]))
        fst.set_final(states[-1], FREE)
        for edit, path in detours:
            if (at := _place(edit, rewriting)) is not None:
                add_path(fst, states[at], 0, path, states[at + len(edit.choice.span)])
    return fst.project("output")


def with_detours(fst: pynini.Fst, labels: Labels, edits: Sequence[SpanEdit]) -> pynini.Fst:
    """Add edits to any acceptor without epsilons, wherever it copies their tokens in a row."""
    if not edits:
        return fst
    arcs = {(s, arc.olabel, arc.nextstate) for s in fst.states() for arc in fst.arcs(s)}
    fst = fst.copy()
    for edit in edits:
        first, *rest = (index + 1 for index in edit.choice.span)
        ends = {(origin, target) for origin, label, target in arcs if label == first}
        for copy in rest:
            steps = [(origin, target) for origin, label, target in arcs if label == copy]
            ends = {(start, to) for start, end in ends for origin, to in steps if origin == end}
        for start, end in sorted(ends):
            add_path(fst, start, 0, _spell(edit, labels), end)
    return fst.project("output")


def requiring(labels: Labels, edits: Iterable[SpanEdit]) -> pynini.Fst:
    """The transducer that makes some edits wherever their tokens are.

    It reads one token at a time, as the guarantees have seen to it that each span is whole.
    """
    tokens = labels.tokens()
    written: dict[int, Sequence[int]] = {label: [label] for label in range(1, len(labels.entries))}
    for edit in edits:
        span, path = edit.choice.span, _spell(edit, labels)
        for label, token in tokens.items():
            if token.source in span:
                written[label] = path if token.source == span.start else []
    return one_state(written.items())


def _spell(edit: SpanEdit, labels: Labels) -> list[int]:
    return [labels.add(edit.choice), *map(labels.add, edit.output)]


def _place(edit: SpanEdit, rewriting: Rewriting) -> int | None:
    """Where a rewriting has an edit's tokens, if it has them once and as they were."""
    span, output = edit.choice.span, rewriting.output
    if not rewriting.choices:
        return span.start
    # One word for one fits anywhere, but "acquitted him" is not "found not guilty him".
    if not len(edit.output) == len(span) == 1 and not rewriting.touched.isdisjoint(span):
        return None
    found = [at for at, token in enumerate(output) if token.source in span]
    if not found or found != list(range(found[0], found[0] + len(span))):
        return None
    intact = all(
        output[at].source == i and not output[at].choice for at, i in zip(found, span, strict=True)
    )
    # A comma that a rule wrote to close this phrase would be left behind.
    closed = any(t.choice and t.word == "," for t in output[found[-1] + 1 : found[-1] + 2])
    return found[0] if intact and (edit.output or not closed) else None
