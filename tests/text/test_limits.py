import gzip

import pytest

from fstsimp import Lattice
from fstsimp.errors import InputError
from fstsimp.lm import LanguageModel
from fstsimp.text import limits, read_lines, read_pairs


@pytest.mark.parametrize("end", ["\n", "\r\n", "\r"])
def test_a_line_past_the_limit_is_named(tmp_path, monkeypatch, end):
    monkeypatch.setattr(limits, "MAX_LINE_BYTES", 100_000)
    path = tmp_path / "long"
    path.write_bytes(f"a{end}b{end}{'c' * 99_000}{end}".encode() * 3)
    assert len(read_lines(path)) == 9
    path.write_bytes(f"a{end}b{end}{'c' * 300_000}{end}".encode())
    with pytest.raises(InputError, match="long:3: the line is over 0.1 MB"):
        read_lines(path)


@pytest.mark.parametrize("read", [read_lines, Lattice.load, LanguageModel.load])
def test_gzip_may_not_expand_without_bound(tmp_path, monkeypatch, read):
    monkeypatch.setattr(limits, "FREE_EXPANSION", 1000)
    (tmp_path / "a.gz").write_bytes(gzip.compress(b"a\n" * 500_000))
    with pytest.raises(InputError, match="a.gz: the gzip file unpacks to over"):
        read(tmp_path / "a.gz")


def test_ordinary_gzip_has_no_limit(tmp_path, monkeypatch):
    monkeypatch.setattr(limits, "FREE_EXPANSION", 0)
    lines = [f"This is line {number}." for number in range(20_000)]
    (tmp_path / "a.gz").write_bytes(gzip.compress("\n".join(lines).encode(), 1))
    assert read_lines(tmp_path / "a.gz") == lines


def test_a_huge_cell_is_not_called_bad_quoting(tmp_path):
    (tmp_path / "a.csv").write_text(f"a,b\nc,{'d' * 200_000}\n")
    with pytest.raises(InputError, match="a.csv:2: a cell is over 131,072 characters"):
        read_pairs(tmp_path / "a.csv")
