"""The examples in the manual run."""

import re
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
NAMES = "aligning alignment-methods simplifying training stsg dependency harvesting archive"
PAGES = ["README.md", *(f"docs/{name}.md" for name in NAMES.split())]


def blocks(page, language):
    return re.findall(rf"```{language}\n(.*?)```", (ROOT / page).read_text(), re.DOTALL)


@pytest.mark.parametrize("page", PAGES)
def test_python_examples_run(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    examples = blocks(page, "python")
    assert examples
    exec("\n".join(examples), {})


def test_the_example_rules_pass_their_examples(command):
    Path("page.rules").write_text("".join(blocks("docs/rule-language.md", "rules")))
    assert command("rules", "page.rules")[:2] == (0, "2 rules, 2 examples, 0 failed\n")


def test_the_readme_shows_real_output(simplifier):
    before, after = blocks("README.md", "text")
    assert simplifier.simplify(" ".join(before.split())) == " ".join(after.split())
