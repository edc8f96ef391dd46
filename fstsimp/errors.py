"""Errors that a user can act on. The command line prints them without a traceback."""

from os import PathLike

__all__ = ["FstsimpError", "FstsimpWarning", "InputError", "MissingExtraError"]


class FstsimpError(Exception):
    """The base of every error that is not a bug in fstsimp."""


class FstsimpWarning(UserWarning):
    """The work went on, but some of the input was left alone."""


class InputError(FstsimpError, ValueError):
    """A file or a value is wrong. Prints as ``file:line: cause``."""

    def __init__(
        self, cause: str, path: str | PathLike[str] | None = None, line: int | None = None
    ) -> None:
        super().__init__(cause, path, line)
        self.cause, self.path, self.line = cause, path, line

    def __str__(self) -> str:
        if self.path is None:
            return self.cause if self.line is None else f"line {self.line}: {self.cause}"
        place = str(self.path) if self.line is None else f"{self.path}:{self.line}"
        return f"{place}: {self.cause}"


class MissingExtraError(FstsimpError, ImportError):
    """An optional dependency is not installed."""

    def __init__(self, extra: str) -> None:
        super().__init__(extra)
        self.extra = extra

    def __str__(self) -> str:
        return (
            f"this needs the '{self.extra}' extra; "
            f'in the fstsimp checkout, run: pip install ".[{self.extra}]"'
        )
