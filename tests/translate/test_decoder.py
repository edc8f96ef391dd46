"""The decoder against an enumeration of every derivation of small random grammars."""

from functools import cache
from itertools import product

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from fstsimp.errors import InputError
from fstsimp.lm import LanguageModel, estimate
from fstsimp.translate.decoding import Decoder, Effort
from fstsimp.translate.decoding.skeleton_first import extend_with_gaps
from fstsimp.translate.grammar import Grammar, Rule
from fstsimp.translate.graph import NBest
from fstsimp.translate.model import Model
from fstsimp.translate.source import SourceArc, SourceLattice
from fstsimp.tuning import LogLinear

TEXT = ["x y z", "y y x", "z x", "x z z y"]
LM = LanguageModel.from_bytes(estimate([line.split() for line in TEXT], 3).encode())
BASE = {"rule": 1.0, "lm": 0.7, "words": -0.3, "glue": 0.45, "unknown": 2.0}
WEIGHTS = LogLinear(BASE)
EXHAUSTIVE = Effort(*[10**6] * 7)
SHAPES = ["w", "w", "ww", "w1", "1w", "w1w", "1w2", "12"]
sentences = st.lists(st.sampled_from("aabbc"), max_size=4)


@st.composite
def rules(draw, shapes=SHAPES):
    shape = draw(st.sampled_from(shapes))
    source = [draw(st.sampled_from("ab")) if item == "w" else int(item) for item in shape]
    words = draw(st.lists(st.sampled_from("xyz"), max_size=2))
    target = draw(st.permutations(words + [item for item in source if isinstance(item, int)]))
    return Rule(tuple(source), tuple(target), (draw(st.integers(-4, 12)) / 4,))


def model_of(grammar, **options):
    return Model(Grammar.from_rules(grammar, ["rule"]), {"hiero": WEIGHTS}, LM, **options)


def bindings(source, tokens):
    """Each way to read the tokens as the source side, as the variables' tokens."""
    if not source or not tokens:
        yield from [()] * (not source and not tokens)
    elif isinstance(source[0], int):
        for cut in range(1, len(tokens) + 1):
            yield from ((tokens[:cut], *rest) for rest in bindings(source[1:], tokens[cut:]))
    elif source[0] == tokens[0]:
        yield from bindings(source[1:], tokens[1:])


def enumerate_translations(grammar, tokens, nested, max_span):
    @cache
    def cell(part, depth):
        found = set()
        if len(part) == 1 and all(rule.source != part for rule in grammar):
            found.add((part, BASE["unknown"]))
        for rule in grammar if len(part) <= max_span else []:
            for bound in bindings(rule.source, part):
                if bound and depth == 0:
                    continue
                for filled in product(*(cell(child, depth - 1) for child in bound)):
                    runs = [filled[x - 1][0] if isinstance(x, int) else (x,) for x in rule.target]
                    found.add((sum(runs, ()), rule.features[0] + sum(c for _, c in filled)))
        return found

    def glued(part):
        if not part:
            return {((), 0.0)}
        return {
            (left + right, a + b + BASE["glue"])
            for cut in range(len(part))
            for left, a in glued(part[:cut])
            for right, b in cell(part[cut:], 9 if nested else 1)
        }

    return {
        words: cost + BASE["words"] * len(words) + BASE["lm"] * LM.cost(words)
        for words, cost in sorted(glued(tuple(tokens)), key=lambda found: -found[1])
    }


def costs_of(graph, weights=WEIGHTS):
    found = graph.nbest(weights, 100_000)
    return dict(zip(found.strings, found.costs(weights), strict=True))


@settings(deadline=None, max_examples=80)
@given(st.lists(rules(), min_size=1, max_size=6), sentences, st.booleans(), st.integers(2, 4))
def test_the_lattice_holds_every_translation_at_its_best_cost(grammar, tokens, nested, max_span):
    model = model_of(grammar, full_nesting=nested, max_span=max_span)
    graph = Decoder(model, WEIGHTS, EXHAUSTIVE).decode(tokens)
    expected = enumerate_translations(grammar, tokens, nested, max_span)
    assert costs_of(graph) == pytest.approx(expected, abs=1e-3)


