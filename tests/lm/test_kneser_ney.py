import math
import random
from collections import Counter
from itertools import product

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from fstsimp.errors import InputError
from fstsimp.lm import LanguageModel, estimate
from fstsimp.lm.kneser_ney import FALLBACK_DISCOUNTS, discounts

corpora = st.lists(st.lists(st.sampled_from("abc"), max_size=7), min_size=1, max_size=15)
floors = st.lists(st.integers(1, 3), min_size=4, max_size=4).map(sorted)


def slow_model(sentences, order, min_counts):
    """The textbook recursion, over dictionaries. Gives p(word, history)."""
    raw = Counter()
    for sentence in sentences:
        words = ("<s>", *sentence, "</s>")
        for n in range(1, order + 1):
            raw.update(words[i : i + n] for i in range(len(words) - n + 1))
    del raw["<s>",]
    before = Counter(gram[1:] for gram in raw)
    counts = {g: raw[g] if len(g) == order or g[0] == "<s>" else before[g] for g in raw}
    kept = {g for g in raw if raw[g] >= min_counts[len(g) - 1] or g == ("</s>",)}
    taken = {
        n: discounts(np.array([c for g, c in counts.items() if len(g) == n], int))
        for n in range(1, order + 1)
    }

    def p(word, history):
        lower = p(word, history[1:]) if history else 1 / (1 + sum(len(g) == 1 for g in kept))
        seen = {g: c for g, c in counts.items() if g[:-1] == history}
        left = {g[-1]: c - taken[len(g)][min(c, 3)] for g, c in seen.items() if g in kept}
        total = sum(seen.values())
        return (left.get(word, 0) + (total - sum(left.values())) * lower) / total if seen else lower

    return p


def check_against_slow_model(sentences, order, min_counts, probe):
    model = LanguageModel.from_bytes(estimate(sentences, order, min_counts=min_counts).encode())
    p = slow_model(sentences, order, min_counts)
    words = ("<s>", *probe, "</s>")
    logs = [math.log(p(words[i], words[max(0, i - order + 1) : i])) for i in range(1, len(words))]
    assert model.cost(probe) == pytest.approx(-sum(logs), abs=5e-4 * len(logs))


@given(corpora, st.integers(2, 4), floors, st.lists(st.sampled_from("abcz"), max_size=6))
def test_equals_the_textbook_recursion(sentences, order, min_counts, probe):
    check_against_slow_model(sentences, order, min_counts, probe)


def test_equals_the_textbook_recursion_on_a_long_tailed_corpus():
    rng = random.Random(0)
    sentences = [[str(int(rng.paretovariate(0.6))) for _ in range(8)] for _ in range(300)]
    for min_counts in ([1, 1, 1], [1, 2, 2]):
        check_against_slow_model(sentences, 3, min_counts, sentences[0] + ["new"] + sentences[1])


@given(corpora, st.integers(2, 4), floors)
def test_every_distribution_sums_to_one(sentences, order, min_counts):
    model = LanguageModel.from_bytes(estimate(sentences, order, min_counts=min_counts).encode())
    vocabulary = [word for word in "abc" if word in model] + ["unknown"]
    for history in product(vocabulary, repeat=order - 1):
        state = model.begin()
        for word in history:
            costs = [model.step(state, other)[0] for other in vocabulary] + [model.finish(state)]
            assert sum(math.exp(-cost) for cost in costs) == pytest.approx(1, abs=5e-4)
            state = model.step(state, word)[1]


def test_discounts_follow_chen_and_goodman():
    counts = np.repeat([1, 2, 3, 4, 9], [8, 4, 2, 1, 5])
    assert discounts(counts) == pytest.approx([0, 0.5, 1.25, 2])


@pytest.mark.parametrize("counts", [[], [1, 1], [50, 70], [1, 2] + [3] * 20])
def test_discounts_fall_back_without_a_long_tail(counts):
    assert tuple(discounts(np.array(counts, int))) == FALLBACK_DISCOUNTS


def test_pruning_drops_only_rare_ngrams():
    arpa = estimate([["a", "b"], ["a", "b"], ["a", "c"]], min_counts=[1, 2])
    assert "\t<s> a b\n" in arpa and "\tc" in arpa and "a c" not in arpa


@given(corpora)
def test_the_order_of_sentences_does_not_change_a_byte(sentences):
    assert estimate(iter(sentences)) == estimate(sentences[::-1])


@pytest.mark.parametrize(
    ("sentences", "options", "message"),
    [
        ([], {}, "at least one sentence"),
        (["a b"], {}, "list of tokens"),
        ([["a"]], {"order": 1}, "2 to 6"),
        ([["a"]], {"order": 7}, "2 to 6"),
        ([["a"]], {"min_counts": [2, 1]}, "fall"),
    ],
)
def test_bad_arguments(sentences, options, message):
    with pytest.raises(InputError, match=message):
        estimate(sentences, **options)
