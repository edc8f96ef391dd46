"""The examples in the manual run."""

import re
import shlex
from importlib import import_module
from pathlib import Path

import pytest
from typer.main import get_command

from fstsimp.cli import build_app

ROOT = Path(__file__).parents[1]
PAGES = ["README.md", *sorted(f"docs/{path.name}" for path in (ROOT / "docs").glob("*.md"))]
NEEDS_A_MODEL = "google-t5/t5-small"  # tests/translate/test_seq2seq.py runs those examples


def blocks(page, language):
    return re.findall(rf"```{language}\n(.*?)```", (ROOT / page).read_text(), re.DOTALL)


@pytest.mark.parametrize("page", [p for p in PAGES if blocks(p, "python")])
def test_python_examples_run(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    exec("\n".join(code for code in blocks(page, "python") if NEEDS_A_MODEL not in code), {})


def test_the_example_rules_pass_their_examples(command):
    Path("page.rules").write_text("".join(blocks("docs/rule-language.md", "rules")))
    assert command("rules", "page.rules")[:2] == (0, "2 rules, 2 examples, 0 failed\n")


def test_the_readme_shows_real_output(simplifier):
    before, after = blocks("README.md", "text")
    assert simplifier.simplify(" ".join(before.split())) == " ".join(after.split())


@pytest.mark.parametrize("page", PAGES)
def test_commands_use_flags_that_exist(page):
    text = "".join(blocks(page, "sh")).replace("\\\n", " ")
    for line in re.findall(r"^fstsimp (.*)", text, re.MULTILINE):
        command, words = get_command(build_app()), shlex.split(line, comments=True)
        while hasattr(command, "commands"):
            command = command.commands[words.pop(0)]
        known = {flag for option in command.params for flag in option.opts + option.secondary_opts}
        assert {word for word in words if re.match(r"--?[a-z]", word)} <= known, line


@pytest.mark.parametrize("page", PAGES)
def test_links_lead_to_files(page):
    for link in re.findall(r"\]\(([\w./-]+)(?:#[\w-]+)?\)", (ROOT / page).read_text()):
        assert ((ROOT / page).parent / link).exists(), link


def test_the_api_page_lists_exactly_the_public_names():
    listed = {
        module: set(re.findall(r"`(\w+)`", names))
        for module, names in re.findall(r"\| `(\S+)` \|(.*?)\|", (ROOT / "docs/api.md").read_text())
    }
    public = {}
    for path in (ROOT / "fstsimp").rglob("*.py"):
        if "\n__all__ = " in path.read_text():
            name = ".".join(path.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__")
            public[name] = set(import_module(name).__all__)
            assert all(hasattr(import_module(name), entry) for entry in public[name])
    assert listed == public