@settings(deadline=None, max_examples=40)
@given(st.lists(rules(), min_size=1, max_size=6), sentences, st.booleans())
def test_the_narrowest_search_still_gives_true_translations(grammar, tokens, nested):
    model, narrow = model_of(grammar, full_nesting=nested), Effort(1, 1, 1, 1, 0.1, 0.1, 1)
    found = Decoder(model, WEIGHTS, narrow).decode(tokens).nbest(WEIGHTS, 5)
    expected = enumerate_translations(grammar, tokens, nested, 10)
    assert found.strings
    for words, row, cost in zip(found.strings, found.features, found.costs(WEIGHTS), strict=True):
        features = dict(zip(found.names, row, strict=True))
        assert cost >= expected[words] - 1e-3
        assert features["words"] == len(words)
        assert features["lm"] == pytest.approx(LM.cost(words), abs=1e-3)


def test_a_source_lattice_pays_for_the_arcs_that_it_uses():
    weights = LogLinear({"rule": 1, "arc": 1})
    model = model_of([Rule(("a",), ("x",), (1.0,)), Rule(("b", "a"), ("y",), (0.5,))])
    model.pass_through = False
    arcs = [
        SourceArc(0, 2, "a", {"arc": 4}),
        SourceArc(0, 1, "b", {"arc": 2}),
        SourceArc(1, 2, "a"),
    ]
    decoder = Decoder(model, weights)
    assert costs_of(decoder.decode(SourceLattice(arcs)), weights) == {("y",): 2.5, ("x",): 5.0}
    assert not decoder.decode(["c"])
    with pytest.raises(InputError, match="limit is 1,000"):
        decoder.decode(["a"] * 1001)


def test_g_goes_beside_the_translations_of_its_neighbours():
    swapped = [(0, 1), (1, 0)]
    assert extend_with_gaps(("x", "y"), swapped, [1]) == [("x", "y", 3), (3, "x", "y")]
    assert extend_with_gaps(("x", "y"), [(0, 0), (1, 1)], [1]) == [("x", 3, "y")]


GUIDED = LogLinear({**BASE, "gap_rules": 0.25, "skeleton": 1.0})


def test_a_rule_of_the_skeleton_reaches_across_a_gap():
    across = Rule(("a", "b"), ("x", "y"), (1.0,), ((0, 0), (1, 1)))
    decoder = Decoder(model_of([across, Rule(("c",), ("z",), (1.0,))]), GUIDED)
    skeletons = NBest(("skeleton",), [("x", "y")], np.array([[3.0]]))
    lattice = decoder.decode_skeleton_first(["a", "c", "b"], [(1, 2)], skeletons).lattice(GUIDED)
    assert [best.text for best in lattice.nbest(5)] == ["x z y"]
    features = lattice.features(["x", "z", "y"])
    assert (features["gap_rules"], features["skeleton"], features["rule"]) == (1, 3, 2)
    assert features["lm"] == pytest.approx(LM.cost(["x", "z", "y"]), abs=1e-4)
    unreachable = NBest(("skeleton",), [("y", "x")], np.array([[3.0]]))
    assert not decoder.decode_skeleton_first(["a", "c", "b"], [(1, 2)], unreachable)


@settings(deadline=None, max_examples=40)
@given(
    st.lists(rules(SHAPES[:-1]), min_size=1, max_size=5), sentences.filter(len), st.integers(0, 4)
)
def test_every_translation_of_the_skeleton_can_take_the_gap(grammar, words, place):
    model, place = model_of(grammar), min(place, len(words))
    plain = Decoder(model, WEIGHTS, EXHAUSTIVE).decode(words).nbest(WEIGHTS, 8)
    skeletons = NBest(("skeleton",), plain.strings, plain.costs(WEIGHTS)[:, None])
    tokens = [*words[:place], "p", "q", *words[place:]]
    decoder = Decoder(model, GUIDED, EXHAUSTIVE)
    found = decoder.decode_skeleton_first(tokens, [(place, place + 2)], skeletons).nbest(
        GUIDED, 999
    )
    outside = [tuple(word for word in string if word not in "pq") for string in found.strings]
    assert set(outside) == set(plain.strings)
    assert all("p q" in " ".join(string) for string in found.strings)
    paid = dict(zip(plain.strings, plain.costs(WEIGHTS), strict=True))
    assert found.features[:, -1] == pytest.approx([paid[string] for string in outside], abs=1e-3)
