import json
import os
import subprocess
import sys
import time
from pathlib import Path

import pytest

import fstsimp


class Dask:
    """A real scheduler and its workers, on loopback, with a folder and a cache of their own."""

    def __init__(self, folder):
        self.folder, self.processes, self.workers = folder, [], []

    def start(self):
        card = self.folder / "scheduler.json"
        # The idle timeout ends the cluster even if the tests are killed.
        options = "--port", 0, "--scheduler-file", card, "--idle-timeout", 300
        self.scheduler = self._run("scheduler", *options)
        self.until(lambda: card.exists() and card.read_text().rstrip().endswith("}"))
        self.address = json.loads(card.read_text())["address"]

    def add_worker(self, threads=1):
        options = "--no-nanny", "--nthreads", threads, "--memory-limit", 0, "--death-timeout", 60
        self.workers.append(self._run("worker", self.address, *options))

    def client(self):
        from distributed import Client

        return Client(self.address, set_as_default=False)

    def until(self, condition):
        deadline = time.monotonic() + 120
        while not condition():
            assert time.monotonic() < deadline, (self.folder / "log").read_text()
            time.sleep(0.05)

    def stop(self):
        for process in self.processes:
            process.kill()
        for process in self.processes:
            process.wait()

    def _run(self, kind, *arguments):
        # Even with no dashboard, both kinds of process serve their health over HTTP.
        local = "--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"
        settings = {
            "PYTHONPATH": str(Path(fstsimp.__file__).parents[1]),
            "FSTSIMP_CACHE": str(self.folder / "cache"),
            "DASK_TEMPORARY_DIRECTORY": str(self.folder),
            "DASK_DISTRIBUTED__WORKER__PROFILE__ENABLED": "False",
        }
        with open(self.folder / "log", "a") as log:
            process = subprocess.Popen(
                [sys.executable, "-m", "dask", kind, *map(str, arguments), *local],
                cwd=self.folder,
                env=os.environ | settings,
                stdout=log,
                stderr=log,
            )
        self.processes.append(process)
        return process


@pytest.fixture(scope="module")
def dask(tmp_path_factory):
    """A scheduler with a worker of one thread and a worker of three."""
    pytest.importorskip("distributed")
    running = Dask(tmp_path_factory.mktemp("dask"))
    try:
        running.start()
        running.add_worker(threads=1)
        running.add_worker(threads=3)
        with running.client() as client:
            running.until(lambda: len(client.nthreads()) == 2)
        yield running
    finally:
        running.stop()
