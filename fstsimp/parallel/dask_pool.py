"""The pool for a Dask cluster: one Dask task an item. Dask repeats those of a dead worker."""

from collections.abc import Iterable
from concurrent.futures import Future
from itertools import count
from typing import Any
from uuid import uuid4

import cloudpickle
import dask
from distributed import KilledWorker

from fstsimp.errors import FstsimpError
from fstsimp.parallel.connection import Connection, cancel
from fstsimp.parallel.remote import Shipment, run_item
from fstsimp.parallel.task import Task

_MAX_BYTES = 2**31 - 2**20  # of one message in Dask
_TRIES = 3


class DaskPool:
    """The task goes to each worker once, as a plugin, and items follow by its name."""

    def __init__(self, task: Task, connection: Connection) -> None:
        self.task, self.connection, self.client = task, connection, connection.client
        self.shipment: str | None = None
        self.priorities = count(0, -1)

    @property
    def slots(self) -> int:
        return 2 * self.connection.workers  # each has its next item while a result travels

    def submit(self, item: Any) -> Future:
        if self.shipment is None:
            shipment = Shipment(_pickle(self.task))
            self.shipment = f"{self.client.id}-{uuid4().hex}"  # the janitor goes by this prefix
            self.connection.call(self._register, shipment)
        return self.connection.start(self._run, _pickle(item), next(self.priorities))

    def result(self, future: Future) -> bytes:
        return self.connection.result(future)

    def close(self, unread: Iterable[Future]) -> None:
        cancel(*unread)
        if self.shipment is not None:
            self.connection.tidy(self.client.unregister_worker_plugin, self.shipment)

    async def _register(self, shipment: Shipment) -> None:
        for tries_left in reversed(range(_TRIES)):
            try:
                await self.client.register_plugin(shipment, name=self.shipment)
                return
            except OSError:  # a worker died as it took delivery
                if not tries_left:
                    raise

    async def _run(self, item: bytes, priority: int) -> bytes:
        # Dask's advice on big arguments is to scatter them, but a dead worker would lose those.
        with dask.config.set({"distributed.admin.large-graph-warning-threshold": _MAX_BYTES}):
            key = f"fstsimp-{uuid4().hex}"
            future = self.client.submit(run_item, self.shipment, item, key=key, priority=priority)
        try:
            return await future
        except KilledWorker:
            cause = "one piece of work killed several Dask workers; they may need more memory"
            raise FstsimpError(cause) from None
        finally:
            future.release()


def _pickle(work: Any) -> bytes:
    try:
        pickled: bytes = cloudpickle.dumps(work)
    except FstsimpError:
        raise
    except Exception as error:
        raise FstsimpError(f"this work cannot be sent to a Dask cluster: {error}") from error
    if len(pickled) > _MAX_BYTES:
        raise FstsimpError("this work cannot be sent to a Dask cluster: it is over 2 GB")
    return pickled
