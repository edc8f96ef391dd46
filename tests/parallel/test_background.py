import asyncio
import gc
import itertools
import sys
from contextlib import contextmanager
from functools import partial

import pytest

from fstsimp.parallel.background import Background, any_done

PATIENCE = 60


def answer(value, seconds=0):
    return partial(asyncio.sleep, seconds, value)


@contextmanager
def running(leave=asyncio.sleep):
    background = Background(partial(leave, 0))
    try:
        yield background
    finally:
        background.stop(PATIENCE)
    assert not background.thread.is_alive()


@contextmanager
def interrupted_at(step):
    """Raise KeyboardInterrupt at this thread's `step`th line, in whatever module it is."""
    steps, before = itertools.count(), sys.gettrace()

    def trace(frame, event, _):
        if event == "line" and next(steps) == step:
            raise KeyboardInterrupt
        return trace

    gc.disable()  # so that no other test's finaliser is the one interrupted
    sys.settrace(trace)
    try:
        yield
    finally:
        sys.settrace(before)
        gc.enable()


def test_a_call_gives_its_value_or_its_error():
    with running() as background:
        assert background.start(answer(7)).result(PATIENCE) == 7
        with pytest.raises(ZeroDivisionError):
            background.start(lambda: 1 / 0).result(PATIENCE)


def test_a_wait_ends_with_the_first_call_or_the_time():
    with running() as background:
        slow, quick = background.start(answer(1, 999)), background.start(answer(2, 0.01))
        assert any_done([slow, quick], PATIENCE) and quick.result() == 2
        with pytest.raises(TimeoutError):
            slow.result(0.01)
        slow.cancel()
        with pytest.raises(RuntimeError, match="cancelled"):
            slow.result(PATIENCE)


def test_stopping_cancels_what_is_left():
    with running() as background:
        slow = background.start(answer(1, 999))
    slow.cancel()
    with pytest.raises(RuntimeError, match="cancelled"):
        slow.result()


def test_an_error_that_nobody_reads_on_leaving_is_not_logged(caplog):
    left = []

    async def leave(_):
        left.append(asyncio.Future())
        left[0].set_exception(TimeoutError())

    with running(leave):
        pass
    assert left.pop().done()
    gc.collect()
    assert not caplog.records


# A finaliser that happens to run at that line swallows the interrupt, with this warning.
@pytest.mark.filterwarnings("ignore::pytest.PytestUnraisableExceptionWarning")
def test_ctrl_c_at_any_line_leaves_the_loop_working(caplog):
    def use(background):
        calls = [background.start(answer(1, 0.001)), background.start(answer(2, 999))]
        any_done(calls, PATIENCE)
        calls[1].cancel()
        return calls[0].result()

    found = []
    for step in range(400):
        with running() as background:
            try:
                with interrupted_at(step):
                    found.append(use(background))
            except KeyboardInterrupt:
                found.append("stopped")
            assert background.start(answer(3)).result(PATIENCE) == 3
    assert found[0] == "stopped" and found[-1] == 1  # so the steps span the whole of `use`
    assert not caplog.records
