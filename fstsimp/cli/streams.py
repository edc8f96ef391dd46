"""Where a command's text comes from, and where its results go."""

import gzip
import io
import os
import sys
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from itertools import chain, islice
from typing import TYPE_CHECKING, TextIO

from fstsimp.errors import InputError, display_name

if TYPE_CHECKING:
    from fstsimp.documents.prose import Prose
    from fstsimp.documents.word import WordFile
    from fstsimp.text.decoding import Encoding


def source_lines(
    file: str | None, text: str | None, seen: "Encoding | None" = None
) -> Iterator[str]:
    """The lines of --text, of a file or of standard input, with their ends."""
    from fstsimp.text.decoding import decode_lines
    from fstsimp.text.reading import iter_blocks

    if file is not None and text is not None:
        raise InputError("give a file or --text, not both")
    if text is not None:
        if any("\ud800" <= character <= "\udfff" for character in text):
            raise InputError("--text is not valid UTF-8")
        return io.StringIO(text if text.endswith("\n") else text + "\n", newline="")
    if file and file.count(" ") > 1 and os.sep not in file and not os.path.exists(file):
        raise InputError("no such file; to give the text itself, use --text", file)
    lines = decode_lines(iter_blocks(file or "-"), display_name(file or "-"), seen)
    return chain(list(islice(lines, 1)), lines)  # a bad file fails before the model loads


class Source:
    """The input of a command that rewrites prose, and writes all else back as it was."""

    def __init__(
        self, file: str | None, text: str | None, input_format: str | None, by_line: bool
    ) -> None:
        """With `by_line`, each line stands alone, unless the file is a table."""
        from fstsimp.documents import formats
        from fstsimp.text.decoding import Encoding

        self._file, self._encoding, self._by_line = file or "-", Encoding(), by_line
        self._name = "the text" if text is not None else display_name(file or "-")
        self.format = input_format or formats.by_name(file)
        self.word: WordFile | None = None
        if self.format == formats.WORD and text is None:
            self._read_word(file or "-")
            return
        self.lines = source_lines(file, text, self._encoding)
        if self.format == formats.WORD:
            raise InputError("--text cannot be a Word file")
        if by_line and not input_format and self.format not in ("markdown", "csv", "tsv", "code"):
            self.format = None
        elif self.format is None:
            self.format, self.lines = formats.by_content(self.lines)

    def _read_word(self, file: str) -> None:
        from fstsimp.documents.word import WordFile

        if self._by_line:
            raise InputError("a Word file has no lines: leave out --lines", self._name)
        self.word = WordFile(file)

    def documents(self) -> "Iterator[Prose]":
        """Pieces that add up to the input."""
        from fstsimp.documents.formats import WORD, read_document, read_pieces, warning_if_no_prose

        if self.word:
            return warning_if_no_prose(self.word.paragraphs, WORD, self._name)
        if not self._by_line or self.format in ("csv", "tsv", "code"):
            return read_pieces(self.lines, self.format or "text", self._name)
        lines = (line if line.endswith(("\n", "\r")) else line + "\n" for line in self.lines)
        return (read_document(line, self.format or "text") for line in lines)

    def entries(self) -> "Iterator[Prose]":
        """Each line without its end, even in a table."""
        from fstsimp.documents import read_document

        name = "text" if self.format in (None, "csv", "tsv") else self.format
        return (read_document(line.rstrip("\r\n"), name) for line in self.lines)

    @property
    def text_name(self) -> str:
        """A name for a file of the rewritten text."""
        if self._file == "-":
            return "text.txt"
        name = os.fsencode(os.path.basename(self._file)).decode(errors="replace")
        return f"{os.path.splitext(name)[0]}.txt" if self.word else name.removesuffix(".gz")

    @property
    def encoding(self) -> str:
        """UTF-8, unless what has been read is Windows-1252 in a format that names its encoding."""
        from fstsimp.documents.formats import DECLARE_ENCODING

        if self._encoding.is_windows_1252 and self.format in DECLARE_ENCODING and not self._by_line:
            return "cp1252"
        return "utf-8-sig" if self._encoding.has_mark else "utf-8"

    def write(self, parts: Iterable[str], path: str | None) -> None:
        """Write the rewritten input in its `encoding`, with its byte-order mark."""
        with opened(path) as stream:
            mark = "\ufeff" * self._encoding.has_mark
            for part in parts:
                if self.encoding == "cp1252":
                    errors = "xmlcharrefreplace" if self.format == "html" else "replace"
                    stream.buffer.write(part.encode("cp1252", errors))
                else:
                    stream.write(mark + part)
                mark = ""
                if stream is sys.stdout:
                    stream.flush()
            stream.write(mark)


@contextmanager
def opened(path: str | None) -> Iterator[TextIO]:
    """Standard output, or a file that appears only once it is whole, gzipped if named so."""
    from fstsimp.documents.formats import WORD, by_name
    from fstsimp.text import atomic_path

    if path in (None, "-"):
        yield sys.stdout
        return
    if by_name(path) == WORD:
        raise InputError("this output is text, so it cannot go in a Word file", path)
    with atomic_path(str(path)) as temporary, temporary.open("wb") as file:
        zipped = str(path).lower().endswith(".gz")
        packed = gzip.GzipFile("", "wb", fileobj=file, mtime=0) if zipped else file
        with io.TextIOWrapper(packed, encoding="utf-8", newline="") as text:
            yield text
