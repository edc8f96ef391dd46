"""The four levels of grammar annotation (section 3.2 of the paper)."""

from fstsimp.stsg.fragments import CLOSE, Fragment
from fstsimp.stsg.rule import word_key
from fstsimp.syntax import Tree

# A shape is a fragment that still points into its tree: 4 * node number + one of these.
OPEN, SHUT, LEAF, VARIABLE = range(4)
Shape = tuple[int, ...]


class AnnotatedTree:
    """A tree's nodes, numbered in pre-order, with their labels at each level."""

    def __init__(self, tree: Tree) -> None:
        self.nodes: list[Tree] = list(tree.nodes())
        number = {id(node): index for index, node in enumerate(self.nodes)}
        self.children = [[number[id(child)] for child in node.children] for node in self.nodes]
        self.leaves = [node for node in self.nodes if node.word is not None]
        self.words = [word_key(leaf.word or "") for leaf in self.leaves]
        self._parents = ["TOP"] * len(self.nodes)
        for node, children in zip(self.nodes, self.children, strict=True):
            for child in children:
                self._parents[child] = node.label

    def label(self, index: int, level: int) -> str:
        """Level 1 is plain, 2 adds the parent, 3 the head's tag and 4 the head word."""
        node = self.nodes[index]
        if level == 1:
            return node.label
        head = [] if level == 2 or node.word is not None else [self.leaves[node.head].label]
        if level == 4:
            head.append(self.words[node.head].replace("(", "-lrb-"))
        note = f"[{'-'.join(head)}]" if head else ""
        return f"{node.label}{note}^{self._parents[index]}"

    def symbol(self, step: int, level: int) -> str:
        index, kind = divmod(step, 4)
        if kind == SHUT:
            return CLOSE
        if kind == LEAF:
            # A word already says all that levels 3 and 4 would add.
            return f"{self.label(index, min(level, 2))}({self.words[self.nodes[index].start]})"
        label = self.label(index, level)
        return f"{label}(" if kind == OPEN else f"?{label}"

    def fragment(self, shape: Shape, level: int) -> Fragment:
        return tuple([self.symbol(step, level) for step in shape])

    def production(self, index: int) -> Shape:
        """The smallest shape at a node: its word, or the node over its children."""
        if self.nodes[index].word is not None:
            return (4 * index + LEAF,)
        below = [4 * child + VARIABLE for child in self.children[index]]
        return (4 * index + OPEN, *below, 4 * index + SHUT)


def levels_of(shape: Shape, top: int) -> range:
    """The levels, up to ``top``, that say something new about a shape."""
    return range(1, (min(top, 2) if len(shape) == 1 else top) + 1)
