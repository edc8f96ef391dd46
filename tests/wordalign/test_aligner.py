import random

import numpy as np
import pytest

from fstsimp.errors import InputError
from fstsimp.wordalign import align_words, error_rate
from fstsimp.wordalign.corpus import MAX_WORDS, Segment, cut, encode
from fstsimp.wordalign.training import BILINGUAL, train


def cipher(size):
    """A language that renames each word, swaps the first two and adds a particle."""
    rng = random.Random(0)
    pairs, gold = [], []
    for _ in range(size):
        words = rng.sample(range(60), rng.randint(3, 8))
        order = [1, 0, *range(2, len(words))]
        pairs.append(([f"s{w}" for w in words], [f"t{words[i]}" for i in order] + ["ka"]))
        gold.append([(i, j) for j, i in enumerate(order)])
    return pairs, gold


def mono(*lines):
    pairs = [[side.split() for side in line.split("|")] for line in lines]
    return align_words(pairs, monolingual=True, symmetrise="intersection")


def test_learns_a_cipher():
    pairs, gold = cipher(300)
    assert error_rate(align_words(pairs, symmetrise="intersection"), gold, gold) < 0.02


def test_the_job_count_changes_no_bit():
    pairs, _ = cipher(900)
    corpus = encode([Segment(*pair) for pair in pairs], None)
    for one, three in zip(train(corpus, BILINGUAL, 1), train(corpus, BILINGUAL, 3), strict=True):
        assert np.array_equal(one, three)
    assert align_words(pairs) == align_words(pairs, jobs=3)


def test_deleted_words_stay_unaligned_and_repeated_ones_find_their_place():
    [links] = mono("After the storm , the mayor thanked the crew . | The mayor thanked the crew .")
    assert links == [(4, 0), (5, 1), (6, 2), (7, 3), (8, 4), (9, 5)]


def test_a_substitution_links():
    frames = ["we {} bread daily", "they often {} old books", "farmers {} seed in spring"]
    for links in mono(*(f"{frame} | {frame}".format("purchase", "buy") for frame in frames)):
        assert links == [(i, i) for i in range(len(links))] and len(links) >= 4


def test_empty_and_identical_sentences():
    assert mono("|", "a |", "| a", "A b a | a B a") == [[], [], [], [(0, 0), (1, 1), (2, 2)]]
    assert align_words([]) == []
    assert align_words([([], ["a"])]) == [[]]


def test_a_very_long_pair_is_cut_at_shared_words():
    source = [f"w{n}" for n in range(700)]
    kept = [*range(100), *range(300, 700)]
    [links] = align_words([(source, [source[i] for i in kept])], monolingual=True)
    assert links == [(i, j) for j, i in enumerate(kept)]


@pytest.mark.parametrize("lengths", [(2000, 1500), (1, 2000), (2000, 2)])
def test_cutting_needs_no_shared_word(lengths):
    pieces = list(cut(Segment(["a"] * lengths[0], ["b"] * lengths[1])))
    assert all(max(len(p.source), len(p.target)) <= MAX_WORDS for p in pieces)
    assert sum(min(len(p.source), len(p.target)) for p in pieces) == min(lengths)


@pytest.mark.parametrize(
    ("pairs", "options", "message"),
    [
        ([("a b", "c")], {}, "pair 1: .* list of tokens"),
        ([], {"symmetrise": "both"}, "intersection"),
        ([], {"jobs": 0}, "at least 1"),
    ],
)
def test_bad_arguments(pairs, options, message):
    with pytest.raises(InputError, match=message):
        align_words(pairs, **options)
