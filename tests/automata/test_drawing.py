import re
from xml.etree import ElementTree

import pytest
from hypothesis import given
from hypothesis import strategies as st

from fstsimp.automata import Lattice
from fstsimp.cli.draw import draw
from fstsimp.errors import InputError


def shown(svg):
    return [node.text for node in ElementTree.fromstring(svg).findall(".//{*}text")]


def test_words_stay_text():
    words = ['"', "[x]", "<script>alert(1)</script>", "&amp;", "&#60;", "\\N", "a\\", "é"]
    svg = Lattice.from_nbest([([*words, "\0"], 0)])._repr_svg_()
    assert {*words, "\\x00"} <= set(shown(svg))
    assert "<script" not in svg


@given(draws=st.data())
def test_the_marked_path_is_the_best(brute, draws):
    lattice = draws.draw(brute.lattices())
    dot = lattice.to_dot()
    assert tuple(re.findall(r'-> \d+ \[label="([abc]).*penwidth', dot)) == lattice.nbest()[0].tokens
    assert dot.count("->") == len(lattice.arc_posteriors())


def test_a_huge_lattice_shows_its_best_part_and_says_so():
    dot = Lattice.from_nbest([(f"w{i} end", i) for i in range(2000)]).to_dot(10)
    assert "showing the best 10 of 2,001 arcs" in dot
    assert set(re.findall(r'"w(\d+)', dot)) == set(map(str, range(9)))


def test_the_empty_lattice_says_so():
    assert shown(Lattice.from_nbest([]).to_svg()) == ["empty lattice"]


def test_the_command_writes_by_suffix(tmp_path):
    Lattice.from_nbest([("cat", 1.5)]).save(tmp_path / "l.far")
    draw(tmp_path / "l.far", tmp_path / "l.svg")
    draw(tmp_path / "l.far", tmp_path / "l.dot")
    assert "cat / 1.5" in shown((tmp_path / "l.svg").read_text())
    assert (tmp_path / "l.dot").read_text().startswith("digraph")
    with pytest.raises(InputError, match="svg or .dot"):
        draw(tmp_path / "l.far", tmp_path / "l.png")
