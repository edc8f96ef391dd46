import pickle
import random
import subprocess
import sys
from itertools import product

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from fstsimp.align import METHODS, Alignment, Document, DocumentPair, Group, Link, align
from fstsimp.align.candidates import candidates
from fstsimp.align.vectors import ngram_vectors
from fstsimp.errors import InputError

every_method = pytest.mark.parametrize("method", METHODS)
main_methods = pytest.mark.parametrize("method", ["auto", "hmm", "vicinity", "tfidf"])


def pair_of(original, simple, lang="en"):
    return DocumentPair("x", Document([original]), Document([simple]), lang)


def cells(alignment):
    return [(link.original, link.simple) for link in alignment.links]


def spelled(lattice):
    found = []
    for token in lattice.nbest(1)[0].tokens:
        if not token.startswith("new"):
            found += product(*(map(int, side.split("+")) for side in token.split("-")))
    return sorted(found)


def book(size, seed=0):
    rng = random.Random(seed)
    words = ["".join(rng.choices("abcdefghijklmnopqrstuvwxyz", k=6)) for _ in range(3000)]
    return [" ".join(rng.choices(words, k=10)) for _ in range(size)]


@every_method
def test_empty_and_one_sentence_documents(method):
    pairs = [pair_of([], ["A cat."]), pair_of(["A cat."], ["A cat."]), pair_of(["A cat."], [])]
    found = align(pairs, method=method)
    assert [cells(alignment) for alignment in found] == [[], [(0, 0)], []]
    assert [alignment.similarity().shape for alignment in found] == [(0, 1), (1, 1), (1, 0)]
    assert spelled(found[0].lattice()) == []
    assert align([], method=method) == []


@every_method
@settings(max_examples=8)
@given(*[st.lists(st.lists(st.text("ab .中ก\ud800", max_size=6), max_size=3), max_size=3)] * 2)
def test_any_text_aligns_and_the_lattice_spells_the_links(method, original, simple):
    (found,) = align(DocumentPair("x", Document(original), Document(simple), "xx"), method=method)
    assert spelled(found.lattice()) == cells(found)
    assert all(0 <= link.confidence <= 1 for link in found.links)


@main_methods
@pytest.mark.parametrize(
    ("lang", "original", "simple"),
    [
        ("zh", ["河水昨夜淹没了村庄。", "孩子们今天没有去学校。"],
               ["河水淹了村庄。", "孩子没去学校。"]),
        ("th", ["แมวสีดำนอนอยู่บนหลังคา", "เด็กนักเรียนไปโรงเรียน"], ["แมวนอนอยู่บนหลังคา", "เด็กไปโรงเรียน"]),
        ("hi", ["काली बिल्ली छत पर सोती है।", "बच्चे रोज़ स्कूल जाते हैं।"],
               ["बिल्ली सोती है।", "बच्चे स्कूल जाते हैं।"]),
    ],
)  # fmt: skip
def test_other_scripts(method, lang, original, simple):
    assert cells(align(pair_of(original, simple, lang), method=method)[0]) == [(0, 0), (1, 1)]


@pytest.mark.parametrize("method", ["auto", "hmm", "vicinity", "vicinity-best"])
@pytest.mark.parametrize("text", [book(3) * 3, book(20) * 8])
def test_a_copy_with_repeated_sentences_aligns_along_the_diagonal(method, text):
    assert cells(align(pair_of(text, text), method=method)[0]) == [(k, k) for k in range(len(text))]


@pytest.mark.parametrize("method", ["auto", "hmm", "tfidf"])
@pytest.mark.parametrize("size", [12, 150])
def test_a_shuffled_document_is_followed(method, size):
    text, order = book(size), random.Random(1).sample(range(size), size)
    (found,) = align(pair_of(text, [text[i][:40] for i in order]), method=method)
    assert cells(found) == sorted((i, j) for j, i in enumerate(order))


def test_candidates_are_bounded_for_each_sentence():
    text = book(40) * 25
    _, j = candidates(*ngram_vectors(tuple(text), tuple(text)))
    assert 0 < np.bincount(j).min() <= np.bincount(j).max() < 60


@every_method
def test_jobs_change_nothing(method):
    pairs = [pair_of(book(6, k), [text[:30] for text in book(5, k)]) for k in range(3)]
    one, two = align(pairs, method=method), align(iter(pairs), method=method, jobs=2)
    assert one == two == pickle.loads(pickle.dumps(two))
    assert spelled(two[0].lattice()) == cells(one[0])


def test_groups_and_filtering():
    links = [Link(2, 3, 0.4), Link(0, 0, 0.9), Link(1, 1, 0.7), Link(0, 1, 0.8)]
    pair = DocumentPair("x", Document([["a", "b"], ["c"]]), Document([["a"], ["b", "c", "d"]]))
    found = Alignment(pair, "auto", links)
    assert found.groups() == [Group((0, 1), (0, 1), 0.7), Group((2,), (3,), 0.4)]
    assert found.paragraph_links == ((0, 0), (0, 1), (1, 1))
    assert cells(found.filtered(0.8)) == [(0, 0), (0, 1)]


def test_the_similarity_matrix_is_pooled_to_fit():
    (found,) = align(pair_of(book(30), book(30)), method="tfidf")
    assert np.allclose(found.similarity().diagonal(), 1, atol=1e-5)
    assert found.similarity(5, 10).argmax(axis=0).tolist() == [k // 2 for k in range(10)]


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ({"method": "best"}, "unknown method"),
        ({"min_confidence": float("nan")}, "from 0 to 1"),
        ({"alpha": 0.2}, "auto has no setting alpha"),
        ({"method": "vicinity", "alpha": 0}, "above 0"),
        ({"method": "vicinity", "beta": -1}, "from 0 to 1"),
        ({"method": "hmm", "distortion": 0.5}, "below 0.5"),
        ({"jobs": 0}, "at least 1"),
    ],
)
def test_bad_settings_are_refused(arguments, cause):
    with pytest.raises(InputError, match=cause):
        align(pair_of(["a"], ["a"]), **arguments)


def test_a_flat_list_is_no_document():
    with pytest.raises(InputError, match="list of paragraphs"):
        Document(["One.", "Two."])


def test_the_method_names_load_no_numerical_library():
    code = "import sys; from fstsimp.align import METHODS; print('numpy' in sys.modules)"
    assert subprocess.check_output([sys.executable, "-c", code], text=True) == "False\n"
