"""The default method: character n-grams, learned jumps, splits, merges and new sentences.

A path reads the simple sentences in order, and its state is a position in the original.
For each sentence it either stays there and calls the sentence new, or jumps and then links
the sentence to a run of originals. A jump of zero continues a split.
"""

from functools import partial

import numpy as np

from fstsimp.align.alignment import Alignment
from fstsimp.align.candidates import find
from fstsimp.align.documents import DocumentPair, Link, MatrixCell, Similarity
from fstsimp.align.evidence import MAX_MERGE, Evidence, weigh
from fstsimp.align.trellis import Bead, Trellis
from fstsimp.automata.arrays import Arcs

# Kinds of arc. After a link come a near jump, a far one or a new sentence. After a new
# sentence comes another, or the path resumes. Any other arc has no probability to learn.
NEAR = (-2, -1, 0, 1, 2, 3)
FAR, NEW, NEW_AGAIN, RESUME, FIXED = range(len(NEAR), len(NEAR) + 5)

# Prior counts of each kind, to which a document's own expected counts are added.
PRIOR = np.array([0.1, 0.2, 3.0, 4.5, 0.6, 0.2, 0.6, 0.6, 5.0, 5.0])
ROUNDS = 2

_START = -1  # the position before the first original; a path that loses its place returns here
_NEGLIGIBLE = 1e-6  # an arc with no more posterior probability is left out of later rounds
_EARLY_END = 0.1  # settles ties between repeated sentences in favour of reaching the last


def align_pair(pair: DocumentPair, similarity: Similarity | None = None) -> Alignment:
    """The links on the shortest path, each with its posterior probability."""
    machine = trained_machine(pair, similarity)
    confidence = link_posteriors(machine)
    links = tuple(
        Link(i, j, min(1.0, round(confidence.get((i, j), 0.0), 6)))
        for originals, (j,) in machine.best_beads()
        for i in originals
    )
    return Alignment(pair, "auto", links, partial(trained_machine, pair, similarity))


def link_posteriors(machine: Trellis) -> dict[MatrixCell, float]:
    """The probability of all the paths that hold each link, alone or in a merge."""
    mass = np.bincount(machine.arcs.inputs, machine.arcs.posteriors())
    found: dict[MatrixCell, float] = {}
    for label in (np.flatnonzero(mass[1:] > 1e-9) + 1).tolist():
        originals, (j,) = machine.bead(label)
        for i in originals:
            found[i, j] = found.get((i, j), 0.0) + float(mass[label])
    return found


def trained_machine(pair: DocumentPair, similarity: Similarity | None = None) -> Trellis:
    """The pair's machine, with jump probabilities fitted to it by expectation-maximisation."""
    evidence = weigh(pair, similarity=similarity)
    lexical, kind = Builder(evidence, len(pair.original.sentences)).build()
    arcs = lexical._replace(cost=lexical.cost + move_costs(PRIOR)[kind])
    for _ in range(ROUNDS):
        posteriors = arcs.posteriors()
        expected = np.bincount(kind, posteriors, FIXED + 1)[:FIXED]
        alive = posteriors > _NEGLIGIBLE
        lexical, kind = lexical.keeping(alive), kind[alive]
        arcs = lexical._replace(cost=lexical.cost + move_costs(PRIOR + expected)[kind])
    return Trellis(arcs, partial(_bead, evidence, len(pair.simple.sentences)))


def move_costs(counts: np.ndarray) -> np.ndarray:
    """The cost of each kind of arc, from the counts of the kinds."""
    choices = [-np.log(part / part.sum()) for part in np.split(counts, [NEW_AGAIN])]
    return np.concatenate([*choices, [0.0]])


