"""Every operand composes, draws and stores in the same way."""

import subprocess
import sys

import pynini
import pytest
import pywrapfst
from hypothesis import given, settings
from hypothesis import strategies as st
from pynini.lib import byte

from fstsimp.automata import Archive, Lattice, Vocabulary, transducers
from fstsimp.errors import InputError
from fstsimp.lm import LanguageModel, estimate
from fstsimp.translate import gappy

LM = LanguageModel.from_bytes(estimate([["a", "b", "c"], ["c", "a"], ["b", "b"]], 3).encode())
SKELETONS = Lattice.from_nbest([("a b", 1), ("c", 2), ("b c", 0.5)])
BYTE_RULE = pynini.cdrewrite(pynini.cross("a b", "c"), "", "", pynini.closure(byte.BYTE))
OPERANDS = {
    "require": transducers.require("a", ["b"]),
    "forbid": transducers.forbid("c a"),
    "max_words": transducers.max_words(3),
    "substitute": transducers.substitute({"a": "b c", ("c", "c"): ""}, optional=True, cost=0.5),
    "guarantees": transducers.guarantees("a (b) 5 c"),
    "bytes": transducers.rule(BYTE_RULE),
    "lm": LM,
    "gappy": gappy.acceptor(SKELETONS, miss_cost=4),
    "loops": transducers.rule(gappy.acceptor(SKELETONS, "sigma").fst),
}
SAMPLE = Lattice.from_nbest(
    [("a b c", 0), ("c c a b", 1), ("b a", 2), ("a 5 c b", 0), ("6 a b", 0)]
)


def scored(lattice):
    return pytest.approx({best.tokens: best.cost for best in lattice.nbest(10_000)}, abs=1e-4)


def strings(brute, lattice):
    return brute.cheapest(brute.paths(lattice))


@given(draws=st.data())
def test_a_language_model_adds_each_path_its_cost(brute, draws):
    lattice = draws.draw(brute.lattices(("a", "b", "unseen", "<s>")))
    expected = sorted((tokens, cost + LM.cost(tokens)) for tokens, cost in brute.paths(lattice))
    assert brute.paths(lattice @ LM) == [(t, pytest.approx(c, abs=1e-4)) for t, c in expected]


@settings(max_examples=40)
@given(draws=st.data(), names=st.lists(st.sampled_from(sorted(OPERANDS)), min_size=3, max_size=3))
def test_composition_is_associative(brute, draws, names):
    lattice, (x, y, z) = draws.draw(brute.lattices()), map(OPERANDS.get, names)
    assert strings(brute, lattice @ (x @ (y @ z))) == scored(lattice @ x @ y @ z)


@pytest.mark.parametrize("name", OPERANDS)
def test_a_lattice_may_stand_on_the_right(brute, name):
    operand = OPERANDS[name]
    if operand.rewrites:
        assert strings(brute, SAMPLE @ (operand @ SAMPLE)) == scored(SAMPLE @ operand @ SAMPLE)
    else:
        assert strings(brute, operand @ SAMPLE) == scored(SAMPLE @ operand)


@pytest.mark.parametrize("name", OPERANDS)
def test_every_operand_stores_and_draws(brute, name, tmp_path):
    operand, path = OPERANDS[name], tmp_path / "one.far"
    operand.save(path)
    assert SAMPLE @ operand
    assert strings(brute, SAMPLE @ transducers.load(path)) == scored(SAMPLE @ operand)
    assert {key for key, _ in pynini.Far(str(path))} >= {"!fstsimp", *operand.outline()}
    assert "->" in operand.to_dot()


