import shlex
import sys
from importlib import metadata, util

import pytest

from fstsimp.errors import InputError, MissingExtraError, located


def advice(extra):
    return shlex.split(str(MissingExtraError(extra)).partition("run: ")[2])


def test_an_installed_copy_names_the_packages_of_the_extra(monkeypatch):
    listed = ["numpy", "dask[distributed]>=2; extra == 'dask'", 'torch; extra == "neural"']
    monkeypatch.setattr(metadata, "requires", lambda _: listed)
    monkeypatch.setattr(util, "find_spec", lambda _: object())
    assert advice("dask") == [sys.executable, "-m", "pip", "install", "dask[distributed]>=2"]
    monkeypatch.setattr(util, "find_spec", lambda _: None)
    monkeypatch.setattr("shutil.which", lambda name: name)
    assert advice("neural") == ["uv", "pip", "install", "--python", sys.executable, "torch"]


def test_a_bare_checkout_installs_from_itself(monkeypatch):
    def absent(name):
        raise metadata.PackageNotFoundError(name)

    monkeypatch.setattr(metadata, "requires", absent)
    assert advice("dask")[-1] == ".[dask]"


def test_a_cause_that_quotes_a_huge_word_is_cut_in_the_middle():
    message = str(InputError(f"the word {'a' * 10_000} has no tag", "f", 2))
    assert message.startswith("f:2: the word a") and message.endswith("a has no tag")
    assert len(message) < 1000


@pytest.mark.parametrize(
    ("own", "place", "message"),
    [
        ((), {"path": "f", "line": 2}, "f:2: bad"),
        ((), {"line": 2}, "line 2: bad"),
        ((None, 5), {"path": "-", "line": 2}, "standard input:5: bad"),
        (("g",), {"path": "f", "line": 2}, "g: bad"),
        ((), {"path": "f", "only_lines": True}, "bad"),
        ((None, 5), {"path": "f", "only_lines": True}, "f:5: bad"),
    ],
)
def test_an_error_gains_only_the_place_that_it_lacks(own, place, message):
    with pytest.raises(InputError) as caught, located(**place):
        raise InputError("bad", *own)
    assert str(caught.value) == message
