"""What runs on a Dask cluster's workers and scheduler."""

import pickle
import threading
from importlib import import_module
from typing import Any

import cloudpickle
from distributed import SchedulerPlugin, WorkerPlugin, get_worker

from fstsimp.errors import FstsimpError
from fstsimp.parallel.task import Task, attempt

# One item at a time in a process: parsers are shared between tasks, no model is thread-safe,
# and neither is the catching of warnings.
_TURN = threading.Lock()


class Shipment(WorkerPlugin):
    """A pickled task, which each worker builds at its first item.

    The scheduler keeps a plugin and hands it to every worker, even one that joins later. As
    ordinary Dask data, the task could be spilled or dropped from a worker, and built again.
    """

    def __init__(self, task: bytes) -> None:
        self.task: bytes | Task = task
        self.version = own_version()

    def run(self, item: bytes) -> Any:
        if self.version != own_version():
            who = f"worker at {get_worker().address}"
            raise version_error(who, own_version(), self.version)
        if isinstance(self.task, bytes):
            self.task = _unpickle(self.task)
        assert isinstance(self.task, Task)
        return self.task(_unpickle(item))


class Janitor(SchedulerPlugin):
    """Removes a client's shipments when it leaves, even if it was killed."""

    def __init__(self, client: str) -> None:
        self.client, self.name = client, f"janitor-{client}"

    def remove_client(self, scheduler: Any, client: str) -> None:
        if client == self.client:
            scheduler.loop.add_callback(self._sweep, scheduler)

    async def _sweep(self, scheduler: Any) -> None:
        scheduler.remove_plugin(self.name)
        for name in [name for name in scheduler.worker_plugins if name.startswith(self.client)]:
            await scheduler.unregister_worker_plugin(None, name)


def run_item(shipment: str, item: bytes) -> bytes:
    """The pickled outcome of one item."""
    with _TURN:
        held: Any = get_worker().plugins[shipment]
        return attempt(held.run, item, cloudpickle.dumps)


def own_version() -> str:
    # By name: the root package names every floor for type checkers, though it loads none.
    return import_module("fstsimp").__version__


def version_error(who: str, theirs: str | None, ours: str) -> FstsimpError:
    has = f"fstsimp {theirs}" if theirs else "no fstsimp that can work on a cluster"
    return FstsimpError(f"the Dask {who} has {has}, but this is {ours}: install the same there")


def _unpickle(data: bytes) -> Any:
    try:
        return pickle.loads(data)
    except Exception as error:
        cause = f"the Dask worker at {get_worker().address} cannot load its work: {error}"
        raise FstsimpError(cause) from error
