"""Writing files so that a failure never leaves half of one."""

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


@contextmanager
def atomic_path(path: StrPath) -> Iterator[Path]:
    """Yield a temporary path to write to, which replaces `path` if the block succeeds.

    A symbolic link is followed, and an existing file keeps its permissions. A device or a
    pipe ("-" is standard output) is sent the finished bytes.
    """
    with _unwinding_on_signals(), _draft(os.fspath(path)) as temporary:
        yield temporary


@contextmanager
def _draft(name: str) -> Iterator[Path]:
    with _reported(name):
        is_stream = _is_stream(name)
        target = Path(os.path.realpath(name))
        if not is_stream:
            _check_target(target, name)
        # A private folder lets the file have the target's suffix and the usual permissions.
        folder = tempfile.mkdtemp(prefix=".fstsimp-", dir=None if is_stream else target.parent)
    temporary = Path(folder, Path(name).name)
    try:
        with _reported(name, only=temporary):
            temporary.touch()
            yield temporary
        with _reported(name):
            if is_stream:
                _send(temporary, name)
            else:
                _replace(temporary, target)
    finally:
        shutil.rmtree(folder, ignore_errors=True)


def write_text(path: StrPath, text: str) -> None:
    """Write UTF-8 atomically, with line endings as they are in `text`."""
    with atomic_path(path) as temporary:
        temporary.write_bytes(text.encode())


def cache_dir() -> Path:
    """The folder for results that can be made again: FSTSIMP_CACHE, else the XDG cache."""
    base = os.environ.get("XDG_CACHE_HOME") or "~/.cache"
    folder = Path(os.path.expanduser(os.environ.get("FSTSIMP_CACHE") or Path(base, "fstsimp")))
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        cause = f"cannot make the cache folder ({error.strerror}); set FSTSIMP_CACHE to another"
        raise InputError(cause, folder) from None
    return folder


@contextmanager
def _unwinding_on_signals() -> Iterator[None]:
    """Make SIGTERM and SIGHUP exit through every ``finally``, unless the program handles them."""
    owner = os.getpid()

    def stop(number: int, _: object) -> None:
        if os.getpid() == owner:
            raise SystemExit(128 + number)
        signal.signal(number, signal.SIG_DFL)  # a forked worker has no file to clear away
        signal.raise_signal(number)

    in_main_thread = threading.current_thread() is threading.main_thread()
    fatal = [signal.SIGTERM, signal.SIGHUP] if in_main_thread else []
    taken = [number for number in fatal if signal.getsignal(number) == signal.SIG_DFL]
    for number in taken:
        signal.signal(number, stop)
    try:
        yield
    finally:
        for number in taken:
            if signal.getsignal(number) is stop:
                signal.signal(number, signal.SIG_DFL)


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
