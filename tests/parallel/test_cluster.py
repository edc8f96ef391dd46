"""One real cluster serves every test. The last ones take it apart, so their order matters."""

import itertools
import json
import os
import signal
import socket
import subprocess
import sys
import threading
import time
import warnings
from contextlib import contextmanager
from pathlib import Path

import pytest

import fstsimp
from fstsimp.align import align, read_documents
from fstsimp.errors import FstsimpError, FstsimpWarning, InputError, MissingExtraError
from fstsimp.parallel import cluster, fan_out
from fstsimp.simplify.weights import TUNED

TEXTS = [
    "The bridge, which was built in 1932, was closed by the council because it was unsafe.",
    "",
    "Marie, a chemist from Lyon, purchased approximately forty books.",
]


@pytest.fixture
def on_cluster(dask):
    with cluster(dask.address):
        yield


@pytest.fixture
def both_ways(dask, command, monkeypatch):
    """Run a command here and on the cluster, each with an empty cache. Gives what both wrote."""

    def run(*arguments):
        written = []
        with dask.client() as client:
            for options in [], ["--scheduler", dask.address]:
                monkeypatch.setenv("FSTSIMP_CACHE", str(Path(f"cache{len(written)}").absolute()))
                before = tasks_run(client)
                status, _, errors = command(*arguments, "-o", "out", *options)
                assert status == 0, errors
                assert (tasks_run(client) > before) == bool(options)
                written.append(Path("out").read_bytes())
        assert written[0] == written[1]
        return written[0]

    return run


def tasks_run(client):
    return client.run_on_scheduler(lambda dask_scheduler: dask_scheduler.n_tasks)


def leftovers(client):
    """The tasks and the shipped state that the cluster still holds."""
    held = client.run(lambda dask_worker: list(dask_worker.plugins))
    held["scheduler"] = client.run_on_scheduler(
        lambda dask_scheduler: [*dask_scheduler.worker_plugins, *dask_scheduler.tasks]
    )
    return [name for names in held.values() for name in names if "fstsimp" in name]


def write_pairs(name, pairs):
    Path(name).write_text("".join(f"{left}\t{right}\n" for left, right in pairs))


@pytest.mark.usefixtures("on_cluster")
def test_state_is_built_once_a_worker_and_used_by_one_thread_at_a_time(dask):
    def count(state, number):
        seen = state["count"]
        time.sleep(0.1 if number == 0 else 0.01)
        state["count"] = seen + 1
        return number, os.getpid(), seen

    results = list(fan_out(count, range(40), setup=dict, setup_args=({"count": 0},)))
    assert [number for number, _, _ in results] == list(range(40))
    for worker in dask.workers:
        counts = sorted(seen for _, pid, seen in results if pid == worker.pid)
        assert counts and counts == list(range(len(counts)))


@pytest.mark.usefixtures("on_cluster")
def test_an_endless_input_streams_and_its_state_is_released(dask):
    numbers = itertools.count()
    results = fan_out(str, numbers)
    assert next(results) == "0" and next(numbers) < 30
    with dask.client() as client:
        assert leftovers(client)
        results.close()
        dask.until(lambda: not leftovers(client))


@pytest.mark.usefixtures("on_cluster")
def test_warnings_and_errors_arrive_in_turn():
    def check(number):
        if number == 1:
            warnings.warn("odd", FstsimpWarning, stacklevel=1)
        if number == 2:
            raise InputError("bad", "file", 2)
        return number

    results = fan_out(check, range(9))
    with warnings.catch_warnings(action="error", category=FstsimpWarning):
        assert next(results) == 0
    with pytest.warns(FstsimpWarning, match="odd"):
        assert next(results) == 1
    with pytest.raises(InputError, match="file:2: bad"):
        next(results)


@pytest.mark.usefixtures("on_cluster")
def test_work_that_cannot_travel_is_an_error():
    class Unloadable:
        def __reduce__(self):
            return open, ("a file that only the client has",)

    results = fan_out(str, [1, threading.Lock()])
    assert next(results) == "1"
    with pytest.raises(FstsimpError, match="cannot be sent"):
        next(results)
    with pytest.raises(FstsimpError, match="cannot load its work"):
        list(fan_out(str, [Unloadable()]))


