"""Errors that a user can act on. The command line prints them without a traceback."""

import re
import shlex
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from os import PathLike, fspath

__all__ = ["FstsimpError", "FstsimpWarning", "InputError", "MissingExtraError"]

_SHOWN = 400  # characters from each end of a long cause


class FstsimpError(Exception):
    """The base of every error that is not a bug in fstsimp."""


class FstsimpWarning(UserWarning):
    """The work went on, but some of the input was left alone."""


class InputError(FstsimpError, ValueError):
    """A file or a value is wrong. Prints as ``file:line: cause``.

    Args:
        cause: What is wrong.
        path: The file, if there is one.
        line: The line in it, counted from 1.
    """

    def __init__(
        self, cause: str, path: str | PathLike[str] | None = None, line: int | None = None
    ) -> None:
        super().__init__(cause, path, line)
        self.cause, self.path, self.line = cause, path, line

    def __str__(self) -> str:
        cause = self.cause
        if len(cause) > 2 * _SHOWN:  # it quotes the input, which may be one word of a megabyte
            cause = f"{cause[:_SHOWN]} ... {cause[-_SHOWN:]}"
        if self.path is None:
            return cause if self.line is None else f"line {self.line}: {cause}"
        place = str(self.path) if self.line is None else f"{self.path}:{self.line}"
        return f"{place}: {cause}"


class MissingExtraError(FstsimpError, ImportError):
    """An optional dependency is not installed. Prints the command that installs it.

    Args:
        extra: The name of fstsimp's extra that has it, such as ``dask``.
    """

    def __init__(self, extra: str) -> None:
        super().__init__(extra)
        self.extra = extra

    def __str__(self) -> str:
        # No index has fstsimp itself, so the command names the extra's own packages.
        packages = _requirements(self.extra)
        advice = "run" if packages else "in the fstsimp checkout, run"
        command = shlex.join([*_installer(), *(packages or [f".[{self.extra}]"])])
        return f"this needs the [{self.extra}] extra; {advice}: {command}"


def display_name(path: str | PathLike[str]) -> str:
    """What messages call this file."""
    return "standard input" if fspath(path) == "-" else fspath(path)


@contextmanager
def located(
    path: str | PathLike[str] | None = None, line: int | None = None, *, only_lines: bool = False
) -> Iterator[None]:
    """Fill in the place of an ``InputError`` in the block, unless it names a file already.

    With `only_lines`, an error that names no line is about something else, and is left alone.
    """
    try:
        yield
    except InputError as error:
        if error.path is not None or (only_lines and error.line is None):
            raise
        name = None if path is None else display_name(path)
        raise type(error)(error.cause, name, error.line or line) from None


def _requirements(extra: str) -> list[str]:
    """What the installed metadata lists for an extra. A bare checkout has no metadata."""
    from importlib import metadata

    try:
        listed = metadata.requires("fstsimp") or []
    except metadata.PackageNotFoundError:
        return []
    marker = re.compile(rf"""\s*;\s*extra\s*==\s*["']{re.escape(extra)}["']$""")
    return [marker.sub("", line) for line in listed if marker.search(line)]


def _installer() -> list[str]:
    """A command for this very environment, which has no pip if uv made it."""
    from importlib.util import find_spec
    from shutil import which

    if find_spec("pip") is None and which("uv"):
        return ["uv", "pip", "install", "--python", sys.executable]
    return [sys.executable, "-m", "pip", "install"]
