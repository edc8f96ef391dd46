import pytest
from hypothesis import given
from hypothesis import strategies as st

from fstsimp.automata import Lattice
from fstsimp.automata.terms import find_uses
from fstsimp.automata.transducers import forbid, max_words, require, substitute
from fstsimp.errors import InputError

PHRASES = st.lists(st.sampled_from("ab"), min_size=1, max_size=3).map(tuple)


def holds(tokens, phrase):
    return any(tokens[i : i + len(phrase)] == phrase for i in range(len(tokens)))


def replaced(tokens, glossary, optional):
    if not tokens:
        return [((), 0)]
    term = max((t for t in glossary if tokens[: len(t)] == t), key=len, default=None)
    ways = [(tokens[:1], 0)] if term is None else [(glossary[term], 1), (term, 0)][: 1 + optional]
    rests = replaced(tokens[len(term or "x") :], glossary, optional)
    return [(head + rest, x + y) for head, x in ways for rest, y in rests]


def texts(sentence, transducer):
    return [h.text for h in (Lattice.from_nbest([(sentence, 0)]) @ transducer).nbest(9)]


@given(draws=st.data(), terms=st.lists(PHRASES, max_size=2))
def test_require_and_forbid_filter_paths(brute, draws, terms):
    lattice = draws.draw(brute.lattices())
    found = [(p, [holds(p[0], term) for term in terms]) for p in brute.paths(lattice)]
    assert brute.paths(lattice @ require(*terms)) == [p for p, hits in found if all(hits)]
    assert brute.paths(lattice @ forbid(*terms)) == [p for p, hits in found if not any(hits)]


@given(draws=st.data(), n=st.sampled_from([0, 1, 2, 3, 10**9]))
def test_max_words_ignores_punctuation(brute, draws, n):
    lattice = draws.draw(brute.lattices(("a", "3", ",")))
    expected = [p for p in brute.paths(lattice) if len(p[0]) - p[0].count(",") <= n]
    assert brute.paths(lattice @ max_words(n)) == expected


@given(
    draws=st.data(),
    glossary=st.dictionaries(PHRASES, st.lists(st.sampled_from("axy"), max_size=3).map(tuple)),
    optional=st.booleans(),
)
def test_substitute_is_leftmost_longest(brute, draws, glossary, optional):
    lattice = draws.draw(brute.lattices())
    expected = [
        (output, cost + extra)
        for tokens, cost in brute.paths(lattice)
        for output, extra in replaced(tokens, glossary, optional)
    ]
    result = lattice @ substitute(glossary, optional=optional, cost=1)
    assert brute.paths(result) == sorted(expected)


def test_transducers_chain_in_order():
    swap = substitute({"big": "large"})
    assert texts("a big cat", swap @ require("large") @ max_words(3)) == ["a large cat"]
    assert texts("a big cat", require("large") @ swap) == []


@pytest.mark.parametrize(
    ("term", "sentence", "found"),
    [
        ("insulin's", "Insulin 's role", True),
        ("insulin's", "insulin’s role", True),
        ("U.S. Army,", "the U.S. Army , then", True),
        ("U.S.", "in the U.S .", True),
        ("can't", "I ca n’t go", True),
        ("cannot", "I can not go", True),
        ("10mg", "take 10 mg", True),
        ("$5", "costs $ 5", True),
        ("well-known", "a well - known fact", True),
        ("café", "a cafe\u0301", True),
        ("<eps>", "a <eps> b", True),
        ("insulin", "insulin-like growth", False),
        ("a part", "set apart", False),
        ("therapist", "the rapist", False),
    ],
)
def test_terms_match_whole_tokens_however_they_were_cut(term, sentence, found):
    assert bool(texts(sentence, require(term))) == found
    assert bool(texts(sentence, forbid(term))) != found


@given(tokens=st.lists(st.sampled_from("ab"), max_size=6).map(tuple), phrase=PHRASES)
def test_every_use_in_one_text_is_found(tokens, phrase):
    spans, size = [(2 * at, 2 * at + 1) for at in range(len(tokens))], len(phrase)
    expected = [range(i, i + size) for i in range(len(tokens)) if tokens[i : i + size] == phrase]
    assert list(find_uses(" ".join(phrase), " ".join(tokens), spans)) == expected


def test_a_use_may_be_part_of_a_token_but_starts_a_word():
    text, spans = "Non-ﬁlm films biofilm", [(0, 7), (8, 13), (14, 21)]
    assert list(find_uses("film", text, spans)) == [range(0, 1), range(1, 2)]


def test_case_can_matter():
    assert texts("tell us", require("US", ignore_case=False)) == []


@pytest.mark.parametrize(
    ("sentence", "glossary", "expected"),
    [
        ("Utilise it , utilise it", {"utilise": "make use of"}, "Make use of it , make use of it"),
        ("NASA funds NASA", {"NASA": "the agency"}, "The agency funds the agency"),
        ("However , it works", {"however,": ""}, "It works"),
        ("Handsets ring", {"handsets": "iPhones"}, "iPhones ring"),
        ("x", {"x": "the U.S. Army's (well-known) aim."}, "the U.S. Army 's ( well-known ) aim ."),
    ],
)
def test_replacements_read_well(sentence, glossary, expected):
    assert texts(sentence, substitute(glossary)) == [expected]


def test_blank_tokens_do_not_stall_a_glossary():
    assert texts(["a", " ", "", "c"], substitute({"a b": "x", "c": "y"})) == ["a    y"]


def test_bad_arguments_are_named():
    for cause, action in {
        "empty": lambda: require(" "),
        "zero or more": lambda: max_words(-1),
        "two replacements": lambda: substitute({"US": "America", "us": "we"}),
    }.items():
        with pytest.raises(InputError, match=cause):
            action()
