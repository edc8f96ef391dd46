import gzip

import pytest
from hypothesis import given
from hypothesis import strategies as st

from fstsimp import Lattice
from fstsimp.errors import FstsimpWarning, InputError
from fstsimp.translate.formats import Entry, format_nbest, read_lattices, read_nbest

LIST = "0 ||| a b ||| d: 0 -1 w: -2 ||| -1\n0 ||| a ||| LM0= -3 ||| -2\n2 ||| c ||| F=1 ||| -3\n"


def best(lattices):
    return [[(h.text, h.cost) for h in lattice.nbest(1)] for lattice in lattices]


@pytest.mark.parametrize(
    "line, features",
    [
        ("0||| a b  ||| d: 0 -1 w: -2 ||| -3", {"d_0": 0, "d_1": 1, "w": 2}),
        ("0 ||| a |2-3| b |0-1| ||| LM0= -1 ||| -3 ||| 0-0 1-1", {"LM0": 1}),
        ("0 ||| a b ||| Glue=1 lm_0=-2.5e0 ||| -3", {"Glue": -1, "lm_0": 2.5}),
        ("0|||a b|||-1 -2|||-3", {"feature_0": 1, "feature_1": 2}),
        ("0 ||| a b ||| -3", {}),
    ],
)
def test_each_decoders_lines(write, line, features):
    ((index, entries),) = read_nbest(write("list", line))
    assert (index, list(entries)) == (0, [Entry(("a", "b"), features, 3)])


def test_the_order_tells_scores_from_costs(write):
    def totals(text, **options):
        return [
            e.cost for _, entries in read_nbest(write("list", text), **options) for e in entries
        ]

    one, rising = "0 ||| a ||| 5\n", "1 ||| a ||| -2\n1 ||| b ||| 3\n"
    falling = "2 ||| a ||| 4\n2 ||| b ||| 1\n"
    assert totals(one + rising) == [5, -2, 3]
    assert totals(one + falling) == [-5, -4, -1]
    assert totals(rising + falling, totals="costs") == [-2, 3, 4, 1]
    for unclear in rising + falling, rising + "1 ||| c ||| -9":
        with pytest.raises(InputError, match="'costs' or 'scores'"):
            totals(unclear)


def test_conversions_keep_the_cheapest_of_each_string(write):
    text = "0 ||| a ||| F=-1 ||| -1\n0 ||| a ||| F=-2 ||| -2\n0 ||| b ||| G=-5 ||| -3\n"
    ((_, entries),) = read_nbest(write("list", text))
    nbest = entries.nbest("total")
    assert (nbest.names, nbest.strings) == (("F", "G", "total"), [("a",), ("b",)])
    assert nbest.features.tolist() == [[1, 0, 1], [0, 5, 3]]
    assert [(h.text, h.cost) for h in entries.lattice().nbest(5)] == [("a", 1), ("b", 3)]


tokens = st.lists(st.sampled_from(["|||", "||||", "|", "1", "a=", "|3-4|", "<s>", "a\xa0b"]))
values = st.integers(-99, 99).map(lambda n: n / 4)
features = st.dictionaries(st.sampled_from(["lm", "p(e|f)", "a=b", "w:", "1"]), values)


@given(st.lists(st.builds(Entry, tokens.map(tuple), features, values), min_size=1, max_size=4))
def test_written_lists_read_back(write, entries):
    totals = None if len({entry.cost for entry in entries}) > 1 else "costs"
    ((index, read),) = read_nbest(write("list", format_nbest(7, entries)), totals=totals)
    assert (index, list(read)) == (7, sorted(entries, key=lambda entry: entry.cost))


@pytest.mark.parametrize(
    "line, cause",
    [
        ("1 ||| a ||| -1", "comes after 2"),
        ("999999999 ||| a ||| -1", "skips more"),
        ("a ||| -1", "expected 'index"),
        ("2 ||| a ||| F=1 ||| nan", "no total"),
        ("2 ||| a ||| d: w: 1 ||| -4", "'d' has no value"),
        ("2 ||| a ||| d: 0,5 ||| -4", "'0,5'"),
    ],
)
def test_errors_name_the_line(write, line, cause):
    with pytest.raises(InputError, match=f"list:4: .*{cause}"):
        list(read_nbest(write("list", LIST + line)))


@pytest.mark.filterwarnings("ignore::fstsimp.errors.FstsimpWarning")
@given(st.data())
def test_a_damaged_list_is_read_or_refused(write, damaged, data):
    path = write("list", data.draw(damaged(LIST)))
    try:
        assert any(list(read_lattices(path)))
    except InputError as error:
        assert str(error.path) == str(path)


def test_a_missing_index_is_an_empty_lattice(tmp_path):
    (tmp_path / "list.gz").write_bytes(gzip.compress(LIST.encode()))
    assert best(read_lattices(tmp_path / "list.gz")) == [[("a b", 1)], [], [("c", 3)]]


def test_plf_may_hold_scores(write):
    path = write("plf", "\n((('a',-1,1),('b',-2,1),),)\n")
    assert best(read_lattices(path)) == [[], [("b", -2)]]
    assert best(read_lattices(path, totals="scores")) == [[], [("a", 1)]]


@pytest.mark.parametrize("suffix", ["far", "fst.gz", "txt"])
def test_a_folder_goes_by_number(tmp_path, suffix):
    (tmp_path / "README").touch()
    for n in 8, 10, 11:
        Lattice.from_nbest([(f"w{n}", n)]).save(tmp_path / f"test2013.{n}.{suffix}")
    with pytest.warns(FstsimpWarning, match="no file for 1 of"):
        assert best(read_lattices(tmp_path)) == [[("w8", 8)], [], [("w10", 10)], [("w11", 11)]]
    assert best(read_lattices(tmp_path / f"test2013.8.{suffix}")) == [[("w8", 8)]]
    (tmp_path / "log.8").touch()
    with pytest.raises(InputError, match="not of one series"):
        list(read_lattices(tmp_path))


def test_a_folder_may_hold_its_symbols(tmp_path):
    (tmp_path / "1.txt").write_text("0 1 5 5 0.5\n1\n")
    (tmp_path / "words2").write_text("<eps> 0\nfive 5\n")
    assert best(read_lattices(tmp_path, tmp_path / "words2")) == [[("five", 0.5)]]


def test_real_files(data):
    folder = data / "formats"
    assert [len(entries) for _, entries in read_nbest(folder / "moses/NBEST")] == [100] * 3
    assert best(read_lattices(folder / "moses/segments.nbest"))[0] == [
        ("taming politicians on both sides of the Atlantic", pytest.approx(16.9717))
    ]
    with pytest.warns(FstsimpWarning, match="no symbol table") as caught:
        assert [bool(lattice) for lattice in read_lattices(folder / "hifst")] == [True] * 4
    assert len(caught) == 1