def test_another_process_loads_a_chain(tmp_path):
    style = OPERANDS["substitute"] @ BYTE_RULE @ LM @ OPERANDS["gappy"] @ OPERANDS["guarantees"]
    style.save(tmp_path / "style.far")
    SAMPLE.save(tmp_path / "sample.far")
    program = (
        "import sys; from fstsimp import Lattice, transducers\n"
        "print((Lattice.load(sys.argv[1]) @ transducers.load(sys.argv[2])).nbest(5))"
    )
    command = [sys.executable, "-c", program, tmp_path / "sample.far", tmp_path / "style.far"]
    printed = subprocess.run(command, capture_output=True, text=True, check=True).stdout
    assert printed.strip() == str((SAMPLE @ style).nbest(5)) != "[]"


def test_a_chain_is_drawn_with_a_box_for_each_stage():
    picture = (OPERANDS["require"] @ LM)._repr_svg_()
    assert all(name in picture for name in ("1.require", "2.require", "3.3&#45;gram"))


def test_a_saved_language_model_loads_as_one(tmp_path):
    LM.save(tmp_path / "lm.far")
    assert LanguageModel.load(tmp_path / "lm.far").cost(["a"]) == LM.cost(["a"])


@given(draws=st.data(), loops=st.sampled_from(["rho", "sigma"]), miss=st.sampled_from([None, 1.5]))
def test_loops_mean_what_the_gappy_search_means(brute, draws, loops, miss):
    full, skeletons = draws.draw(brute.lattices(("a", "b", "<rho>"))), draws.draw(brute.lattices())
    acceptor = gappy.acceptor(skeletons, loops, miss_cost=miss)
    assert strings(brute, full @ acceptor.fst) == scored(full @ acceptor)


@pytest.mark.parametrize(("loop", "expected"), [("<rho>", {"x b"}), ("<sigma>", {"x b", "a b"})])
def test_rho_is_any_other_word_and_sigma_any_word(loop, expected):
    words, fst = Vocabulary(["a", "x"]), pywrapfst.VectorFst()
    fst.set_start(fst.add_state()).set_final(0)
    fst.add_arc(0, pywrapfst.Arc(1, 2, 0, 0))
    fst.add_arc(0, pywrapfst.Arc(words.reserve(loop), words.reserve(loop), 0, 0))
    fst.set_input_symbols(words.symbols()).set_output_symbols(words.symbols())
    lattice = Lattice.from_nbest([("a b", 0)])
    for machine in fst, pywrapfst.convert(fst, "const"), fst @ transducers.max_words(2):
        assert {best.text for best in (lattice @ machine).nbest(9)} == expected


class Short(transducers.Machine):
    kind = "short words"

    def __init__(self, letters):
        self.letters = letters

    def settings(self):
        return {"letters": self.letters}

    def __call__(self, lattice):
        return lattice @ transducers.forbid(*(w for w in lattice.words if len(w) > self.letters))


def test_a_users_own_machine_is_stored_and_a_function_is_not(tmp_path):
    lattice, path = Lattice.from_nbest([("long", 0), ("a", 1)]), tmp_path / "own.far"
    (Short(2) @ LM).save(path)
    assert (lattice @ transducers.load(path)).words == {"a"}
    closure = transducers.Transducer("best", lambda lattice: lattice.prune(0))
    assert (lattice @ (closure @ LM)).words == {"long"}
    with pytest.raises(InputError, match="plain function"):
        closure.save(path)


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"version": 2}, "format version 2"),
        ({"stages": 3}, "damaged"),
        ({"stages": [{"kind": "terms"}]}, "damaged"),
        ({"stages": [{"kind": "new", "prefix": "", "settings": {}}]}, "kind 'new'"),
        ({"stages": [{"kind": "rule", "prefix": "", "settings": {"version": 1}}]}, "rule"),
    ],
)
def test_a_wrong_archive_is_named(change, cause, tmp_path):
    archive = OPERANDS["require"].to_archive()
    Archive(archive.kind, archive.settings | change).write(tmp_path / "bad.far")
    with pytest.raises(InputError, match=f"bad.far.*{cause}"):
        transducers.load(tmp_path / "bad.far")
