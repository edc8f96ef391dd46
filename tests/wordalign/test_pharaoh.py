import pytest

from fstsimp.errors import InputError
from fstsimp.wordalign import read_pharaoh, write_pharaoh


def test_round_trip_keeps_pairs_with_no_links(tmp_path):
    links = [[], [(0, 1), (2, 0)], []]
    write_pharaoh(tmp_path / "links", links)
    assert (tmp_path / "links").read_text() == "\n0-1 2-0\n\n"
    assert read_pharaoh(tmp_path / "links") == links
    assert read_pharaoh(tmp_path / "links", [(1, 1), (3, 2), (0, 0)]) == links


def test_windows_files_and_spare_blank_lines(tmp_path):
    (tmp_path / "links").write_bytes("1-1\t0-0 1-1 \r\n\r\n".encode("utf-8-sig"))
    assert read_pharaoh(tmp_path / "links", [(2, 2)]) == [[(0, 0), (1, 1)]]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("0-0\n", ":2: there are 1 lines of links for 2"),
        ("0-0\n0-0\n0-0\n", ":3: there are 3 lines"),
        ("0-0\n0:1\n", ":2: expected a link"),
        ("0-0\n-1-1\n", ":2: expected a link"),
        ("0-0\n1-2\n", ":2: the link 1-2 is outside"),
        ("2-0\n0-0\n", ":1: the link 2-0 is outside"),
    ],
)
def test_errors_name_the_line(text, message, tmp_path):
    (tmp_path / "links").write_text(text)
    with pytest.raises(InputError, match=message):
        read_pharaoh(tmp_path / "links", [(2, 2), (2, 2)])
