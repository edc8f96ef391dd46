import pytest
from hypothesis import given
from hypothesis import strategies as st

from fstsimp.errors import InputError
from fstsimp.translate.formats import parse_plf, read_lattices, read_plf, to_lattice
from fstsimp.translate.source import SourceArc

PLF = r"""((('it\'s',0.5,1),("a,b",{'F':-1e-1, 'G':2,},2),), (('\\', 1),('*EPS*',1,2,1)),)"""


def costs(lattice):
    return {best.tokens: best.cost for best in lattice.nbest(1000)}


def test_every_kind_of_arc():
    assert parse_plf(PLF).arcs == [
        SourceArc(0, 1, "it's", {"LatticeCost_0": 0.5}),
        SourceArc(0, 2, "a,b", {"F": -0.1, "G": 2}),
        SourceArc(0, 2, "it's", {"LatticeCost_0": 1.5, "LatticeCost_1": 2}),
        SourceArc(1, 2, "\\"),
    ]
    weighed = to_lattice(parse_plf(PLF), {"LatticeCost_0": -2, "G": 1})
    assert costs(weighed) == {("it's",): -3, ("it's", "\\"): -1, ("a,b",): 2}


arc = st.tuples(st.sampled_from(["a", "b", "*EPS*"]), st.integers(-3, 3), st.integers(1, 2))


@given(st.lists(st.lists(arc, min_size=1, max_size=3), min_size=1, max_size=4))
def test_the_paths_are_those_of_the_text(write, nodes):
    nodes = [[(w, x, min(n, len(nodes) - i)) for w, x, n in arcs] for i, arcs in enumerate(nodes)]
    paths, expected = [(0, (), 0)], {}
    for node, tokens, cost in paths:
        if node == len(nodes):
            expected[tokens] = min(cost, expected.get(tokens, cost))
        else:
            paths += [
                (node + n, tokens + (w,) * (w != "*EPS*"), cost + x) for w, x, n in nodes[node]
            ]
    text = repr(tuple(map(tuple, nodes)))
    assert costs(*read_lattices(write("plf", text))) == expected
    expected.pop((), None)  # a source lattice has no empty path
    assert costs(to_lattice(parse_plf(text))) == expected


@pytest.mark.parametrize(
    "text, cause",
    [
        ("a ('b',1,1),),)", r"expected '\(' at column 1"),
        ("((('a',1,1),),", "the end of the line"),
        ("((('a',1,2),),)", "past the end"),
        ("((('a',0.5),),)", "whole distance"),
        ("((('a',1,0),),)", "whole distance"),
        ("((('a',print(1),1),),)", "finite number"),
        ("((('a',1),),(),)", "no path"),
        ("(" * 5000, "word in quotes"),
    ],
)
def test_errors_name_the_line(write, text, cause):
    with pytest.raises(InputError, match=f"plf:3: .*{cause}"):
        list(read_plf(write("plf", f"()\n\n{text}")))


def test_empty_arcs_cannot_multiply_without_end(monkeypatch):
    monkeypatch.setattr("fstsimp.translate.formats.plf.MOST_ARCS", 100)
    with pytest.raises(InputError, match="over 100 arcs"):
        parse_plf("(" + "(('*EPS*',1,1),('*EPS*',2,1))," * 50 + ")")


@given(st.data())
def test_damaged_text_is_read_or_refused(write, damaged, data):
    try:
        for source in read_plf(write("plf", data.draw(damaged(PLF)))):
            assert bool(to_lattice(source)) == bool(source.arcs)
    except InputError as error:
        assert error.path


def test_cdecs_own_lattices(data):
    first, second = read_plf(data / "formats/cdec-lattice/input.txt")
    assert costs(to_lattice(first)) == {("AB",): 0.125, ("C", "B"): 2.25, ("A", "B"): 2.5}
    assert [arc.features for arc in second.arcs[1:]] == [
        {"LatticeCost_0": 0.1, "UsesDPrime": 1},
        {},
    ]


def test_a_blank_line_is_a_sentence_but_an_empty_file_is_an_error(write):
    assert [source.size for source in read_plf(write("plf", "\n"))] == [0]
    with pytest.raises(InputError, match="empty"):
        list(read_plf(write("plf", "")))
