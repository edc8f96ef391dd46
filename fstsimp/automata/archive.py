"""One FAR file that holds machines, settings and blobs, with a version and a checksum.

The container (OpenFst's "STTable") is framed here and not by ``pynini.Far``, so that every
byte is checked before OpenFst parses any: given a damaged file, it can abort the process or
allocate without bound. docs/archive.md describes the layout.
"""

import base64
import hashlib
import json
import re
import struct
import zlib
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from os import PathLike
from pathlib import Path
from typing import Any

import pynini
import pywrapfst

from fstsimp.automata import binary_format
from fstsimp.bundle import bundled
from fstsimp.errors import InputError
from fstsimp.text import atomic_path, limits

VERSION = 1
FAR_MAGIC = struct.pack("<i", 2125656924)

_FAR_HEADER = FAR_MAGIC + struct.pack("<i", 1)
_MANIFEST = "!fstsimp"  # "!" sorts before every name that a machine may have.
_OUR_START = _FAR_HEADER + struct.pack("<i", len(_MANIFEST)) + _MANIFEST.encode()
_BLOB = _MANIFEST + "/blob/"
_NAME = re.compile(r"[^\x00-!][^\x00-\x1f]*")
_STAMP = re.compile(rb"fstsimp-archive version=(\d{1,9}) (?:sha256=([0-9a-f]{64}))?")
_STAMP_WITHIN = 512
_BLANK_DIGEST = "0" * 64
_MAX_SETTINGS_DEPTH = 200
_MALFORMED = "the archive has a sound checksum but a malformed entry: build it again"


@dataclass(repr=False)
class Archive:
    """The content of a FAR that has a version and a checksum.

    Attributes:
        kind: What the archive is for, such as "lattice".
        settings: Any JSON object.
        machines: The FSTs, by key.
        blobs: Any other data, by name.
    """

    kind: str
    settings: dict[str, Any] = field(default_factory=dict)
    machines: dict[str, pynini.Fst] = field(default_factory=dict)
    blobs: dict[str, bytes] = field(default_factory=dict)

    def write(self, path: str | PathLike[str]) -> None:
        """Write the archive atomically. Equal content gives equal bytes.

        Args:
            path: The file to create or replace.

        Raises:
            InputError: An entry's name is not allowed, or the file cannot be written.
        """
        data = self.to_bytes()
        with atomic_path(path) as temporary:
            temporary.write_bytes(data)

    @classmethod
    def read(cls, path: str | PathLike[str], kind: str | None = None) -> "Archive":
        """Read an archive, and verify its checksum.

        Args:
            path: The file.
            kind: The kind that it must have, if any.

        Returns:
            The archive.

        Raises:
            InputError: It is missing, damaged, foreign, of a newer version or of another kind.
        """
        try:
            with open(path, "rb") as file:
                head = file.read(_STAMP_WITHIN)
                _find_digest(head, path)  # Turn a foreign file away before reading all of it.
                data = head + file.read()
        except OSError as error:
            raise InputError(f"cannot read the archive: {error.strerror}", path) from None
        return cls.from_bytes(data, path, kind)

    def to_bytes(self) -> bytes:
        """Serialise the archive.

        Returns:
            What ``write`` would put in the file.

        Raises:
            InputError: A name starts with "!" or a space, or holds a control character.
        """
        for name in [*self.machines, *self.blobs]:
            if not _NAME.fullmatch(name):
                raise InputError(f"{name!r} cannot name an entry: start with a letter or digit")
        manifest = json.dumps({"kind": self.kind, "settings": self.settings}, sort_keys=True)
        stamp = f"fstsimp-archive version={VERSION} sha256={_BLANK_DIGEST}"
        entries = {_MANIFEST: _carrier(stamp, manifest), **self.machines}
        for name, packed in _pack(self.blobs).items():
            entries[_BLOB + name] = _carrier("zlib+base64", base64.b64encode(packed).decode())
        data = _frame(entries)
        digest = hashlib.sha256(data).hexdigest()
        return data.replace(_BLANK_DIGEST.encode(), digest.encode(), 1)

    @classmethod
    def from_bytes(
        cls, data: bytes, path: str | PathLike[str] | None = None, kind: str | None = None
    ) -> "Archive":
        """Parse an archive, and verify its checksum.

        Args:
            data: The content of the file.
            path: The file's name, for errors.
            kind: The kind that it must have, if any.

        Returns:
            The archive.

        Raises:
            InputError: It is damaged, foreign, of a newer version or of another kind.
        """
        _verify(data, path)
        # A bundled model is as safe as the code beside it, and checking its arcs slows the start.
        ours = path is not None and Path(path) == bundled(Path(path).name)
        try:
            return cls._parse(
                data, kind, pynini.Fst.read_from_string if ours else binary_format.load
            )
        except InputError as error:
            raise InputError(error.cause, path) from None
        except (ValueError, RecursionError, struct.error, zlib.error):
            raise InputError(_MALFORMED, path) from None

    @classmethod
    def _parse(
        cls, data: bytes, kind: str | None, load: Callable[[bytes], pynini.Fst]
    ) -> "Archive":
        entries = _unframe(data)
        archive = cls(*_read_manifest(next(entries)[1]))
        if kind is not None and archive.kind != kind:
            raise InputError(f"this archive holds a {archive.kind}, not a {kind}")
        room = limits.unpacking_limit(len(data))
        for key, entry in entries:
            if key.startswith(_BLOB):
                blob = archive.blobs[key.removeprefix(_BLOB)] = _unpack(entry, room)
                room -= len(blob)
            else:
                archive.machines[key] = load(entry)
        return archive

    def describe(self) -> str:
        """Describe the archive for people.

        Returns:
            A table of the machines (states, arcs) and the blobs (bytes).
        """
        title = f"{self.kind} archive, format version {VERSION}"
        return describe_entries(title, self.machines, self.blobs)

    def __repr__(self) -> str:
        return f"<Archive {self.kind!r}: {len(self.machines)} machines, {len(self.blobs)} blobs>"


