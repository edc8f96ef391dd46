"""Apply a grammar to a tree. The result holds every derivation (section 3.4)."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import NamedTuple

from fstsimp.stsg.annotate import LEAF, VARIABLE, AnnotatedTree, Shape
from fstsimp.stsg.fragments import Leaf, Variable
from fstsimp.stsg.grammar import Grammar
from fstsimp.stsg.match import back_off, match_fragments
from fstsimp.stsg.rule import Rule
from fstsimp.syntax import Tree

# For a production that the grammar knows but never saw kept.
UNSEEN_COPY_COST = -math.log(0.1)


class Subproblem(NamedTuple):
    """A node that is to be rewritten in a state."""

    node: int
    state: str


Part = int | Leaf | Subproblem  # a source token, a new word, or a subtree to go on with


@dataclass(slots=True, eq=False)
class Application:
    """A rule at a node. ``cost`` is what it adds to the cost of copying the whole tree."""

    rule: Rule
    node: int
    parts: tuple[Part, ...]
    cost: float


class Forest:
    """All the ways to rewrite one tree. Copying a production is always one of them."""

    def __init__(self, tree: Tree, grammar: Grammar) -> None:
        self.tree = AnnotatedTree(tree)
        self.root = Subproblem(0, grammar.start)
        self._matched: list[list[tuple[Shape, tuple[Rule, ...]]]] = [[] for _ in self.tree.nodes]
        for shape, labels in match_fragments(self.tree, grammar):
            rules = back_off(self.tree, grammar, shape, labels)
            self._matched[shape[0] // 4].append((shape, rules))
        self._copy_costs = [0.0] * len(self.tree.nodes)
        for node in reversed(range(len(self.tree.nodes))):
            below = sum([self._copy_costs[child] for child in self.tree.children[node]])
            self._copy_costs[node] = below + self._copy_rule_cost(node)

    @property
    def copy_cost(self) -> float:
        """The cost of the derivation that changes nothing."""
        return self._copy_costs[0]

    def copy(self, subproblem: Subproblem) -> tuple[Part, ...] | None:
        """What the copy rule makes of a subproblem, or None if it asks for another label."""
        nodes = self.tree.nodes
        if subproblem.state != nodes[subproblem.node].label:
            return None
        if nodes[subproblem.node].word is not None:
            return (nodes[subproblem.node].start,)
        return tuple(
            [Subproblem(child, nodes[child].label) for child in self.tree.children[subproblem.node]]
        )

    def edits(
        self, subproblem: Subproblem, only: Callable[[Rule], bool] | None = None
    ) -> Iterator[Application]:
        """The applications other than copying that fill a subproblem. ``only`` picks rules."""
        for shape, rules in self._matched[subproblem.node]:
            wanted = [rule for rule in rules if rule.state == subproblem.state and not rule.is_copy]
            if wanted := list(filter(only, wanted)):
                variables = [step // 4 for step in shape if step % 4 == VARIABLE]
                words = [self.tree.nodes[step // 4].start for step in shape if step % 4 == LEAF]
                for rule in wanted:
                    yield self._apply(rule, subproblem.node, variables, words)

    def tokens(self, part: int | Subproblem) -> range:
        """The source tokens under a part."""
        if isinstance(part, int):
            return range(part, part + 1)
        node = self.tree.nodes[part.node]
        return range(node.start, node.end)

    def _apply(self, rule: Rule, node: int, variables: list[int], words: list[int]) -> Application:
        cost = rule.cost - self._copy_costs[node]
        parts: list[Part] = []
        for part in rule.frontier:
            if isinstance(part, Variable):
                parts.append(Subproblem(variables[part.number], part.state))
                cost += self._copy_costs[variables[part.number]]
            else:
                parts.append(words[part] if isinstance(part, int) else part)
        return Application(rule, node, tuple(parts), cost)

    def _copy_rule_cost(self, node: int) -> float:
        if not self._matched[node]:
            return 0.0
        production = self.tree.production(node)
        for shape, rules in self._matched[node]:
            if shape == production:
                return next((rule.cost for rule in rules if rule.is_copy), UNSEEN_COPY_COST)
        return 0.0
