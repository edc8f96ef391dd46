"""Reading document pairs and gold links from JSON Lines."""

import json
import re
from collections.abc import Iterator
from typing import Any

from fstsimp.align.documents import Document, DocumentPair
from fstsimp.align.scoring import LinkSet
from fstsimp.align.splitting import split_document
from fstsimp.errors import InputError, display_name, located
from fstsimp.text import iter_lines
from fstsimp.text.reading import StrPath

JSONL_VERSION = 1

_SURROGATE = re.compile("[\ud800-\udfff]")

_Record = dict[str, Any]


def read_jsonl(path: StrPath, lang: str, lines: bool | None) -> list[DocumentPair]:
    """The pairs in a file. `lang` serves those that name none."""
    pairs = []
    for number, name, record in _records(path):
        with located(path, number):
            own = record.get("lang") or lang
            if not is_language(own):
                raise InputError(f'"lang" must be a code such as en, de or pt-BR, not {own!r}')
            original, simple = (_side(record, key, own, lines) for key in _side_keys(record))
        pairs.append(DocumentPair(name, original, simple, own))
    return pairs


def read_gold(path: StrPath) -> dict[str, LinkSet]:
    """Read the links of each pair.

    Args:
        path: A JSON Lines file of gold links, or an aligner's output.

    Returns:
        Each pair's links by its id, as `score_links` takes them.

    Raises:
        InputError: A record is malformed, repeats an id, or links a sentence that is not there.
    """
    found = {}
    for number, name, record in _records(path):
        with located(path, number):
            found[name] = _link_set(record)
    return found


def is_language(lang: object) -> bool:
    return isinstance(lang, str) and bool(re.fullmatch(r"[A-Za-z]{2,3}(?:[-_]\w+)*", lang))


def _records(path: StrPath) -> Iterator[tuple[int, str, _Record]]:
    """The line number, id and fields of each record. A missing id is its position, from 1."""
    place = display_name(path)
    seen: dict[str, int] = {}
    for number, line in enumerate(iter_lines(path), 1):
        if not (line := line.lstrip("\ufeff").strip()):  # joined files keep their marks
            continue
        with located(place, number):
            record = _parse(line)
            name = record.get("id", len(seen) + 1)
            if type(name) not in (str, int):
                raise InputError('"id" must be a string or a whole number')
            if (name := _checked(str(name))) in seen:
                raise InputError(f"the id {name!r} is on line {seen[name]} too")
        seen[name] = number
        yield number, name, record
    if not seen:
        raise InputError("the file holds no document pairs", place)


def _parse(line: str) -> _Record:
    if line == "{" or line.startswith("["):
        raise InputError("expected one whole JSON object a line; jq -c converts other JSON")
    if not line.startswith("{"):
        raise InputError("expected a JSON object; plain text is aligned as two files")
    try:
        record: _Record = json.loads(line, strict=False)
    except json.JSONDecodeError as error:
        raise InputError(f"broken JSON at column {error.colno}: {error.msg}") from None
    except (RecursionError, ValueError):
        raise InputError("the JSON is nested too deeply, or a number is too long") from None
    # Other tools' records may have a "version" of their own, but they have no "groups".
    if "groups" in record and record.get("version", JSONL_VERSION) != JSONL_VERSION:
        raise InputError(f"this is version {record['version']!r} of the format; upgrade fstsimp")
    return record


def _side_keys(record: _Record) -> tuple[str, str]:
    return "original" if "original" in record and "complex" not in record else "complex", "simple"


def _side(record: _Record, key: str, lang: str, lines: bool | None) -> Document:
    if key not in record:
        raise InputError(f'"{key}" is missing; a pair needs "complex" and "simple"')
    if isinstance(record[key], str):
        return split_document(_checked(record[key]), lang, lines=lines)
    return Document(_paragraphs(record[key], key))


def _paragraphs(value: Any, key: str) -> tuple[tuple[str, ...], ...]:
    """Split input as it is: even a blank sentence stays, since links count it."""
    if _is_list_of(value, str):
        value = [value] if value else []
    if not _is_list_of(value, list) or not all(_is_list_of(item, str) for item in value):
        raise InputError(f'"{key}" must be a text, a list of sentences, or a list of such lists')
    return tuple(tuple(map(_checked, paragraph)) for paragraph in value)


def _is_list_of(value: Any, kind: type) -> bool:
    return isinstance(value, list) and all(type(item) is kind for item in value)


def _checked(text: str) -> str:
    if half := _SURROGATE.search(text):
        raise InputError(f"\\u{ord(half[0]):04x} is half a character; the text was cut there")
    return text


def _link_set(record: _Record) -> LinkSet:
    if "links" not in record:
        raise InputError('"links" is missing')
    links, unjudged = record["links"], record.get("unjudged_complex") or []
    if not _is_list_of(links, list):
        raise InputError('"links" must be a list like [[0, 0], [1, 2]]')
    if not _is_list_of(unjudged, int):
        raise InputError('"unjudged_complex" must be a list of sentence numbers')
    shape = _shape(record)
    for link in links:
        if not _is_list_of(link, int) or len(link) != 2 or min(link) < 0:
            raise InputError(f"the link {json.dumps(link)} is not two numbers counted from 0")
        if shape and (link[0] >= shape[0] or link[1] >= shape[1]):
            sizes = f"{shape[0]} original and {shape[1]} simple sentences, counted from 0"
            raise InputError(f"the link {link} lies outside the {sizes}")
    return LinkSet(frozenset((i, j) for i, j in links), frozenset(unjudged), shape)


def _shape(record: _Record) -> tuple[int, int] | None:
    keys = _side_keys(record)
    if not all(isinstance(record.get(key), list) for key in keys):
        return None
    rows, columns = (sum(map(len, _paragraphs(record[key], key))) for key in keys)
    return rows, columns
