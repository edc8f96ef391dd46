"""A Joshua system as a `Model`."""

import re
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

from fstsimp.errors import InputError, located
from fstsimp.lm import LanguageModel
from fstsimp.text.reading import StrPath
from fstsimp.translate.formats.fields import SEPARATOR, quote, settings
from fstsimp.translate.formats.importing import (
    LOG10_E,
    UNKNOWN_COST,
    named_file,
    parse_weight,
    system_weights,
    warn_unread,
    warn_unused,
    warn_unweighted,
)
from fstsimp.translate.formats.rules import parse_values, read_table, rule_lines
from fstsimp.translate.model import Model

_NO_LIMIT = 1000  # stands for Joshua's span limit of -1
_GLUE_RULES = {
    "start": re.compile(r"<s> \|\|\| <s>"),
    "span": re.compile(r"(\[\w+,1\] \[X,2\]) \|\|\| \1"),
    "end": re.compile(r"(\[\w+,1\] </s>) \|\|\| \1"),
}


class _Table(NamedTuple):
    owner: str
    span: int
    path: Path


@dataclass
class _Config:
    path: StrPath
    tables: list[_Table] = field(default_factory=list)
    glue: _Table | None = None
    lm: Path | None = None
    lm_order: str | None = None
    functions: list[str] = field(default_factory=list)
    weights: dict[str, float] = field(default_factory=dict)
    unread: list[str] = field(default_factory=list)

    def weight(self, function: str) -> float:
        """A weight counts only if its feature function is switched on."""
        return self.weights.get(function, 0.0) if function.lower() in self.functions else 0.0


def import_joshua(config: StrPath) -> Model:
    """Import a Joshua system.

    Args:
        config: Its configuration, which names the table, the language model and the weights.

    Returns:
        A model whose cost is minus Joshua's score, plus ``joshua_offset(config)``.

    Raises:
        InputError: A file is malformed, or the system needs more than one table or language model.
    """
    setup = _read_config(config)
    table, given = setup.tables[0], setup.weights
    prefix = f"tm_{table.owner}_"
    grammar = read_table(table.path, "joshua", prefix)
    warn_unweighted(grammar, given, config)
    # Joshua negates the values that have no name, and only those.
    own = {n: given.get(n, 0.0) * (1 if n.startswith(prefix) else -1) for n in grammar.names}
    supplied = {
        "words": LOG10_E * setup.weight("WordPenalty"),
        "glue": _glue_costs(setup)["span"],
        "unknown": UNKNOWN_COST * setup.weight("OOVPenalty"),
    }
    unused = [name for name in setup.functions if name not in ("wordpenalty", "oovpenalty")]
    lm = LanguageModel.load(setup.lm) if setup.lm else None
    if lm is not None:
        supplied["lm"] = LOG10_E * given["lm_0"]
        if setup.lm_order in [str(order) for order in range(lm.order)]:
            unused.append(f"the cut of the language model to order {setup.lm_order}")
    warn_unused(unused, config)
    warn_unread(setup.unread, config)
    with located(table.path):
        weights = system_weights(grammar, own, supplied)
    return Model(grammar, weights, lm, max_span=table.span, full_nesting=True)


def joshua_offset(config: StrPath) -> float:
    """Find the constant between our costs and Joshua's, which counts <s> and </s> as words.

    Args:
        config: Joshua's configuration.

    Returns:
        Our cost plus Joshua's score, which is the same for every translation.

    Raises:
        InputError: The configuration or its glue grammar is malformed.
    """
    setup = _read_config(config)
    glue = _glue_costs(setup)
    return -(2 * LOG10_E * setup.weight("WordPenalty") + glue["start"] + glue["end"])


def _read_config(path: StrPath) -> _Config:
    setup = _Config(path)
    for line, text in settings(path):
        with located(path, line):
            key, equals, value = text.partition("=")
            if SEPARATOR in key:
                raise InputError(
                    "this is a rule table: give Joshua's configuration, such as joshua.config, "
                    "which names the table and its weights"
                )
            if equals:
                _set(setup, key.strip(), value.strip())
            else:
                setup.weights.update([parse_weight(text)])
    with located(path):
        if len(setup.tables) != 1:
            found = len(setup.tables)
            raise InputError(f"expected one 'tm =' line besides the glue grammar's, not {found}")
        if not setup.weights:
            raise InputError("there are no weights, on lines such as 'tm_pt_0 0.5'")
        if setup.lm and "lm_0" not in setup.weights:
            raise InputError("there is a language model, but no weight for lm_0")
    return setup


def _set(setup: _Config, name: str, value: str) -> None:
    key = re.sub("[-_]", "", name.lower())
    if key == "weightsfile":
        for line, text in settings(path := named_file(setup.path, value)):
            with located(path, line):
                setup.weights.update([parse_weight(text)])
    elif key in ("tm", "lm", "featurefunction"):
        kind, *arguments = value.split() or [""]
        if key == "tm":
            _add_table(setup, kind, _options(arguments, ["owner", "maxspan", "path"]))
        elif key == "lm" or kind.lower().endswith("languagemodel"):
            if setup.lm is not None:
                raise InputError("only one language model is supported")
            options = _options(arguments, ["lm_order", "left", "right", "ceiling", "lm_file"])
            setup.lm = named_file(setup.path, options.get("lm_file", ""))
            setup.lm_order = options.get("lm_order")
        else:
            setup.functions.append(kind.lower())
    else:
        setup.unread.append(name)
    if key == "lm":  # configurations of that age had both penalties without asking
        setup.functions += ["wordpenalty", "oovpenalty"]


def _options(arguments: list[str], old_order: list[str]) -> dict[str, str]:
    """Read "-name value ...", or the older form that goes by position."""
    if arguments and not arguments[0].startswith("-"):
        return dict(zip(old_order, arguments, strict=False))
    pairs = zip(arguments, arguments[1:], strict=False)
    return {name[1:]: value for name, value in pairs if name.startswith("-")}


def _add_table(setup: _Config, kind: str, options: dict[str, str]) -> None:
    if kind not in ("thrax", "hiero"):
        raise InputError(f"the table's type must be thrax or hiero, not {quote(kind)}")
    if "owner" not in options or not re.fullmatch("-1|[1-9][0-9]{0,5}", options.get("maxspan", "")):
        raise InputError("expected 'tm = thrax -owner NAME -maxspan NUMBER -path FILE'")
    span = _NO_LIMIT if options["maxspan"] == "-1" else int(options["maxspan"])
    table = _Table(options["owner"], span, named_file(setup.path, options.get("path", "")))
    if table.owner == "glue":
        setup.glue = table
    else:
        setup.tables.append(table)


def _glue_costs(setup: _Config) -> dict[str, float]:
    """The weighted cost of each of the three glue rules."""
    costs = {"start": 0.0, "span": -setup.weights.get("tm_glue_0", 0.0), "end": 0.0}
    if setup.glue is None:
        return costs
    for line, fields in rule_lines(setup.glue.path):
        with located(setup.glue.path, line):
            sides = " ".join([*fields[1], "|||", *fields[2]])
            kinds = [kind for kind, shape in _GLUE_RULES.items() if shape.fullmatch(sides)]
            if not kinds:
                raise InputError("only the usual glue rules are supported: <s>, an [X], and </s>")
            dense, named = parse_values(fields[3] if fields[3:] else [])
        values = {f"tm_glue_{i}": x for i, x in enumerate(dense)} | {
            n: -x for n, x in named.items()
        }
        costs[kinds[0]] = sum(x * setup.weights.get(name, 0.0) for name, x in values.items())
    return costs
