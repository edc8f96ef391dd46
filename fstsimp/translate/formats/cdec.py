"""A cdec system as a `Model`."""

import re

from fstsimp.errors import InputError, located
from fstsimp.lm import LanguageModel
from fstsimp.text.reading import StrPath
from fstsimp.translate.formats.fields import settings
from fstsimp.translate.formats.importing import (
    LOG10_E,
    open_lm,
    parse_weight,
    system_weights,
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


def import_cdec(
    grammar: StrPath, weights: StrPath, lm: StrPath | LanguageModel | None = None
) -> Model:
    """Import a cdec system.

    Args:
        grammar: The rule table.
        weights: The file of weights. One that no rule uses is kept for the arcs of source lattices.
        lm: A language model, or its file.

    Returns:
        A model whose cost is minus cdec's score, less the weight of Glue, since cdec does not count
        the first glued span.

    Raises:
        InputError: A file is malformed, or there is no weight for `lm`.
    """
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
    costs = {name: -weight for name, weight in given.items() if name not in unused}
    own = {name: w for name, w in costs.items() if name in rules.names or name not in _SUPPLIED}
    supplied = {
        ours: unit * costs[name] for name, (ours, unit) in _SUPPLIED.items() if name in costs
    }
    with located(
        grammar if any(ours in rules.names for ours, _ in _SUPPLIED.values()) else weights
    ):
        system = system_weights(rules, own, supplied)
    return Model(rules, system, open_lm(lm), full_nesting=True, pass_through="PassThrough" in given)
