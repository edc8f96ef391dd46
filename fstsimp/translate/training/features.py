"""The features of a rule, and the weights that a model has before it is tuned."""

import numpy as np

from fstsimp.translate.training.counting import Counts
from fstsimp.translate.training.lexicon import Lexicon
from fstsimp.tuning import LogLinear

RULE_WEIGHTS = LogLinear(
    {
        "target_given_source": 0.6,
        "source_given_target": 0.5,
        "lexical_target": 0.3,
        "lexical_source": 0.3,
        "rules": 0.0,
        "count_1": 0.3,
        "count_2": 0.1,
        "hierarchical": 0.5,
        "swap": 0.5,
    }
)
WEIGHTS = LogLinear(RULE_WEIGHTS.weights | {"lm": 1.0, "words": -2.0, "glue": 0.0, "unknown": 10.0})

DISCOUNT = 0.75
_STEPS = 128  # to a nat: coarser numbers compress better, and sums of them are exact
_BLOCK = 200_000  # rules scored at a time, to bound memory


def score(counts: Counts, distinct: int, lexicon: Lexicon) -> np.ndarray:
    """[rules, features], in the order of RULE_WEIGHTS."""
    features = np.empty((len(counts.seen), len(RULE_WEIGHTS.names)), np.float32)
    for start in range(0, len(features), _BLOCK):
        rows = np.arange(start, min(start + _BLOCK, len(features)))
        features[rows] = np.round(_score(counts.take(rows), distinct, lexicon) * _STEPS) / _STEPS
    return features + np.float32(0)  # turns -0.0 into 0.0


def kneser_ney(counts: Counts, distinct: int) -> np.ndarray:
    """[rules, 2]: p(target | source) and p(source | target), smoothed (Foster et al. 2006).

    The discounted mass is shared among sides by the number of rules that each is part of.
    """
    shared = DISCOUNT * counts.partners.prod(axis=1, dtype=float) / distinct
    return (counts.seen - DISCOUNT + shared)[:, None] / counts.totals


def _score(counts: Counts, distinct: int, lexicon: Lexicon) -> np.ndarray:
    one, two = counts.target == 1, counts.target == 2
    return np.column_stack(
        [
            -np.log(kneser_ney(counts, distinct)),
            *lexicon.lexical_weights(counts.source, counts.target, counts.links),
            np.ones(len(counts.seen)),
            counts.seen == 1,
            counts.seen == 2,
            one.any(axis=1),
            two.any(axis=1) & (two.argmax(axis=1) < one.argmax(axis=1)),
        ]
    )
