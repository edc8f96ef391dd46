import pynini
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from fstsimp.automata.building import chain
from fstsimp.errors import InputError
from fstsimp.lm import LanguageModel, estimate
from fstsimp.lm.machine import acceptor

TEXT = ["a b c .", "a a b .", "c b a .", "b c", "a b c a b ."]
LM = LanguageModel.from_bytes(estimate([line.split() for line in TEXT], 3).encode())
WORDS = {1: "a", 2: "b", 3: "c", 4: "unseen", 5: ".", 6: "a"}  # 0 and 7 have no word
SLOTS = st.lists(st.sets(st.integers(0, 7), min_size=1, max_size=3), max_size=5)


def sausage(slots):
    fst = pynini.accep("")
    for slot in slots:
        fst += pynini.union(*(chain([label]) for label in slot))
    return fst


def by_sentence(labels, breaks):
    sentences = [[]]
    for label in labels:
        sentences[-1] += [WORDS[label]] if label in WORDS else []
        sentences += [[]] if label in breaks else []
    return sentences[:-1] if len(sentences) > 1 and not sentences[-1] else sentences


@settings(max_examples=60, deadline=None, derandomize=True)
@given(SLOTS, st.sampled_from([1.0, 0.25]), st.sampled_from([(), (5,), (7,)]))
def test_every_path_costs_what_the_model_says(slots, scale, breaks):
    fst = sausage(slots)
    paths = pynini.compose(fst, acceptor(LM, fst, WORDS, scale=scale, breaks=breaks)).paths()
    seen = 0
    while not paths.done():
        expected = scale * sum(map(LM.cost, by_sentence(paths.olabels(), breaks)))
        assert float(paths.weight()) == pytest.approx(expected, abs=1e-4)
        seen += 1
        paths.next()
    assert seen == len(list(fst.paths().ostrings()))


def test_a_machine_with_no_paths_gives_none_and_a_cycle_is_refused():
    assert acceptor(LM, pynini.Fst(), WORDS).num_states() == 0
    with pytest.raises(InputError, match="acyclic"):
        acceptor(LM, chain([1]).closure(), WORDS)
