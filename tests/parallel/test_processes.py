import itertools
import multiprocessing
import os
import signal
import subprocess
import sys
import time
import warnings

import pytest

from fstsimp.errors import FstsimpError, FstsimpWarning, InputError
from fstsimp.parallel import chunks, fan_out

each_job_count = pytest.mark.parametrize("jobs", [1, 3])


def test_chunks():
    assert list(chunks(range(5), 2)) == [[0, 1], [2, 3], [4]]


@each_job_count
def test_results_keep_their_order(jobs):
    def late_square(number):
        time.sleep(0.03 * (number == 0))
        return number * number

    assert list(fan_out(late_square, range(40), jobs)) == [n * n for n in range(40)]


@each_job_count
def test_setup_runs_once_a_process(jobs):
    def count(counter, _):
        return os.getpid(), next(counter)

    results = list(fan_out(count, range(20), jobs, setup=itertools.count, setup_args=(7,)))
    assert len(set(results)) == 20 and min(number for _, number in results) == 7
    assert (results[0][0] == os.getpid()) == (jobs == 1)


def test_an_endless_input_streams_and_workers_end_with_it():
    numbers = itertools.count()
    results = fan_out(str, numbers, 2)
    assert next(results) == "0" and next(numbers) < 20
    results.close()
    assert not multiprocessing.active_children()


@each_job_count
def test_warnings_and_errors_arrive_in_turn(jobs):
    def check(number):
        if number == 1:
            warnings.warn("odd", FstsimpWarning, stacklevel=1)
        if number == 2:
            raise InputError("bad", "file", 2)
        return number

    results = fan_out(check, range(9), jobs)
    with pytest.warns(FstsimpWarning, match="odd"):
        assert [next(results), next(results)] == [0, 1]
    with pytest.raises(InputError, match="file:2: bad"):
        next(results)


@each_job_count
def test_a_failing_input_loses_no_earlier_result(jobs):
    results = fan_out(str, (2 // number for number in (2, 1, 0)), jobs)
    assert [next(results), next(results)] == ["1", "2"]
    with pytest.raises(ZeroDivisionError):
        next(results)


def test_a_killed_worker_is_an_error():
    with pytest.raises(FstsimpError, match="killed by signal 9"):
        list(fan_out(lambda _: os.kill(os.getpid(), signal.SIGKILL), range(4), 2))


def test_ctrl_c_in_a_script_without_a_guard(tmp_path):
    (tmp_path / "script.py").write_text(
        "import time\n"
        "from fstsimp.parallel import fan_out\n"
        "try:\n"
        "    for _ in fan_out(lambda seconds: time.sleep(seconds), [0, 99, 99], 2):\n"
        "        print('running', flush=True)\n"
        "except KeyboardInterrupt:\n"
        "    print('stopped')\n"
    )
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
    with subprocess.Popen(
        [sys.executable, tmp_path / "script.py"],
        start_new_session=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
        **pipes,
    ) as script:
        assert script.stdout.readline() == "running\n"
        os.killpg(script.pid, signal.SIGINT)
        assert script.communicate(timeout=60) == ("stopped\n", "")


def test_a_worker_killed_halfway_through_a_result_is_an_error():
    def die_writing(_):
        def send(pipe, data):
            os.write(pipe.fileno(), (1000).to_bytes(4) + b"half")
            os.kill(os.getpid(), signal.SIGKILL)

        multiprocessing.connection.Connection._send_bytes = send

    with pytest.raises(FstsimpError, match="killed by signal 9"):
        list(fan_out(die_writing, range(4), 2))
    assert not multiprocessing.active_children()


@pytest.mark.parametrize("ending", ["", "os.kill(os.getpid(), 9)"])
def test_workers_end_with_a_caller_that_never_closed_them(ending):
    script = (
        "import os, time\n"
        "from fstsimp.parallel import fan_out\n"
        "inner = fan_out(lambda _: bytes(10**6), range(99), 2)\n"
        "outer = fan_out(time.sleep, (999 * (n > 0) for n, _ in enumerate(inner)), 2)\n"
        f"print(next(outer), flush=True); {ending}"
    )
    # The workers share these pipes, so the call returns only when all have ended.
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, timeout=120)
    assert (done.stdout, done.stderr) == (b"None\n", b"")
