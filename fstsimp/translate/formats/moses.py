"""A Moses table and its weights as a `Model`."""

from dataclasses import replace

import numpy as np

from fstsimp.errors import InputError, located
from fstsimp.lm import LanguageModel
from fstsimp.text.reading import StrPath
from fstsimp.translate.formats.importing import (
    UNKNOWN_COST,
    open_lm,
    system_weights,
    warn_unread,
    warn_unused,
)
from fstsimp.translate.formats.moses_ini import Ini, read_ini
from fstsimp.translate.formats.plf import PROBABILITY
from fstsimp.translate.formats.rules import MOST_FEATURES, PREFIXES, read_table
from fstsimp.translate.grammar import Grammar
from fstsimp.translate.model import Model
from fstsimp.translate.patterns import FIRST_WORD

_PHRASES = "PhrasePenalty0"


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
    ini = Ini() if weights is None else read_ini(weights)
    name = ini.find("table", table)
    sparse = ini.take_sparse(name, MOST_FEATURES // 2)
    grammar = read_table(table, "moses", None, sparse)
    sparse = {PREFIXES["moses"] + feature: weight for feature, weight in sparse.items()}
    dense = [feature for feature in grammar.names if feature not in sparse]
    has_variables = bool((grammar.targets.values < FIRST_WORD).any())
    if weights is None:
        # The bonus for a word is there to offset the language model.
        ini.weights = {name: [0.2] * len(dense)}
        ini.weights |= {} if lm is None else {"LM0": [0.5], "WordPenalty0": [-1.0]}
    with located(weights or table):
        values = ini.weights.pop(name, [])
        if has_variables and len(values) == len(dense) + 1:  # [weight-t] ends with the glue's
            ini.weights[ini.find("glue")] = [values.pop()]
        if len(values) != len(dense):
            raise InputError(f"{name} has {len(values)} weights, and the table {len(dense)} scores")
        own = dict(zip(dense, values, strict=True))
        own |= {feature: w for feature, w in sparse.items() if feature in grammar.names}
        if ini.find("phrases") in ini.weights:
            grammar, own[_PHRASES] = _counting_rules(grammar), ini.take("phrases", 0.0)
        # A glue rule scores 1, and it counts as a phrase, as an unknown word does.
        phrase = own.get(_PHRASES, 0.0)
        supplied = {
            "words": ini.take("words", 0.0),
            "glue": -ini.take("glue", 0.0) - phrase if has_variables else 0.0,
            "unknown": UNKNOWN_COST * ini.take("unknown", 1.0) - phrase,
        }
        if lm is not None:
            supplied["lm"] = _lm_weight(ini, None if isinstance(lm, LanguageModel) else lm)
        lattice = _lattice_weights(ini)
        system = system_weights(grammar, own, lattice | supplied)
    warn_unused([name for name, values in ini.weights.items() if any(values)], weights or table)
    warn_unread(ini.unread, weights or table)
    return Model(grammar, system, open_lm(lm), max_span=ini.max_span, full_nesting=True)


def weighs_probabilities(model: Model) -> bool:
    """Whether a model came from Moses with weights for PLF, whose values are then probabilities."""
    return f"{PROBABILITY}0" in model.weights["hiero"].names


def _lm_weight(ini: Ini, file: StrPath | None) -> float:
    name = ini.find("lm", file)
    if not ini.weights.get(name):
        raise InputError(f"there is a language model, but no weight for {name}")
    weight, *others = ini.weights.pop(name)
    ini.weights[f"the further weights of {name}"] = others  # for unknown words, or other models
    return weight


def _lattice_weights(ini: Ini) -> dict[str, float]:
    """The weights of the probabilities and the named scores on the arcs of a source lattice."""
    name = ini.find("input")
    values = ini.weights.pop(name, [])
    weights = {feature: -w for feature, w in ini.take_sparse(name, MOST_FEATURES).items()}
    if values and ini.option(name, "real-word-count") not in ("", "0"):
        weights["source_words"] = values.pop()
    return weights | {f"{PROBABILITY}{column}": w for column, w in enumerate(values)}


def _counting_rules(grammar: Grammar) -> Grammar:
    """Add Moses's phrase penalty, which scores 1 a rule and so costs -1."""
    features = np.hstack([grammar.features, np.full((len(grammar), 1), -1.0)])
    return replace(grammar, names=(*grammar.names, _PHRASES), features=features)
