import os
import re
import subprocess
import sys

import pytest

from fstsimp import __version__, cli

# The real shell round a stand-in command, whose body each test supplies.
SCRIPT = """
import sys, types, warnings
from fstsimp import cli, errors
def trial():
    {}
sys.modules["fstsimp.cli.trial"] = types.SimpleNamespace(trial=trial)
cli.COMMANDS = ("trial",)
cli.main(["trial"])
"""


def python(*arguments, stdout=subprocess.PIPE):
    environment = os.environ | {"PYTHONIOENCODING": "ascii", "PYTHONUNBUFFERED": ""}
    command = [sys.executable, *arguments]
    done = subprocess.run(command, stdout=stdout, stderr=subprocess.PIPE, env=environment)
    return done.returncode, (done.stdout or b"").decode(), done.stderr.decode()


@pytest.mark.parametrize(
    ("body", "expected"),
    [
        (r"print('\xe9\r')", (0, "é\r\n", "")),
        ("raise errors.InputError('bad', 'f', 3)", (1, "", "fstsimp: error: f:3: bad\n")),
        ("raise OSError(13, 'Denied', 'f')", (1, "", "fstsimp: error: f: Denied\n")),
        (r"warnings.warn('two\nlines')", (0, "", "fstsimp: warning: two lines\n")),
        ("raise KeyboardInterrupt", (130, "", "")),
    ],
)
def test_outcomes(body, expected):
    assert python("-c", SCRIPT.format(body)) == expected


@pytest.mark.parametrize("size", [1, 100_000])
def test_a_closed_pipe_is_quiet(size):
    reader, writer = os.pipe()
    os.close(reader)
    assert python("-c", SCRIPT.format(f"print('x' * {size})"), stdout=writer)[2] == ""
    os.close(writer)


def test_version():
    assert python("-m", "fstsimp", "--version") == (0, f"fstsimp {__version__}\n", "")


def test_help_imports_nothing_heavy():
    status, out, err = python("-X", "importtime", "-m", "fstsimp", "--help")
    imported = {line.split("|")[-1].strip() for line in err.splitlines()}
    assert status == 0 and "evaluate" in out and "typer" in imported
    assert not imported & {"numpy", "pynini", "spacy", "sacrebleu", "numba"}


def test_help_shows_no_python_types_and_cuts_nothing_short(command):
    groups = [["translate", name] for name in ("train", "import", "tune", "decode", "guide")]
    for words in [[], *([name.replace("_", "-")] for name in cli.COMMANDS), *groups]:
        status, out, _ = command(*words, "--help")
        assert status == 0 and out.startswith(" ".join(["Usage: fstsimp", *words]))
        odd = r"[<>{}]|\bNone\b|\[\[[A-Z]|\.\.\.\]?\.\.\.|[a-z]\.\.\.$"
        assert not re.findall(odd, out, re.MULTILINE), out
    assert "align [OPTIONS] ORIGINAL [SIMPLE]\n" in command("align", "-h")[1]
