"""An acyclic automaton of alignment steps, held as arrays and searched by OpenFst."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np
import pynini

from fstsimp.automata import Lattice, Vocabulary
from fstsimp.automata.arrays import compile_arcs, read_arcs, renumber

Step = tuple[tuple[int, ...], tuple[int, ...]]  # originals, each linked to all these simples

_DELTA = 1e-9
_TIE_BREAK = 2e-3


@dataclass(frozen=True)
class Machine:
    """Arcs as parallel arrays. Each leads to a higher state, and paths from 0 to the last.

    Label 0 is epsilon, and `step` says what any other label links.
    """

    states: int
    source: np.ndarray
    target: np.ndarray
    label: np.ndarray
    cost: np.ndarray
    step: Callable[[int], Step]

    @classmethod
    def from_arcs(
        cls, states: int, arcs: Sequence[tuple[int, int, Step | None, float]]
    ) -> "Machine":
        """The machine of (source, target, step, cost) tuples."""
        source, target = (np.array([arc[end] for arc in arcs], int) for end in (0, 1))
        steps = {label: arc[2] for label, arc in enumerate(arcs, 1) if arc[2]}
        label = np.array([label * (label in steps) for label in range(1, len(arcs) + 1)], int)
        cost = np.array([arc[3] for arc in arcs], float)
        return cls(states, source, target, label, cost, steps.__getitem__)

    @classmethod
    def chain(cls, steps: Sequence[Step]) -> "Machine":
        """The machine with this one path."""
        return cls.from_arcs(len(steps) + 1, [(k, k + 1, s, 0.0) for k, s in enumerate(steps)])

    @classmethod
    def from_fst(cls, fst: pynini.Fst, step: Callable[[int], Step]) -> "Machine":
        """The input side of a trim, acyclic, tropical machine that has no symbol tables."""
        arcs = read_arcs(pynini.arcmap(fst, map_type="superfinal").topsort())
        return cls(arcs.states, arcs.source, arcs.target, arcs.inputs, arcs.cost, step)

    def best_path(self) -> np.ndarray:
        """The arcs of the shortest path in the tropical semiring, in order."""
        arcs = np.arange(1, len(self.label) + 1)
        fst = compile_arcs(self.states, self.source, self.target, arcs, arcs, self.cost)
        return shortest_outputs(fst) - 1

    def posteriors(self) -> np.ndarray:
        """The probability of each arc, by forward-backward in the log semiring."""
        last = self.states - 1
        forward = self._distances(self.source, self.target)
        backward = self._distances(last - self.target, last - self.source)[::-1]
        through = forward[self.source] + self.cost.astype("f4") + backward[self.target]
        return np.minimum(np.exp(backward[0] - through), 1.0)

    def keeping(self, arcs: np.ndarray) -> "Machine":
        """The machine of the arcs in this mask, without the states that they leave unused."""
        ends = renumber(self.states, self.source[arcs], self.target[arcs])
        return Machine(*ends, self.label[arcs], self.cost[arcs], self.step)

    def steps(self, arcs: np.ndarray) -> list[Step]:
        """What these arcs link."""
        return [self.step(label) for label in self.label[arcs].tolist() if label]

    def lattice(self) -> Lattice:
        """The machine with a token for each step."""
        vocabulary = Vocabulary()
        used, which = np.unique(self.label, return_inverse=True)
        names = [label and vocabulary.add(_token(self.step(label))) for label in used.tolist()]
        labels = np.array(names, int)[which]
        # A lattice breaks ties by spelling, so the path that was reported gets a slight edge.
        cost, best = self.cost.astype(float), self.best_path()
        cost[best] -= _TIE_BREAK
        fst = compile_arcs(self.states, self.source, self.target, labels, labels, cost)
        return Lattice(fst.set_output_symbols(vocabulary.symbols()))

    def _distances(self, source: np.ndarray, target: np.ndarray) -> np.ndarray:
        fst = compile_arcs(self.states, source, target, self.label, self.label, self.cost)
        fst = pynini.arcmap(fst, map_type="to_log64")
        # The states are in topological order already, which OpenFst would take long to learn.
        found = pynini.shortestdistance(fst, delta=_DELTA, queue_type="state")
        distances = np.full(self.states, np.inf)  # OpenFst leaves off unreached last states
        distances[: len(found)] = [float(weight.to_string()) for weight in found]
        return distances


def shortest_outputs(fst: pynini.Fst) -> np.ndarray:
    """The output labels along the shortest path, without epsilons."""
    path = pynini.shortestpath(fst, delta=_DELTA).topsort()
    labels = [arc.olabel for state in path.states() for arc in path.arcs(state) if arc.olabel]
    return np.array(labels, int)


def _token(step: Step) -> str:
    return "-".join("+".join(map(str, side)) or "new" for side in step)
