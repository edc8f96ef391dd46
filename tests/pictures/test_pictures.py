"""Every kind of picture but the lattice's, read back with a parser."""

import struct
import sys
from functools import partial
from html.parser import HTMLParser
from itertools import pairwise
from xml.etree import ElementTree

import pytest
from hypothesis import given
from hypothesis import strategies as st

from fstsimp import dependency, stsg, translate
from fstsimp.align import Alignment, Document, DocumentPair, Link, align
from fstsimp.align.pictures import _cells, _flow
from fstsimp.align.trellis import Trellis
from fstsimp.automata.drawing import render
from fstsimp.dependency.parts import Atom, Term
from fstsimp.errors import FstsimpError, InputError
from fstsimp.pictures import to_png, word_alignment
from fstsimp.pictures.svg import GREEN, GREY, ORANGE, PAGE, RED
from fstsimp.pictures.text import measure
from fstsimp.pictures.trees import Node, depths, top_down
from fstsimp.simplify import Edit, Result
from fstsimp.syntax import Sentence, Token, Tree

AWKWARD = "<script>\"'[(&amp;\\N\0\x1b\ud800"
SPELLED = "<script>\"'[(&amp;\\N\\x00\\x1b\\ud800"


def elements(svg, tag):
    return ElementTree.fromstring(svg).findall(f".//{{*}}{tag}")


def texts(svg):
    return [node.text or "" for node in elements(svg, "text")]


def sentence(words):
    """Each word depends on the one before."""
    return Sentence("", [Token(w, w, "X", "X", i - 1, "dep", 0, 0) for i, w in enumerate(words)])


def tree(words):
    return Tree("S", [Tree("X", word=word) for word in words])


def alignment(original, simple):
    pair = DocumentPair("", Document([original]), Document([simple]))
    return Alignment(
        pair, "auto", tuple(Link(i, i, 1) for i in range(min(len(original), len(simple))))
    )


PICTURES = {
    "tree": lambda word: tree([word])._repr_svg_(),
    "tree as DOT": lambda word: render(tree([word]).to_dot()),
    "graph": lambda word: sentence([word, "b"])._repr_svg_(),
    "graph as DOT": lambda word: render(sentence([word, "b"]).to_dot()),
    "STSG rule": lambda word: stsg.Rule((f"X({word})",), ("X(b)",), "X")._repr_svg_(),
    "dependency rule": lambda word: dependency.Rule(
        word, delete=(Atom("obj", (Term("V"), Term("O", (word,)))),)
    )._repr_svg_(),
    "heat map": lambda word: alignment([word], ["b"])._repr_svg_(),
    "trellis": lambda word: alignment([word], ["b"]).trellis()._repr_svg_(),
    "word links": lambda word: word_alignment([word], ["b"], [(0, 0)])._repr_svg_(),
}


@pytest.mark.parametrize("kind", PICTURES)
def test_words_stay_text_on_a_white_ground(kind):
    svg = PICTURES[kind](AWKWARD)
    assert any(SPELLED in text for text in texts(svg))
    assert not elements(svg, "script")
    assert (elements(svg, "rect") or elements(svg, "polygon"))[0].get("fill") == "white"


@pytest.mark.parametrize("make", [tree, sentence])
def test_a_long_sentence_fits_and_says_what_it_leaves_out(make):
    drawn = make([f"word{i}" for i in range(5000)])
    svg = drawn.to_svg()
    assert [text for text in texts(svg) if text[:4] == "word"] == [f"word{i}" for i in range(100)]
    assert "showing the first 100 of 5,000 words" in texts(svg)
    assert "showing the first 3 of 5,000 words" in drawn.to_dot(3)
    assert int(ElementTree.fromstring(svg).get("width")) < PAGE + 30
    with pytest.raises(InputError, match="at least one word"):
        drawn.to_svg(0)


def test_a_deep_tree_is_cut():
    deep = tree(["word"])
    for _ in range(5000):
        deep = Tree("S", [deep])
    assert "cut at 40 levels" in texts(deep.to_svg())


def test_empty_things_draw():
    assert texts(sentence([]).to_svg()) == ["empty sentence"]
    assert texts(Tree("ROOT").to_svg()) == ["ROOT"]
    assert "empty" in texts(alignment([], ["b"]).to_svg())[0]
    assert "no links" in texts(alignment([], ["b"]).trellis().to_svg())[0]
    assert texts(word_alignment([], [], []).to_svg()) == []


@given(st.lists(st.tuples(st.integers(0, 3), st.integers(1, 20)), max_size=20))
def test_the_labels_of_a_tree_never_overlap(shape):
    nodes, spine = [Node("S", -1)], [0]
    for up, length in shape:
        spine = spine[: max(1, len(spine) - up)]
        nodes.append(Node("x" * length, spine[-1]))
        spine.append(len(nodes) - 1)
    parents, (_, xs) = {node.parent for node in nodes}, top_down(nodes)
    rows = [depth if i in parents else -1 for i, depth in enumerate(depths(nodes))]
    for row in set(rows):
        boxes = [(xs[i], measure(n.label, 13) / 2) for i, n in enumerate(nodes) if rows[i] == row]
        assert all(x + half < y - other for (x, half), (y, other) in pairwise(boxes))


