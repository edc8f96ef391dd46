"""From blocks of bytes to lines of text, in whichever encoding the bytes show."""

import codecs
import re
import warnings
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import chain

from fstsimp.errors import FstsimpWarning, InputError
from fstsimp.text import limits

# UTF-32 comes first, because its little-endian mark begins with that of UTF-16.
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32-le",
    codecs.BOM_UTF32_BE: "utf-32-be",
    codecs.BOM_UTF16_LE: "utf-16-le",
    codecs.BOM_UTF16_BE: "utf-16-be",
    codecs.BOM_UTF8: "utf-8",
}
_FOREIGN = {
    b"%PDF-": "a PDF file; export it as plain text",
    b"PK\x03\x04": "a zip, Word or Excel file; name a Word file .docx, or export it as plain text",
    b"\xd0\xcf\x11\xe0": "a Word or Excel file; export it as plain text",
    b"{\\rtf": "an RTF file; export it as plain text",
    b"\xfd7zXZ": "compressed with xz; unpack it or use gzip",
    b"BZh91AY": "compressed with bzip2; unpack it or use gzip",
    b"\x28\xb5\x2f\xfd": "compressed with zstd; unpack it or use gzip",
}
_FIX = "save the file as UTF-8 (iconv -f ENCODING -t UTF-8)"
_CONTROL = re.compile(rb"[\x00-\x06\x0e-\x19]")
# Another code page, read as Windows-1252, gives words that no Western language has.
_GARBLED = re.compile(
    r"[À-ÿ]{4}|(?<![A-Za-zÀ-ÿ])[À-ÖØ-ÿ]{3}(?![A-Za-z])"  # another script
    r"|[^\x00-\x7f\xa0‘’“”„…–—«»•·]{4}|[¨¸¯¤][¡-ÿ]"  # two bytes a character
    r"|[a-z][À-ÖØ-ÞŠŒŽŸ]|\b[ÒÔ][A-Za-z]{2}|\s[ÐÑ]\s"  # Mac Roman's accents and quotes
    r"|[A-Za-z][‚ƒ„†‡ˆ‰Š‹˜›¡¢£¤¥¦§¨¬¯±³¶¸¹¼¾¿]+[a-z]|[a-z][‚ƒˆ]"  # DOS, Central Europe
    r"|[ÂÃ][\xa0-¿]|â€"  # stretches of UTF-8
    r"|[\ufffd]"  # bytes that Windows-1252 leaves undefined
)


@dataclass
class Encoding:
    """What the lines that have been read so far show of how a file was saved."""

    has_mark: bool = False
    is_windows_1252: bool = False


def decode_lines(blocks: Iterable[bytes], name: str, seen: Encoding | None = None) -> Iterator[str]:
    """Yield lines with their endings, and fill in `seen`. Only LF, CRLF and CR end a line."""
    seen = seen or Encoding()
    blocks = iter(blocks)
    head = _head(blocks)
    for magic, kind in _FOREIGN.items():
        if head.startswith(magic):
            raise InputError(f"this is {kind}", name)
    seen.has_mark = head.startswith(tuple(_MARKS))
    encoding, head = _declared_encoding(head)
    blocks = chain([head], blocks)
    if encoding not in (None, "utf-8"):
        blocks = _to_utf8(blocks, str(encoding), name)
    lines = _split(_refuse_binary(blocks, name), name)
    yield from _decode(lines, name, encoding is not None, seen)


def _head(blocks: Iterator[bytes]) -> bytes:
    """Enough bytes to hold any mark, though a pipe may deliver them one by one."""
    head = b""
    for block in blocks:
        head += block
        if len(head) >= 8 or head.endswith(b"\n") and b"\0" not in head:
            break
    return head


def _declared_encoding(head: bytes) -> tuple[str | None, bytes]:
    for mark, encoding in _MARKS.items():
        if head.startswith(mark):
            return encoding, head.removeprefix(mark)
    return _unmarked_wide_encoding(head[:4096]), head


def _unmarked_wide_encoding(sample: bytes) -> str | None:
    """UTF-16 or UTF-32 without a mark: it has zero bytes, yet decodes to mostly Latin text."""
    if b"\0" not in sample:
        return None
    for encoding in _MARKS.values():
        text = sample.decode(encoding, "ignore")
        plain = sum(" " <= letter <= "~" or letter in "\t\r\n" for letter in text)
        if plain > len(text) / 2 and not _CONTROL.search(text.encode()):
            return encoding
    return None


def _to_utf8(blocks: Iterable[bytes], encoding: str, name: str) -> Iterator[bytes]:
    decoder = codecs.getincrementaldecoder(encoding)()
    try:
        for block in blocks:
            yield decoder.decode(block).encode()
        decoder.decode(b"", final=True)
    except UnicodeDecodeError:
        raise InputError(f"the {encoding.upper()} text is cut short or damaged", name) from None


def _refuse_binary(blocks: Iterable[bytes], name: str) -> Iterator[bytes]:
    # A stray control character is common in scraped text. A zero byte, or many, is not.
    for block in blocks:
        if b"\0" in block or len(_CONTROL.findall(block, 0, 1024)) > 32:
            raise InputError(f"this is binary data, not text; if it is text, {_FIX}", name)
        yield block


def _split(blocks: Iterable[bytes], name: str) -> Iterator[bytes]:
    pending: list[bytes] = []
    done = size = 0
    for block in blocks:
        pending.append(block)
        size += len(block)
        if b"\n" in block or b"\r" in block:
            lines = b"".join(pending).splitlines(keepends=True)
            # A final CR waits too: the next block may start with its LF.
            pending = [] if lines[-1].endswith(b"\n") else [lines.pop()]
            done, size = done + len(lines), sum(map(len, pending))
            yield from lines
        elif size > limits.MAX_LINE_BYTES:
            cause = f"the line is over {limits.MAX_LINE_BYTES / 1e6:g} MB long; break it up"
            raise InputError(cause, name, done + 1 + pending[0].endswith(b"\r"))
    yield from b"".join(pending).splitlines(keepends=True)


def _decode(lines: Iterable[bytes], name: str, is_utf8: bool, seen: Encoding) -> Iterator[str]:
    """The first line that is not ASCII settles the encoding, and the rest must agree."""
    legacy_since = 0
    for number, raw in enumerate(lines, 1):
        try:
            line = raw.decode()
        except UnicodeDecodeError as error:
            if is_utf8:
                cause = f"byte 0x{raw[error.start]:02X} is not UTF-8, unlike the text before it"
                raise InputError(f"{cause}; retype it or {_FIX}", name, number) from None
            line = _windows_1252(raw, name, number)
            if not legacy_since:
                legacy_since, seen.is_windows_1252 = number, True
                message = f"{name}:{number}: not UTF-8, so read as Windows-1252"
                warnings.warn(message, FstsimpWarning, stacklevel=2)
        else:
            if not line.isascii():
                if legacy_since:
                    cause = f"this line is UTF-8 but line {legacy_since} is not"
                    raise InputError(f"{cause}; {_FIX}", name, number)
                is_utf8 = True
        yield line


def _windows_1252(raw: bytes, name: str, number: int) -> str:
    line = raw.decode("cp1252", "replace")
    if garbled := _GARBLED.search(line):
        sample = line[max(0, garbled.start() - 10) : garbled.end() + 10].strip()
        cause = f"not UTF-8, and as Windows-1252 it would read {sample!r}"
        raise InputError(f"{cause}; {_FIX}", name, number)
    return line
