import math
import struct

import pytest

from fstsimp.automata import Lattice
from fstsimp.errors import FstsimpWarning, InputError
from fstsimp.translate.formats import read_lattices

pytestmark = pytest.mark.filterwarnings("ignore::fstsimp.errors.FstsimpWarning")


def binary(arc_type, zero, one, arcs):
    """Two states, with (label, packed weight) arcs between them."""
    names = b"".join(struct.pack("<i", len(name)) + name for name in (b"vector", arc_type))
    head = struct.pack("<i", 2125659606) + names + struct.pack("<iiQqqq", 2, 0, 3, 0, 2, 0)
    body = b"".join(struct.pack("<ii", n, n) + w + struct.pack("<i", 1) for n, w in arcs)
    return head + zero + struct.pack("<q", len(arcs)) + body + one + struct.pack("<q", 0)


def pair(total, part):
    return struct.pack("<ff", total, part)


def sparse(default, first=(-1, math.nan), *rest):
    packed = b"".join(struct.pack("<if", *feature) for feature in rest)
    return struct.pack("<fifq", default, *first, len(rest)) + packed


PAIRS = binary(
    b"tropical_LT_tropical",
    pair(math.inf, math.inf),
    pair(0.25, 0),
    [(3, pair(1.5, 1)), (4, pair(1, 9))],
)
SPARSE = binary(
    b"tropicalsparsetuple",
    sparse(math.inf),
    sparse(0),
    [(3, sparse(0, (1, 2), (2, 0.5))), (4, sparse(0, (2, 3)))],
)


@pytest.fixture
def load(tmp_path, monkeypatch):
    monkeypatch.delenv("TUPLEARC_WEIGHT_VECTOR", raising=False)
    monkeypatch.delenv("TUPLEARC_WEIGHT_VECTOR_FILE", raising=False)
    (tmp_path / "wmap").write_text("<epsilon> 0\nhouse 3\nhome 4\n")

    def load(data):
        (tmp_path / "l").write_bytes(data)
        lattice = Lattice.load(tmp_path / "l", symbols=tmp_path / "wmap")
        return [(best.text, best.cost) for best in lattice.nbest(9)]

    return load


@pytest.mark.parametrize("data", [PAIRS, b"0 1 3 3 1.5,1\n0 1 4 4 1,9\n1 0.25,0\n"])
def test_the_cost_of_a_pair_is_its_first_part(load, data):
    with pytest.warns(FstsimpWarning, match="l: .*tropical_LT_tropical.*second part"):
        assert load(data) == [("home", 1.25), ("house", 1.75)]


@pytest.mark.parametrize("data", [SPARSE, b"0 1 3 3 0,1,2,2,0.5\n0 1 4 4 0,2,3\n1\n"])
def test_features_are_weighed_by_the_environment(load, monkeypatch, tmp_path, data):
    with pytest.warns(FstsimpWarning, match="weight of 1 each"):
        assert load(data) == [("house", 2.5), ("home", 3)]
    monkeypatch.setenv("TUPLEARC_WEIGHT_VECTOR", "1")
    with pytest.raises(InputError, match="no weight for feature 2"):
        load(data)
    (tmp_path / "weights").write_text("2,0.5\n")
    monkeypatch.setenv("TUPLEARC_WEIGHT_VECTOR_FILE", str(tmp_path / "weights"))
    assert load(data) == [("home", 1.5), ("house", 4.25)]


def test_deleted_and_unknown_words_are_epsilon(load):
    text = b"0 1 999999999 999999999\n1 2 3 3\n2 3 999999998 999999998\n3\n"
    assert load(text) == [("house", 0)]


@pytest.mark.parametrize("data", [PAIRS, SPARSE])
def test_a_file_cut_anywhere_is_refused(load, data):
    for size in range(4, len(data), 3):
        with pytest.raises(InputError, match="cut short"):
            load(data[:size])


def test_a_folder_gives_each_warning_once(load, tmp_path):
    for number, data in enumerate([PAIRS, PAIRS, SPARSE]):
        (tmp_path / f"{number}.fst").write_bytes(data)
    with pytest.warns(FstsimpWarning) as caught:
        assert len(list(read_lattices(tmp_path, tmp_path / "wmap"))) == 3
    assert ["LT" in str(warning.message) for warning in caught] == [True, False]
