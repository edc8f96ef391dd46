import json
from pathlib import Path

import pytest

from fstsimp.align import read_documents, read_gold
from fstsimp.errors import FstsimpWarning, InputError

RECORD = {"id": "a", "complex": [["One. Two.", ""], ["Three."]], "simple": [["One."]]}


@pytest.fixture(autouse=True)
def in_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def files(*names):
    for name in names:
        Path(name).parent.mkdir(parents=True, exist_ok=True)
        Path(name).write_text(name, encoding="utf-8-sig")


def jsonl(*records):
    Path("p").write_text("\n".join(r if isinstance(r, str) else json.dumps(r) for r in records))
    return "p"


def test_an_empty_file_is_a_document():
    files("a.txt")
    Path("b.txt").touch()
    with pytest.warns(FstsimpWarning, match="b.txt: the document is empty"):
        (pair,) = read_documents("a.txt", "b.txt", lang="pt-BR")
    assert (pair.id, pair.lang, len(pair.simple.sentences)) == ("a", "pt-BR", 0)


def test_folders_are_matched_by_name():
    files("o/a.txt", "o/b-adv.txt", "o/sub/C.TXT", "o/d-1.txt", "o/.DS_Store")
    files("s/a.txt", "s/b-ele.txt", "s/sub/c.md", "s/d-2.txt", "s/a.txt~")
    with pytest.warns(FstsimpWarning) as caught:
        pairs = read_documents("o", "s")
    assert [(pair.original.sentences[0], pair.simple.sentences[0]) for pair in pairs] == [
        ("o/a.txt", "s/a.txt"),
        ("o/b-adv.txt", "s/b-ele.txt"),
        ("o/sub/C.TXT", "s/sub/c.md"),
    ]
    assert [str(w.message).split(":")[0] for w in caught] == ["o/d-1.txt", "s/d-2.txt"]


def test_an_ambiguous_name_is_not_guessed_and_ids_stay_distinct():
    files("o/a-adv.txt", "s/a-int.txt", "s/a-ele.txt", "o/b.md", "s/b.md", "o/b.txt", "s/b.txt")
    with pytest.warns(FstsimpWarning, match="no single file"):
        assert [pair.id for pair in read_documents("o", "s")] == ["b.md", "b.txt"]


@pytest.mark.parametrize(
    ("paths", "cause"),
    [
        (["o"], "simple versions too"),
        (["o", "s"], "namesake"),
        (["o", "s/b"], "two files or two folders"),
        (["o", "typo"], "no such folder"),
        (["o/a"], "plain text is aligned as two files"),
        (["p", "p"], "one such file alone"),
        (["-", "-"], "only one file"),
    ],
)
def test_wrong_paths(paths, cause):
    files("o/a", "s/b")
    jsonl(RECORD)
    with pytest.raises(InputError, match=cause):
        read_documents(*paths)


def test_json_lines_keep_their_split_and_ignore_links():
    raw = {"original": "Am 3. Mai kam er. Gut.", "simple": ["A. B.", "C."], "lang": "de"}
    first, second = read_documents(jsonl(RECORD | {"links": "junk"}, "", raw), lang="es")
    assert (first.lang, first.original.paragraphs) == ("es", (("One. Two.", ""), ("Three.",)))
    assert (second.id, second.original.paragraphs) == ("2", (("Am 3. Mai kam er.", "Gut."),))
    assert second.simple.paragraphs == (("A. B.", "C."),)


@pytest.mark.parametrize(
    ("record", "cause"),
    [
        ('{"id": "b", ', "broken JSON at column"),
        ("[1]", "one whole JSON object a line"),
        (RECORD, "on line 1 too"),
        ({"complex": []}, '"simple" is missing'),
        ({"complex": [[1]], "simple": []}, '"complex" must be'),
        ({"complex": ["\ud83d"], "simple": []}, "half a character"),
        ({"id": None}, '"id" must be'),
        ({"lang": 7}, '"lang" must be'),
        ({"version": 2, "groups": []}, "upgrade"),
    ],
)
def test_errors_name_the_file_and_line(record, cause):
    with pytest.raises(InputError, match=f"^p:3: .*{cause}"):
        read_documents(jsonl(RECORD, "", record))


def test_gold():
    gold = read_gold(jsonl(RECORD | {"links": [[2, 0], [2, 0]], "unjudged_complex": [1]}))["a"]
    assert (gold.links, gold.unjudged, gold.shape) == ({(2, 0)}, {1}, (3, 1))


@pytest.mark.parametrize("links", [None, [0, 0], [[0]], [[-1, 0]], [[0, 0.5]], [[3, 0]], [[0, 1]]])
def test_bad_links(links):
    with pytest.raises(InputError, match="^p:1: .*link"):
        read_gold(jsonl(RECORD | {"links": links}))


def test_onestop(data):
    pairs = read_documents(data / "align/onestop/advanced", data / "align/onestop/elementary")
    assert len(pairs) == 189
    assert all(len(pair.simple.paragraphs) > 1 for pair in pairs)
    assert not set("\ufeff\ufb01") & {c for p in pairs for c in "".join(p.original.sentences)}
