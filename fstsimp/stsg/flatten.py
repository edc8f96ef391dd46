"""Flatten a forest, bottom-up, into an acceptor of derivations.

Label ``i + 1`` copies source token ``i``. Higher labels stand for the entries of a side
table: a new word, or a mark that an application was used. So a path spells its own edits.
"""

import math
from collections.abc import Callable, Sequence
from typing import NamedTuple

import pynini

from fstsimp.automata.building import shared_prefix, trie
from fstsimp.stsg.forest import Application, Forest, Part, Subproblem
from fstsimp.stsg.fragments import Leaf

_FIRST_CALL = 1 << 24
_WORTH_MERGING = 400  # states


class Inserted(NamedTuple):
    leaf: Leaf
    by: Application


class Pruning(NamedTuple):
    """Limits at each node: cost above its best, rules kept, and states of its lattice."""

    beam: float = 12.0
    rules: int = 8
    states: int = 500


class Flattened(NamedTuple):
    fst: pynini.Fst
    table: list[Inserted | Application]  # entry k has label k + 1 + the number of tokens


class _Expansion(NamedTuple):
    labels: list[int]  # tokens, table entries and calls of smaller lattices
    best: float


def flatten(
    forest: Forest,
    weigh: Callable[[Application], float | None] = lambda application: application.cost,
    pruning: Pruning | None = None,
    *,
    marks: bool = True,
) -> Flattened:
    """Turn a forest into one acceptor.

    Args:
        forest: The derivations of one tree.
        weigh: Gives the cost of an application, or None to forbid it.
        pruning: The limits at each node. None keeps every derivation.
        marks: Whether paths tell which rules they use. If not, rules that write the same words
            share their arcs, and the machine is much smaller.

    Returns:
        The acceptor, and the table that its higher labels index.
    """
    return _Flattener(forest, weigh, pruning, marks).run()


class _Flattener:
    def __init__(
        self,
        forest: Forest,
        weigh: Callable[[Application], float | None],
        pruning: Pruning | None,
        marks: bool,
    ) -> None:
        self.forest, self.weigh, self.pruning = forest, weigh, pruning
        self.marks = marks
        self.word_labels: dict[str, int] = {}  # of new words, when there are no marks
        self.table: list[Inserted | Application] = []
        self.lattices: list[pynini.Fst] = []
        self.done: dict[Subproblem, _Expansion | None] = {}

    def run(self) -> Flattened:
        root = self.expand(self.forest.root)
        return Flattened(
            pynini.Fst() if root is None else self.build([(root.labels, 0.0)]), self.table
        )

    def expand(self, subproblem: Subproblem) -> _Expansion | None:
        if subproblem not in self.done:
            self.done[subproblem] = self.fill(subproblem)
        return self.done[subproblem]

    def fill(self, subproblem: Subproblem) -> _Expansion | None:
        parts = self.forest.copy(subproblem)
        copy = None if parts is None else self.spell(parts, None)
        edits = self.choose(subproblem, math.inf if copy is None else copy.best)
        if not edits:
            return copy
        paths = [] if copy is None else [(copy.labels, 0.0)]
        for _, cost, application in edits:
            labels = self.spell(application.parts, application).labels
            if self.marks:
                # Marking where it leaves the copy lets both share what comes before and after.
                labels.insert(
                    shared_prefix(labels, copy.labels if copy else []), self.label(application)
                )
            paths.append((labels, cost))
        self.lattices.append(self.build(paths))
        best = min(edits[0][0], math.inf if copy is None else copy.best)
        return _Expansion([_FIRST_CALL + len(self.lattices) - 1], best)

    def choose(
        self, subproblem: Subproblem, copy_best: float
    ) -> list[tuple[float, float, Application]]:
        """The usable edits of a subproblem, best first: best total, own cost, application."""
        edits = []
        for application in self.forest.edits(subproblem):
            cost = self.weigh(application)
            if cost is None:
                continue
            below = [
                self.expand(part) for part in application.parts if isinstance(part, Subproblem)
            ]
            if None not in below:
                edits.append((cost + sum(b.best for b in below if b), cost, application))
        edits.sort(key=lambda edit: edit[0])
        if self.pruning is None or not edits:
            return edits
        limit = min(copy_best, edits[0][0]) + self.pruning.beam
        return [edit for edit in edits[: self.pruning.rules] if edit[0] <= limit]

    def spell(self, parts: Sequence[Part], by: Application | None) -> _Expansion:
        labels: list[int] = []
        best = 0.0
        for part in parts:
            if isinstance(part, int):
                labels.append(part + 1)
            elif isinstance(part, Subproblem):
                below = self.expand(part)
                assert below is not None
                labels += below.labels
                best += below.best
            else:
                assert by is not None
                labels.append(self.label(Inserted(part, by)))
        return _Expansion(labels, best)

    def label(self, entry: Inserted | Application) -> int:
        label = len(self.forest.tree.leaves) + len(self.table) + 1
        if isinstance(entry, Inserted) and not self.marks:
            if entry.leaf.word in self.word_labels:
                return self.word_labels[entry.leaf.word]
            self.word_labels[entry.leaf.word] = label
        self.table.append(entry)
        return label

    def build(self, paths: list[tuple[list[int], float]]) -> pynini.Fst:
        """The union of some paths, with each call replaced by its lattice."""
        top = _union(paths)
        calls = sorted({label for path, _ in paths for label in path if label >= _FIRST_CALL})
        if calls:
            called = [(label, self.lattices[label - _FIRST_CALL]) for label in calls]
            top = pynini.replace([(_FIRST_CALL - 1, top), *called], "neither", "neither")
        if not self.marks and top.num_states() > _WORTH_MERGING:
            _merge_copies(top)
        # However long the sentence, there must be room for its best path.
        most = self.pruning.states + 3 * len(self.forest.tree.leaves) if self.pruning else math.inf
        if top.num_states() > most:
            top.prune(nstate=most).connect()
        return top


def _merge_copies(fst: pynini.Fst) -> None:
    """Merge states with the same future, or copies of subtrees would multiply at every level.

    Determinising would merge more, but with weights it can make the machine far larger.
    """
    mapper = pynini.EncodeMapper("standard", encode_labels=True, encode_weights=True)
    fst.rmepsilon().encode(mapper).minimize(allow_nondet=True).decode(mapper)


def _union(paths: list[tuple[list[int], float]]) -> pynini.Fst:
    costs: dict[tuple[int, ...], float] = {}
    for labels, cost in paths:
        costs[tuple(labels)] = min(cost, costs.get(tuple(labels), math.inf))
    fst = trie(([(label, label, 0.0) for label in path], cost) for path, cost in costs.items())
    return fst.minimize() if len(paths) > 1 else fst
