"""Matching the files of one folder with their simplified versions in another."""

import os
import re
import warnings
from collections import defaultdict
from pathlib import Path

from fstsimp.errors import FstsimpWarning, InputError, display_name
from fstsimp.text.accents import composed
from fstsimp.text.reading import StrPath

_LEVEL = re.compile(
    r"[\s._-]+(?:adv(?:anced)?|int(?:ermediate)?|ele(?:mentary)?|orig(?:inal)?|complex|normal"
    r"|simp(?:le|lified)?|easy|plain|src|source|tgt|target)$"
)
_EXTENSION = re.compile(r"(?:\.(?:txt|text|md|docx))?(?:\.gz)?$")
_SYSTEM_FILES = {"thumbs.db", "desktop.ini", "__macosx"}


def file_pairs(original: StrPath, simple: StrPath) -> list[tuple[str, StrPath, StrPath]]:
    """The id and the two files of each pair, from two files or two folders."""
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
            message = f"{folder / name}: skipped, since no single file in {other} matches its name"
            warnings.warn(message, FstsimpWarning, stacklevel=2)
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
    return _EXTENSION.sub("", composed(name).casefold(), 1).strip()


def _stem(name: str) -> str:
    return _printable(_EXTENSION.sub("", name, 1).strip() or name)


def _printable(name: str) -> str:
    """A file's name may hold bytes that are not UTF-8."""
    return os.fsencode(name).decode(errors="backslashreplace")