def describe_entries(title: str, machines: dict[str, pynini.Fst], blobs: dict[str, bytes]) -> str:
    """The title, then a line for each machine (states, arcs) and each blob (bytes)."""
    width, lines = max(map(len, [*machines, *blobs]), default=0), [title]
    for name, fst in sorted(machines.items()):
        states, arcs = fst.num_states(), sum(map(fst.num_arcs, fst.states()))
        lines.append(f"  machine  {name:{width}}  {states:>11,} states  {arcs:>11,} arcs")
    for name, blob in sorted(blobs.items()):
        lines.append(f"  blob     {name:{width}}  {len(blob):>11,} bytes")
    return "\n".join(lines)


def is_archive(data: bytes) -> bool:
    """Whether a file's content starts as an archive's does, and not as another tool's FAR."""
    return data.startswith(FAR_MAGIC) and (
        data.startswith(_OUR_START) or _STAMP.search(data, 0, _STAMP_WITHIN) is not None
    )


def _carrier(title: str, text: str) -> pynini.Fst:
    """An empty machine whose symbol table has this name and holds the text as its one symbol."""
    table = pywrapfst.SymbolTable(title)
    table.add_symbol(text)
    return pynini.Fst().set_input_symbols(table)


def _read_manifest(entry: bytes) -> tuple[str, dict[str, Any]]:
    match json.loads(binary_format.first_symbol(entry)):
        case {"kind": str(kind), "settings": dict(settings)}:
            _check_depth(settings)
            return kind, settings
    raise InputError(_MALFORMED)


def _check_depth(settings: dict[str, Any]) -> None:
    """Refuse what would overflow the stack of whatever prints or copies the settings."""
    level: list[Any] = [settings]
    for _ in range(_MAX_SETTINGS_DEPTH):
        inside = (part.values() if isinstance(part, dict) else part for part in level)
        level = [value for values in inside for value in values if isinstance(value, dict | list)]
    if level:
        raise InputError(f"the archive's settings are nested over {_MAX_SETTINGS_DEPTH} deep")


