"""The interface to a set of workers, and the loop that keeps their results in order."""

import os
from collections.abc import Iterator
from typing import Any, Protocol

from fstsimp.parallel.task import Outcome

_LOOK_AHEAD = 4  # items a slot that may be taken before their results are used


class Executor(Protocol):
    """Runs one task on numbered items. It holds nothing until the first is submitted."""

    @property
    def slots(self) -> int:
        """How many items may be under way at once."""

    def submit(self, index: int, item: Any) -> None:
        """Start on an item."""

    def collect(self, block: bool) -> dict[int, Outcome]:
        """The items that have finished since the last call; with `block`, at least one."""

    def close(self) -> None:
        """Drop unfinished items, and the workers' state."""


def in_order(executor: Executor, items: Iterator[Any]) -> Iterator[Any]:
    """Each item's result in turn. Only a bounded number are held at once."""
    owner = os.getpid()
    finished: dict[int, Outcome] = {}
    taken = given = 0
    more = True
    try:
        while more or given < taken:
            if given + len(finished) < taken:
                finished |= executor.collect(block=given not in finished)
            slots = executor.slots
            while more and taken - given < min(slots + len(finished), _LOOK_AHEAD * slots):
                try:
                    item = next(items)
                except StopIteration:
                    more = False
                    break
                except Exception as error:  # it waits its turn, so earlier results are not lost
                    finished[taken], more = Outcome(error=error), False
                else:
                    executor.submit(taken, item)
                taken += 1
            if given in finished:
                yield finished.pop(given).unwrap()
                given += 1
    finally:
        if os.getpid() == owner:  # a later fork may collect its copy of this generator
            executor.close()
