"""Extraction, counting and scoring, against the definitions written out plainly."""

import math
from collections import Counter, defaultdict
from itertools import combinations, product

import numpy as np
import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

from fstsimp.translate.training import counting
from fstsimp.translate.training.bitext import encode
from fstsimp.translate.training.counting import Singletons, count_rules
from fstsimp.translate.training.extraction import extract_rules
from fstsimp.translate.training.features import kneser_ney
from fstsimp.translate.training.lexicon import Lexicon

EVERY_RULE = Singletons(7, 7, 5)
DIAGONAL = ("abcdefghijkl", "mnopqrstuvwx", [(i, i) for i in range(12)])
SPARSE = ("abcdefghi", "mnopqrstuvwx", [(3, 8), (5, 3)])


@st.composite
def aligned(draw, longest):
    source = draw(st.text("ab", min_size=1, max_size=longest))
    target = draw(st.text("xy", min_size=1, max_size=longest))
    link = st.tuples(st.integers(0, len(source) - 1), st.integers(0, len(target) - 1))
    return source, target, sorted(draw(st.sets(link, min_size=1, max_size=longest)))


def bitext(corpus):
    return encode([pair[:2] for pair in corpus], [pair[2] for pair in corpus])


def spans(length):
    return [range(start, end) for start, end in combinations(range(length + 1), 2)]


def phrase_pairs(pair):
    """Each consistent pair of spans, and the most unaligned words at any of its edges."""
    links = pair.links.tolist()
    for rows, columns in product(spans(len(pair.source)), spans(len(pair.target))):
        inside = [(i, j) for i, j in links if i in rows or j in columns]
        if inside and len(rows) <= 10 and all(i in rows and j in columns for i, j in inside):
            i, j = zip(*inside, strict=True)
            edges = min(i) - rows[0], rows[-1] - max(i), min(j) - columns[0], columns[-1] - max(j)
            yield rows, columns, max(edges)


def cut(span, holes):
    """Positions, with -1 and -2 for the variables."""
    marks = {i: -number for number, hole in enumerate(holes, 1) for i in hole}
    return list(dict.fromkeys(marks.get(i, i) for i in span))


def brute_force(pair):
    """Each rule, with every linking that it has in this pair."""
    phrases, rules = list(phrase_pairs(pair)), defaultdict(set)
    linked = set(map(tuple, pair.links.tolist()))
    for rows, columns, padding in phrases:
        inner = [p for p in phrases if padding == p[2] == 0 and set(p[0]) < set(rows)]
        apart = [(p, q) for p, q in product(inner, inner) if p[0].stop < q[0].start]
        for holes in [(), *zip(inner), *apart]:
            left, right = cut(rows, [h[0] for h in holes]), cut(columns, [h[1] for h in holes])
            places = product(enumerate(left), enumerate(right))
            links = frozenset((a, b) for (a, i), (b, j) in places if (i, j) in linked)
            if links and padding <= 2 and len(left) <= (5 if holes else 7) and len(right) <= 9:
                source = tuple(-i if i < 0 else pair.source[i] for i in left)
                target = tuple(-j if j < 0 else pair.target[j] for j in right)
                rules[source, target].add(links)
    return rules


def listed(table):
    for source, target, bits in zip(table.source, table.target, table.links.tolist(), strict=True):
        links = frozenset(divmod(place, 9) for place in range(63) if bits >> place & 1)
        yield (tuple(source[source > 0]), tuple(target[target > 0])), links


def side(rule, n):
    return tuple(1 if symbol == 2 else symbol for symbol in rule[n])


@settings(max_examples=60, deadline=None)
@given(aligned(9))
@example(DIAGONAL)
@example(SPARSE)
@example(("a", "x", []))
def test_extraction_finds_each_rule_once(pair):
    pairs = bitext([pair]).pairs
    expected, found = brute_force(pairs[0]), list(listed(extract_rules(pairs)))
    assert sorted(rule for rule, _ in found) == sorted(expected)
    assert all(links in expected[rule] for rule, links in found)


@settings(max_examples=25, deadline=None)
@given(st.lists(aligned(4), min_size=1, max_size=6))
def test_counts_include_the_rules_that_are_dropped(corpus):
    pairs = bitext(corpus).pairs
    seen = Counter(rule for pair in pairs for rule in brute_force(pair))
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(counting, "CHUNK", 2)
        counts, distinct = count_rules(pairs, Singletons(1, 1, 0), 1)
    rules = [rule for rule, _ in listed(counts)]
    assert sorted(rules) == sorted(rule for rule in seen if seen[rule] > 1 or len(rule[0]) == 1)
    assert distinct == len(seen)
    assert counts.seen.tolist() == [seen[rule] for rule in rules]
    for (row, rule), n in product(enumerate(rules), (0, 1)):
        alike = [seen[other] for other in seen if side(other, n) == side(rule, n)]
        assert (counts.totals[row, n], counts.partners[row, n]) == (sum(alike), len(alike))


def test_a_padded_singleton_has_its_own_limit():
    counts, _ = count_rules(bitext([("ab", "x", [(0, 0)])]).pairs, Singletons(2, 1, 0), 1)
    assert [rule for rule, _ in listed(counts)] == [((3,), (3,))]


@pytest.mark.parametrize("common", [0, 1])
def test_a_rule_keeps_its_commonest_links(common):
    ways = [[(0, 0), (1, 1)], [(0, 1), (1, 0)]]
    corpus = [("ab", "xy", ways[n]) for n in (1 - common, common, common, common, 1 - common)]
    counts, _ = count_rules(bitext(corpus).pairs, EVERY_RULE, 1)
    assert dict(listed(counts))[(3, 4), (3, 4)] == set(ways[common])


def test_smoothed_probabilities_sum_to_one():
    corpus = [(f, e, [(0, 0)]) for f, e in ["ax", "ax", "ax", "ay", "bx", "by", "by"]]
    counts, distinct = count_rules(bitext(corpus).pairs, EVERY_RULE, 1)
    forward, backward = kneser_ney(counts, distinct).T
    assert np.bincount(counts.source[:, 0], forward)[3:] == pytest.approx([1, 1])
    assert np.bincount(counts.target[:, 0], backward)[3:] == pytest.approx([1, 1])
    assert forward[counts.seen == 3] == pytest.approx((3 - 0.75) / 4 + 0.75 * 2 / 4 * 2 / 4)


def lexical_cost(given_side, words, links, events):
    cost = 0.0
    for j, word in enumerate(words):
        causes = [given_side[i] for i, k in links if k == j] or [None]
        if word > 2:
            shares = [events.count((c, word)) / sum(f == c for f, _ in events) for c in causes]
            cost -= math.log(sum(shares) / len(shares))
    return cost


@settings(max_examples=15, deadline=None)
@given(st.lists(aligned(4), min_size=1, max_size=4))
def test_lexical_weights(corpus):
    text, events = bitext(corpus), []
    for source, target, links in text.pairs:
        events += [(source[i], target[j]) for i, j in links]
        events += [(word, None) for i, word in enumerate(source) if i not in links[:, 0]]
        events += [(None, word) for j, word in enumerate(target) if j not in links[:, 1]]
    found = extract_rules(text.pairs)
    forward, backward = Lexicon(text).lexical_weights(found.source, found.target, found.links)
    for row, ((source, target), links) in enumerate(listed(found)):
        assert forward[row] == pytest.approx(lexical_cost(source, target, links, events))
        flipped = [link[::-1] for link in links], [event[::-1] for event in events]
        assert backward[row] == pytest.approx(lexical_cost(target, source, *flipped))
