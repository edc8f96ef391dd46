"""A cdec system as a `Model`."""

import re
from dataclasses import dataclass, field
from pathlib import Path

from fstsimp.errors import InputError, located
from fstsimp.lm import LanguageModel
from fstsimp.text.reading import StrPath
from fstsimp.translate.formats.fields import SEPARATOR, quote, settings, warn_skipped
from fstsimp.translate.formats.importing import (
    LOG10_E,
    named_file,
    open_lm,
    parse_weight,
    same_name,
    span_limit,
    system_weights,
    warn_unread,
    warn_unused,
    warn_unweighted,
)
from fstsimp.translate.formats.rules import read_rules
from fstsimp.translate.model import Model

# For each of cdec's features: ours, and what one of ours adds to cdec's.
_SUPPLIED = {
    "LanguageModel": ("lm", -LOG10_E),
    "WordPenalty": ("words", -LOG10_E),
    "SourceWordPenalty": ("source_words", -LOG10_E),
    "Glue": ("glue", 1.0),
    "PassThrough": ("unknown", 1.0),
}
_UNSUPPORTED = re.compile(r"LanguageModel.+|PassThrough_[0-9]+|Arity_[0-9]+")
_FUNCTIONS = {"KLanguageModel": "LanguageModel"}  # the others are called as their features are
_OPTIONAL = ("WordPenalty", "SourceWordPenalty", "LanguageModel")  # off, unless cdec.ini lists them
_SETTING = re.compile(r"(\w+)\s*=\s*(.*)")


@dataclass
class _Config:
    path: StrPath
    grammars: list[Path] = field(default_factory=list)
    functions: dict[str, list[str]] = field(default_factory=dict)  # with their arguments
    pass_through: bool = False
    max_span: int = Model.max_span
    unread: list[str] = field(default_factory=list)


def import_cdec(
    grammar: StrPath, weights: StrPath, lm: StrPath | LanguageModel | None = None
) -> Model:
    """Import a cdec system.

    Args:
        grammar: The rule table, or the cdec.ini that names it. A cdec.ini beside the table counts
            too, if it names that table. With none, every feature that has a weight is on.
        weights: The file of weights. One that no rule uses is kept for the arcs of source lattices.
        lm: A language model, or its file. By default that of a cdec.ini given as `grammar`.

    Returns:
        A model whose cost is minus cdec's score, less the weight of Glue, since cdec does not count
        the first glued span.

    Raises:
        InputError: A file is malformed, or there is no weight for `lm`.
    """
    config: _Config | None
    if _is_config(grammar):
        config = _read_config(grammar)
        if len(config.grammars) != 1:
            raise InputError(f"expected one 'grammar=' line, not {len(config.grammars)}", grammar)
        if lm is None and (arguments := config.functions.get("LanguageModel")):
            lm = named_file(grammar, arguments[-1])
        grammar = config.grammars[0]
    else:
        config = _config_beside(grammar)
    given: dict[str, float] = {}
    for line, text in settings(weights):
        with located(weights, line):
            name, weight = parse_weight(text)
            given[name] = weight
    with located(weights):
        if not given:
            raise InputError("the file has no weights")
        if lm is not None and "LanguageModel" not in given:
            raise InputError("there is a language model, but no weight for LanguageModel")
    rules = read_rules(grammar, "cdec")
    warn_unweighted(rules, given, weights)
    unused = [name for name in given if _UNSUPPORTED.fullmatch(name) and name not in rules.names]
    if lm is None and "LanguageModel" in given:
        unused.append("LanguageModel")
    warn_unused([name for name in unused if given[name]], weights)
    if config is not None:
        unused += _switched_off(config, [n for n in given if n not in rules.names], lm is not None)
    costs = {name: -weight for name, weight in given.items() if name not in unused}
    own = {name: w for name, w in costs.items() if name in rules.names or name not in _SUPPLIED}
    supplied = {
        ours: unit * costs[name] for name, (ours, unit) in _SUPPLIED.items() if name in costs
    }
    with located(
        grammar if any(ours in rules.names for ours, _ in _SUPPLIED.values()) else weights
    ):
        system = system_weights(rules, own, supplied)
    config = config or _Config(weights, pass_through="PassThrough" in given)
    return Model(
        rules,
        system,
        open_lm(lm),
        full_nesting=True,
        max_span=config.max_span,
        pass_through=config.pass_through,
    )


def _switched_off(config: _Config, weighted: list[str], has_lm: bool) -> list[str]:
    """The features whose weights cdec ignores. Warns of them, and of all else that is left out."""
    on = {*config.functions, *["LanguageModel"] * has_lm}
    off = [name for name in _OPTIONAL if name in weighted and name not in on]
    warn_skipped(config.path, "no feature_function turns on {}, so that weight is unused", off)
    warn_unused([name for name in config.functions if name not in _OPTIONAL], config.path)
    warn_unread(config.unread, config.path)
    return off


def _is_config(path: StrPath) -> bool:
    # A pipe can be read only once, and is taken for the table.
    _, first = next(settings(path), (0, "")) if Path(path).is_file() else (0, "")
    return SEPARATOR not in first and _SETTING.fullmatch(first) is not None


def _config_beside(table: StrPath) -> _Config | None:
    path = Path(table).parent / "cdec.ini"
    config = _read_config(path) if path.is_file() else None
    return config if config and any(same_name(table, named) for named in config.grammars) else None


def _read_config(path: StrPath) -> _Config:
    config = _Config(path)
    for line, text in settings(path):
        with located(path, line):
            if not (setting := _SETTING.fullmatch(text)):
                raise InputError(f"expected a setting such as 'grammar=FILE', not {quote(text)}")
            _set(config, setting[1], setting[2])
    return config


def _set(config: _Config, key: str, value: str) -> None:
    if key == "grammar":
        config.grammars.append(named_file(config.path, value))
    elif key == "feature_function" and value:
        kind, *arguments = value.split()
        name = _FUNCTIONS.get(kind, kind)
        if "-n" in arguments[:-1]:  # a further language model has its own name
            name = arguments[arguments.index("-n") + 1]
        config.functions[name] = arguments
    elif key == "add_pass_through_rules":
        config.pass_through = value.lower() not in ("false", "0", "no", "off")
    elif key == "scfg_max_span_limit":
        config.max_span = span_limit(value)
    elif (key, value.lower()) != ("formalism", "scfg"):
        config.unread.append(key)
