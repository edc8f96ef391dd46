"""Find the rules that apply to a tree, by composition, with back-off (section 3.3)."""

from collections.abc import Iterator

import pynini

from fstsimp.automata.building import FREE
from fstsimp.stsg.annotate import LEAF, OPEN, SHUT, VARIABLE, AnnotatedTree, Shape, levels_of
from fstsimp.stsg.fragments import ANY
from fstsimp.stsg.grammar import Grammar
from fstsimp.stsg.rule import Rule


def tree_machine(tree: AnnotatedTree, grammar: Grammar) -> pynini.Fst:
    """A transducer from the steps of a tree's shapes to their plain symbols.

    It spells the tree in pre-order. A variable arc jumps over each subtree, and a path may
    begin at any node. Only balanced fragments are in a grammar, so it may end anywhere.
    """
    machine = pynini.Fst()
    machine.add_states(2 * len(tree.nodes) - len(tree.leaves) + 2)
    machine.set_start(0)
    label_of = grammar.vocabulary.get
    wildcard = label_of(ANY)

    def add(origins: tuple[int, ...], step: int, label: int | None, to: int) -> None:
        if label is not None:
            arc = pynini.Arc(step + 1, label, FREE, to)
            for origin in origins:
                machine.add_arc(origin, arc)

    def spell(index: int, before: int) -> int:
        first = 4 * index + (LEAF if tree.nodes[index].word is not None else OPEN)
        after = before + 1
        add((0, before), first, label_of(tree.symbol(first, 1)), after)
        if first % 4 == OPEN:
            for child in tree.children[index]:
                after = spell(child, after)
            add((after,), 4 * index + SHUT, label_of(")"), after + 1)
            after += 1
        jump = 4 * index + VARIABLE
        add((before,), jump, label_of(tree.symbol(jump, 1)), after)
        add((before,), jump, wildcard, after)
        machine.set_final(after, FREE)
        return after

    spell(0, 1)
    return machine


def match_fragments(tree: AnnotatedTree, grammar: Grammar) -> Iterator[tuple[Shape, list[int]]]:
    """Each place where a plain source side occurs: its shape and its labels in the grammar."""
    matches = pynini.compose(tree_machine(tree, grammar), grammar.fragments)
    if matches.start() < 0:
        return
    paths = matches.paths()
    while not paths.done():
        yield tuple([label - 1 for label in paths.ilabels()]), paths.olabels()
        paths.next()


def back_off(
    tree: AnnotatedTree, grammar: Grammar, shape: Shape, labels: list[int]
) -> tuple[Rule, ...]:
    """The rules of the most specific level that knows a matched shape."""
    for level in reversed(levels_of(shape, grammar.top_level)[1:]):
        if rules := grammar.rules_for(tree.fragment(shape, level), level):
            return rules
    return grammar.rules_for(tuple([grammar.vocabulary.word(label) for label in labels]))
