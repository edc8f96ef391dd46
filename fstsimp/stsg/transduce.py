"""A tree in, a word lattice out, with the grammar's own costs."""

from fstsimp.automata import Lattice, Vocabulary
from fstsimp.automata.acceptor import with_symbols
from fstsimp.automata.building import chain
from fstsimp.stsg.flatten import Inserted, Pruning, flatten
from fstsimp.stsg.forest import Forest
from fstsimp.stsg.grammar import Grammar
from fstsimp.syntax import Tree


def transduce(tree: Tree, grammar: Grammar, *, beam: float | None = None) -> Lattice:
    """Rewrite a tree in every way that a grammar allows (section 3.4).

    Args:
        tree: The parsed sentence.
        grammar: The rules. Copying a node is always allowed too.
        beam: At each node, keep only the best few rules, within this cost of the best. None keeps
            all, and the lattice can then be very large.

    Returns:
        The lattice of the rewritten trees' words. A string costs -log p of its best derivation. It
        may hold epsilon arcs, and several paths for one string.
    """
    forest = Forest(_untagged(tree).annotate() if grammar.has_bare_words else tree, grammar)
    fst, table = flatten(forest, pruning=None if beam is None else Pruning(beam), marks=False)
    words = [leaf.word for leaf in forest.tree.leaves]
    words += [entry.leaf.word if isinstance(entry, Inserted) else None for entry in table]
    vocabulary = Vocabulary()
    pairs = [(i, vocabulary.add(word) if word else 0) for i, word in enumerate(words, 1)]
    fst.relabel_pairs(ipairs=pairs, opairs=pairs)
    # Applications are priced against copying, so that cost is still to pay.
    fst.concat(chain([]).set_final(0, forest.copy_cost))
    return Lattice(with_symbols(fst, vocabulary))


def _untagged(tree: Tree) -> Tree:
    """Make each word a node of its own, as Tiburon has it."""
    if tree.word is None:
        return Tree(tree.label, [_untagged(child) for child in tree.children])
    word = Tree("", word=tree.word)
    return Tree(tree.label, [word]) if tree.label else word
