"""Hierarchical translation, guided by source skeletons (Hasler et al. 2017).

``train`` makes a ``Model`` of a bitext, and a ``Translator`` runs one ``System`` over it.
``gappy`` applies skeletons to any decoder's lattices, which ``formats`` reads. The names load on
first use, so that each of those costs only its own imports.
"""

from typing import TYPE_CHECKING

from fstsimp.lazy import lazy_names

if TYPE_CHECKING:
    from fstsimp.translate import formats, gappy
    from fstsimp.translate.decoding import Effort
    from fstsimp.translate.grammar import Grammar, Rule
    from fstsimp.translate.graph import ScoredLattice
    from fstsimp.translate.model import Model
    from fstsimp.translate.neural.marian import MarianScorer
    from fstsimp.translate.neural.scoring import Scorer
    from fstsimp.translate.neural.seq2seq import Seq2SeqScorer
    from fstsimp.translate.neural.steering import LatticeLogitsProcessor
    from fstsimp.translate.skeletons import Compressor, Skeleton
    from fstsimp.translate.system import System
    from fstsimp.translate.training import train
    from fstsimp.translate.translator import Translation, Translator

__all__ = [
    "Compressor",
    "Effort",
    "Grammar",
    "LatticeLogitsProcessor",
    "MarianScorer",
    "Model",
    "Rule",
    "ScoredLattice",
    "Scorer",
    "Seq2SeqScorer",
    "Skeleton",
    "System",
    "Translation",
    "Translator",
    "formats",
    "gappy",
    "train",
]

_HOMES = {
    "Compressor": "skeletons",
    "Effort": "decoding",
    "Grammar": "grammar",
    "LatticeLogitsProcessor": "neural.steering",
    "MarianScorer": "neural.marian",
    "Model": "model",
    "Rule": "grammar",
    "ScoredLattice": "graph",
    "Scorer": "neural.scoring",
    "Seq2SeqScorer": "neural.seq2seq",
    "Skeleton": "skeletons",
    "System": "system",
    "Translation": "translator",
    "Translator": "translator",
    "formats": "formats",
    "gappy": "gappy",
    "train": "training",
}

__getattr__ = lazy_names(__name__, _HOMES)