def _pack(blobs: dict[str, bytes]) -> dict[str, bytes]:
    """The blobs compressed, but never so tightly that reading would refuse them."""
    packed = {name: zlib.compress(blob) for name, blob in blobs.items()}
    if sum(map(len, blobs.values())) <= limits.unpacking_limit(sum(map(len, packed.values()))):
        return packed
    for name, blob in blobs.items():
        loose = zlib.compressobj(strategy=zlib.Z_HUFFMAN_ONLY)  # at least a bit for each byte
        packed[name] = loose.compress(blob) + loose.flush()
    return packed


def _unpack(entry: bytes, room: int) -> bytes:
    stream = zlib.decompressobj()
    blob = stream.decompress(base64.b64decode(binary_format.first_symbol(entry)), room + 1)
    if len(blob) > room:
        raise InputError(f"the archive unpacks to over {limits.describe_unpacking_limit()}")
    if not stream.eof:
        raise InputError(_MALFORMED)
    return blob


def _serialise(fst: pynini.Fst) -> bytes:
    # The header records which properties happen to be known. Know them all, so that the
    # bytes do not depend on what was asked of the machine before.
    fst.properties(pywrapfst.FST_PROPERTIES, True)
    return fst.write_to_string()


def _frame(entries: dict[str, pynini.Fst]) -> bytes:
    parts, offsets, position = [_FAR_HEADER], [], len(_FAR_HEADER)
    for name in sorted(entries, key=str.encode):
        key = name.encode()
        parts.append(struct.pack("<i", len(key)) + key + _serialise(entries[name]))
        offsets.append(position)
        position += len(parts[-1])
    count = len(offsets)
    return b"".join([*parts, struct.pack(f"<{count + 2}q", count, *offsets, count)])


def _unframe(data: bytes) -> Iterator[tuple[str, bytes]]:
    (count,) = struct.unpack("<q", data[-8:])
    index = len(data) - 8 * (count + 2)
    if count < 1 or index < 0:
        raise InputError(_MALFORMED)
    offsets = struct.unpack_from(f"<{count}q", data, index + 8)
    for start, end in zip(offsets, [*offsets[1:], index], strict=True):
        if not 0 < start < end <= index:
            raise InputError(_MALFORMED)
        body = start + 4 + struct.unpack_from("<i", data, start)[0]
        yield data[start + 4 : body].decode(), data[body:end]


def _find_digest(data: bytes, path: str | PathLike[str] | None) -> tuple[int, int]:
    """Where the checksum lies, in a file that starts as an archive of this version does."""
    if not data:
        raise InputError("the file is empty, not an fstsimp archive", path)
    if data.startswith(b"version https://git-lfs"):
        raise InputError("this is a Git LFS pointer: run 'git lfs pull' to get the archive", path)
    if data.startswith(b"\x1f\x8b"):
        raise InputError("this file is gzipped: unpack it with gunzip first", path)
    if not data.startswith(FAR_MAGIC[: len(data)]):
        raise InputError("not an fstsimp archive: it is not a FAR file", path)
    stamp = _STAMP.search(data, 0, _STAMP_WITHIN)
    if stamp and int(stamp[1]) > VERSION:
        raise InputError(
            f"the archive has format version {int(stamp[1])}, newer than the version {VERSION} "
            "that this fstsimp reads: upgrade fstsimp",
            path,
        )
    if stamp and stamp[2]:
        return stamp.span(2)
    if data.startswith(_OUR_START[: len(data)]):
        raise _damaged(path)
    raise InputError("not an fstsimp archive: it is a FAR file that another tool wrote", path)


def _verify(data: bytes, path: str | PathLike[str] | None) -> None:
    start, end = _find_digest(data, path)
    digest = hashlib.sha256(data[:start] + _BLANK_DIGEST.encode())
    digest.update(memoryview(data)[end:])
    if digest.hexdigest().encode() != data[start:end]:
        raise _damaged(path)


def _damaged(path: str | PathLike[str] | None) -> InputError:
    cause = "the archive is cut short or corrupted (its checksum fails): copy or build it again"
    return InputError(cause, path)
