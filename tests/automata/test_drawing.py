import re
from xml.etree import ElementTree

import pytest
from hypothesis import given
from hypothesis import strategies as st

from fstsimp.automata import Lattice


def shown(svg):
    return [node.text for node in ElementTree.fromstring(svg).findall(".//{*}text")]


def test_words_stay_text():
    words = ['"', "[x]", "<script>alert(1)</script>", "&amp;", "&#60;", "\\N", "a\\", "é"]
    svg = Lattice.from_nbest([([word], 0) for word in [*words, "\0"]])._repr_svg_()
    assert {*words, "\\x00"} <= set(shown(svg))
    assert "<script" not in svg


@given(draws=st.data())
def test_the_marked_path_is_the_best(brute, draws):
    lattice = draws.draw(brute.lattices())
    dot = lattice.to_dot()
    assert tuple(re.findall(r'-> \d+ \[label="([abc]).*penwidth', dot)) == lattice.nbest()[0].tokens
    assert dot.count("->") <= len(lattice.arc_posteriors())
    costs = {found.tokens: found.cost for found in lattice.nbest(10_000)}
    assert spelled(dot) == pytest.approx(costs, abs=0.05)


def test_epsilons_are_folded_into_the_words_beside_them(tmp_path):
    arcs = ["0 1 <eps> 1", "1 2 <eps> 2", "1 3 <eps> 3", "2 4 a 0", "3 4 b 0", "4 5 <eps> 4", "5"]
    (tmp_path / "l.txt").write_text("\n".join(arcs))
    dot = Lattice.load(tmp_path / "l.txt").to_dot()
    assert dot.count("->") == 2 and spelled(dot) == {("a",): 7, ("b",): 8}


def test_a_huge_lattice_shows_its_best_part_and_says_so():
    dot = Lattice.from_nbest([(f"w{i} end", i) for i in range(2000)]).to_dot(10)
    assert "showing the best 10 of 2,001 arcs" in dot
    assert set(re.findall(r'"w(\d+)', dot)) == set(map(str, range(9)))


def test_the_empty_lattice_says_so():
    assert shown(Lattice.from_nbest([]).to_svg()) == ["empty lattice"]


def spelled(dot):
    """The strings of a drawing, at their costs."""
    arcs = re.findall(r'(\d+) -> (\d+) \[label="(.*?)"', dot)
    finals = dict(re.findall(r'(\d+) \[label="\d+(?:\\n/ )?(.*?)", shape=doublecircle', dot))
    found, paths = {}, [("0", (), 0.0)]
    for state, words, cost in paths:
        if state in finals:
            found[words] = min(found.get(words, 1e9), cost + float(finals[state] or 0))
        for source, target, label in arcs:
            text, _, weight = re.sub(r"\\[nl]", " ", label).partition(" / ")
            if source == state:
                onward = (*words, *text.replace("ε", "").split())
                paths.append((target, onward, cost + float(weight or 0)))
    return found


@given(st.lists(st.tuples(st.text("ab", min_size=1, max_size=8), st.integers(0, 9)), min_size=1))
def test_merging_runs_keeps_every_string_and_cost(entries):
    opening = [f"opening{i}" for i in range(12)]
    lattice = Lattice.from_nbest([([*opening, *text], cost) for text, cost in entries])
    dot = lattice.to_dot(1000)
    assert dot.count("->") < len(lattice.arc_posteriors())
    assert spelled(dot) == {found.tokens: found.cost for found in lattice.nbest(1000)}


def test_a_long_sentence_fits_on_the_page():
    choice = Lattice.from_nbest([("the physician said that", 1), ("the doctor said that", 0)])
    for lattice in (Lattice.from_nbest([("word " * 80, 0)]), choice.concatenate(*[choice] * 11)):
        assert float(ElementTree.fromstring(lattice.to_svg()).get("width")) < 700
