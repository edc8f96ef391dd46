"""An ordered, lazy map over processes."""

import multiprocessing
import os
import pickle
import signal
import sys
import traceback
import warnings
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from functools import partial
from itertools import islice
from multiprocessing.connection import Connection, wait
from typing import Any, TypeVar

from fstsimp.errors import FstsimpError, InputError

__all__ = ["chunks", "fan_out"]

T = TypeVar("T")

_LOOK_AHEAD = 4  # items a job that may be taken before their results are used


def chunks(iterable: Iterable[T], size: int) -> Iterator[list[T]]:
    """Lists of `size` items, made lazily. The last may be shorter."""
    if size < 1:
        raise InputError(f"the chunk size must be at least 1, not {size}")
    items = iter(iterable)
    return iter(lambda: list(islice(items, size)), [])


def fan_out(
    function: Callable[..., T],
    items: Iterable[Any],
    jobs: int = 1,
    *,
    setup: Callable[..., Any] | None = None,
    setup_args: tuple[Any, ...] = (),
) -> Iterator[T]:
    """Yield ``function(item)`` for each item, in order, from up to `jobs` processes.

    With `setup`, each process runs ``state = setup(*setup_args)`` once, and then
    ``function(state, item)``. Results, warnings and errors arrive as they would with one job,
    which runs in this process. On Linux the workers are forked, so only items and results
    need to be picklable, and a script needs no ``__main__`` guard.
    """
    if jobs < 1:
        raise InputError(f"the number of jobs must be at least 1, not {jobs}")
    task = _Task(function, setup, setup_args)
    if jobs == 1 or multiprocessing.current_process().daemon:  # a worker cannot have workers
        return (task(item) for item in items)
    return _in_processes(task, iter(items), jobs)


@dataclass
class _Task:
    """The function, with a set-up that waits for the first item."""

    function: Callable[..., Any]
    setup: Callable[..., Any] | None
    setup_args: tuple[Any, ...]

    def __call__(self, item: Any) -> Any:
        if self.setup is not None:
            self.function = partial(self.function, self.setup(*self.setup_args))
            self.setup = None
        return self.function(item)


@dataclass
class _Outcome:
    value: Any = None
    error: Exception | None = None
    warned: list[tuple[str, type[Warning]]] = field(default_factory=list)

    def unwrap(self) -> Any:
        for message, category in self.warned:
            warnings.warn(message, category, stacklevel=3)
        if self.error is not None:
            raise self.error
        return self.value


class _Pool:
    """Workers with a pipe each.

    The standard pools share one result queue, and hang if a worker is killed while it writes
    there. A pipe of its own just reports end of file.
    """

    def __init__(self, task: _Task, jobs: int) -> None:
        self.task, self.jobs = task, jobs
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

    def collect(self, timeout: float | None) -> Iterator[tuple[int, _Outcome]]:
        ready = wait(list(self.busy), timeout)
        for pipe in [pipe for pipe in self.busy if pipe in ready]:
            try:
                outcome = pipe.recv()
            except (EOFError, OSError):
                raise self._death(pipe) from None
            yield self.busy.pop(pipe), outcome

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


def _in_processes(task: _Task, items: Iterator[Any], jobs: int) -> Iterator[Any]:
    pool, owner = _Pool(task, jobs), os.getpid()
    finished: dict[int, _Outcome] = {}
    taken = given = 0
    more = True
    try:
        while more or given < taken:
            if pool.busy:
                finished.update(pool.collect(0 if given in finished else None))
            while more and len(pool.busy) < jobs and taken - given < _LOOK_AHEAD * jobs:
                try:
                    item = next(items)
                except StopIteration:
                    more = False
                    break
                except Exception as error:  # it waits its turn, so earlier results are not lost
                    finished[taken], more = _Outcome(error=error), False
                else:
                    pool.submit(taken, item)
                taken += 1
            if given in finished:
                yield finished.pop(given).unwrap()
                given += 1
    finally:
        if os.getpid() == owner:  # a later fork may collect its copy of this generator
            pool.close()


def _serve(task: _Task, pipe: Connection, parents_end: Connection) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the parent decides when to stop
    parents_end.close()  # so that the parent's death reads as end of file
    with suppress(EOFError, ConnectionError):
        while True:
            pipe.send_bytes(_attempt(task, pipe.recv()))


def _attempt(task: _Task, item: Any) -> bytes:
    with warnings.catch_warnings(record=True) as caught:
        try:
            outcome = _Outcome(task(item))
        except Exception as error:
            error.add_note(f"In a worker process:\n{traceback.format_exc()}")
            outcome = _Outcome(error=error)
    outcome.warned = [(str(warning.message), warning.category) for warning in caught]
    try:
        pickle.loads(pickle.dumps(outcome.error))  # some errors pickle, but do not unpickle
        return pickle.dumps(outcome)
    except Exception as error:
        cause = f"a worker could not send back its outcome: {outcome.error or error!r}"
        return pickle.dumps(_Outcome(error=RuntimeError(cause)))
