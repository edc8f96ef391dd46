"""An event loop in another thread, whose caller may be interrupted at any moment.

The two threads share no lock. Ctrl-C can strike while the caller holds the lock of a
``concurrent.futures.Future``, and the loop would then wait for it for ever.
"""

import asyncio
import threading
from collections.abc import Awaitable, Callable, Collection
from contextlib import suppress
from queue import Empty, SimpleQueue
from typing import Any

from fstsimp.parallel.task import Outcome

Work = Callable[[], Awaitable[Any]]


class Call:
    """Work that runs on the loop. Its outcome is None until it ends."""

    _task: asyncio.Task  # the loop's thread alone touches it

    def __init__(self, loop: asyncio.AbstractEventLoop, work: Work) -> None:
        self.outcome: Outcome | None = None
        self.bell: SimpleQueue[None] = SimpleQueue()
        self._loop = loop
        loop.call_soon_threadsafe(self._begin, work)

    def result(self, timeout: float = 0) -> Any:
        """The work's value or error, or a TimeoutError."""
        any_done([self], timeout)
        if self.outcome is None:
            raise TimeoutError
        return self.outcome.unwrap()

    def cancel(self) -> None:
        with suppress(RuntimeError):  # a closed loop has cancelled everything
            self._loop.call_soon_threadsafe(lambda: self._task.cancel())

    def _begin(self, work: Work) -> None:
        async def run() -> Any:
            return await work()

        self._task = self._loop.create_task(run())
        self._task.add_done_callback(self._end)

    def _end(self, task: asyncio.Task) -> None:
        try:
            self.outcome = Outcome(task.result())
        except asyncio.CancelledError:
            self.outcome = Outcome(error=RuntimeError("the call was cancelled"))
        except Exception as error:
            self.outcome = Outcome(error=error)
        self.bell.put(None)


def any_done(calls: Collection[Call], timeout: float) -> bool:
    """Wait until one of the calls has ended. False if none has within `timeout` seconds."""
    bell: SimpleQueue[None] = SimpleQueue()
    for call in calls:
        call.bell = bell
    if not any(call.outcome for call in calls):
        with suppress(Empty):
            bell.get(timeout=timeout)
    return any(call.outcome for call in calls)


class Background:
    """The loop and its thread. `leave` runs last, and then all that is left is cancelled."""

    def __init__(self, leave: Work) -> None:
        self._leave = leave
        self._loop = asyncio.new_event_loop()
        self.thread = threading.Thread(target=self._serve, name="fstsimp-loop", daemon=True)
        self.thread.start()

    def start(self, work: Work) -> Call:
        return Call(self._loop, work)

    def stop(self, timeout: float) -> None:
        self._loop.call_soon_threadsafe(self._loop.stop)
        self.thread.join(timeout)

    def _serve(self) -> None:
        with asyncio.Runner(loop_factory=lambda: self._loop) as runner:
            runner.get_loop().run_forever()
            # Dask leaves timers running. If one fires on the loop's last turn, asyncio would
            # report that nobody read its TimeoutError. A call's error is in its outcome.
            self._loop.set_exception_handler(lambda loop, report: None)
            with suppress(Exception):
                self._loop.run_until_complete(self._leave())
