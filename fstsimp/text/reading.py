"""The one reader of text files. A path of "-" is standard input."""

import gzip
import io
import os
import sys
import zlib
from collections.abc import Iterable, Iterator
from pathlib import PurePath
from typing import Any

from fstsimp.errors import InputError, display_name
from fstsimp.text import limits
from fstsimp.text.decoding import decode_lines

StrPath = str | os.PathLike[str]

_BLOCK_BYTES = 1 << 16


def iter_lines(path: StrPath, keep_ends: bool = False) -> Iterator[str]:
    """Stream the lines of a file. Only LF, CRLF and CR end a line.

    Args:
        path: The file, which may be gzipped, or "-" for standard input.
        keep_ends: Whether each line keeps its ending.

    Returns:
        An iterator over the lines.

    Raises:
        InputError: If it cannot be read, or is not text in a known encoding.
    """
    lines = decode_lines(iter_blocks(path), display_name(path))
    return lines if keep_ends else (line.rstrip("\r\n") for line in lines)


def read_lines(path: StrPath) -> list[str]:
    """Read all the lines of a file.

    Args:
        path: The file, which may be gzipped, or "-" for standard input.

    Returns:
        Every line, blank ones too, without its ending.

    Raises:
        InputError: If it cannot be read, or is not text in a known encoding.
    """
    return list(iter_lines(path))


def read_text(path: StrPath) -> str:
    """Read a whole file.

    Args:
        path: The file, which may be gzipped, or "-" for standard input.

    Returns:
        Its text, with its line endings as they are.

    Raises:
        InputError: If it cannot be read, or is not text in a known encoding.
    """
    return "".join(iter_lines(path, keep_ends=True))


def paragraphs(lines_with_ends: Iterable[str]) -> Iterator[str]:
    """Group lines into paragraphs, lazily. No sentence crosses from one to the next.

    Args:
        lines_with_ends: Lines that still have their endings.

    Returns:
        Each paragraph with the blank lines after it. Joined, they give the input.
    """
    block: list[str] = []
    for line in lines_with_ends:
        if block and not block[-1].strip() and line.strip():
            yield "".join(block)
            block = []
        block.append(line)
    if block:
        yield "".join(block)


def suffix_of(path: StrPath) -> str:
    """The suffix that tells a file's format: in lower case, and before any .gz."""
    return PurePath(os.fspath(path).lower().removesuffix(".gz")).suffix


def iter_blocks(path: StrPath) -> Iterator[bytes]:
    """Stream the bytes of a file, unpacked if it is gzipped."""
    name = display_name(path)
    if "\0" in name:
        raise InputError("the name of a file cannot hold a zero byte", repr(name))
    try:
        if os.fspath(path) == "-":
            yield from _unzipped(_standard_input(), name)
        else:
            with open(path, "rb") as stream:
                yield from _unzipped(stream, name)
    except (EOFError, zlib.error, gzip.BadGzipFile):
        raise InputError("the gzip file is cut short or damaged", name) from None
    except FileNotFoundError:
        raise InputError("no such file", name) from None
    except IsADirectoryError:
        raise InputError("this is a folder, not a file", name) from None
    except OSError as error:
        raise InputError(f"cannot read: {error.strerror or error}", name) from None


def _standard_input() -> Any:
    if sys.stdin is None:
        raise OSError("it is closed")
    stream = getattr(sys.stdin, "buffer", None)
    if stream is not None and hasattr(stream, "peek"):
        return stream
    # A notebook or a test has replaced the real stream.
    return io.BufferedReader(io.BytesIO(stream.read() if stream else sys.stdin.read().encode()))


def _unzipped(stream: Any, name: str) -> Iterator[bytes]:
    # read1 returns what a pipe holds now, without waiting for a whole block.
    if stream.peek(2)[:2] not in (b"\x1f\x8b", b"\x1f"):
        yield from iter(lambda: stream.read1(_BLOCK_BYTES), b"")
        return
    packed: Any = _Counted(stream)
    unpacked, size = gzip.GzipFile(fileobj=packed), 0
    while block := unpacked.read1(_BLOCK_BYTES):
        if (size := size + len(block)) > limits.unpacking_limit(packed.size):
            cause = f"the gzip file unpacks to over {limits.describe_unpacking_limit()}"
            raise InputError(f"{cause}; if that is right, unpack it with gunzip first", name)
        yield block


class _Counted:
    """A stream that knows how much has been read from it, as a pipe does not."""

    def __init__(self, stream: Any) -> None:
        self._stream, self.size = stream, 0

    def read(self, size: int) -> bytes:
        data = self._stream.read(size)
        self.size += len(data)
        return data
