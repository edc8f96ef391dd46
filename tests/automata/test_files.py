import gzip
from contextlib import suppress

import pynini
import pytest
from hypothesis import given
from hypothesis import strategies as st

from fstsimp.automata import Lattice
from fstsimp.errors import FstsimpWarning, InputError


@given(draws=st.data(), suffix=st.sampled_from(["far", "fst", "txt", "fst.gz", "txt.gz", "far.gz"]))
def test_round_trip(brute, tmp_path, draws, suffix):
    lattice = draws.draw(brute.lattices(draws.draw(st.sampled_from([brute.awkward, ("0", "1")]))))
    lattice.save(tmp_path / f"l.{suffix}")
    assert brute.paths(Lattice.load(tmp_path / f"l.{suffix}")) == brute.paths(lattice)


@pytest.mark.parametrize("suffix", ["far", "fst", "txt"])
def test_the_empty_lattice_is_stored(tmp_path, suffix):
    Lattice.from_nbest([]).save(tmp_path / f"l.{suffix}")
    assert not Lattice.load(tmp_path / f"l.{suffix}")


@pytest.mark.parametrize(
    "text",
    [
        "5 6 big 1\n6 7 cat 0.5\n7\n",
        "\ufeff0\t1\tbig\r\n1\t2\tcat\t1.5\r\n\r\n2\r\n",
        "0 1 x big\n1 2 y <eps>\n2 3 z cat\n3 1.5",
    ],
)
def test_text_as_others_write_it(tmp_path, text):
    (tmp_path / "l").write_bytes(text.encode())
    assert [(h.text, h.cost) for h in Lattice.load(tmp_path / "l").nbest(2)] == [("big cat", 1.5)]


@pytest.mark.parametrize("kind", ["to_std", "to_log", "to_log64", "text"])
def test_numbers_take_their_words_from_a_symbols_file(tmp_path, kind):
    fst = pynini.accep("ab", weight=2)
    data = str(fst).encode() if kind == "text" else None
    if data is None:
        data = (fst if kind == "to_std" else pynini.arcmap(fst, map_type=kind)).write_to_string()
    (tmp_path / "l").write_bytes(data)
    (tmp_path / "words").write_text("<eps> 0\nbig 97\ncat 98\n")
    (best,) = Lattice.load(tmp_path / "l", symbols=tmp_path / "words").nbest(2)
    assert (best.text, best.cost) == ("big cat", 2)
    with pytest.warns(FstsimpWarning, match="no symbol table"):
        assert Lattice.load(tmp_path / "l").nbest(1)[0].text == "97 98"


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"0 1 a\nsome plain prose\n", "l:2: expected an OpenFst arc"),
        (b"0 1 a a nan\n1\n", "l:1: a cost must"),
        (b"0 0 a\n0\n", "l: .*acyclic"),
        (b"", "l: the file is empty"),
        (b"0 1 a\n", "l: .*no final state"),
        (b"0 1 5 6\n1\n", "l: cannot tell"),
        (gzip.compress(b"0\n", mtime=0)[:-3], "l: the gzip file is cut"),
    ],
)
def test_errors_name_the_place(tmp_path, content, cause):
    (tmp_path / "l").write_bytes(content)
    with pytest.raises(InputError, match=cause):
        Lattice.load(tmp_path / "l")


@pytest.mark.filterwarnings("ignore::fstsimp.errors.FstsimpWarning")
def test_a_damaged_binary_never_crashes(tmp_path, capfd):
    data, path = (
        Lattice.from_nbest([("a b", 1), ("c", 2)]).fst.write_to_string(),
        tmp_path / "l.fst",
    )
    for at in range(len(data)):
        path.write_bytes(data[:at])
        with pytest.raises(InputError):
            Lattice.load(path)
        path.write_bytes(data[:at] + bytes([data[at] ^ 0x41]) + data[at + 1 :])
        with suppress(InputError):
            Lattice.load(path).nbest(2)
    assert capfd.readouterr().err == ""


def test_hifst_lattices_agree_with_openfst(data):
    for path in sorted((data / "formats" / "hifst").glob("*.fst.gz")):
        fst = pynini.Fst.read_from_string(gzip.decompress(path.read_bytes()))
        expected = pynini.shortestpath(fst).paths()
        with pytest.warns(FstsimpWarning):
            (best,) = Lattice.load(path).nbest(1)
        assert best.tokens == tuple(str(label) for label in expected.olabels() if label)
        assert best.cost == pytest.approx(float(expected.weight()))
