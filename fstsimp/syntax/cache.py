"""Parse a corpus once: raw parser output, kept sentence by sentence in SQLite."""

import hashlib
import json
import sqlite3
import warnings
import zlib
from collections.abc import Iterable, Iterator, Sequence, Sized
from contextlib import closing, suppress
from pathlib import Path

from fstsimp.errors import FstsimpWarning, InputError
from fstsimp.parallel import chunks, fan_out
from fstsimp.progress import track
from fstsimp.syntax.loading import load_parser
from fstsimp.syntax.parser import finish
from fstsimp.syntax.sentence import Sentence
from fstsimp.text import cache_dir

# Raise this when the stored rows, the tokenisation or the lemmas change.
VERSION = 1
_CHUNK = 256


def parse_cached(texts: Iterable[str], parser_name: str = "spacy", jobs: int = 1) -> list[Sentence]:
    """What ``load_parser(parser_name).parse(texts)`` gives, parsing only unseen sentences."""
    return list(iter_cached(texts, parser_name, jobs))


def iter_cached(
    texts: Iterable[str], parser_name: str = "spacy", jobs: int = 1
) -> Iterator[Sentence]:
    """``parse_cached``, lazily and in bounded memory."""
    total = len(texts) if isinstance(texts, Sized) else None
    return iter(track(_sentences(texts, parser_name, jobs), "Parsing", total))


def _sentences(texts: Iterable[str], parser_name: str, jobs: int) -> Iterator[Sentence]:
    model = hashlib.sha256(load_parser(parser_name).fingerprint().encode()).hexdigest()[:16]
    try:
        path = cache_dir() / f"parses-v{VERSION}-{model}.sqlite"
    except InputError:
        path = None
    work = ((parser_name, path, chunk) for chunk in chunks(texts, _CHUNK))
    warned = False
    for rows, trouble in fan_out(_raw_parses, work, jobs):
        if trouble and not warned:
            warnings.warn(f"parses are not being cached: {trouble}", FstsimpWarning, stacklevel=2)
            warned = True
        for text, row in rows:
            yield finish(text, json.loads(row))


def _raw_parses(
    work: tuple[str, Path | None, Sequence[str]],
) -> tuple[list[tuple[str, bytes]], str]:
    """Each text with its raw parse as JSON, and what went wrong with the cache, if anything."""
    parser_name, path, texts = work
    store = _Store(path)
    rows = store.get(texts)
    missing = [text for text in dict.fromkeys(texts) if text not in rows]
    if missing:
        parses = load_parser(parser_name).parse_raw(missing)
        fresh = {
            text: json.dumps(raw, separators=(",", ":")).encode()
            for text, raw in zip(missing, parses, strict=True)
        }
        store.put(fresh)
        rows |= fresh
    return [(text, rows[text]) for text in texts], store.trouble


class _Store:
    """A table from text to bytes, in which every failure is only a miss."""

    def __init__(self, path: Path | None) -> None:
        self.path = path
        self.trouble = "" if path else "the cache folder cannot be made"

    def get(self, texts: Sequence[str]) -> dict[str, bytes]:
        keys = {_key(text): text for text in texts}
        query = f"SELECT key, parse FROM parses WHERE key IN ({','.join('?' * len(keys))})"
        found = {}
        for key, packed in self._run(query, [tuple(keys)]):
            with suppress(zlib.error, TypeError, KeyError):  # zlib's checksum finds damage.
                found[keys[key]] = zlib.decompress(packed)
        return found

    def put(self, rows: dict[str, bytes]) -> None:
        values = [(_key(text), zlib.compress(row)) for text, row in rows.items()]
        self._run("INSERT OR REPLACE INTO parses VALUES (?, ?)", values)

    def _run(self, statement: str, arguments: Sequence[tuple]) -> list[tuple]:
        if self.path is None:
            return []
        try:
            self.path.parent.mkdir(parents=True, exist_ok=True)
            with closing(sqlite3.connect(self.path, timeout=30)) as database, database:
                database.execute("PRAGMA synchronous = OFF")
                database.execute("CREATE TABLE IF NOT EXISTS parses (key PRIMARY KEY, parse)")
                return [row for each in arguments for row in database.execute(statement, each)]
        except (OSError, sqlite3.OperationalError) as error:
            self.trouble = f"{self.path}: {error}"
        except sqlite3.DatabaseError:  # Corrupt: start afresh.
            try:
                self.path.unlink(missing_ok=True)
            except OSError as error:
                self.trouble = f"{self.path} is corrupt and cannot be removed: {error}"
        return []


def _key(text: str) -> bytes:
    return hashlib.blake2b(text.encode(errors="surrogatepass"), digest_size=16).digest()
