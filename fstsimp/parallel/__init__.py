"""An ordered, lazy map over local processes or a Dask cluster."""

import multiprocessing
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import closing, contextmanager
from functools import partial
from importlib.util import find_spec
from itertools import islice
from typing import TYPE_CHECKING, Any, TypeVar

from fstsimp.errors import InputError, MissingExtraError
from fstsimp.parallel.ordering import in_order
from fstsimp.parallel.processes import ProcessPool
from fstsimp.parallel.task import Task, in_worker

if TYPE_CHECKING:
    from fstsimp.parallel.connection import Connection

__all__ = ["chunks", "cluster", "fan_out"]

T = TypeVar("T")

_clusters: list["Connection"] = []  # those that are open; the last is used


def chunks(iterable: Iterable[T], size: int) -> Iterator[list[T]]:
    """Group items into lists, lazily, for work that is too small to send alone.

    Args:
        iterable: The items.
        size: How many go in a list. The last list may be shorter.

    Returns:
        An iterator over the lists.

    Raises:
        InputError: If `size` is below 1.
    """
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

    Results, warnings and errors arrive as they would with one job. On Linux the workers are
    forked, so only items and results must pickle, and a script needs no ``__main__`` guard.
    Inside ``cluster`` its workers are used whatever `jobs` is, and everything must pickle.

    Args:
        function: Called as ``function(item)``, or with `setup` as ``function(state, item)``.
        items: The inputs. They are read lazily, a few ahead of the results.
        jobs: The number of processes. One job runs in this process.
        setup: Builds each process's state, once, before its first item.
        setup_args: The arguments of `setup`.

    Returns:
        An iterator over the results. Closing it stops the work.

    Raises:
        InputError: If `jobs` is below 1.
        FstsimpError: While iterating, if a local worker dies or the cluster fails.
    """
    if jobs < 1:
        raise InputError(f"the number of jobs must be at least 1, not {jobs}")
    task = Task(function, setup, setup_args)
    if _on_cluster():
        from fstsimp.parallel.dask_pool import DaskPool

        return in_order(DaskPool(task, _clusters[-1]), iter(items))
    if jobs == 1 or in_worker() or multiprocessing.current_process().daemon:
        return (task(item) for item in items)  # a worker cannot have workers
    return in_order(ProcessPool(task, jobs), iter(items))


@contextmanager
def cluster(address: str, *, timeout: float | None = None) -> Iterator[None]:
    """Run every ``fan_out`` in this block on the Dask scheduler at `address`.

    Both ends run each other's pickled code, so use only a cluster of your own.

    Args:
        address: Such as ``tcp://HOST:PORT``.
        timeout: How many seconds the scheduler may be silent, or have no workers. The default
            is Dask's own time to connect.

    Returns:
        A context manager. Read lazy results before its block ends.

    Raises:
        MissingExtraError: If the ``dask`` extra is not installed.
        InputError: If the address is malformed, or the timeout is not above 0.
        FstsimpError: If the cluster cannot be reached, has no workers or runs another version.
    """
    if find_spec("distributed") is None:
        raise MissingExtraError("dask")
    from fstsimp.parallel.connection import Connection

    with closing(Connection(address, timeout)) as connection:
        _clusters.append(connection)
        try:
            yield
        finally:
            _clusters.remove(connection)


def over_slices(
    function: Callable[[Sequence[Any]], T], corpus: Sequence[Any], size: int, jobs: int
) -> Iterator[T]:
    """``fan_out`` over slices of a corpus that is dear to pickle.

    Forked workers have the corpus already, and a cluster's workers get only their own slices.
    """
    spans = (slice(start, start + size) for start in range(0, len(corpus), size))
    if _on_cluster():
        return fan_out(function, (corpus[span] for span in spans), jobs)
    return fan_out(partial(_on_slice, function, corpus), spans, jobs)


def _on_slice(function: Callable[[Sequence[Any]], T], corpus: Sequence[Any], span: slice) -> T:
    return function(corpus[span])


def _on_cluster() -> bool:
    return bool(_clusters) and _clusters[-1].is_ours() and not in_worker()
