"""From a source to the lattice of its translations, with features."""

from collections.abc import Sequence

import numpy as np

from fstsimp.automata.arrays import Arcs
from fstsimp.translate.decoding.chart import Chart
from fstsimp.translate.decoding.composition import compose_with_lm
from fstsimp.translate.decoding.effort import Effort, for_a_list
from fstsimp.translate.decoding.matching import Span
from fstsimp.translate.decoding.network import Network
from fstsimp.translate.decoding.pieces import Costing
from fstsimp.translate.decoding.skeleton_first import decode_skeleton_first
from fstsimp.translate.graph import FeatureGraph, NBest
from fstsimp.translate.model import Model
from fstsimp.translate.source import SourceLattice, check_length
from fstsimp.tuning import LogLinear


class Decoder:
    """A model under one set of weights. Its lattices have a feature for each weight."""

    def __init__(self, model: Model, weights: LogLinear, effort: Effort | None = None) -> None:
        self.weights, self.effort = weights, effort or Effort()
        self._costing = Costing(model, weights)
        self.beam = self._costing.scale * self.effort.beam

    def decode(self, source: Sequence[str] | SourceLattice, n: int | None = None) -> FeatureGraph:
        """The translations of tokens or of a lattice. It is empty if the rules cannot cover it.

        Give `n` if only the n best are wanted, which need a narrower search.
        """
        effort = self.effort if n is None else for_a_list(self.effort, n)
        if not isinstance(source, SourceLattice):
            source = SourceLattice.from_tokens(source)
        check_length(source.size)
        network = Network(self._costing)
        top = Chart(network, source, effort).top()
        return self._finish(network, top and network.expand(top), effort)

    def decode_skeleton_first(
        self, tokens: Sequence[str], gaps: Sequence[Span], skeletons: NBest
    ) -> FeatureGraph:
        """The translations that are one of `skeletons` with the gaps' translations put in."""
        check_length(len(tokens))
        network = Network(self._costing)
        flat = decode_skeleton_first(network, tokens, gaps, skeletons, self.effort)
        return self._finish(network, flat, self.effort)

    def _finish(self, network: Network, flat: Arcs | None, effort: Effort) -> FeatureGraph:
        names = self._costing.names
        if flat is None:
            return FeatureGraph.empty(names)
        flat, _, lm_costs, table = compose_with_lm(network, flat, effort, effort.arcs)
        words, firsts = table.spell_out(flat)
        features = np.zeros((len(words.inputs), len(names)), np.float32)
        features[firsts] = table.features[flat.inputs]
        if "lm" in names:
            features[firsts, names.index("lm")] += lm_costs
        return FeatureGraph(words, table.words, names, features)