class Builder:
    """Lays out the states, and adds arcs a whole kind at a time.

    A *place* (position, sentences read) has two states: one from which jumps
    leave, and an idle one, reached by a new sentence. A jump lands on the entry of a candidate
    cell. Far jumps pass through one hub for each sentence, which keeps the arcs linear.
    """

    def __init__(self, evidence: Evidence, originals: int) -> None:
        self.evidence, self.n, self.m = evidence, originals, int(evidence.j[-1]) + 1
        starts = self._key(np.full(self.m + 1, _START), np.arange(self.m + 1))
        self.keys = np.sort(np.append(self._key(evidence.i, evidence.j + 1), starts))
        self.read, self.position = self.keys // (self.n + 1), self.keys % (self.n + 1) - 1
        # Numbering by sentence, and then in this order, makes every arc lead to a higher state.
        start_first = np.where(self.read > 0, self.read, -1)
        layers = [self.read, start_first, np.arange(self.m), evidence.j, np.array([self.m])]
        number = np.argsort(np.argsort(np.concatenate(layers), kind="stable"))
        numbers = np.split(number, np.cumsum([len(layer) for layer in layers[:-1]]))
        self.idle, self.place, self.hub, self.entry, self.final = numbers
        self.states = len(number)
        # Every path pays this once a sentence. It keeps the sums small, for 32-bit weights.
        self.offset = np.zeros(self.m)
        np.maximum.at(self.offset, evidence.j, evidence.links.max(axis=0))
        self.arcs: list[list[np.ndarray]] = []

    def build(self) -> tuple[Arcs, np.ndarray]:
        """Every path at its lexical cost, and each arc's kind."""
        self._add_jumps()
        self._add_links()
        self._add_new_sentences()
        done = self.read == self.m
        self._add(
            self.place[done], self.final, FIXED, _EARLY_END * (self.position[done] < self.n - 1)
        )
        source, target, label, cost, kind = map(np.concatenate, zip(*self.arcs, strict=True))
        return Arcs.of(self.states, source, target, label, cost=cost), kind

    def _add_jumps(self) -> None:
        i, j = self.evidence.i, self.evidence.j
        for kind, jump in enumerate(NEAR):
            cost = -self.evidence.jumps[jump] if 0 <= jump < len(self.evidence.jumps) else 0.0
            self._add(self._state(i - jump, j), self.entry, kind, cost)
        going = self.read < self.m
        self._add(self.place[going], self.hub[self.read[going]], FAR)
        self._add(self.hub[j], self.entry, FIXED, np.log(self.n))

    def _add_links(self) -> None:
        i, j = self.evidence.i, self.evidence.j
        for extra, score in enumerate(self.evidence.links):
            label = 1 + self.m + MAX_MERGE * np.arange(len(i)) + extra
            cost = self.offset[j] - score
            self._add(self.entry, self._state(i + extra, j + 1), FIXED, cost, label)

    def _add_new_sentences(self) -> None:
        going = self.read < self.m
        position, j = self.position[going], self.read[going]
        onward = self._place(position, j + 1)
        onward = np.where(onward >= 0, onward, self._place(np.full_like(j, _START), j + 1))
        self._add(self.place[going], self.idle[onward], NEW, self.offset[j], 1 + j)
        self._add(self.idle[going], self.idle[onward], NEW_AGAIN, self.offset[j], 1 + j)
        self._add(self.idle[1:], self.place[1:], RESUME)  # nothing is idle at the start

    def _add(
        self,
        source: np.ndarray,
        target: np.ndarray,
        kind: int,
        cost: np.ndarray | float = 0.0,
        label: np.ndarray | int = 0,
    ) -> None:
        columns = np.broadcast_arrays(source, target, label, cost, np.int8(kind))
        possible = (columns[0] >= 0) & (columns[1] >= 0) & np.isfinite(columns[3])
        self.arcs.append([column[possible] for column in columns])

    def _key(self, position: np.ndarray, read: np.ndarray) -> np.ndarray:
        return read * (self.n + 1) + position + 1

    def _place(self, position: np.ndarray, read: np.ndarray) -> np.ndarray:
        """The index of each place, or -1 where there is none."""
        inside = (position >= _START) & (position < self.n)
        return find(self.keys, np.where(inside, self._key(position, read), -1))

    def _state(self, position: np.ndarray, read: np.ndarray) -> np.ndarray:
        found = self._place(position, read)
        return np.where(found >= 0, self.place[found], -1)


def _bead(evidence: Evidence, simples: int, label: int) -> Bead:
    if label <= simples:
        return (), (label - 1,)
    cell, extra = divmod(label - 1 - simples, MAX_MERGE)
    first = int(evidence.i[cell])
    return tuple(range(first, first + extra + 1)), (int(evidence.j[cell]),)
