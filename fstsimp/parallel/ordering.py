"""Results in order from a pool of workers, through ``concurrent.futures``."""

import os
import pickle
import signal
import threading
from collections import deque
from collections.abc import Iterator
from concurrent.futures import Future, wait
from contextlib import contextmanager
from typing import Any, Protocol

POLL = 0.1  # seconds that one wait lasts, and so the longest that Ctrl-C is put off
_LOOK_AHEAD = 4  # items a slot that may be taken before their results are used


class Pool(Protocol):
    """Workers that run one task. A pool holds nothing until the first item is submitted."""

    @property
    def slots(self) -> int:
        """How many items keep every worker busy."""

    def submit(self, item: Any) -> Future:
        """Start on an item."""

    def result(self, future: Future) -> bytes:
        """Wait for an item's pickled ``Outcome``, or raise once it can no longer come."""

    def close(self, unread: deque[Future]) -> None:
        """Drop these items, and the workers' state."""


def in_order(pool: Pool, items: Iterator[Any]) -> Iterator[Any]:
    """Each item's result in turn. Only a bounded number are held at once."""
    owner = os.getpid()
    unread: deque[Future] = deque()
    ending: Exception | None = None
    try:
        while True:
            while ending is None and _has_room(unread, pool.slots):
                try:
                    unread.append(pool.submit(next(items)))
                except Exception as error:  # it waits its turn, so earlier results are not lost
                    ending = error
            if not unread:
                break
            outcome = pickle.loads(pool.result(unread[0]))
            unread.popleft()
            yield outcome.unwrap()
        if ending is not None and not isinstance(ending, StopIteration):
            raise ending
    finally:
        if os.getpid() == owner:  # a later fork may collect its copy of this generator
            pool.close(unread)


def _has_room(unread: deque[Future], slots: int) -> bool:
    """Input may be slow to come, so a result that is ready goes before reading far ahead."""
    return len(unread) < slots or (len(unread) < _LOOK_AHEAD * slots and not is_done(unread[0], 0))


def is_done(future: Future, timeout: float = POLL) -> bool:
    """Whether a future ends within a short wait."""
    with uninterrupted():
        return bool(wait([future], timeout).done)


@contextmanager
def uninterrupted() -> Iterator[None]:
    """Put Ctrl-C off until the block ends. Every use of a future or an executor needs this.

    A KeyboardInterrupt inside one can leave its lock held, and jam the thread that serves it.
    """
    handler = signal.getsignal(signal.SIGINT)
    if threading.current_thread() is not threading.main_thread() or not callable(handler):
        yield
        return
    caught = []
    signal.signal(signal.SIGINT, lambda *arguments: caught.append(arguments))
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, handler)
        if caught:
            handler(*caught[0])
