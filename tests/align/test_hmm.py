import math
from itertools import product

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from fstsimp.align import Document, DocumentPair, align, hmm

sentence = st.lists(st.sampled_from("abcdefg"), min_size=1, max_size=5).map(" ".join)
classes = st.lists(st.integers(1, 30), min_size=5, max_size=5)


def pair_of(original, simple):
    return DocumentPair("x", Document([original]), Document([simple]))


def probability(original, simple, path, jumps):
    """The model, from its definition."""
    result, previous, alpha = 1.0, -1, 0.0075
    for i, text in zip(path, simple, strict=True):
        for word in text.split():
            share = original[i].split().count(word) / max(1, " ".join(original).split().count(word))
            result *= (1 - alpha) * share + alpha * (1 - share)
        far = [k for k in range(len(original)) if not -1 <= k - previous <= 2]
        result *= jumps[4] / len(far) if i in far else jumps[i - previous + 1]
        previous = i
    return result


@settings(max_examples=30)
@given(
    st.lists(sentence, min_size=1, max_size=6), st.lists(sentence, min_size=1, max_size=3), classes
)
def test_path_and_posteriors_match_brute_force(original, simple, counts):
    jumps = tuple(count / sum(counts) for count in counts)
    every = {
        path: probability(original, simple, path, jumps)
        for path in product(range(len(original)), repeat=len(simple))
    }
    pair, model = pair_of(original, simple), hmm.CorpusModel(stop_words=frozenset(), jumps=jumps)
    links = sorted(hmm.align_pair(pair, model).links, key=lambda link: link.simple)
    for path in [link.original for link in links], hmm.viterbi(hmm.emissions(pair, model), jumps):
        assert math.isclose(every[tuple(path)], max(every.values()), rel_tol=1e-4)
    for link in links:
        mass = sum(p for path, p in every.items() if path[link.simple] == link.original)
        assert link.confidence == pytest.approx(mass / sum(every.values()), abs=2e-3)


def test_jumps_are_estimated_until_they_are_stable():
    original = [f"w{k} v{k}" for k in range(12)]
    pair = pair_of(original, original[1::2])
    model = hmm.train([pair, pair])
    assert np.allclose(model.jumps, np.array([1, 1, 1, 13, 1]) / 17)


def test_learned_jumps_place_a_sentence_that_shares_no_word():
    original = [f"w{k} v{k}" for k in range(12)]
    simple = [*original[1:6:2], "unknown", *original[9::2]]
    (found,) = align(pair_of(original, simple), method="hmm")
    assert [link.original for link in found.links] == [1, 3, 5, 7, 9, 11]


def test_the_stop_list_is_the_languages_and_can_be_replaced():
    pair = pair_of(["of the and cats", "dogs bark"], ["of the and dogs"])
    assert align(pair, method="hmm-lexical")[0].links[0].original == 1
    assert align(pair, method="hmm-lexical", stop_words=[])[0].links[0].original == 0


def test_idf_by_corpus_discounts_a_word_of_other_documents():
    pair = pair_of(["king x", "unicorn y", "unicorn z z"], ["king unicorn"])
    corpus = [pair, pair_of(["king"] * 20, ["king"] * 20)]
    assert align(corpus, method="tfidf")[0].links[0].original == 0
    assert align(corpus, method="tfidf-corpus")[0].links[0].original == 1
