"""However a command is stopped, its old output stays whole and no other file is left."""

import os
import resource
import signal
import subprocess
import sys
from contextlib import contextmanager
from pathlib import Path

import pytest

from fstsimp import Simplifier
from fstsimp.text import atomic_path, writing
from fstsimp.translate import Model
from fstsimp.translate.grammar import Grammar, Rule
from fstsimp.tuning import LogLinear

SOURCE, TARGET = "The king bought a boat (a good one).", "The king bought a boat."
COMMANDS = [
    "train pairs",
    "translate train pairs --to en",
    "translate tune model --source source --reference target --rounds 1",
    "skeleton --train pairs",
    "simplify source",
    "align source target",
]


@pytest.fixture
def run(command, simplifier, monkeypatch):
    monkeypatch.setattr(Simplifier, "load", lambda *_, **__: simplifier)
    texts = {"pairs": f"{SOURCE}\t{TARGET}", "source": SOURCE, "target": TARGET, "out": "old"}
    for name, text in texts.items():
        Path(name).write_text(text)
    grammar = Grammar.from_rules([Rule(("king",), ("king",), (1.0,))], ["f"])
    Model(grammar, {"hiero": LogLinear({"f": 1.0})}).save("model")
    yield lambda line, output="out": command(*line.split(), "-o", output)
    assert Path("out").read_text() == "old"
    assert set(os.listdir()) == {*texts, "model"}


@contextmanager
def file_size_limit(size):
    before = resource.getrlimit(resource.RLIMIT_FSIZE)
    resource.setrlimit(resource.RLIMIT_FSIZE, (size, before[1]))
    try:
        yield
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, before)


@pytest.mark.parametrize("line", COMMANDS)
def test_ctrl_c_before_the_file_is_in_place(run, monkeypatch, line):
    monkeypatch.setattr(writing, "_replace", lambda *_: signal.raise_signal(signal.SIGINT))
    handler = signal.signal(signal.SIGINT, signal.default_int_handler)  # a background job has none
    try:
        assert run(line)[0] == 130
    finally:
        signal.signal(signal.SIGINT, handler)
    assert signal.getsignal(signal.SIGTERM) == signal.SIG_DFL


@pytest.mark.parametrize("line", COMMANDS)
def test_a_full_disk(run, line):
    with file_size_limit(10):
        status, _, errors = run(line)
    assert status == 1 and errors.endswith("error: out: cannot write: File too large\n")


@pytest.mark.skipif(not os.path.exists("/dev/full"), reason="needs /dev/full")
def test_a_full_device(run):
    status, _, errors = run("align source target", "/dev/full")
    assert status == 1 and "/dev/full: cannot write: No space left" in errors


def test_a_killed_worker(run, monkeypatch):
    monkeypatch.setattr("fstsimp.align.auto.align_pair", die)
    Path("pairs").write_text('{"complex": "A b.", "simple": "A."}\n' * 2)
    status, _, errors = run("align pairs --jobs 2")
    assert status == 1 and "killed by signal 9" in errors


def die(_):
    signal.raise_signal(signal.SIGKILL)


def test_sigterm_even_where_python_drops_exceptions(tmp_path):
    script = """
import signal
from fstsimp.text import atomic_path
class Trap:
    def __del__(self):
        signal.raise_signal(signal.SIGTERM)
with atomic_path("one"), atomic_path("two") as draft:
    draft.write_text("half")
    Trap()
"""
    done = subprocess.run([sys.executable, "-c", script], cwd=tmp_path)
    assert done.returncode == -signal.SIGTERM and not os.listdir(tmp_path)


def test_a_program_keeps_its_own_handler(tmp_path):
    caught = []
    before = signal.signal(signal.SIGTERM, lambda *_: caught.append(True))
    try:
        with atomic_path(tmp_path / "out"):
            signal.raise_signal(signal.SIGTERM)
    finally:
        signal.signal(signal.SIGTERM, before)
    assert caught and (tmp_path / "out").exists()
