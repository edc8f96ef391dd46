"""The executor for this machine."""

import gc
import multiprocessing
import signal
import sys
from contextlib import suppress
from multiprocessing.connection import Connection, wait
from typing import Any

from fstsimp.errors import FstsimpError
from fstsimp.parallel.task import Outcome, Task, attempt


class ProcessExecutor:
    """Workers with a pipe each.

    The standard pools share one result queue, and hang if a worker is killed while it writes
    there. A pipe of its own just reports end of file.
    """

    def __init__(self, task: Task, jobs: int) -> None:
        self.task, self.slots = task, jobs
        self.processes: dict[Connection, Any] = {}
        self.busy: dict[Connection, int] = {}

    def submit(self, index: int, item: Any) -> None:
        pipe = next((pipe for pipe in self.processes if pipe not in self.busy), None)
        pipe = pipe or self._start()
        try:
            pipe.send(item)
        except ConnectionError:
            raise self._death(pipe) from None
        self.busy[pipe] = index

    def collect(self, block: bool) -> dict[int, Outcome]:
        ready = wait(list(self.busy), None if block else 0)
        finished = {}
        for pipe in [pipe for pipe in self.busy if pipe in ready]:
            try:
                finished[self.busy.pop(pipe)] = pipe.recv()
            except (EOFError, OSError):
                raise self._death(pipe) from None
        return finished

    def close(self) -> None:
        for process in self.processes.values():
            process.kill()
        for pipe, process in self.processes.items():
            process.join()
            pipe.close()

    def _start(self) -> Connection:
        context: Any = multiprocessing.get_context("fork" if sys.platform == "linux" else "spawn")
        ours, theirs = context.Pipe()
        process = context.Process(target=_serve, args=(self.task, theirs, ours), daemon=True)
        # Ctrl-C is held back until the worker ignores it and this pool knows the worker.
        mask = signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT})
        try:
            process.start()
            self.processes[ours] = process
        finally:
            theirs.close()
            signal.pthread_sigmask(signal.SIG_SETMASK, mask)
        return ours

    def _death(self, pipe: Connection) -> FstsimpError:
        self.processes[pipe].join(1)
        code = self.processes[pipe].exitcode or 0
        how = f"was killed by signal {-code}" if code < 0 else f"stopped with status {code}"
        return FstsimpError(f"a worker process {how}; if memory ran out, use fewer jobs")


def _serve(task: Task, pipe: Connection, parents_end: Connection) -> None:
    gc.freeze()  # a collection would touch, and so copy, every page shared with the parent
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the parent decides when to stop
    parents_end.close()  # so that the parent's death reads as end of file
    with suppress(EOFError, ConnectionError):
        while True:
            pipe.send_bytes(attempt(task, pipe.recv()))
