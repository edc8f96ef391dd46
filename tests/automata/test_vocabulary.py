import pynini
from hypothesis import given
from hypothesis import strategies as st

from fstsimp.automata import Vocabulary


@given(words=st.lists(st.text(st.characters())))
def test_any_word_survives_a_symbol_table(brute, words):
    words = [*words, *brute.awkward, "\ud800"]
    before = Vocabulary(words)
    after = Vocabulary.from_symbols(before.symbols())
    assert len(after) == len(set(words)) + 1
    for word in words:
        assert after.get(word) == before.get(word) != 0
        assert after.word(after.get(word)) == word


def test_ordinary_words_appear_as_themselves():
    words = ["cat", "50%", "<s>", "[", "naïve", "a\\b"]
    assert [symbol for _, symbol in Vocabulary(words).symbols()] == ["<eps>", *words]


def test_reserved_symbols_are_not_words():
    vocabulary = Vocabulary(["<rho>"])
    rho = vocabulary.reserve("<rho>")
    again = Vocabulary.from_symbols(vocabulary.symbols())
    assert again.reserve("<rho>") == rho != again.get("<rho>")
    assert list(again) == ["<rho>"]


def test_a_sparse_table_keeps_its_labels():
    table = pynini.SymbolTable()
    table.add_symbol("-", 0)
    table.add_symbol("far", 10**6)
    vocabulary = Vocabulary.from_symbols(table)
    assert (vocabulary.get("-"), vocabulary.get("far")) == (None, 10**6)
    assert vocabulary.add("new") == 10**6 + 1
