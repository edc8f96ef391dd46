"""Writing files so that a failure never leaves half of one."""

import gzip
import os
import shutil
import signal
import stat
import sys
import tempfile
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from fstsimp.errors import InputError
from fstsimp.text.reading import StrPath

_DESCRIPTORS = {"-": 1, "/dev/stdout": 1, "/dev/fd/1": 1, "/dev/stderr": 2, "/dev/fd/2": 2}
_drafts: dict[Path, int] = {}  # the folder of each unfinished file, and the process that made it


@contextmanager
def atomic_path(path: StrPath) -> Iterator[Path]:
    """Write a file under a temporary name, so that a failure leaves the old one whole.

    A symbolic link is followed, and an existing file keeps its permissions.

    Args:
        path: The file to replace. A device or a pipe ("-" is standard output) is sent the finished
            bytes.

    Returns:
        A context manager that gives the temporary path. That replaces `path` if the block succeeds.

    Raises:
        InputError: If the file cannot be written.
    """
    name = os.fspath(path)
    with _reported(name):
        is_stream = _is_stream(name)
        target = Path(os.path.realpath(name))
        if not is_stream:
            _check_target(target, name)
    # A private folder lets the file have the target's suffix and the usual permissions.
    parent = tempfile.gettempdir() if is_stream else target.parent
    folder = Path(parent, f".fstsimp-{os.urandom(8).hex()}")
    temporary = folder / Path(name).name
    with _removed_at_the_end(folder):
        with _reported(name):
            folder.mkdir(0o700)
        with _reported(name, only=temporary):
            temporary.touch()
            yield temporary
        with _reported(name):
            if is_stream:
                _send(temporary, name)
            else:
                _replace(temporary, target)


def write_text(path: StrPath, text: str) -> None:
    """Write a UTF-8 file atomically.

    Args:
        path: The file, or "-" for standard output.
        text: Its content. Line endings are not translated.

    Raises:
        InputError: If the file cannot be written.
    """
    with atomic_path(path) as temporary:
        temporary.write_bytes(text.encode())


def write_packed(path: Path, data: bytes) -> None:
    """Write in place, and gzipped if the name ends in .gz. Equal data gives equal bytes."""
    path.write_bytes(gzip.compress(data, mtime=0) if path.suffix.lower() == ".gz" else data)


def cache_dir() -> Path:
    """The folder for results that can be made again. It is created if need be.

    Returns:
        ``$FSTSIMP_CACHE``, else ``fstsimp`` in the XDG cache.

    Raises:
        InputError: If it cannot be created.
    """
    base = os.environ.get("XDG_CACHE_HOME") or "~/.cache"
    folder = Path(os.path.expanduser(os.environ.get("FSTSIMP_CACHE") or Path(base, "fstsimp")))
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        cause = f"cannot make the cache folder ({error.strerror}); set FSTSIMP_CACHE to another"
        raise InputError(cause, folder) from None
    return folder


@contextmanager
def _removed_at_the_end(folder: Path) -> Iterator[None]:
    """Even if the end is SIGTERM or SIGHUP, unless the program handles those itself."""
    in_main_thread = threading.current_thread() is threading.main_thread()
    fatal = [signal.SIGTERM, signal.SIGHUP] if in_main_thread else []
    taken = [number for number in fatal if signal.getsignal(number) == signal.SIG_DFL]
    _drafts[folder] = os.getpid()
    for number in taken:
        signal.signal(number, _clear_up_and_die)
    try:
        yield
    finally:
        shutil.rmtree(folder, ignore_errors=True)
        del _drafts[folder]
        for number in taken:
            if signal.getsignal(number) is _clear_up_and_die:
                signal.signal(number, signal.SIG_DFL)


def _clear_up_and_die(number: int, _: object) -> None:
    # Raising SystemExit would not do: Python drops an exception inside a fork hook or __del__.
    for folder, owner in list(_drafts.items()):
        if owner == os.getpid():  # a forked worker inherits this handler
            shutil.rmtree(folder, ignore_errors=True)
    signal.signal(number, signal.SIG_DFL)
    signal.raise_signal(number)
    os._exit(128 + number)  # the first process of a container is immune to its own signals


@contextmanager
def _reported(name: str, only: Path | None = None) -> Iterator[None]:
    """Turn a failure to write into an error that names the user's file, not the temporary one."""
    try:
        yield
    except BrokenPipeError:
        raise
    except InputError as error:  # from a writer that was handed the temporary path
        if only is None or str(error.path) != str(only):
            raise
        raise InputError(error.cause, name, error.line) from None
    except OSError as error:
        if only is not None and error.filename not in (None, only, str(only)):
            raise
        raise InputError(f"cannot write: {error.strerror or error}", name) from None


def _is_stream(name: str) -> bool:
    if name in _DESCRIPTORS:
        return True
    try:
        mode = os.stat(name).st_mode
    except FileNotFoundError:
        return False
    return not (stat.S_ISREG(mode) or stat.S_ISDIR(mode))


def _check_target(target: Path, name: str) -> None:
    if target.is_dir() or name.endswith(os.sep):
        raise InputError("this is a folder; give the name of a file", name)
    if not target.parent.is_dir():
        raise InputError(f"cannot write: the folder {target.parent} does not exist", name)
    if target.exists() and not os.access(target, os.W_OK):
        raise InputError("cannot write: the file is read-only", name)


def _replace(temporary: Path, target: Path) -> None:
    with temporary.open("rb") as written:
        os.fsync(written.fileno())
    if target.exists():
        shutil.copymode(target, temporary)
    temporary.replace(target)


def _send(temporary: Path, name: str) -> None:
    # Opening /dev/stdout by name would empty a file that the shell is appending to.
    sys.stdout.flush()
    with (
        temporary.open("rb") as source,
        open(_DESCRIPTORS.get(name, name), "wb", closefd=name not in _DESCRIPTORS) as stream,
    ):
        shutil.copyfileobj(source, stream)
