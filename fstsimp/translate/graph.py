"""Lattices and lists whose paths keep their feature vectors.

OpenFst's arcs hold one number, so the vectors live in a table with a row for each arc.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import chain

import numpy as np
import pynini

from fstsimp.automata import Lattice, Vocabulary
from fstsimp.automata.arrays import compile_arcs, read_arcs, renumber
from fstsimp.automata.lattice import Join
from fstsimp.errors import InputError
from fstsimp.translate.paths import sum_along, within_beam
from fstsimp.tuning import LogLinear


def weight_vector(weights: LogLinear, names: Sequence[str]) -> np.ndarray:
    """The weights of these features, in this order."""
    return np.array([weights.cost({name: 1.0}) for name in names])


def compact_labels(labels: np.ndarray) -> tuple[list[int], np.ndarray]:
    """The labels in use, with epsilon first whether it is or not, and each arc's place in them."""
    used, places = np.unique(np.append(labels, 0), return_inverse=True)
    return used.tolist(), places[:-1]


@dataclass(frozen=True, eq=False)
class NBest:
    """Distinct token strings, with a row of features for each."""

    names: tuple[str, ...]
    strings: list[tuple[str, ...]]
    features: np.ndarray

    def costs(self, weights: LogLinear) -> np.ndarray:
        return (self.features * weight_vector(weights, self.names)).sum(1)

    def graph(self) -> "FeatureGraph":
        """A trie of the strings, with the features on an epsilon arc at the end of each."""
        vocabulary, ends = Vocabulary(), []
        children: dict[tuple[int, str], int] = {}
        for string in self.strings:
            state = 0
            for word in string:
                state = children.setdefault((state, word), len(children) + 1)
            ends.append(state)
        last = len(children) + 1
        arcs = [(q, vocabulary.add(word), child) for (q, word), child in children.items()]
        arcs += [(end, 0, last) for end in ends]
        source, labels, target = np.array(arcs, int).reshape(-1, 3).T
        features = np.zeros((len(arcs), len(self.names)), np.float32)
        features[len(children) :] = self.features
        order = np.argsort(source, kind="stable")
        columns = source[order], target[order], labels[order]
        return FeatureGraph(last + 1, *columns, ["", *vocabulary], self.names, features[order])

    def __len__(self) -> int:
        return len(self.strings)


@dataclass(frozen=True, eq=False)
class FeatureGraph:
    """A trim word lattice as arrays, with a row of `features` for each arc.

    Arcs are sorted by source and lead to higher states. State 0 starts and the last state
    ends. Label 0 is epsilon, and any other is the distinct word ``words[label]``.
    """

    states: int
    source: np.ndarray
    target: np.ndarray
    labels: np.ndarray
    words: Sequence[str]
    names: tuple[str, ...]
    features: np.ndarray

    @classmethod
    def empty(cls, names: tuple[str, ...]) -> "FeatureGraph":
        return NBest(names, [], np.zeros((0, len(names)))).graph()

    @classmethod
    def from_lattice(cls, lattice: Lattice, name: str) -> "FeatureGraph":
        """The graph whose one feature is the lattice's cost."""
        if not lattice:
            return cls.empty((name,))
        fst = lattice.fst
        known = Vocabulary.from_symbols(fst.output_symbols())
        arcs = read_arcs(pynini.arcmap(fst, map_type="superfinal").topsort())
        used, labels = compact_labels(arcs.outputs)
        words = ["", *map(known.word, used[1:])]
        ends = arcs.source, arcs.target.astype(int)
        return cls(arcs.states, *ends, labels, words, (name,), arcs.cost[:, None].copy())

    def costs(self, weights: LogLinear) -> np.ndarray:
        """The cost of each arc."""
        return np.einsum("af,f->a", self.features, weight_vector(weights, self.names))

    def to_fst(self, weights: LogLinear) -> pynini.Fst:
        """A transducer from arc numbers, counted from 1, to word labels."""
        numbers = np.arange(1, len(self.source) + 1)
        ends = self.source, self.target
        return compile_arcs(self.states, *ends, numbers, self.labels, self.costs(weights))

    def prune(self, weights: LogLinear, beam: float, max_arcs: int | None = None) -> "FeatureGraph":
        """The arcs on paths within `beam` of the best; the best of them, if there are too many."""
        costs = self.costs(weights)
        kept = within_beam(self.states, self.source, self.target, costs, beam, max_arcs)
        states, source, target = renumber(self.states, self.source[kept], self.target[kept])
        columns = source, target, self.labels[kept]
        return FeatureGraph(max(states, 2), *columns, self.words, self.names, self.features[kept])

    def nbest(self, weights: LogLinear, n: int) -> NBest:
        """The n cheapest distinct strings, each with the features of its best path."""
        strings: list[list[int]] = []
        if self and n > 0:
            fst = self.to_fst(weights).project("output")
            best = pynini.shortestpath(fst.rmepsilon() if n > 1 else fst, nshortest=n, unique=n > 1)
            paths = best.paths()
            while not paths.done():
                strings.append(list(filter(None, paths.olabels())))
                paths.next()
        strings.sort()
        spelled = [tuple(map(self.words.__getitem__, string)) for string in strings]
        found = NBest(self.names, spelled, self._features_of(weights, strings))
        costs = found.costs(weights).round(5).tolist()
        order = sorted(range(len(found)), key=lambda row: (costs[row], spelled[row]))
        return NBest(self.names, [spelled[row] for row in order], found.features[order])

    def lattice(self, weights: LogLinear, join: Join | None = None) -> "ScoredLattice":
        return ScoredLattice(self, weights, join=join)

    def _features_of(self, weights: LogLinear, strings: Sequence[Sequence[int]]) -> np.ndarray:
        return sum_along(
            np.searchsorted(self.source, np.arange(self.states + 1)),
            self.target.astype(int),
            self.labels.astype(int),
            self.costs(weights),
            np.ascontiguousarray(self.features, np.float32),
            np.fromiter(chain.from_iterable(strings), int),
            np.cumsum([0, *map(len, strings)]),
        )

    def __bool__(self) -> bool:
        return len(self.source) > 0


class ScoredLattice(Lattice):
    """A `Lattice` that can give the feature vector behind each of its strings."""

    __slots__ = ("graph", "weights")

    def __init__(self, graph: FeatureGraph, weights: LogLinear, *, join: Join | None = None):
        used, labels = compact_labels(graph.labels)
        vocabulary = Vocabulary(graph.words[label] for label in used[1:])
        columns = graph.source, graph.target, labels, labels, graph.costs(weights)
        fst = compile_arcs(graph.states, *columns).set_output_symbols(vocabulary.symbols())
        super().__init__(fst, join=join)
        self.graph, self.weights = graph, weights

    def features(self, tokens: Sequence[str]) -> dict[str, float]:
        """The features of the best path with these tokens. Weighed, they add up to its cost."""
        labels = {word: label for label, word in enumerate(self.graph.words) if label}
        string = [labels.get(token, -1) for token in tokens]
        row = self.graph._features_of(self.weights, [string])[0]
        if np.isnan(row).any():
            raise InputError(f"the lattice does not hold {' '.join(tokens)!r}")
        return dict(zip(self.graph.names, row.tolist(), strict=True))
