"""Parse a corpus once: raw parser output, kept sentence by sentence in SQLite."""

import hashlib
import json
import sqlite3
import warnings
import zlib
from collections import deque
from collections.abc import Iterable, Iterator, Sequence, Sized
from contextlib import closing, suppress
from pathlib import Path

from fstsimp.errors import FstsimpWarning, InputError
from fstsimp.parallel import chunks, fan_out
from fstsimp.progress import track
from fstsimp.syntax.loading import load_parser
from fstsimp.syntax.parser import Parser, finish
from fstsimp.syntax.sentence import Sentence
from fstsimp.text import cache_dir

# Raise this when the stored rows, the tokenisation or the lemmas change.
VERSION = 2
_CHUNK = 256


def parse_cached(
    texts: Iterable[str], parser_name: str = "builtin", jobs: int = 1
) -> list[Sentence]:
    """What ``load_parser(parser_name).parse(texts)`` gives, parsing only unseen sentences."""
    return list(iter_cached(texts, parser_name, jobs))


def iter_cached(
    texts: Iterable[str], parser_name: str = "builtin", jobs: int = 1
) -> Iterator[Sentence]:
    """``parse_cached``, lazily and in bounded memory."""
    total = len(texts) if isinstance(texts, Sized) else None
    return iter(track(_sentences(texts, parser_name, jobs), "Parsing", total, unit="sentences"))


def _sentences(texts: Iterable[str], parser_name: str, jobs: int) -> Iterator[Sentence]:
    """Only this process opens the cache, which a cluster's workers may not see."""
    _, model = _identified(parser_name)
    try:
        store = _Store(cache_dir() / f"parses-v{VERSION}-{model}.sqlite")
    except InputError:
        store = _Store(None)
    waiting: deque[tuple[list[str], dict[str, bytes]]] = deque()

    def unseen() -> Iterator[list[str]]:
        for chunk in chunks(texts, _CHUNK):
            rows = store.get(chunk)
            waiting.append((chunk, rows))
            yield [text for text in dict.fromkeys(chunk) if text not in rows]

    warned = False
    parsed = fan_out(_raw_parses, unseen(), jobs, setup=_identified, setup_args=(parser_name,))
    for fresh, their_model in parsed:
        if fresh and their_model != model:
            store.trouble = "a worker has another copy or version of the parser"
        elif fresh:
            store.put(fresh)
        if store.trouble and not warned:
            message = f"parses are not being cached: {store.trouble}"
            warnings.warn(message, FstsimpWarning, stacklevel=2)
            warned = True
        chunk, rows = waiting.popleft()
        rows |= fresh
        for text in chunk:
            yield finish(text, json.loads(rows[text]))


def _identified(parser_name: str) -> tuple[Parser, str]:
    """A parser, and its model's name in the cache."""
    parser = load_parser(parser_name)
    return parser, hashlib.sha256(parser.fingerprint().encode()).hexdigest()[:16]


def _raw_parses(identified: tuple[Parser, str], texts: list[str]) -> tuple[dict[str, bytes], str]:
    """Each text's raw parse as JSON, and the model that made them."""
    parser, model = identified
    rows = (json.dumps(raw, separators=(",", ":")).encode() for raw in parser.parse_raw(texts))
    return dict(zip(texts, rows, strict=True)), model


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
