import json
from pathlib import Path

import pytest
from typer.testing import CliRunner

from fstsimp.cli import build_app


@pytest.fixture
def run(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("src").write_text("The physician purchased a large house.\nIt was very expensive.\n")
    Path("ref").write_text("The doctor bought a large house.\nIt was costly.\n")
    Path("nbest").write_text(
        "0 ||| A house. ||| lm= 1 ||| 1\n0 ||| The doctor bought a large house. ||| lm= 2 ||| 2\n"
        "1 ||| It was costly. ||| lm= 1 ||| 1\n"
    )
    command = "evaluate --source src --reference ref "
    return lambda options, **more: CliRunner().invoke(build_app(), command + options, **more)


def test_json(run):
    report = json.loads(run("--output src --json --compare ref --nbest nbest").stdout)
    assert report["copied"] == report["length_ratio"] == 1
    assert report["oracle_bleu"] == pytest.approx(100)
    assert report["compare"]["bleu"]["difference"] == pytest.approx(report["bleu"] - 100)
    assert report["signatures"]["bleu"].startswith("nrefs:1|case:lc")


def test_table_from_standard_input(run):
    table = run("--output - --compare src", input=Path("ref").read_text()).stdout
    assert "BLEU         100.00  nrefs:1" in table and "Against src" in table


def test_unequal_files(run):
    assert "3 here, 2 in src" in str(run("--output nbest").exception)
