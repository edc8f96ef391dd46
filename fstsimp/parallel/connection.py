"""A Dask client on which every wait ends."""

import asyncio
import os
import threading
import time
from collections.abc import Awaitable, Callable
from concurrent.futures import Future
from contextlib import suppress
from typing import Any

import dask
from dask.utils import parse_timedelta
from distributed import Client
from distributed.comm.addressing import get_address_host_port

from fstsimp.errors import FstsimpError, InputError
from fstsimp.parallel.ordering import POLL, is_done, uninterrupted
from fstsimp.parallel.remote import Janitor, own_version, version_error

_LOOKS = 0.5  # seconds between looks at the cluster's health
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
        self._loop = asyncio.new_event_loop()
        self._thread = threading.Thread(target=self._serve, name="fstsimp-loop", daemon=True)
        self._thread.start()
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

    def start(self, method: Callable[..., Awaitable[Any]], *args: Any, **options: Any) -> Future:
        """Begin a call. Each of the client's methods gives an awaitable."""

        async def run() -> Any:
            return await method(*args, **options)

        self._check_open()
        with uninterrupted():
            return asyncio.run_coroutine_threadsafe(run(), self._loop)

    def result(self, future: Future) -> Any:
        """Wait for a call while the cluster lives. Dask's many errors become ours."""
        while True:
            self._check_open()
            if time.monotonic() >= self._next_look:
                self._look()
            if is_done(future):
                break
        try:
            return self._within(0, future)
        except FstsimpError:
            raise
        except Exception as error:
            self._look()  # the loss of the scheduler is the likeliest cause
            raise FstsimpError(f"the Dask cluster at {self.address} failed: {error!r}") from error

    def call(self, method: Callable[..., Awaitable[Any]], *args: Any, **options: Any) -> Any:
        """Make a call, and wait for its result."""
        future = self.start(method, *args, **options)
        try:
            return self.result(future)
        finally:
            cancel(future)

    def tidy(self, method: Callable[..., Awaitable[Any]], *args: Any) -> None:
        """Make a call whose failure does no harm, and wait only a moment."""
        with suppress(Exception):
            self._within(_FAREWELL, self.start(method, *args))

    def close(self) -> None:
        self._closed = True
        if self.is_ours():
            self._loop.call_soon_threadsafe(self._loop.stop)
            self._thread.join(2 * _FAREWELL)

    def _serve(self) -> None:
        # Dask leaves timers running, and asyncio would report that nobody read their TimeoutError.
        self._loop.set_exception_handler(lambda loop, report: None)
        with asyncio.Runner(loop_factory=lambda: self._loop) as runner:  # it cancels what is left
            runner.get_loop().run_forever()
            with suppress(Exception):
                runner.run(self._leave())

    async def _leave(self) -> None:
        await asyncio.wait_for(self.client.close(), _FAREWELL)

    def _within(self, seconds: float, future: Future) -> Any:
        """The value of a call, or a TimeoutError."""
        deadline = time.monotonic() + seconds
        while not is_done(future) and time.monotonic() < deadline:
            self._check_open()
        with uninterrupted():
            return future.result(0)

    def _connect(self) -> None:
        async def connect() -> None:
            options = {"asynchronous": True, "set_as_default": False, "name": "fstsimp"}
            self.client = Client(self.address, timeout=self.timeout, **options)
            await self.client

        try:
            self._within(self.timeout + _LOOKS, self.start(connect))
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
            time.sleep(POLL)
        self.workers, self._next_look = workers, time.monotonic() + _LOOKS

    def _count_workers(self) -> int:
        answer = self.start(lambda: self.client.scheduler.ncores_running())
        try:
            return len(self._within(self.timeout, answer))
        except Exception as error:
            raise self._lost() from error
        finally:
            cancel(answer)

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


def cancel(*futures: Future) -> None:
    """Give up these calls, unless they have ended."""
    with uninterrupted():
        for future in futures:
            future.cancel()


def _check_address(address: str) -> None:
    try:
        if not address.startswith("inproc://"):
            host, port = get_address_host_port(address)
            if not host or not 0 < port < 65536:
                raise ValueError(address)
    except ValueError:
        raise InputError(f"{address!r} is not a scheduler's address: use tcp://HOST:PORT") from None
