"""A Moses table and its weights as a `Model`."""

from dataclasses import replace

import numpy as np

from fstsimp.errors import InputError, located
from fstsimp.lm import LanguageModel
from fstsimp.text.reading import StrPath
from fstsimp.translate.formats.fields import number, quote, settings
from fstsimp.translate.formats.importing import UNKNOWN_COST, open_lm, system_weights, warn_unused
from fstsimp.translate.formats.rules import read_rules
from fstsimp.translate.grammar import Grammar
from fstsimp.translate.model import Model
from fstsimp.translate.patterns import FIRST_WORD

_TABLE, _GLUE, _PHRASES = "TranslationModel0", "TranslationModel1", "PhrasePenalty0"
_OLD_SECTIONS = {
    "[weight-t]": _TABLE,
    "[weight-l]": "LM0",
    "[weight-w]": "WordPenalty0",
    "[weight-u]": "UnknownWordPenalty0",
}
_MAX_SPAN = 20


def import_moses(
    table: StrPath, weights: StrPath | None = None, lm: StrPath | LanguageModel | None = None
) -> Model:
    """Import a Moses system. The phrases of a phrase table are translated in order.

    Args:
        table: A rule table or a phrase table.
        weights: A moses.ini, or the lines of its [weight] section. By default, untuned weights.
        lm: A language model, or its file.

    Returns:
        The model.

    Raises:
        InputError: A file is malformed, or the weights do not fit the table or `lm`.
    """
    grammar = read_rules(table, "moses")
    width, has_variables = len(grammar.names), bool((grammar.targets.values < FIRST_WORD).any())
    given = _untuned(width, lm is not None) if weights is None else _read_weights(weights)
    with located(weights or table):
        values = given.pop(_TABLE, [])
        if has_variables and len(values) == width + 1:  # [weight-t] ends with the glue's weight
            given[_GLUE] = [values.pop()]
        if len(values) != width:
            raise InputError(f"{_TABLE} has {len(values)} weights, and the table {width} scores")
        own = dict(zip(grammar.names, values, strict=True))
        if _PHRASES in given:
            grammar, own[_PHRASES] = _counting_rules(grammar), _take(given, _PHRASES, 0.0)
        supplied = {
            "words": _take(given, "WordPenalty0", 0.0),
            # A glue rule scores 1, and counts as a phrase too.
            "glue": -_take(given, _GLUE, 0.0) - own.get(_PHRASES, 0.0) if has_variables else 0.0,
            "unknown": UNKNOWN_COST * _take(given, "UnknownWordPenalty0", 1.0),
        }
        if lm is not None:
            if "LM0" not in given:
                raise InputError("there is a language model, but no weight for LM0")
            supplied["lm"] = _take(given, "LM0", 0.0)
    warn_unused([name for name, values in given.items() if any(values)], weights or table)
    system = system_weights(grammar, own, supplied)
    return Model(grammar, system, open_lm(lm), max_span=_MAX_SPAN, full_nesting=True)


def _untuned(width: int, has_lm: bool) -> dict[str, list[float]]:
    # The bonus for a word is there to offset the language model.
    return {_TABLE: [0.2] * width} | ({"LM0": [0.5], "WordPenalty0": [-1.0]} if has_lm else {})


def _read_weights(path: StrPath) -> dict[str, list[float]]:
    given: dict[str, list[float]] = {}
    section = "[weight]"
    for line, text in settings(path):
        with located(path, line):
            if text.startswith("["):
                section = text.lower()
            elif section == "[weight]":
                name, equals, values = text.rpartition("=")
                if not (equals and name):
                    raise InputError(f"expected weights such as 'LM0= 0.5', not {quote(text)}")
                given[name.strip()] = list(map(number, values.split()))
            elif section.startswith("[weight-") and section != "[weight-file]":
                name = _OLD_SECTIONS.get(section, section)
                given.setdefault(name, []).extend(map(number, text.split()))
    return given


def _take(given: dict[str, list[float]], name: str, default: float) -> float:
    values = given.pop(name, [default])
    if len(values) != 1:
        raise InputError(f"{name} needs one weight, not {len(values)}")
    return values[0]


def _counting_rules(grammar: Grammar) -> Grammar:
    """Add Moses's phrase penalty, which scores 1 a rule and so costs -1."""
    features = np.hstack([grammar.features, np.full((len(grammar), 1), -1.0)])
    return replace(grammar, names=(*grammar.names, _PHRASES), features=features)
