"""The pool for this machine: a ``ProcessPoolExecutor`` that can be stopped at once.

Before Python 3.14 the executor has no public way to kill its workers, hence the private names.
"""

import gc
import multiprocessing
import os
import pickle
import signal
import sys
import threading
from collections.abc import Iterable
from concurrent.futures import BrokenExecutor, Future, ProcessPoolExecutor
from contextlib import suppress
from typing import Any

from fstsimp.errors import FstsimpError
from fstsimp.parallel.ordering import is_done, uninterrupted
from fstsimp.parallel.task import Task, attempt

_open: set["ProcessPool"] = set()
_task: Task  # in a worker


class ProcessPool:
    """Workers that are forked at the first item, so that they inherit the task unpickled."""

    def __init__(self, task: Task, jobs: int) -> None:
        self.task, self.slots = task, jobs
        self.executor: Any = None

    def submit(self, item: Any) -> Future:
        pickled = pickle.dumps(item)
        with uninterrupted(), suppress(BrokenExecutor):
            if self.executor is None:
                context = multiprocessing.get_context(
                    "fork" if sys.platform == "linux" else "spawn"
                )
                self.executor = ProcessPoolExecutor(self.slots, context, _begin, (self.task,))
                _open.add(self)
            # A new worker inherits this mask, so Ctrl-C cannot reach it while it starts.
            mask = signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT})
            try:
                return self.executor.submit(_run, pickled)
            finally:
                signal.pthread_sigmask(signal.SIG_SETMASK, mask)
        raise self._death()

    def result(self, future: Future) -> bytes:
        while not is_done(future):
            # The executor misses the death of a worker that was halfway through a result.
            if any(worker.exitcode is not None for worker in self.executor._processes.values()):
                raise self._death()
        with uninterrupted(), suppress(BrokenExecutor):
            return future.result()
        raise self._death()

    def close(self, unread: Iterable[Future] = ()) -> None:
        with uninterrupted():
            if self not in _open:
                return
            _open.remove(self)
            for worker in self.executor._processes.values():
                worker.kill()
            self.executor._result_queue._writer.close()  # ends the wait for half a result
            if manager := self.executor._executor_manager_thread:
                manager.join(2)  # longer only while another pool's workers hold our pipes
            self.executor.shutdown(wait=False)

    def _death(self) -> FstsimpError:
        workers = list(self.executor._processes.values())
        self.executor._executor_manager_thread.join(1)  # it reaps them
        # The executor ends the other workers with SIGTERM.
        codes = [worker.exitcode for worker in workers if worker.exitcode is not None]
        code = next((code for code in codes if code != -signal.SIGTERM), -signal.SIGTERM)
        how = f"was killed by signal {-code}" if code < 0 else f"stopped with status {code}"
        return FstsimpError(f"a worker process {how}; if memory ran out, use fewer jobs")


def _begin(task: Task) -> None:
    global _task
    _task = task
    gc.freeze()  # a collection would touch, and so copy, every page shared with the parent
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the parent decides when to stop
    threading.Thread(target=_end_with_parent, daemon=True).start()


def _end_with_parent() -> None:
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)


def _run(item: bytes) -> bytes:
    return attempt(lambda pickled: _task(pickle.loads(pickled)), item)


def _close_all() -> None:
    for pool in list(_open):
        pool.close()


os.register_at_fork(after_in_child=_open.clear)
# At exit the executor waits for every item, and it does so before ``atexit`` has its turn.
threading._register_atexit(_close_all)  # type: ignore[attr-defined]
