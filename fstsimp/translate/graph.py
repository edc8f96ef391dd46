"""Lattices and lists whose paths keep their feature vectors.

OpenFst's arcs hold one number, so the vectors live in a table with a row for each arc.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np
import pynini

from fstsimp.automata import Lattice, Vocabulary
from fstsimp.automata.arrays import Arcs, read_arcs, trie_of_rows
from fstsimp.automata.lattice import Join
from fstsimp.errors import InputError
from fstsimp.translate.paths import sum_along, within_beam
from fstsimp.translate.ragged import Ragged
from fstsimp.translate.strings import row_order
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
        vocabulary = Vocabulary()
        rows = Ragged.from_rows([list(map(vocabulary.add, string)) for string in self.strings])
        trie, after = trie_of_rows(rows.values, rows.starts)
        ends = np.append(0, after)[rows.starts[1:]] * (rows.lengths > 0)
        exits = ends, np.full_like(ends, trie.states), np.zeros_like(ends)
        arcs = Arcs.of(trie.states + 1, *map(np.append, trie[1:4], exits))
        features = np.zeros((len(arcs.source), len(self.names)), np.float32)
        features[len(trie.source) :] = self.features
        order = np.argsort(arcs.source, kind="stable")
        return FeatureGraph(arcs.keeping(order), ["", *vocabulary], self.names, features[order])

    def __len__(self) -> int:
        return len(self.strings)


@dataclass(frozen=True, eq=False)
class FeatureGraph:
    """A trim word acceptor with a row of `features` for each arc, in place of its cost.

    Arcs are sorted by source. Label 0 is epsilon, and any other is the word ``words[label]``.
    """

    arcs: Arcs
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
        arcs = Arcs.from_fst(fst)
        used, labels = compact_labels(arcs.outputs)
        words = ["", *map(known.word, used[1:])]
        return cls(arcs.labelled(labels), words, (name,), arcs.cost[:, None].copy())

    def weighted(self, weights: LogLinear) -> Arcs:
        """The arcs, each at the weighted sum of its features."""
        vector = weight_vector(weights, self.names)
        return self.arcs._replace(cost=np.einsum("af,f->a", self.features, vector))

    def prune(self, weights: LogLinear, beam: float, max_arcs: int | None = None) -> "FeatureGraph":
        """The arcs on paths within `beam` of the best; the best of them, if there are too many."""
        kept = within_beam(self.weighted(weights), beam, max_arcs)
        return replace(self, arcs=self.arcs.keeping(kept), features=self.features[kept])

    def nbest(self, weights: LogLinear, n: int) -> NBest:
        """The n cheapest distinct strings, each with the features of its best path."""
        if not self or n < 1:
            return NBest(self.names, [], np.zeros((0, len(self.names))))
        fst = self.weighted(weights).to_fst()
        best = pynini.shortestpath(fst.rmepsilon() if n > 1 else fst, nshortest=n, unique=n > 1)
        rows = _strings_of(best)
        words, cuts = np.array(self.words, object)[rows.values].tolist(), rows.starts.tolist()
        spelled = [tuple(words[start:end]) for start, end in pairwise(cuts)]
        found = NBest(self.names, spelled, self._features_of(weights, rows))
        keys = list(zip(found.costs(weights).round(5).tolist(), spelled, strict=True))
        order = sorted(range(len(found)), key=keys.__getitem__)
        return NBest(self.names, [spelled[row] for row in order], found.features[order])

    def lattice(self, weights: LogLinear, join: Join | None = None) -> "ScoredLattice":
        return ScoredLattice(self, weights, join=join)

    def _features_of(self, weights: LogLinear, rows: Ragged) -> np.ndarray:
        if not self:
            return np.full((len(rows), len(self.names)), np.nan)
        arcs = self.weighted(weights)
        columns = arcs.first_arcs(), arcs.target, arcs.inputs.astype(int), arcs.cost
        features = np.ascontiguousarray(self.features, np.float32)
        return sum_along(*columns, features, rows.values.astype(int), rows.starts)

    def __bool__(self) -> bool:
        return len(self.arcs.source) > 0


def _strings_of(best: pynini.Fst) -> Ragged:
    """The sorted strings of OpenFst's shortest paths, in which only the start state branches."""
    if best.num_states() == 0:
        return Ragged.from_rows([])
    arcs = read_arcs(best)
    # One more arc, which reads nothing and leads to itself, follows each path's last.
    end = len(arcs.source)
    leaving = np.full(arcs.states, end)
    leaving[arcs.source] = np.arange(end)
    labels, onward = np.append(arcs.outputs, 0), np.append(leaving[arcs.target], end)
    at = np.flatnonzero(arcs.source == best.start())
    if np.isfinite(arcs.finals[best.start()]):
        at = np.append(at, end)
    columns = [labels[at]]
    while ((at := onward[at]) < end).any():
        columns.append(labels[at])
    table = np.column_stack(columns)
    table = table[row_order(np.take_along_axis(table, np.argsort(table == 0, 1, "stable"), 1))]
    return Ragged.from_lengths(table[table > 0], (table > 0).sum(1))


class ScoredLattice(Lattice):
    """A `Lattice` that knows the features of its paths. `Translator.lattice` makes one.

    Args:
        graph: The arcs and their features.
        weights: The weights that turn features into costs.
        join: Makes a hypothesis's text from its tokens.
    """

    __slots__ = ("graph", "weights")

    def __init__(self, graph: FeatureGraph, weights: LogLinear, *, join: Join | None = None):
        used, labels = compact_labels(graph.arcs.inputs)
        vocabulary = Vocabulary(graph.words[label] for label in used[1:])
        fst = graph.weighted(weights).labelled(labels).to_fst()
        super().__init__(fst.set_output_symbols(vocabulary.symbols()), join=join)
        self.graph, self.weights = graph, weights

    def features(self, tokens: Sequence[str]) -> dict[str, float]:
        """Find the features of one translation.

        Args:
            tokens: The tokens of a hypothesis.

        Returns:
            The features of the best path with these tokens. Their weighted sum is its cost.

        Raises:
            InputError: The lattice has no such path.
        """
        labels = {word: label for label, word in enumerate(self.graph.words) if label}
        string = [labels.get(token, -1) for token in tokens]
        row = self.graph._features_of(self.weights, Ragged.from_rows([string]))[0]
        if np.isnan(row).any():
            raise InputError(f"the lattice does not hold {' '.join(tokens)!r}")
        return dict(zip(self.graph.names, row.tolist(), strict=True))
