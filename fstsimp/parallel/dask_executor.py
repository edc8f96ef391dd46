"""The executor for a Dask cluster."""

import pickle
from typing import Any
from uuid import uuid4

import cloudpickle
import dask
from distributed import KilledWorker

from fstsimp.errors import FstsimpError
from fstsimp.parallel.background import Call
from fstsimp.parallel.connection import Connection
from fstsimp.parallel.remote import Shipment, run_item
from fstsimp.parallel.task import Outcome, Task

_SLOTS = 3  # items a worker, so that it has the next at hand while a result travels
_MAX_BYTES = 2**31 - 2**20  # of one message in Dask
_TRIES = 3


class DaskExecutor:
    """One Dask task an item. Dask runs those of a dead worker again on another."""

    def __init__(self, task: Task, connection: Connection) -> None:
        self.task, self.connection, self.client = task, connection, connection.client
        self.shipment: str | None = None
        self.busy: dict[Call, int] = {}

    @property
    def slots(self) -> int:
        return _SLOTS * self.connection.workers

    def submit(self, index: int, item: Any) -> None:
        if self.shipment is None:
            self._ship()
        try:
            pickled = _pickle(item)
        except FstsimpError as error:  # it waits its turn, so earlier results are not lost
            call = self.connection.start(_failure, error)
        else:
            call = self.connection.start(self._run, index, pickled)
        self.busy[call] = index

    def collect(self, block: bool) -> dict[int, Outcome]:
        if block:
            self.connection.wait(self.busy)
        done = [call for call in self.busy if call.outcome]
        return {self.busy.pop(call): pickle.loads(self.connection.result(call)) for call in done}

    def close(self) -> None:
        for call in self.busy:
            call.cancel()
        if self.shipment is not None:
            self.connection.tidy(self.client.unregister_worker_plugin, self.shipment)

    def _ship(self) -> None:
        shipment = Shipment(_pickle(self.task))
        self.shipment = f"{self.client.id}-{uuid4().hex}"  # the janitor goes by this prefix
        self.connection.call(self._register, shipment)

    async def _register(self, shipment: Shipment) -> None:
        for tries_left in reversed(range(_TRIES)):
            try:
                await self.client.register_plugin(shipment, name=self.shipment)
                return
            except OSError:  # a worker died as it took delivery
                if not tries_left:
                    raise

    async def _run(self, index: int, item: bytes) -> bytes:
        # Dask's advice on big arguments is to scatter them, but a dead worker would lose those.
        with dask.config.set({"distributed.admin.large-graph-warning-threshold": _MAX_BYTES}):
            key = f"fstsimp-{uuid4().hex}"
            future = self.client.submit(run_item, self.shipment, item, key=key, priority=-index)
        try:
            return await future
        except KilledWorker:
            cause = "one piece of work killed several Dask workers; they may need more memory"
            return await _failure(FstsimpError(cause))
        finally:
            future.release()


async def _failure(error: FstsimpError) -> bytes:
    return pickle.dumps(Outcome(error=error))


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
