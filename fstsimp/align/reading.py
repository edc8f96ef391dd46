"""Reading document pairs from two files, two folders or JSON Lines, and reading gold links."""

import json
import os
import re
import unicodedata
import warnings
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from fstsimp.align.documents import Document, DocumentPair
from fstsimp.align.scoring import LinkSet
from fstsimp.align.splitting import split_document
from fstsimp.errors import FstsimpWarning, InputError, located
from fstsimp.progress import track
from fstsimp.text import iter_lines, read_text
from fstsimp.text.reading import StrPath, display_name

JSONL_VERSION = 1

_LEVEL = re.compile(
    r"[\s._-]+(?:adv(?:anced)?|int(?:ermediate)?|ele(?:mentary)?|orig(?:inal)?|complex|normal"
    r"|simp(?:le|lified)?|easy|plain|src|source|tgt|target)$"
)
_EXTENSION = re.compile(r"(?:\.(?:txt|text|md))?(?:\.gz)?$")
_SYSTEM_FILES = {"thumbs.db", "desktop.ini", "__macosx"}
_SURROGATE = re.compile("[\ud800-\udfff]")
_RECORD_START = re.compile(r'\s*\{\s*"(?:id|version|lang|complex|original|simple)"\s*:')

_Record = dict[str, Any]


def read_documents(
    original: StrPath,
    simple: StrPath | None = None,
    *,
    lang: str = "en",
    lines: bool | None = None,
) -> list[DocumentPair]:
    """The pairs in two text files, in two folders, or in one JSON Lines file.

    `lines` says whether raw text holds one sentence a line; None decides for each text.
    `lang` serves every pair that does not name its own.
    """
    if not _is_language(lang):
        raise InputError(f"{lang!r} is not a language code such as en, de or pt-BR")
    if simple is None:
        if os.path.isdir(original):
            raise InputError("give the folder of simple versions too", original)
        return _read_jsonl(original, lang, lines)
    return [
        DocumentPair(name, _read_file(left, lang, lines), _read_file(right, lang, lines), lang)
        for name, left, right in track(_file_pairs(original, simple), "Reading")
    ]


def read_gold(path: StrPath) -> dict[str, LinkSet]:
    """The links of each pair in a JSON Lines file, by id. It reads an aligner's output too."""
    found = {}
    for number, name, record in _records(path):
        with located(display_name(path), number):
            found[name] = _link_set(record)
    return found


def _is_language(lang: object) -> bool:
    return isinstance(lang, str) and bool(re.fullmatch(r"[A-Za-z]{2,3}(?:[-_]\w+)*", lang))


# Text files


def _read_file(path: StrPath, lang: str, lines: bool | None) -> Document:
    text = read_text(path)
    if _RECORD_START.match(text):
        cause = "this is JSON Lines, which holds both sides; give one such file alone"
        raise InputError(cause, display_name(path))
    document = split_document(text, lang, lines=lines)
    if not document.sentences:
        _warn(f"{display_name(path)}: the document is empty")
    return document


def _file_pairs(original: StrPath, simple: StrPath) -> list[tuple[str, StrPath, StrPath]]:
    if os.path.isdir(original) and os.path.isdir(simple):
        return _match_folders(Path(original), Path(simple))
    for folder, other in (original, simple), (simple, original):
        if os.path.isdir(folder):
            if not os.path.exists(other):
                raise InputError("no such folder", other)
            raise InputError(f"give two files or two folders, but {folder} is a folder", other)
    if os.fspath(original) == os.fspath(simple) == "-":
        raise InputError("only one file can be read from standard input")
    return [(_stem(Path(display_name(original)).name), original, simple)]


def _match_folders(original: Path, simple: Path) -> list[tuple[str, StrPath, StrPath]]:
    """Match equal names first, then names that differ in case or extension, then in level."""
    left, right = _listing(original), _listing(simple)
    matches = {}
    for key in str, _loose, lambda name: _LEVEL.sub("", _loose(name)):
        candidates: defaultdict[str, tuple[list[str], list[str]]] = defaultdict(lambda: ([], []))
        for side, names in enumerate((left, right)):
            for name in names:
                candidates[key(name)][side].append(name)
        for ours, theirs in candidates.values():
            if len(ours) == len(theirs) == 1:
                matches[ours[0]] = theirs[0]
                left.remove(ours[0])
                right.remove(theirs[0])
    if not matches:
        raise InputError(f"no file here has a namesake in {simple}", original)
    for folder, names, other in (original, left, simple), (simple, right, original):
        for name in sorted(names):
            _warn(f"{folder / name}: skipped, since no single file in {other} matches its name")
    ids = {name: _stem(name) for name in sorted(matches)}
    if len(set(ids.values())) < len(ids):
        ids = {name: _printable(name) for name in ids}
    return [(ids[name], original / name, simple / matches[name]) for name in ids]


def _listing(folder: Path) -> set[str]:
    """The files at any depth, by relative name, without those that a system or an editor left."""

    def refuse(error: OSError) -> None:
        raise InputError(f"cannot read: {error.strerror}", error.filename)

    names: set[str] = set()
    for parent, folders, files in os.walk(folder, onerror=refuse):
        folders[:] = filter(_is_visible, folders)
        inside = Path(parent).relative_to(folder)
        names.update((inside / name).as_posix() for name in filter(_is_visible, files))
    if not names:
        raise InputError("the folder holds no files", folder)
    return names


def _is_visible(name: str) -> bool:
    return not (name.startswith((".", "~$")) or name.endswith("~") or name.lower() in _SYSTEM_FILES)


def _loose(name: str) -> str:
    return _EXTENSION.sub("", unicodedata.normalize("NFC", name).casefold(), 1).strip()


def _stem(name: str) -> str:
    return _printable(_EXTENSION.sub("", name, 1).strip() or name)


def _printable(name: str) -> str:
    """A file's name may hold bytes that are not UTF-8."""
    return os.fsencode(name).decode(errors="backslashreplace")


def _warn(message: str) -> None:
    warnings.warn(message, FstsimpWarning, stacklevel=3)


# JSON Lines


def _read_jsonl(path: StrPath, lang: str, lines: bool | None) -> list[DocumentPair]:
    pairs = []
    for number, name, record in _records(path):
        with located(display_name(path), number):
            own = record.get("lang") or lang
            if not _is_language(own):
                raise InputError(f'"lang" must be a code such as en, de or pt-BR, not {own!r}')
            original, simple = (_side(record, key, own, lines) for key in _side_keys(record))
        pairs.append(DocumentPair(name, original, simple, own))
    return pairs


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
