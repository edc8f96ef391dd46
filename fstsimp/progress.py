"""Progress on standard error. The library is silent unless a caller enters `showing`."""

import os
import sys
from collections.abc import Iterable, Iterator, Sized
from contextlib import contextmanager
from time import monotonic
from typing import Any, TypeVar

__all__ = ["showing", "track"]

T = TypeVar("T")

_QUIET_SECONDS = 2.0  # a stage that ends sooner shows nothing
_REFRESH_SECONDS = 0.1


class _Lines:
    """One plain line a stage, for logs."""

    def __init__(self) -> None:
        self.owner = os.getpid()

    def add(self, label: str, total: int | None, unit: str) -> Any:
        count = "" if total is None else f" ({total:,} {unit}".rstrip() + ")"
        print(f"{label}{count}...", file=sys.stderr)

    def update(self, stage: Any, done: int) -> None:
        pass

    def remove(self, stage: Any) -> None:
        pass

    def clear(self) -> None:
        pass


class _Bars(_Lines):
    """A bar for each running stage. No thread redraws them, so it is safe to fork."""

    bars: Any = None

    def add(self, label: str, total: int | None, unit: str) -> Any:
        self.bars = self.bars or _rich_progress()
        return self.bars.add_task(label, total=total, unit=unit)

    def update(self, stage: Any, done: int) -> None:
        self.bars.update(stage, completed=done)
        self.bars.start()
        self.bars.refresh()

    def remove(self, stage: Any) -> None:
        self.bars.remove_task(stage)
        if not self.bars.tasks:
            self.clear()

    def clear(self) -> None:
        if self.bars is not None and self.bars.live.is_started:
            self.bars.stop()


_display: _Lines | None = None


@contextmanager
def showing() -> Iterator[None]:
    """Show the progress of every ``track`` in this block, on standard error.

    Returns:
        A context manager. A terminal gets bars, and a log gets plain lines.
    """
    global _display
    outer = _display
    display = _display = outer or (_Bars() if _is_terminal() else _Lines())
    try:
        yield
    finally:
        display.clear()
        _display = outer


def track(
    iterable: Iterable[T], label: str, total: int | None = None, *, unit: str = ""
) -> Iterator[T]:
    """Pass items through and, inside ``showing``, report how many are done if that takes a while.

    Args:
        iterable: The items.
        label: The name of the step.
        total: How many there are. The default is the length of `iterable`, if it has one.
        unit: What the items are, in the plural.

    Returns:
        An iterator over the same items.
    """
    display = _display
    if display is None or display.owner != os.getpid():
        yield from iterable
        return
    if total is None and isinstance(iterable, Sized):
        total = len(iterable)
    due = monotonic() + _QUIET_SECONDS
    stage, shown = None, False
    try:
        for done, item in enumerate(iterable):
            if monotonic() >= due:
                if not shown:
                    stage, shown = display.add(label, total, unit), True
                display.update(stage, done)
                due = monotonic() + _REFRESH_SECONDS
            yield item
    finally:
        if shown:
            display.remove(stage)


def _is_terminal() -> bool:
    return sys.stderr is not None and sys.stderr.isatty() and os.environ.get("TERM") != "dumb"


def _rich_progress() -> Any:
    from rich import progress
    from rich.console import Console

    return progress.Progress(
        progress.TextColumn("{task.description}", markup=False),
        progress.BarColumn(),
        progress.MofNCompleteColumn(),
        progress.TextColumn("{task.fields[unit]}", markup=False),
        progress.TimeRemainingColumn(),
        console=Console(stderr=True),
        auto_refresh=False,
        transient=True,
        # Results must reach a file or a pipe untouched; on the terminal they go above the bars.
        redirect_stdout=sys.stdout.isatty(),
    )
