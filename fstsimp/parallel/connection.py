"""A Dask client on which every wait ends."""

import asyncio
import os
import time
from collections.abc import Awaitable, Callable, Collection
from contextlib import suppress
from functools import partial
from typing import Any

import dask
from dask.utils import parse_timedelta
from distributed import Client
from distributed.comm.addressing import get_address_host_port

from fstsimp.errors import FstsimpError, InputError
from fstsimp.parallel.background import Background, Call, any_done
from fstsimp.parallel.remote import Janitor, own_version, version_error

_POLL = 0.5  # seconds between looks at the cluster's health
_FAREWELL = 2.0  # seconds that tidying up may take


class Connection:
    """Calls run on an event loop in another thread, while the caller watches the cluster.

    Dask's blocking calls would wait for ever on a frozen scheduler, or for a worker to join.
    """

    client: Any  # made on the loop

    def __init__(self, address: str, timeout: float | None) -> None:
        if timeout is None:
            timeout = parse_timedelta(dask.config.get("distributed.comm.timeouts.connect"))
        if not timeout > 0:
            raise InputError(f"the timeout must be above 0, not {timeout}")
        self.address, self.timeout = address, timeout
        self.workers = 0
        self._owner, self._closed = os.getpid(), False
        self._next_look = 0.0
        _check_address(address)
        self._background = Background(self._leave)
        try:
            self._connect()
            self._look()
            self._check_versions()
            self.call(self.client.register_plugin, Janitor(self.client.id))
        except BaseException:
            self.close()
            raise

    def is_ours(self) -> bool:
        """False in a forked child, which lacks the client's thread."""
        return self._owner == os.getpid()

    def start(self, method: Callable[..., Awaitable[Any]], *args: Any, **options: Any) -> Call:
        """Begin a call. Each of the client's methods gives an awaitable."""
        self._check_open()
        return self._background.start(partial(method, *args, **options))

    def call(self, method: Callable[..., Awaitable[Any]], *args: Any, **options: Any) -> Any:
        """Make a call, and wait for it while the cluster lives."""
        call = self.start(method, *args, **options)
        try:
            self.wait([call])
            return self.result(call)
        finally:
            call.cancel()

    def tidy(self, method: Callable[..., Awaitable[Any]], *args: Any) -> None:
        """Make a call whose failure does no harm, and wait only a moment."""
        with suppress(Exception):
            self.start(method, *args).result(_FAREWELL)

    def wait(self, calls: Collection[Call]) -> None:
        """Return when one is done, or raise when the cluster can no longer do it."""
        while True:
            self._check_open()
            if time.monotonic() >= self._next_look:
                self._look()
            if any_done(calls, _POLL):
                return

    def result(self, call: Call) -> Any:
        """The value of a finished call. Dask's many errors become ours."""
        try:
            return call.result()
        except FstsimpError:
            raise
        except Exception as error:
            self._look()  # the loss of the scheduler is the likeliest cause
            raise FstsimpError(f"the Dask cluster at {self.address} failed: {error!r}") from error

    def close(self) -> None:
        self._closed = True
        if self.is_ours():
            self._background.stop(2 * _FAREWELL)

    async def _leave(self) -> None:
        await asyncio.wait_for(self.client.close(), _FAREWELL)

    def _connect(self) -> None:
        async def connect() -> None:
            options = {"asynchronous": True, "set_as_default": False, "name": "fstsimp"}
            self.client = Client(self.address, timeout=self.timeout, **options)
            await self.client

        try:
            self.start(connect).result(self.timeout + _POLL)
        except Exception as error:
            cause = str(error) or f"no answer in {self.timeout:g} s"
            raise FstsimpError(
                f"cannot reach a Dask scheduler at {self.address}: {cause}"
            ) from error

    def _check_open(self) -> None:
        if self._closed:
            raise FstsimpError("the cluster is closed: read the results inside its `with` block")
        if self.workers and self.client.status != "running":
            raise self._lost()

    def _lost(self) -> FstsimpError:
        return FstsimpError(f"lost the Dask scheduler at {self.address}")

    def _look(self) -> None:
        """Count the workers that can take work. If there is none, give one time to join."""
        deadline = time.monotonic() + self.timeout
        while not (workers := self._count_workers()):
            if time.monotonic() > deadline:
                raise FstsimpError(
                    f"the Dask scheduler at {self.address} has had no workers for "
                    f"{self.timeout:g} s: none has joined, or all are dead or out of memory"
                )
            time.sleep(_POLL / 5)
        self.workers, self._next_look = workers, time.monotonic() + _POLL

    def _count_workers(self) -> int:
        answer = self.start(lambda: self.client.scheduler.ncores_running())
        deadline = time.monotonic() + self.timeout
        try:
            while not any_done([answer], _POLL) and time.monotonic() < deadline:
                self._check_open()
            return len(answer.result())
        except Exception as error:
            raise self._lost() from error
        finally:
            answer.cancel()

    def _check_versions(self) -> None:
        def version() -> str | None:  # nested, so that it travels as code and not as a name
            from importlib import import_module

            try:
                import_module("fstsimp.parallel.remote")
            except ImportError:
                return None
            return import_module("fstsimp").__version__

        workers = self.call(self.client.run, version, on_error="ignore")
        found = {f"worker at {address}": theirs for address, theirs in sorted(workers.items())}
        # The scheduler unpickles what it passes on, so it needs the package too.
        found[f"scheduler at {self.address}"] = self.call(self.client.run_on_scheduler, version)
        for who, theirs in found.items():
            if theirs != own_version():
                raise version_error(who, theirs, own_version())


def _check_address(address: str) -> None:
    try:
        if not address.startswith("inproc://"):
            host, port = get_address_host_port(address)
            if not host or not 0 < port < 65536:
                raise ValueError(address)
    except ValueError:
        raise InputError(f"{address!r} is not a scheduler's address: use tcp://HOST:PORT") from None
