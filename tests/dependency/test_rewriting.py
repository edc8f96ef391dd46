from itertools import combinations, product

import pytest
from hypothesis import given
from hypothesis import strategies as st

from fstsimp.dependency import RuleSet
from fstsimp.dependency.matching import matches
from fstsimp.dependency.search import MAX_EXHAUSTIVE_STEPS, Rewriter
from fstsimp.english.context import Context
from fstsimp.simplify.examples import failures
from fstsimp.simplify.model import authored_rules
from fstsimp.syntax import Sentence, Token, load_parser

RELATIONS = ("obj", "amod")


@pytest.fixture(scope="module")
def authored():
    return RuleSet(authored_rules())


def test_every_authored_rule_has_an_example_that_passes(authored):
    assert [rule.name for rule in authored if not rule.examples] == []
    assert list(map(str, failures(authored, authored, load_parser()))) == []


@st.composite
def sentences(draw):
    words = draw(st.lists(st.sampled_from("abc"), min_size=1, max_size=5))
    tokens = [
        Token(word, word, "NOUN", "NN", -1, "root", 2 * i, 2 * i + 1)
        for i, word in enumerate(words)
    ]
    for index, token in enumerate(tokens[1:], 1):
        token.head, token.relation = (
            draw(st.integers(0, index - 1)),
            draw(st.sampled_from(RELATIONS)),
        )
    return Sentence(" ".join(words), tokens)


terms = st.tuples(st.sampled_from("XYZ"), st.sampled_from(["", "a", "b"]))
edges = st.lists(st.tuples(st.sampled_from(RELATIONS), terms, terms), min_size=1, max_size=3)


def written(atoms):
    def term(name, word):
        return f"?{name}[{word}]" if word else f"?{name}"

    return " & ".join(f"{relation}({term(*a)}, {term(*b)})" for relation, a, b in atoms)


@given(sentences(), edges)
def test_matching_and_the_index_equal_enumeration(sentence, atoms):
    rules, tokens = RuleSet([("f", f"RULE r\nDELETE {written(atoms)}")]), sentence.tokens
    names = sorted({name for _, *pair in atoms for name, _ in pair})
    expected = [
        binding
        for nodes in product(range(len(tokens)), repeat=len(names))
        if (binding := dict(zip(names, nodes, strict=True)))
        and all(
            (tokens[binding[b[0]]].head, tokens[binding[b[0]]].relation)
            == (binding[a[0]], relation)
            and all(word in ("", tokens[binding[name]].form) for name, word in (a, b))
            for relation, a, b in atoms
        )
    ]
    context = Context(sentence)
    found = [binding for rule in rules.candidates(context) for binding in matches(rule, context)]
    assert sorted(map(sorted, map(dict.items, found))) == sorted(
        map(sorted, map(dict.items, expected))
    )


@given(sentences(), edges, edges, st.sampled_from(["?X: ?Y ?X", "?Y LAST", "?X BEFORE ?Y"]))
def test_any_rule_leaves_a_tree_or_nothing(sentence, more, inserted, order):
    plain = [(relation, (a[0], ""), (b[0], "")) for relation, a, b in inserted]
    text = (
        f"RULE r\nKIND split\nDELETE obj|amod(?X, ?Y)\nWHERE word(?Z) & {written(more[:1])}\n"
        f"INSERT {written(plain)}\nORDERING {order}"
    )
    rewriter = Rewriter(RuleSet([("f", text)]), Context(sentence))
    for variant in [*rewriter.variants(), rewriter.exhaust()]:
        for line in variant.lines:
            parsed = line.context.sentence
            assert parsed.subtree(parsed.root) == list(range(len(parsed.tokens)))


@pytest.mark.parametrize(
    "text",
    [
        "RULE a\nREPLACE cat -> dog\nRULE b\nREPLACE dog -> cat",
        "RULE grow\nWHERE word(?N<NOUN>)\nINSERT compound(?N, ?M[cat])",
        "RULE flip\nKIND voice\nDELETE nsubj(?V, ?A) & obj(?V, ?B)\n"
        "INSERT nsubj(?V, ?B) & obj(?V, ?A)\nORDERING ?V: ?B ?V ?A",
    ],
)
def test_cyclic_rules_end(parse, text):
    rewriter = Rewriter(RuleSet([("f", text)]), Context(parse("The cat saw the bird.")))
    assert 0 < len(rewriter.exhaust().steps) < MAX_EXHAUSTIVE_STEPS
    assert len(rewriter.variants()) <= 3


def test_independent_rules_combine_in_every_way(authored, parse):
    sentence = parse("The mayor, who owns a farm, resigned on Monday, but the council met anyway.")
    variants = Rewriter(authored, Context(sentence)).variants()
    names = ["but-clause", "relative-subject"]
    expected = [list(each) for size in (0, 1, 2) for each in combinations(names, size)]
    assert sorted(sorted(s.rule.name for s in v.steps) for v in variants) == sorted(expected)
