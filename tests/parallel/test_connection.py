"""The client's thread and its futures, with no cluster behind them."""

import asyncio
import gc
import itertools
import signal
import sys
from contextlib import closing, contextmanager
from types import SimpleNamespace

import pytest

from fstsimp.errors import FstsimpError

connection = pytest.importorskip("fstsimp.parallel.connection", exc_type=ImportError)
Connection, cancel = connection.Connection, connection.cancel


async def nothing(*_):
    pass


class Unconnected(Connection):
    def _connect(self):
        self.client = SimpleNamespace(
            id="", status="running", close=nothing, register_plugin=nothing
        )

    def _count_workers(self):
        return 1

    def _check_versions(self):
        pass


@contextmanager
def running():
    with closing(Unconnected("inproc://", 60)) as client:
        yield client
    client._thread.join(60)
    assert not client._thread.is_alive()


@contextmanager
def interrupted_at(step):
    """Press Ctrl-C at this thread's `step`th line, in whatever module it is."""
    steps, before = itertools.count(), sys.gettrace()

    def trace(frame, event, _):
        if event == "line" and next(steps) == step:
            signal.raise_signal(signal.SIGINT)
        return trace

    handler = signal.signal(signal.SIGINT, signal.default_int_handler)
    gc.disable()  # so that no other test's finaliser is the one interrupted
    sys.settrace(trace)
    try:
        yield
    finally:
        sys.settrace(before)
        gc.enable()
        signal.signal(signal.SIGINT, handler)


def test_a_call_gives_its_value_or_its_error():
    with running() as client:
        assert client.call(asyncio.sleep, 0, 7) == 7
        with pytest.raises(FstsimpError, match="ZeroDivisionError"):
            client.call(lambda: 1 / 0)


def test_a_wait_ends_with_its_call_or_the_time():
    with running() as client:
        slow = client.start(asyncio.sleep, 999)
        assert client.call(asyncio.sleep, 0.01, 2) == 2
        with pytest.raises(TimeoutError):
            client._within(0.01, slow)
        cancel(slow)
        assert slow.cancelled()


def test_stopping_cancels_what_is_left():
    with running() as client:
        slow = client.start(asyncio.sleep, 999)
    assert slow.cancelled()
    cancel(slow)


def test_an_error_that_nobody_reads_on_leaving_is_not_logged(caplog):
    left = []

    async def leave():
        left.append(asyncio.Future())
        left[0].set_exception(TimeoutError())

    with running() as client:
        client.client.close = leave
    assert left.pop().done()
    gc.collect()
    assert not caplog.records


# A finaliser that happens to run at that line swallows the interrupt, with this warning.
@pytest.mark.filterwarnings("ignore::pytest.PytestUnraisableExceptionWarning")
def test_ctrl_c_at_any_line_leaves_the_loop_working(caplog):
    for step in itertools.count():
        with running() as client:
            try:
                with interrupted_at(step):
                    slow = client.start(asyncio.sleep, 999)
                    found = client.call(asyncio.sleep, 0.001, 1)
                    cancel(slow)
            except KeyboardInterrupt:
                found = None
            assert client._within(60, client.start(asyncio.sleep, 0, 3)) == 3
        if found:
            break
    assert step > 100 and not caplog.records
