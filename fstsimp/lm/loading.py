"""Getting a file into KenLM, quietly and with errors that a user can act on."""

import codecs
import os
import re
import warnings
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from fstsimp.errors import FstsimpWarning, InputError
from fstsimp.lm.arpa import tidy_arpa
from fstsimp.text.reading import iter_blocks, iter_lines

GZIP_MAGIC = b"\x1f\x8b"
BINARY_MAGIC = b"mmap lm "


def open_model(path: Path, name: str | Path | None) -> Any:
    """A ``kenlm.Model`` of the file. Errors call the file ``name``."""
    added: list[str] = []
    try:
        with TemporaryDirectory(prefix="fstsimp-lm-") as folder:
            model = _open_plain(_unzipped(path, Path(folder, "plain")), Path(folder, "tidy"), added)
    except InputError as error:
        raise InputError(error.cause, name, error.line) from None
    except OSError as error:
        raise InputError(f"cannot read the language model: {error.strerror}", name) from None
    if added:
        lacks = f"{name or 'the language model'} has no {' or '.join(added)}"
        warnings.warn(f"{lacks}, so that end of a sentence is not scored", FstsimpWarning, 3)
    return model


def _unzipped(path: Path, scratch: Path) -> Path:
    """KenLM reads gzip only if zlib was at hand when it was compiled, and maps no pipe."""
    if path.is_file():
        with path.open("rb") as file:
            if file.read(len(GZIP_MAGIC)) != GZIP_MAGIC:
                return path
    with scratch.open("wb") as copy:
        copy.writelines(iter_blocks(path))
    return scratch


def _open_plain(path: Path, scratch: Path, added: list[str]) -> Any:
    with path.open("rb") as file:
        if file.read(len(BINARY_MAGIC)) == BINARY_MAGIC:
            return _kenlm(path)
    if _counts_fit(path) and _is_utf8(path):
        with suppress(InputError):  # the slow way below mends the fault or names its line
            return _kenlm(path)
    with scratch.open("w", encoding="utf-8", newline="\n") as file:
        file.writelines(tidy_arpa(iter_lines(path), added))
    return _kenlm(scratch)


def _counts_fit(path: Path) -> bool:
    """KenLM makes room for all the n-grams that the header promises, before it reads any."""
    promised = 0
    with path.open("rb") as file:
        for line in iter(lambda: file.readline(4096), b""):
            if line.startswith(b"\\1-grams:"):
                break
            if line.startswith(b"ngram "):
                count = line.rpartition(b"=")[2].strip()
                if not count.isdigit():
                    return False
                promised += int(count)
    return promised * len("0 a\n") <= path.stat().st_size


def _is_utf8(path: Path) -> bool:
    """KenLM would take any bytes, and then not know a single accented word."""
    decoder = codecs.getincrementaldecoder("utf-8")()
    with path.open("rb") as file:
        try:
            while block := file.read(1 << 20):
                decoder.decode(block)
        except UnicodeDecodeError:
            return False
    return True


def _kenlm(path: Path) -> Any:
    import kenlm

    config = kenlm.Config()
    config.show_progress = False
    try:
        with _silence():
            return kenlm.Model(os.fsencode(path), config)
    except (OSError, UnicodeDecodeError) as error:
        # Drop the C++ source location and signature that come before the reason.
        reason = re.sub(r"^.* threw \w+(?: because `.*?')?\.\s*", "", str(error), flags=re.S)
        reason = " ".join(reason.removesuffix(")").split())
        raise InputError(f"KenLM cannot read this language model: {reason}") from None


@contextmanager
def _silence() -> Iterator[None]:
    """KenLM writes advice straight to descriptor 2, and no setting stops all of it."""
    with open(os.devnull, "wb") as sink:
        saved = os.dup(2)
        try:
            os.dup2(sink.fileno(), 2)
            yield
        finally:
            os.dup2(saved, 2)
            os.close(saved)
