import math
from itertools import product
from unittest.mock import patch

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from fstsimp.stsg import Grammar, Rule, transduce
from fstsimp.stsg.annotate import AnnotatedTree
from fstsimp.stsg.forest import UNSEEN_COPY_COST
from fstsimp.stsg.fragments import is_leaf, is_variable, leaf_of, variable_of
from fstsimp.syntax import Tree

trees = st.recursive(
    st.builds("({} {})".format, st.sampled_from(["NN", "VB"]), st.sampled_from("ab")),
    lambda below: st.builds(
        lambda label, children: f"({label} {' '.join(children)})",
        st.sampled_from(["NP", "VP"]),
        st.lists(below, min_size=1, max_size=2),
    ),
    max_leaves=4,
).map(Tree.parse)


def shapes(tree, index):
    """Every fragment at a node, by enumeration."""
    if tree.nodes[index].word is not None:
        return [(4 * index + 2,)]
    below = [[(4 * child + 3,), *shapes(tree, child)] for child in tree.children[index]]
    return [(4 * index, *sum(parts, ()), 4 * index + 1) for parts in product(*below)]


@st.composite
def problems(draw):
    tree = AnnotatedTree(draw(trees))
    rules = {}
    for _ in range(draw(st.integers(1, 7))):
        index = draw(st.integers(0, len(tree.nodes) - 1))
        shape = draw(st.sampled_from(shapes(tree, index)))
        labels = [tree.nodes[step // 4].label for step in shape if step % 4 == 3]
        parts = [f"?{label}:{n}" for n, label in enumerate(labels)] + ["NN(x)", "NN(a)"]
        parts += [f"?NP:{n}" for n in range(len(labels))]
        for level in {1, draw(st.integers(1, 2 if len(shape) == 1 else 4))}:
            state = draw(st.sampled_from([tree.nodes[index].label] * 3 + ["NP"]))
            inner = draw(st.lists(st.sampled_from(parts), min_size=1, max_size=3, unique=True))
            key = tree.fragment(shape, level), (f"{state}(", *inner, ")"), state
            rules[key, level] = Rule(*key, draw(st.integers(0, 12)) / 4, level)
    return tree, list(rules.values())


def brute_force(tree, rules, index, state):
    node, found = tree.nodes[index], {}

    def add(cost, parts):
        for chosen in product(*(part.items() for part in parts)):
            words, total = sum((w for w, _ in chosen), ()), cost + sum(c for _, c in chosen)
            found[words] = min(found.get(words, math.inf), total)

    for shape in shapes(tree, index):
        by_level = [
            [r for r in rules if r.level == level and r.source == tree.fragment(shape, level)]
            for level in (4, 3, 2, 1)
        ]
        matching = next(filter(None, by_level), [])
        variables = [step // 4 for step in shape if step % 4 == 3]
        for rule in matching:
            if rule.state == state:
                parts = [
                    {(leaf_of(s).word,): 0}
                    if is_leaf(s)
                    else brute_force(
                        tree, rules, variables[variable_of(s).number], variable_of(s)[0]
                    )
                    for s in rule.target
                    if is_leaf(s) or is_variable(s)
                ]
                add(rule.cost, parts)
        copies = any(rule.is_copy for rule in matching)
        if shape == tree.production(index) and state == node.label and not copies:
            below = [brute_force(tree, rules, v, tree.nodes[v].label) for v in variables]
            add(UNSEEN_COPY_COST if matching else 0, below or [{(node.word,): 0}])
    return found


@settings(max_examples=300)
@given(problems())
def test_decoding_without_pruning_equals_enumeration(problem):
    tree, rules = problem
    lattice = transduce(tree.nodes[0], Grammar.from_rules(rules))
    found = {hypothesis.tokens: hypothesis.cost for hypothesis in lattice.nbest(100_000)}
    assert found == pytest.approx(brute_force(tree, rules, 0, "ROOT"), abs=2e-3)


@given(problems(), st.integers(1, 20))
def test_a_list_cut_short_has_the_cheapest_strings(problem, n):
    tree, rules = problem
    with (
        patch("fstsimp.automata.search._LONG_LIST", 1),
        patch("fstsimp.stsg.flatten._WORTH_MERGING", 0),
    ):
        found = transduce(tree.nodes[0], Grammar.from_rules(rules)).nbest(n)
    costs = brute_force(tree, rules, 0, "ROOT")
    assert [h.cost for h in found] == pytest.approx(sorted(costs.values())[:n], abs=2e-3)
    assert [h.cost for h in found] == pytest.approx([costs[h.tokens] for h in found], abs=2e-3)


@given(problems())
def test_pruning_keeps_the_best_path(problem):
    tree, grammar = problem[0].nodes[0], Grammar.from_rules(problem[1])
    exact, pruned = (transduce(tree, grammar, beam=beam).nbest(1) for beam in (None, 0.5))
    assert pruned[0].cost == pytest.approx(exact[0].cost, abs=2e-3)


def test_an_empty_grammar_copies():
    best = transduce(Tree.parse("(NP (DT The) (NN <eps>))"), Grammar.from_rules([])).nbest(5)
    assert [(h.tokens, h.cost) for h in best] == [(("The", "<eps>"), 0)]


def test_the_most_specific_level_wins():
    grammar = Grammar.from_rules(
        [
            Rule(("NN(bank)",), ("NN(lender)",), "NN"),
            Rule(("NN^PP(bank)",), ("NN(shore)",), "NN", level=2),
        ]
    )
    tree = Tree.parse("(NP (NN bank) (PP (NN bank)))")
    assert transduce(tree, grammar).nbest(1)[0].text == "lender shore"


def test_ten_thousand_best():
    rules = [Rule(("NN(a)",), (f"NN({word})",), "NN", cost) for cost, word in enumerate("abc")]
    best = transduce(Tree.parse(f"(NP {'(NN a)' * 12})"), Grammar.from_rules(rules)).nbest(10_000)
    assert len({h.text for h in best}) == 10_000
    assert best[0].text == " ".join("a" * 12)