@pytest.mark.usefixtures("on_cluster")
def test_a_fan_out_in_a_worker_stays_there(dask):
    def pids(_):
        return {os.getpid(), *fan_out(lambda _: os.getpid(), range(3), jobs=2)}

    assert next(fan_out(pids, [0])) in [{worker.pid} for worker in dask.workers]


def test_the_cluster_ends_with_its_block(dask, command):
    with cluster(dask.address):
        late = fan_out(str, range(3))
    with pytest.raises(FstsimpError, match="closed"):
        next(late)
    assert command("skeleton", "--scheduler", dask.address, "--jobs", "0")[0] == 2
    assert list(fan_out(lambda _: os.getpid(), [0])) == [os.getpid()]


def test_skeleton(both_ways):
    assert 0 < len(both_ways("skeleton", "--text", TEXTS[0])) < len(TEXTS[0])


@pytest.mark.parametrize("method", ["auto", "hmm", "vicinity", "tfidf-corpus"])
def test_align(both_ways, toy_pairs, method):
    documents = [zip(*toy_pairs[start::6], strict=True) for start in range(4)]
    rows = [{"id": str(n), "complex": [a], "simple": [b]} for n, (a, b) in enumerate(documents)]
    Path("in.jsonl").write_text("\n".join(map(json.dumps, rows)))
    assert b"bought" in both_ways("align", "in.jsonl", "--method", method, "--format", "jsonl")


def test_an_alignment_that_came_back_without_its_model_has_a_lattice(tmp_path):
    rows = [{"id": w, "complex": [[f"A big {w}."]], "simple": [[f"A {w}."]]} for w in ("ox", "cat")]
    (tmp_path / "in.jsonl").write_text("\n".join(map(json.dumps, rows)))
    found = align(read_documents(tmp_path / "in.jsonl"), method="tfidf-corpus", jobs=2)
    assert [each.lattice().nbest(1)[0].text for each in found] == ["0-0", "0-0"]


def test_train_tune_and_simplify(both_ways, dask, toy_pairs, monkeypatch):
    monkeypatch.setattr("fstsimp.stsg.estimate._CHUNK", 7)
    monkeypatch.setattr("fstsimp.simplify.tuning.SMALL_SET_ROUNDS", 0)
    monkeypatch.setattr("fstsimp.simplify.tuning.TUNED", TUNED[:1])
    write_pairs("pairs.tsv", toy_pairs)
    Path("dev.src").write_text(toy_pairs[0][0])
    Path("dev.ref0").write_text(toy_pairs[0][1])
    both_ways("train", "pairs.tsv", "--dev", "dev")
    Path("out").rename("model.far")
    assert b"bought" in both_ways("simplify", "--model", "model.far", "--text", toy_pairs[1][0])
    assert list(Path("cache1").glob("parses-*")) and not list(dask.folder.rglob("parses-*"))


def test_translate(both_ways):
    nouns = {"dog": "Hund", "man": "Mann", "bird": "Vogel"}
    verbs = {"sleeps": "schläft", "sings": "singt", "waits": "wartet"}
    pairs = [(f"The {n} {v}.", f"Der {nouns[n]} {verbs[v]}.") for n in nouns for v in verbs]
    write_pairs("pairs.tsv", pairs)
    Path("model.far").write_bytes(both_ways("translate", "train", "pairs.tsv", "--to", "de"))
    Path("en").write_text("The dog sings.\nThe man waits.\n")
    Path("de").write_text("Der Hund singt.\nDer Mann wartet.\n")
    assert both_ways("translate", "decode", "model.far", "en") == Path("de").read_bytes()
    both_ways("translate", "decode", "model.far", "en", "--strategy", "gappy", "--nbest", 3)
    both_ways("translate", "tune", "model.far", "--source", "en", "--reference", "de", "--rounds=1")


def test_another_version_is_refused(dask, monkeypatch):
    with cluster(dask.address):  # as for a worker that joins after the first check
        monkeypatch.setattr(fstsimp, "__version__", "0.0")
        with pytest.raises(FstsimpError, match=r"worker at .* but this is 0\.0"):
            list(fan_out(str, [1]))
    with pytest.raises(FstsimpError, match=r"worker at .* but this is 0\.0"), cluster(dask.address):
        pass


