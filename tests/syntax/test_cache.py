import sqlite3
from contextlib import closing

import pytest

from fstsimp.errors import FstsimpWarning
from fstsimp.syntax import cache, load_parser, parse_cached

TEXTS = [
    "A well-known cat sat.",
    "",
    "Dogs don’t sing.",
    "A well-known cat sat.",
    "Odd \ud800 one.",
]


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.setenv("FSTSIMP_CACHE", str(tmp_path / "cache"))
    return tmp_path / "cache"


@pytest.fixture
def parsed(monkeypatch):
    """Every text that reaches the model."""
    seen, parse_raw = [], load_parser("builtin").parse_raw
    monkeypatch.setattr(
        load_parser("builtin"), "parse_raw", lambda texts: seen.extend(texts) or parse_raw(texts)
    )
    return seen


def test_each_sentence_is_parsed_once(parsed):
    expected = load_parser().parse(TEXTS)
    parsed.clear()
    assert parse_cached(TEXTS[:2]) == expected[:2]
    assert parse_cached(TEXTS) == expected
    assert sorted(parsed) == sorted(set(TEXTS))


def test_several_processes_share_the_cache(parsed, monkeypatch):
    monkeypatch.setattr(cache, "_CHUNK", 2)
    texts = [f"We saw {count} birds." for count in range(20)]
    together = parse_cached(texts, jobs=2)
    assert parse_cached(texts) == together
    assert not parsed
    assert together == load_parser().parse(texts)


def test_a_corrupt_file_is_replaced(folder, parsed):
    expected = parse_cached(TEXTS)
    [path] = folder.glob("*.sqlite")
    path.write_bytes(b"not a database" * 500)
    assert parse_cached(TEXTS) == expected
    parsed.clear()
    assert parse_cached(TEXTS) == expected
    assert not parsed


def test_damaged_rows_are_parsed_again(folder):
    expected = parse_cached(TEXTS)
    with closing(sqlite3.connect(next(folder.glob("*.sqlite")))) as database, database:
        database.execute("UPDATE parses SET parse = substr(parse, 1, 9)")
    assert parse_cached(TEXTS) == expected


def test_an_unwritable_cache_only_warns(folder):
    folder.write_text("a file where the folder should be")
    with pytest.warns(FstsimpWarning, match="not being cached"):
        assert parse_cached(TEXTS) == load_parser().parse(TEXTS)
