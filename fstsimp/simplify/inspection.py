"""An archive, described for people."""

import re
from collections.abc import Iterator
from os import PathLike
from typing import Any

from fstsimp.automata import Archive, far
from fstsimp.automata.archive import describe_entries, is_archive
from fstsimp.bundle import bundled
from fstsimp.dependency import RuleSet
from fstsimp.errors import located
from fstsimp.simplify.model import KIND, Model
from fstsimp.stsg import Grammar
from fstsimp.stsg.rule import is_leaf, leaf_of
from fstsimp.text.reading import iter_blocks


def describe(
    path: str | PathLike[str] | None, top: int, word: str | None, key: str | None = None
) -> str:
    """Describe an archive, any other FAR or an OpenFst binary.

    Args:
        path: The file, or None for the bundled model.
        top: How many of a model's rules to show, of each kind.
        word: Show only the rules with this word.
        key: Give this machine's arcs instead, as ``fstprint`` would.

    Returns:
        Text for people.

    Raises:
        InputError: The file is missing or damaged, or has no such key.
    """
    path = bundled("english.far") if path is None else path
    data = b"".join(iter_blocks(path))
    if key is not None:
        with located(path):
            return str(far.choose(far.machines(data, path), key)).rstrip("\n")
    if data.startswith(far.MAGICS) and not is_archive(data):
        return describe_entries("OpenFst file", far.machines(data, path), {})
    archive = Archive.from_bytes(data, path)
    lines = [archive.describe(), "", "Settings", *_settings(archive.settings, "  ")]
    if archive.kind == KIND and top:
        model = Model.from_archive(archive, path)
        lines += [
            *_tree_rules(model.grammar, top, word),
            *_dependency_rules(model.rules, top, word),
        ]
    return "\n".join(lines)


def _settings(settings: dict[str, Any], indent: str) -> Iterator[str]:
    for name, value in settings.items():
        if isinstance(value, dict):
            yield f"{indent}{name}:"
            yield from _settings(value, indent + "  ")
        elif name == "stages" and isinstance(value, list):
            yield from _settings({name: dict(enumerate(value, 1))}, indent)
        else:
            yield f"{indent}{name}: {value}"


def _dependency_rules(ruleset: RuleSet, top: int, word: str | None) -> Iterator[str]:
    yield "\nDependency rules (fstsimp rules --show NAME prints one)"
    for (name, _), rules in zip(ruleset.files, ruleset.by_file, strict=True):
        chosen = [
            rule
            for rule in rules
            if word is None or word.lower() in re.findall(r"[\w'-]+", str(rule))
        ]
        chosen.sort(key=lambda rule: rule.cost)
        if chosen:
            yield f"  {name} ({len(chosen):,}): {', '.join(rule.name for rule in chosen[:top])}"


def _tree_rules(grammar: Grammar, top: int, word: str | None) -> Iterator[str]:
    rules = [rule for rule in grammar.rules(1) if not rule.is_copy]
    if word is not None:
        rules = [
            rule
            for rule in rules
            if word.lower()
            in [leaf_of(s).word.lower() for s in rule.source + rule.target if is_leaf(s)]
        ]
    rules.sort(key=lambda rule: (-rule.count, rule.source, rule.target))
    for title, writes in ("drop or move", False), ("write words", True):
        chosen = [r for r in rules if bool(r.new_words) == writes]
        yield f"\nTree rules that {title} ({len(chosen):,} at level 1)\n    count      p  rule"
        yield from (f"  {r.count:>7,}  {r.probability:.3f}  {r}" for r in chosen[:top])
