import gzip
import io

import pytest
from hypothesis import given
from hypothesis import strategies as st

from fstsimp.errors import FstsimpWarning, InputError
from fstsimp.text import iter_lines, paragraphs, read_lines, read_pairs, read_parallel, read_text
from fstsimp.text.decoding import decode_lines

TEXT = "The café’s “crème” costs €3.\r\nIt’s naïve.\n"


@pytest.fixture
def saved(tmp_path):
    def save(content, name="in.txt"):
        (tmp_path / name).write_bytes(content.encode() if isinstance(content, str) else content)
        return tmp_path / name

    return save


@pytest.mark.parametrize("pack", [bytes, gzip.compress])
@pytest.mark.parametrize("mark", ["", "\ufeff"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-16-le", "utf-16-be", "utf-32-le", "utf-32-be"])
def test_unicode_encodings(saved, encoding, mark, pack):
    assert read_text(saved(pack((mark + TEXT).encode(encoding)))) == TEXT


@pytest.mark.parametrize("text", [TEXT, "A ação é já.", "Größe „so“", "créée à Noël", "¿Qué año?"])
def test_windows_1252_is_read_with_a_warning(saved, text):
    with pytest.warns(FstsimpWarning, match="Windows-1252"):
        assert read_text(saved(text.encode("cp1252"))) == text


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        ("Это текст", "cp1251"),
        ("It’s a café", "mac-roman"),
        ("a café", "cp850"),
        ("był mały", "cp1250"),
        ("これは文です", "shift-jis"),
    ],
)
def test_other_encodings_are_refused_with_the_line(saved, text, encoding):
    with pytest.raises(InputError, match=r"in.txt:2: .*save the file as UTF-8"):
        read_text(saved(f"plain\n{text}\n".encode(encoding)))


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (gzip.compress(b"words\n" * 99, mtime=0)[:-6], "cut short"),
        ("word".encode("utf-16")[:-1], "cut short"),
        (bytes(range(256)), "binary"),
        (b"%PDF-1.4\n", "PDF"),
        (b"caf\xc3\xa9\ncaf\xe9\n", ":2: byte 0xE9"),
    ],
)
def test_bad_files(saved, content, cause):
    with pytest.raises(InputError, match=cause):
        read_text(saved(content))


def test_missing_file_and_folder(tmp_path):
    with pytest.raises(InputError, match="no such file"):
        read_text(tmp_path / "absent")
    with pytest.raises(InputError, match="folder"):
        read_text(tmp_path)


def test_only_cr_and_lf_end_lines(saved):
    path = saved("a\u2028b\x85c\fd\r\n\ne\rf")
    assert read_lines(path) == ["a\u2028b\x85c\fd", "", "e", "f"]
    assert read_lines(saved("")) == []


@given(st.text("aé😀\r\n\u2028"), st.integers(1, 9), st.sampled_from(["utf-8", "utf-16", "utf-32"]))
def test_block_size_never_matters(text, size, encoding):
    raw = text.encode(encoding)
    blocks = [raw[start : start + size] for start in range(0, len(raw), size)]
    assert list(decode_lines(blocks, "x")) == list(io.StringIO(text, newline=""))


def test_standard_input(monkeypatch):
    monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO(gzip.compress(b"a\r\nb"))))
    assert list(iter_lines("-", keep_ends=True)) == ["a\r\n", "b"]


def test_paragraphs_add_up_and_stream():
    lines = iter(["\n", "a\n", "b\n", " \n", "\n", "c\n", "d"])
    blocks = paragraphs(lines)
    assert [next(blocks), next(blocks)] == ["\n", "a\nb\n \n\n"]
    assert next(lines) == "d"
    assert list(blocks) == ["c\n"]


def test_parallel_files(saved):
    first = saved("a\n\nb\n", "first")
    assert read_parallel([first, saved("x\r\ny\r\nz")]) == [["a", "", "b"], ["x", "y", "z"]]
    with pytest.raises(InputError, match="1 here, 3 in .*first"):
        read_parallel([first, saved("x\n")])


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("p.tsv", '\n"Yes, he said\tOK\n\t\n'),
        ("p.tsv", 'source\ttarget\n"Yes, he said\tOK\t\n'),
        ("p.csv", 'Original,Simple\r\n"""Yes, he said",OK\r\n,\r\n'),
        ("p.csv", 'simple;complex\nOK;"""Yes,\nhe said"\n'),
        ("p.csv", 'My pairs\nid,source,target\n7,"""Yes, he said",OK\n'),
        ("p.csv", 'sep=;\n"""Yes, he said";OK\n'),
    ],
)
def test_pairs(saved, name, content):
    assert read_pairs([saved(content, name)]) == [('"Yes, he said', "OK")]


@pytest.mark.parametrize(
    ("name", "content", "cause"),
    [
        ("p.tsv", "a\tb\n\nc\n", "p.tsv:3: .*found 1"),
        ("p.csv", 'a,"b\nb"\nc,d,e\n', "p.csv:3: .*found 3"),
        ("p.csv", 'a,b\nc,"d\n', "p.csv:2: broken CSV"),
    ],
)
def test_bad_pairs_name_their_line(saved, name, content, cause):
    with pytest.raises(InputError, match=cause):
        read_pairs([saved(content, name)])


def test_half_pairs_are_skipped_with_a_warning(saved):
    with pytest.warns(FstsimpWarning, match=r"in.txt:2: .*\(2 in all\)"):
        assert read_pairs([saved("a\tb\nc\t\n\td\n")]) == [("a", "b")]
