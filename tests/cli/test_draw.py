from pathlib import Path

import pytest

from fstsimp import Lattice
from fstsimp.translate import gappy

CONLLU = "1\tDogs\tdog\tNOUN\tNNS\t_\t2\tnsubj\t_\t_\n2\tbark\tbark\tVERB\tVBP\t_\t0\troot\t_\t_\n"


def test_the_suffix_chooses_the_format(command):
    Lattice.from_nbest([("cat", 1.5)]).save("l.far")
    for name, start in {"l.svg": b"<?xml", "l.dot": b"digraph", "l.PNG": b"\x89PNG"}.items():
        assert command("draw", "l.far", "-o", name) == (0, "", "")
        assert Path(name).read_bytes().startswith(start)
    assert "cat / 1.5" in command("draw", "l.far")[1]


def test_a_stored_gappy_acceptor(command):
    gappy.acceptor(Lattice.from_nbest([("a b", 0)])).save("gappy.far")
    assert command("draw", "gappy.far")[1].count("&lt;rho&gt;") == 3


@pytest.mark.parametrize("name", ["list", "plf", "folder"])
def test_one_lattice_of_several(command, name):
    Path("list").write_text("0 ||| cat ||| 1\n1 ||| dog ||| 2\n")
    Path("plf").write_text("((('cat',1,1),),)\n((('dog',2,1),),)\n")
    Path("folder").mkdir()
    for number, word in enumerate(["cat", "dog"], 1):
        Lattice.from_nbest([(word, number)]).save(f"folder/{number}.fst")
    assert command("draw", name, "--number", 2, "-o", "l.dot")[0] == 0
    assert "dog / 2" in Path("l.dot").read_text()
    assert "holds 2" in command("draw", name, "--number", 3)[2]
    assert "holds 1" in command("draw", "folder/1.fst", "--number", 2)[2]


def test_trees_and_conllu(command):
    Path("two.mrg").write_text("(S (NN one))\n(S (NN two))\n")
    Path("dogs.conllu").write_text(CONLLU)
    assert ">two<" in command("draw", "two.mrg", "--number", 2)[1]
    assert "the file holds 2" in command("draw", "two.mrg", "--number", 3)[2]
    assert ">nsubj<" in command("draw", "dogs.conllu")[1]
    assert ">VP<" in command("draw", "dogs.conllu", "--show", "tree")[1]


@pytest.mark.parametrize(
    ("show", "expected"), [("lattice", "bought"), ("tree", ">VP<"), ("dependencies", ">obj<")]
)
def test_a_sentence(command, show, expected, simplifier, monkeypatch):
    monkeypatch.setattr(type(simplifier), "load", lambda path, parser: simplifier)  # once is enough
    assert expected in command("draw", "--text", "They purchased a boat.", "--show", show)[1]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ((), "either a file or --text"),
        (("l.far", "--text", "Hello."), "either a file or --text"),
        (("--text", " "), "blank"),
        (("--text", "Hello.", "--number", 2), "goes with a file"),
        (("l.far", "-o", "l.pdf"), ".svg, .png or .dot"),
        (("missing.far",), "missing.far: "),
    ],
)
def test_bad_arguments(command, arguments, message):
    status, _, error = command("draw", *arguments)
    assert status == 1 and message in error
