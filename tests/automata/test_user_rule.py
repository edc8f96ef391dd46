from itertools import product

import pynini
import pytest
from hypothesis import given
from hypothesis import strategies as st

from fstsimp.automata import Lattice, Vocabulary, transducers
from fstsimp.errors import InputError

TABLE = Vocabulary(["unused", "c", "b", "a", "x", "z"]).symbols()


def words(text):
    if text in ("[BOS]", "[EOS]"):
        return pynini.accep(text)
    return pynini.accep(text, token_type=TABLE)


def labelled(fst):
    return fst.set_input_symbols(TABLE).set_output_symbols(TABLE)


def rewrite(source, target, left, right, alphabet, mode="obl"):
    sigma = pynini.union(*map(words, alphabet)).closure()
    change = pynini.cross(words(source), words(target))
    return labelled(pynini.cdrewrite(change, words(left), words(right), sigma, mode=mode))


def outputs(sentence, rule):
    return {h.text for h in (Lattice.from_nbest([(sentence, 0)]) @ rule).nbest(99)}


@given(
    source=st.sampled_from(["a", "a b"]),
    target=st.sampled_from(["x", "", "x b"]),
    left=st.sampled_from(["", "c", "[BOS]", "b c"]),
    right=st.sampled_from(["", "c", "[EOS]"]),
    mode=st.sampled_from(["obl", "opt"]),
)
def test_an_unknown_word_acts_as_if_the_alphabet_had_it(source, target, left, right, mode):
    narrow = transducers.rule(rewrite(source, target, left, right, "abcx", mode))
    wide = rewrite(source, target, left, right, "abcxz", mode)
    for tokens in product(["z", "c", "b c", source], repeat=3):
        sentence = " ".join(tokens)
        expected = (words(sentence) @ wide).paths(output_token_type=TABLE).ostrings()
        assert outputs(sentence, narrow) == set(expected)


def test_an_alphabet_with_no_spare_word():
    rule = rewrite("a", "c", "c", "", "ac")
    assert outputs("c a new a <eps>", rule) == {"c c new a <eps>"}


def test_acceptors_and_partial_rules_reject_unknown_words():
    acceptor = labelled(pynini.union(words("a"), words("b")).closure())
    assert (outputs("a b", acceptor), outputs("a new", acceptor)) == ({"a b"}, set())
    partial = labelled(pynini.cross(words("a b"), words("x")))
    assert (outputs("a b", partial), outputs("a b new a b", partial)) == ({"x"}, set())


def test_the_fate_of_unknown_words_can_be_chosen():
    acceptor, rule = labelled(words("a").closure()), rewrite("a", "x", "", "", "ax")
    assert outputs("a new", transducers.rule(acceptor, unknown="pass")) == {"a new"}
    assert outputs("a new", transducers.rule(rule, unknown="reject")) == set()


def test_the_two_sides_may_have_different_tables_and_log_weights():
    fst = pynini.Fst("log")
    fst.add_states(2)
    fst.set_start(0).set_final(1).add_arc(0, pynini.Arc(1, 1, pynini.Weight("log", 2), 1))
    fst.set_input_symbols(Vocabulary(["cat"]).symbols())
    fst.set_output_symbols(Vocabulary(["chat"]).symbols())
    (best,) = (Lattice.from_nbest([("ant", 0), ("cat", 1)]) @ fst).nbest(2)
    assert (best.text, best.cost) == ("chat", 3)


def test_a_word_rule_without_symbols_is_refused():
    with pytest.raises(InputError, match="no symbol tables"):
        outputs("a", pynini.cross(words("a"), words("b")))
