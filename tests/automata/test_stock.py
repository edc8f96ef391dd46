"""Machines and files that stock OpenFst made."""

from pathlib import Path

import pynini
import pytest
import pywrapfst
from hypothesis import given, settings
from hypothesis import strategies as st
from pynini.lib import byte, utf8

from fstsimp.automata import Lattice, transducers
from fstsimp.errors import FstsimpWarning, InputError

CASES = Path(__file__).parent / "openfst"
WORDS = ("a", "ab", "é", "b.", "[")


def rewrite(source, target, kind):
    token_type = "utf8" if kind in ("utf8", "latin") else "byte"
    alphabets = {"byte": byte.BYTE, "table": byte.BYTE, "valid": utf8.VALID_UTF8_CHAR}
    alphabets["latin"] = byte.BYTE  # as code points
    with pynini.default_token_type(token_type):
        sigma = alphabets[kind] if kind in alphabets else pynini.union(*"abxéü ")
        rule = pynini.cdrewrite(pynini.cross(source, target), "", "", pynini.closure(sigma))
    if kind == "table":
        table = pynini.SymbolTable()
        for label in range(256):
            table.add_symbol(chr(label) if 32 < label < 127 else f"<0x{label:02x}>", label)
        rule.set_input_symbols(table).set_output_symbols(table)
    return transducers.rule(rule)


def texts(lattice):
    return {best.text: best.cost for best in lattice.nbest(99)}


@pytest.mark.parametrize("kind", ["byte", "table", "valid", "utf8", "latin"])
@pytest.mark.parametrize(("source", "target"), [("a", "xü"), ("b a", "x"), ("é", "a b"), ("a", "")])
def test_a_spelled_rule_does_what_replace_does(brute, kind, source, target):
    rule = rewrite(source, target, kind)

    @settings(max_examples=25)
    @given(draws=st.data())
    def check(draws):
        lattice = draws.draw(brute.lattices(WORDS))
        expected = [
            (tuple(" ".join(tokens).replace(source, target).split()), cost)
            for tokens, cost in brute.paths(lattice)
        ]
        assert brute.cheapest(brute.paths(lattice @ rule)) == brute.cheapest(expected)

    check()


def test_the_edges_of_the_text_and_weights_count():
    change = pynini.cross("a", pynini.accep("the", weight=2))
    rule = pynini.cdrewrite(change, "[BOS]", " ", pynini.closure(byte.BYTE), mode="opt")
    assert texts(Lattice.from_nbest([("a a cat", 1)]) @ rule) == {"a a cat": 1, "the a cat": 3}


def test_endless_and_broken_outputs_are_refused():
    lattice = Lattice.from_nbest([("é", 0)])
    with pytest.raises(InputError, match="endlessly"):
        lattice @ pynini.cross("é", pynini.closure("x"))
    with pytest.raises(InputError, match="not byte text"):
        lattice @ transducers.rule(pynini.cross("é", "[195]"), token_type="byte")


def test_only_an_acceptor_borrows_its_input_table():
    assert texts(Lattice.load(CASES / "isyms_only.fst", symbols=CASES / "o.syms")) == {"le chat": 0}


def test_whatever_has_number_zero_is_epsilon():
    assert texts(Lattice.load(CASES / "eps.txt", symbols=CASES / "e2.syms")) == {"the cat": 0}


def test_an_empty_symbol_table_is_refused(tmp_path):
    (tmp_path / "empty.syms").touch()
    with pytest.raises(InputError, match="empty.syms.*is empty"):
        Lattice.load(CASES / "eps.txt", symbols=tmp_path / "empty.syms")


def test_stock_fars_open_by_key():
    both = {"the color red": 0, "a color": 1}
    assert texts(Lattice.load(CASES / "one.far")) == both
    assert texts(Lattice.load(CASES / "stlist.far", key="s2")) == both
    with pytest.warns(FstsimpWarning, match="sents-1, sents-2"):
        assert texts(Lattice.load(CASES / "sents.far")) == {"the cat": 0}
    assert not any(map(str.isdigit, Lattice.load(CASES / "sents.far", key="sents-2").words))
    with pytest.raises(InputError, match="sents.far.*the keys are sents-1, sents-2"):
        Lattice.load(CASES / "sents.far", key="third")


@pytest.mark.parametrize("far_type", ["sttable", "stlist", "fst"])
@pytest.mark.parametrize("fst_type", ["vector", "const"])
@pytest.mark.parametrize("arc_type", ["standard", "log", "log64"])
def test_every_kind_of_far_opens(far_type, fst_type, arc_type, tmp_path):
    path = str(tmp_path / "stock.far")
    writer = pywrapfst.FarWriter.create(path, arc_type, far_type)
    fst = pynini.accep("un café", weight=2, arc_type=arc_type)
    writer["text"] = pywrapfst.convert(fst, fst_type)
    del writer
    assert texts(Lattice.load(path)) == {"un café": 2}


@pytest.mark.parametrize("name", ["sents.far", "stlist.far"])
def test_a_far_cut_anywhere_is_refused(name, tmp_path):
    data = (CASES / name).read_bytes()
    for size in range(4, len(data), 7):
        (tmp_path / name).write_bytes(data[:size])
        with pytest.raises(InputError):
            Lattice.load(tmp_path / name)


def test_a_byte_machine_does_not_borrow_its_neighbours_words(tmp_path):
    with pynini.Far(str(tmp_path / "mixed.far"), "w") as far:
        far["a"] = Lattice.from_nbest([("a cat", 0)]).fst
        far["b"] = pynini.accep("the dog")
    assert texts(Lattice.load(tmp_path / "mixed.far", key="b")) == {"the dog": 0}


def test_rules_load_from_a_stock_far_and_the_commands_open_it(command):
    with pynini.Far("rules.far", "w") as far:
        for key, pair in {"GREY": ("gray", "grey"), "OUR": ("or", "our")}.items():
            far[key] = pynini.cdrewrite(pynini.cross(*pair), "", "", pynini.closure(byte.BYTE))
    lattice = Lattice.from_nbest([("gray color", 0)])
    assert texts(lattice @ transducers.load("rules.far", "OUR")) == {"gray colour": 0}
    with pytest.raises(InputError, match="give a key: GREY, OUR"):
        transducers.load("rules.far")
    assert "machine  OUR" in command("inspect", "rules.far")[1]
    assert "the\tthe" in command("inspect", str(CASES / "one.far"), "--key", "s1")[1]
    assert command("draw", "rules.far", "--key", "GREY", "-o", "rule.dot")[0] == 0
    assert "a:e" in Path("rule.dot").read_text()
    assert command("draw", str(CASES / "stlist.far"), "--number", "2", "-o", "s2.dot")[0] == 0
    assert "2 paths" in Path("s2.dot").read_text()
    (transducers.require("insulin") @ transducers.max_words(3)).save("style.far")
    assert command("draw", "style.far", "-o", "style.dot")[0] == 0
    assert "insulin" in Path("style.dot").read_text()
