import os

import pytest

from fstsimp.errors import InputError
from fstsimp.text import read_pairs, read_parallel
from fstsimp.text.pairs import read_bitext


def saved(folder, *texts):
    paths = [folder / f"{number}.txt" for number in range(len(texts))]
    for path, text in zip(paths, texts, strict=True):
        path.write_bytes(text.encode())
    return paths


@pytest.mark.parametrize(
    ("text", "pair"),
    [
        ('"A ""big"" cat."\tA cat.\n', ('A "big" cat.', "A cat.")),
        ('"source"\t"target"\n"a"\t"b"\n', ("a", "b")),
        ('"Be off."\t"Go."\n', ('"Be off."', '"Go."')),
        ('"a ""b"""\tShe said "c".\n', ('"a ""b"""', 'She said "c".')),
        ("simple;original\nb;a, c\n", ("a, c", "b")),
        ('source,target\n"a, c",b\n', ("a, c", "b")),
        ("Preferred term\tNote\tTerm\nb\tc\ta\n", ("a", "b")),
    ],
)
def test_tables_as_spreadsheets_save_them(tmp_path, text, pair):
    assert read_pairs(saved(tmp_path, text)) == [pair]


def test_only_surplus_blank_lines_at_the_end_are_dropped(tmp_path):
    assert read_parallel(saved(tmp_path, "a\nb\n\n \n", "c\n\n")) == [["a", "b"], ["c", ""]]
    with pytest.raises(InputError, match="3 here, 2 in"):
        read_parallel(saved(tmp_path, "a\nb\n", "c\n\nd\n"))


def test_two_files_are_tables_or_parallel_by_their_content(tmp_path):
    assert read_bitext(saved(tmp_path, "a\tb\n", "c\td\n")) == [("a", "b"), ("c", "d")]
    assert read_bitext(saved(tmp_path, "a\fb\nc\n", "d\ne\u2028f\n")) == [
        ("a\fb", "d"),
        ("c", "e\u2028f"),
    ]


def test_a_bitext_can_come_through_a_pipe(tmp_path):
    reader, writer = os.pipe()
    os.write(writer, b"a\n")
    os.close(writer)
    assert read_bitext([f"/dev/fd/{reader}", *saved(tmp_path, "b\n")]) == [("a", "b")]
    os.close(reader)
