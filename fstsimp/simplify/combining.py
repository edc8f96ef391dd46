"""One lattice for all methods.

Each rewriting of the sentence is a chain of words. An edit of a few source tokens is a detour, on
every chain that still has those tokens side by side. So a word can be replaced inside a sentence
that was split off, and a clause can be either split off or dropped.
"""

from collections.abc import Iterable, Sequence

import pynini

from fstsimp.automata.building import FREE
from fstsimp.simplify.derivations import Choice, Derivations, Piece, SpanEdit
from fstsimp.simplify.rule_method import Rewriting
from fstsimp.simplify.scoring import SentenceScorer
from fstsimp.syntax import Sentence


def combine(
    sentence: Sentence,
    rewritings: Sequence[Rewriting],
    edits: Iterable[SpanEdit],
    scorer: SentenceScorer,
) -> Derivations:
    builder = _Builder(Derivations(sentence))
    cheapest: dict[tuple, tuple[float, SpanEdit]] = {}
    for edit in edits:
        key = edit.choice.span, tuple([piece.word for piece in edit.pieces])
        weight = scorer.price(edit.choice, edit.pieces)
        if key not in cheapest or weight < cheapest[key][0]:
            cheapest[key] = weight, edit
    detours = [
        (w, edit, builder.labels([edit.choice, *edit.pieces])) for w, edit in cheapest.values()
    ]
    for rewriting in rewritings:
        weight = scorer.price_all(rewriting.choices, rewriting.pieces)
        first = builder.chain(rewriting, weight)
        for weight, edit, labels in detours:
            at = _place(edit, rewriting)
            if at is not None:
                builder.path(first + at, labels, first + at + len(edit.choice.span), weight)
    return builder.derivations


def _place(edit: SpanEdit, rewriting: Rewriting) -> int | None:
    """Where a rewriting has an edit's tokens, if it has them once and as they were."""
    span, pieces = edit.choice.span, rewriting.pieces
    if not rewriting.choices:
        return span.start
    # One word for one fits anywhere, but "acquitted him" is not "found not guilty him".
    if not len(edit.pieces) == len(span) == 1 and not rewriting.touched.isdisjoint(span):
        return None
    found = [at for at, piece in enumerate(pieces) if piece.source in span]
    if not found or found != list(range(found[0], found[0] + len(span))):
        return None
    intact = all(
        pieces[at].source == i and not pieces[at].choice for at, i in zip(found, span, strict=True)
    )
    # A comma that a rule wrote to close this phrase would be left behind.
    closed = any(p.choice and p.word == "," for p in pieces[found[-1] + 1 : found[-1] + 2])
    return found[0] if intact and (edit.pieces or not closed) else None


class _Builder:
    def __init__(self, derivations: Derivations) -> None:
        self.derivations, self.fst = derivations, derivations.fst
        self.fst.set_start(self.fst.add_state())

    def labels(self, entries: Iterable[Piece | Choice]) -> list[int]:
        table, labels = self.derivations.entries, []
        for entry in entries:
            if (
                isinstance(entry, Piece)
                and entry.choice is None
                and entry == table[entry.source + 1]
            ):
                labels.append(entry.source + 1)
            else:
                labels.append(len(table))
                table.append(entry)
        return labels

    def chain(self, rewriting: Rewriting, weight: float) -> int:
        """Add a rewriting. The state before its first word is returned; the rest follow it."""
        labels, first = self.labels(rewriting.pieces), self.fst.num_states()
        self.fst.add_states(len(labels) + 1)
        for state, label in enumerate(labels, first):
            self.fst.add_arc(state, pynini.Arc(label, label, FREE, state + 1))
        self.fst.set_final(first + len(labels), FREE)
        self.path(0, self.labels(rewriting.choices) or [0], first, weight)
        return first

    def path(self, origin: int, labels: Sequence[int], target: int, weight: float) -> None:
        for at, label in enumerate(labels):
            state = target if at == len(labels) - 1 else self.fst.add_state()
            self.fst.add_arc(origin, pynini.Arc(label, label, FREE if at else weight, state))
            origin = state