@pytest.mark.parametrize("stop", [signal.SIGINT, signal.SIGKILL])
def test_a_stopped_client_leaves_nothing_behind(dask, stop):
    script = (
        "import itertools, sys, time\n"
        "from fstsimp.parallel import cluster, fan_out\n"
        "try:\n"
        "    with cluster(sys.argv[1]):\n"
        "        for n, _ in enumerate(fan_out(time.sleep, itertools.repeat(0.05))):\n"
        "            n or print('running', flush=True)\n"
        "except KeyboardInterrupt:\n"
        "    print('stopped')\n"
    )
    with subprocess.Popen(
        [sys.executable, "-c", script, dask.address],
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        text=True,
    ) as process:
        try:
            assert process.stdout.readline() == "running\n"
            process.send_signal(stop)
            said = process.communicate(timeout=60)
        finally:
            process.kill()
    assert said == ("stopped\n" if stop == signal.SIGINT else "", "")
    with dask.client() as client:
        dask.until(lambda: not leftovers(client))


def test_a_missing_extra_is_named(monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    with pytest.raises(MissingExtraError, match="dask"), cluster(""):
        pass


@pytest.mark.parametrize("address", ["", "tcp://", "127.0.0.1:port", "what://127.0.0.1:0"])
def test_a_malformed_address_is_refused(dask, command, address):
    status, _, errors = command("skeleton", "--text", "Hello.", "--scheduler", address)
    assert status == 1 and "use tcp://HOST:PORT" in errors


@pytest.mark.parametrize("listens", [False, True])
def test_an_unreachable_scheduler_is_an_error(dask, listens):
    with socket.create_server(("127.0.0.1", 0)) if listens else socket.socket() as silent:
        if not listens:
            silent.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{silent.getsockname()[1]}"
        with pytest.raises(FstsimpError, match="cannot reach"), cluster(address, timeout=0.2):
            pass


@contextmanager
def impatient(dask):
    """A cluster that has all the time it needs to connect, and then a second."""
    with cluster(dask.address):
        fstsimp.parallel._clusters[-1].timeout = 1
        yield


def test_a_frozen_scheduler_is_an_error(dask):
    with pytest.raises(FstsimpError, match="lost the Dask scheduler"), impatient(dask):
        dask.scheduler.send_signal(signal.SIGSTOP)
        try:
            list(fan_out(str, range(9)))
        finally:
            dask.scheduler.send_signal(signal.SIGCONT)


def test_a_worker_killed_midway_changes_nothing(dask, simplifier, monkeypatch):
    monkeypatch.setattr("fstsimp.simplify.simplifier._BATCH", 1)
    texts = [text.replace("1932", str(year)) for year in range(1900, 1910) for text in TEXTS]
    expected = list(simplifier.stream(texts))
    with cluster(dask.address), dask.client() as client:
        results, found = simplifier.stream(texts), []
        victim = dask.workers[1]
        [address] = [a for a, pid in client.run(os.getpid).items() if pid == victim.pid]
        found += itertools.islice(results, 3)
        victim.send_signal(signal.SIGSTOP)  # so that it surely dies with work in hand
        rest = threading.Thread(target=found.extend, args=(results,), daemon=True)
        rest.start()
        dask.until(lambda: client.processing()[address])
        victim.kill()
        rest.join(120)
    assert found == expected and "The bridge was built in 1900." in found[0][0].text


def test_a_new_worker_takes_over_from_the_last(dask):
    with cluster(dask.address):
        results = fan_out(lambda pid, _: pid, itertools.count(), setup=os.getpid)
        next(results)
        for worker in dask.workers:
            worker.kill()
        dask.add_worker()
        assert dask.workers[-1].pid in results


def test_losing_every_worker_and_then_the_scheduler_are_errors(dask):
    with cluster(dask.address):
        with pytest.raises(FstsimpError, match="no workers"), impatient(dask):
            for _ in fan_out(str, itertools.count()):
                dask.workers[-1].kill()
        with pytest.raises(FstsimpError, match="no workers"), cluster(dask.address, timeout=2):
            pass
        dask.scheduler.kill()
        with pytest.raises(FstsimpError, match="lost the Dask scheduler"):
            list(fan_out(str, range(9)))
