"""The machines in any FAR or OpenFst binary, whichever tool wrote it."""

import struct
import warnings
from collections.abc import Iterator, Mapping
from os import PathLike

import pynini

from fstsimp.automata import binary_format
from fstsimp.automata.archive import FAR_MAGIC, Archive, is_archive
from fstsimp.automata.spelling import labels_of
from fstsimp.errors import FstsimpWarning, InputError

_LIST_MAGIC = struct.pack("<i", 5656924)  # OpenFst's "STList", a FAR with no index
MAGICS = (FAR_MAGIC, _LIST_MAGIC, binary_format.MAGIC)
LONE_KEY = "fst"  # the key of the one machine in an OpenFst binary


def machines(data: bytes, path: str | PathLike[str] | None = None) -> dict[str, pynini.Fst]:
    """Parse the content of an archive, a stock FAR of any type, or an OpenFst binary.

    Args:
        data: The content of the file.
        path: The file's name, for errors.

    Returns:
        The machines by key, in the file's order. Those from other tools are made tropical.

    Raises:
        InputError: The file is damaged, or is none of these.
    """
    if is_archive(data):
        return Archive.from_bytes(data, path).machines
    cursor = binary_format.Cursor(data)
    try:
        if not data.startswith(MAGICS):
            raise InputError("the file is empty" if not data else "not a FAR or an OpenFst binary")
        found = dict(_entries(cursor))
        cursor.finish()
    except InputError as error:
        raise InputError(error.cause, path) from None
    for note in sorted(cursor.notes):
        warnings.warn(note if path is None else f"{path}: {note}", FstsimpWarning, 2)
    first, *others = found.values() or [pynini.Fst()]
    for fst in others:
        if _is_bare_string_over(fst, first):
            fst.set_input_symbols(first.input_symbols()).set_output_symbols(first.output_symbols())
    return found


def _is_bare_string_over(fst: pynini.Fst, first: pynini.Fst) -> bool:
    """farcompilestrings writes one string an entry, and keeps the symbols with the first alone."""
    table = first.output_symbols()
    if table is None or fst.input_symbols() is not None or fst.output_symbols() is not None:
        return False
    strings = all(part.properties(pynini.STRING, True) == pynini.STRING for part in (fst, first))
    return strings and all(map(table.member, labels_of(fst, "olabel")))


def _entries(cursor: binary_format.Cursor) -> Iterator[tuple[str, pynini.Fst]]:
    data = cursor.data
    if data.startswith(binary_format.MAGIC):
        yield LONE_KEY, binary_format.next_machine(cursor)
        return
    cursor.take(8)  # the magic number and the version
    if data.startswith(FAR_MAGIC):
        (count,) = struct.unpack("<q", data[-8:])
        for _ in range(count):
            yield cursor.string(), binary_format.next_machine(cursor)
        cursor.take(8 * (count + 2))  # the index
    else:
        while key := cursor.string():
            yield key, binary_format.next_machine(cursor)


def choose(found: Mapping[str, pynini.Fst], key: str | None) -> pynini.Fst:
    """Pick one of a file's machines.

    Args:
        found: The machines by key.
        key: The key wanted. It may be None if there is only one.

    Returns:
        That machine.

    Raises:
        InputError: No machine has the key, or several could be meant. It lists the keys.
    """
    if not found:
        raise InputError("the file holds no machines")
    if key is None and len(found) == 1:
        return next(iter(found.values()))
    if key is None:
        raise InputError(f"the file holds several machines, so give a key: {list_keys(found)}")
    if key not in found:
        raise InputError(f"no machine has the key {key!r}; the keys are {list_keys(found)}")
    return found[key]


def is_lattice(fst: pynini.Fst) -> bool:
    """Whether a machine has no cycle and, unless it lacks output symbols, a single tape."""
    if fst.properties(pynini.CYCLIC, True) == pynini.CYCLIC:
        return False
    return fst.output_symbols() is None or fst.properties(pynini.ACCEPTOR, True) == pynini.ACCEPTOR


def list_keys(found: Mapping[str, pynini.Fst]) -> str:
    """The first keys, for a message."""
    return ", ".join(list(found)[:10]) + (f" and {len(found) - 10:,} more" * (len(found) > 10))