def test_an_stsg_rule_links_the_variables_that_it_keeps():
    source = ("NP(", "?DT", "?JJ", "?NN", ")")
    svg = stsg.Rule(source, ("NP(", "?NN:2", "?DT:0", ")"), "NP").to_svg()
    colours = [(node.text, node.get("fill")) for node in elements(svg, "text")]
    links = [path.get("stroke") for path in elements(svg, "path") if path.get("stroke-dasharray")]
    assert [colours.count(end) for end in zip(["DT:0", "NN:2"], links, strict=True)] == [2, 2]
    assert ("JJ:1", RED) in colours


def test_a_grammar_shows_its_commonest_edits():
    rules = [stsg.Rule((f"X(w{n})",), ("X(b)",), "X", count=n) for n in range(1, 4)]
    shown = texts(stsg.Grammar.from_rules(rules).to_svg(2))
    assert [text for text in shown if text[0] == "w"] == ["w3", "w2"]
    assert "commonest 2 of 3" in shown[-1]


def test_a_translation_rule_links_words_and_variables():
    svg = translate.Rule(("red", 1), (1, "rouge"), (), ((0, 1),))._repr_svg_()
    assert texts(svg) == ["red", "X1", "X1", "rouge"]
    assert len(elements(svg, "path")) == 2


def test_a_dependency_rule_colours_what_it_deletes_and_inserts():
    text = "RULE r\nDELETE obj(?V, ?O)\nWHERE det(?O, ?_) & aux(?V, ?_)\nINSERT nsubj(?V, ?O)"
    [rule] = dependency.RuleSet([("mine", text)])
    colours = [(node.text, node.get("fill")) for node in elements(rule.to_svg(), "text")]
    assert {("obj", RED), ("det", GREY), ("nsubj", GREEN)} <= set(colours)
    assert [text for text, _ in colours].count("?_") == 4  # two, before and after


def test_a_heat_map_marks_each_link_and_pools_a_long_document():
    small = alignment(["a cat", "a dog", "a hen"], ["cat", "dog"]).to_svg()
    assert len(elements(small, "circle")) == 2
    large = alignment([f"line {i}" for i in range(300)], ["line 1", "line 2"]).to_svg()
    assert "300 by 2 sentences pooled into 80 by 2" in texts(large)


@pytest.mark.parametrize("method", ["auto", "hmm", "vicinity"])
def test_the_trellis_marks_the_links_and_says_what_it_leaves_out(method):
    lines = ["Boats sail north.", "Walls crack badly.", "Repairs cost millions."]
    [found] = align(DocumentPair("", Document([lines]), Document([lines])), method=method)
    dots = elements(found.trellis().to_svg(), "circle")
    assert [divmod(i, 3) for i, dot in enumerate(dots) if dot.get("fill") == ORANGE] == [
        (link.original, link.simple) for link in found.links
    ]
    assert "showing the first 2 of 3 simple sentences" in found.trellis(2).to_svg()


def test_the_trellis_sums_paths_across_epsilons():
    first, second = [((0,), (0,)), ((1,), (0,))], [((0, 1), (1,)), ((), (1,))]
    arcs = [(0, 1, first[0], 0), (0, 1, first[1], 0), (1, 2, None, 0)]
    machine = Trellis.from_arcs(4, arcs + [(2, 3, step, 0) for step in second])
    cells, moves = _flow(machine, 2)
    expected = {(_cells(a)[-1], _cells(b)[0]): 0.25 for a in first for b in second}
    assert dict(moves) == pytest.approx(expected | {((0, 1), (1, 1)): 0.5})
    assert list(cells.values()) == pytest.approx([0.5] * 5)


def test_word_links_must_lie_in_the_sentences():
    with pytest.raises(InputError, match="link 0-1 is outside"):
        word_alignment(["a"], ["b"], [(0, 1)])
    assert "first 100 of 200" in word_alignment(["a"] * 200, ["b"], [(150, 0)]).to_svg()


class Page(HTMLParser):
    def __init__(self, html):
        super().__init__()
        self.tags, self.text = [], []
        self.feed(html)

    def handle_starttag(self, tag, _):
        self.tags.append(tag)

    def handle_data(self, data):
        self.text.append((self.tags[-1], data))


def test_edits_show_as_text_with_their_rules():
    edit = Edit(2, 2 + len(AWKWARD), AWKWARD, "<b>", "rule<i>", 1.5)
    page = Page(Result(f"a {AWKWARD} <u>", "", (edit,))._repr_html_())
    assert {("del", SPELLED), ("ins", "<b>"), ("td", "rule<i>"), ("td", "1.50")} <= set(page.text)
    assert not {"script", "b", "i", "u"} & set(page.tags)


def test_a_long_result_shows_its_start():
    edits = tuple(Edit(i, i + 1, "a", "b", "rule", 0) for i in range(0, 9000, 3))
    html = Result("aa " * 3000, "", edits).to_html()
    assert "first 60 of 3,000 edits; showing the first 180 of 9,000 characters" in html


def test_png_text_needs_no_system_font(monkeypatch):
    import resvg_py

    bare = partial(resvg_py.svg_to_bytes, skip_system_fonts=True)
    monkeypatch.setattr(resvg_py, "svg_to_bytes", bare)
    svg = tree(["cat"]).to_svg()
    assert to_png(svg) != to_png(svg.replace(">cat<", ">act<"))
    size = [2 * int(ElementTree.fromstring(svg).get(side)) for side in ("width", "height")]
    assert list(struct.unpack(">II", to_png(svg)[16:24])) == size


def test_png_names_what_to_install(monkeypatch):
    monkeypatch.setitem(sys.modules, "resvg_py", None)
    with pytest.raises(FstsimpError, match="pip install resvg-py"):
        to_png(tree(["cat"]).to_svg())
