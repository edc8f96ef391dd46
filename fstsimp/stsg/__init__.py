"""Simplification as tree transduction (Feblowitz and Kauchak 2013).

``estimate_grammar`` learns a ``Grammar`` from aligned trees, and ``transduce`` applies one to a
tree. ``write_tiburon`` and ``read_tiburon`` exchange grammars with Tiburon.
"""

from fstsimp.stsg.estimate import GrammarOptions, estimate_grammar
from fstsimp.stsg.grammar import Grammar
from fstsimp.stsg.rule import Rule
from fstsimp.stsg.tiburon import read_tiburon, read_tiburon_tree, write_tiburon
from fstsimp.stsg.transduce import transduce

__all__ = [
    "Grammar",
    "GrammarOptions",
    "Rule",
    "estimate_grammar",
    "read_tiburon",
    "read_tiburon_tree",
    "transduce",
    "write_tiburon",
]
