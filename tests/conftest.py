import os
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    max_examples=60,
    database=None,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def data():
    """The folder of public corpora. Tests that ask for it skip where it is absent."""
    default = Path(__file__).parents[2] / "shared" / "data"
    folder = Path(os.environ.get("FSTSIMP_DATA", default))
    if not folder.is_dir():
        pytest.skip("no public data: set FSTSIMP_DATA")
    return folder


@pytest.fixture(scope="session", autouse=True)
def private_cache(tmp_path_factory):
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("FSTSIMP_CACHE", str(tmp_path_factory.mktemp("cache")))
        yield


@pytest.fixture(scope="session")
def simplifier():
    """The bundled model."""
    from fstsimp import Simplifier

    return Simplifier.load()


@pytest.fixture(scope="session")
def parse():
    from fstsimp.syntax import load_parser

    return lambda text: load_parser().parse([text])[0]


@pytest.fixture(scope="session")
def toy_pairs():
    """Pairs that teach "purchased" -> "bought" and the dropping of a foreign spelling."""
    things = ["house", "boat", "farm", "car", "horse", "shop"]
    return [
        (f"The {who} purchased a {thing} (French: bien).", f"The {who} bought a {thing}.")
        for who in ("teacher", "farmer", "doctor", "king")
        for thing in things
    ]


@pytest.fixture
def command(tmp_path, monkeypatch, capsys):
    """Run the command line in an empty folder. Gives its status, output and errors."""
    from fstsimp.cli import main

    def run(*arguments):
        with pytest.raises(SystemExit) as stop:
            main([str(argument) for argument in arguments])
        return stop.value.code, *capsys.readouterr()

    monkeypatch.chdir(tmp_path)
    return run
