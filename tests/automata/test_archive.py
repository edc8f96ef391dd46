import pynini
import pytest

from fstsimp.automata import Archive, Lattice
from fstsimp.errors import InputError


def sample(order=1):
    machines = [(name, Lattice.from_nbest([(name, 1.5)]).fst) for name in ("z", "B", "é", "a/1")]
    blobs = {"lm": bytes(range(256)) * 99, "z": b""}
    settings = [("weights", [0.1, -2]), ("name", "naïve\0")]
    return Archive("model", dict(settings[::order]), dict(machines[::order]), blobs)


def test_round_trip(tmp_path):
    sample().write(tmp_path / "m.far")
    archive = Archive.read(tmp_path / "m.far", "model")
    assert archive == sample()
    assert "25,344 bytes" in archive.describe() and "states" in archive.describe()


def test_equal_content_gives_equal_bytes():
    data, other = sample().to_bytes(), sample(-1)
    other.machines["z"].properties(pynini.STRING | pynini.WEIGHTED_CYCLES, True)
    assert other.to_bytes() == Archive.from_bytes(data).to_bytes() == data


def test_stock_pynini_iterates_and_seeks(tmp_path):
    sample().write(tmp_path / "m.far")
    far = pynini.Far(str(tmp_path / "m.far"))
    assert [key for key, _ in far if not key.startswith("!")] == ["B", "a/1", "z", "é"]
    assert far["z"] == sample().machines["z"]


def test_every_cut_and_every_flipped_byte_is_caught_quietly(capfd):
    data = sample().to_bytes()
    for at in range(len(data)):
        for damaged in data[:at], data[:at] + bytes([data[at] ^ 1]) + data[at + 1 :]:
            with pytest.raises(InputError):
                Archive.from_bytes(damaged)
    assert capfd.readouterr().err == ""


def test_each_wrong_file_gets_its_own_cause(tmp_path):
    data = sample().to_bytes()
    with pynini.Far(str(tmp_path / "stock"), "w") as far:
        far["a"] = pynini.accep("a")
    contents = {
        "upgrade": data.replace(b"version=1", b"version=2"),
        "cut short": data[:-9],
        "not a FAR": b"hello",
        "is empty": b"",
        "another tool": (tmp_path / "stock").read_bytes(),
        "holds a model, not a lattice": data,
    }
    for cause, content in contents.items():
        (tmp_path / "m.far").write_bytes(content)
        with pytest.raises(InputError, match=f"m.far: .*{cause}"):
            Archive.read(tmp_path / "m.far", "lattice")
    with pytest.raises(InputError, match="No such file"):
        Archive.read(tmp_path / "missing.far")


def test_a_failed_write_keeps_the_old_file(tmp_path):
    sample().write(tmp_path / "m.far")
    with pytest.raises(InputError, match="cannot name"):
        Archive("model", machines={"!fstsimp": pynini.Fst()}).write(tmp_path / "m.far")
    assert Archive.read(tmp_path / "m.far") == sample()
