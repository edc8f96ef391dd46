"""What decode and guide write besides their translations."""

import re
import sys
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path

from fstsimp.errors import FstsimpWarning, InputError


@contextmanager
def numbered_files(folder: str | None, suffix: str) -> Iterator[Callable[[], Path]]:
    """Yield a function that gives the next file's path. At the end, warn of an earlier run's.

    The folder, if one was asked for, is made first, so that a bad path fails before the long work.
    """
    earlier = _prepare(folder, suffix) if folder else set()
    count = 0

    def next_path() -> Path:
        nonlocal count
        count += 1
        earlier.discard(f"{count}{suffix}")
        return Path(folder or "", f"{count}{suffix}")

    try:
        yield next_path
    finally:  # A run that stops midway leaves a mixture too.
        if earlier:
            first = min(earlier, key=lambda name: (len(name), name))
            message = (
                f"{folder} still holds files of an earlier run: {first} ({len(earlier):,} in all); "
                "remove them, or use a new folder"
            )
            warnings.warn(message, FstsimpWarning, stacklevel=1)


def _prepare(folder: str, suffix: str) -> set[str]:
    """Make the folder, and give the names of the numbered files that it has."""
    if Path(folder).exists() and not Path(folder).is_dir():
        raise InputError("this is a file: give a folder", folder)
    Path(folder).mkdir(parents=True, exist_ok=True)
    numbered = re.compile(rf"[0-9]+{re.escape(suffix)}(\.gz)?")
    return {path.name for path in Path(folder).iterdir() if numbered.fullmatch(path.name)}


def report_failures(failed: int, total: int) -> None:
    print(f"Failed compositions, left as plain translations: {failed} of {total}.", file=sys.stderr)
