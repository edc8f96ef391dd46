"""The features of each method, with the weights that an untuned model has."""

from fstsimp.dependency.rule import STRUCTURAL_KINDS
from fstsimp.simplify.options import Options
from fstsimp.simplify.rule_method import RULE_WEIGHTS
from fstsimp.simplify.tree_method import GUARDED_WEIGHTS, PAPER_WEIGHTS

# The dependency method is not tuned: like the paper's, it uses every rule that it can.
TUNED = (Options(method="stsg"), Options(), Options(mode="faithful"))


def default_weights(guarded: bool) -> dict[str, dict[str, float]]:
    rules = {"word_lm": 0.02, "tag_lm": 0.02, "length": 0.0, **RULE_WEIGHTS}
    return {
        "stsg": dict(GUARDED_WEIGHTS if guarded else PAPER_WEIGHTS),
        "dependency": rules,
        "combined": {**GUARDED_WEIGHTS, **RULE_WEIGHTS, "unlearned": 3.0, "changed": -6.0},
        "faithful": {**rules, "changed": -6.0},
    }


def bounds_of(feature: str) -> tuple[float, float]:
    """How far tuning may move a weight. The limits keep it from fitting the metric's quirks."""
    if feature == "rule_cost":
        return 1.0, 1.0  # so that a rule's COST means the same in every model
    if feature in ("grammar", "rarity", "word_lm", "tag_lm", "length"):
        return 0.0, 8.0  # below 0, these would reward bad English and rare rules
    if feature.startswith("dropped"):
        return -1.5, 1.5  # these count words, and the others count edits
    if feature == "changed":
        return -10.0, -6.0
    if feature in STRUCTURAL_KINDS:
        return -8.0, -3.0  # references often leave a long sentence whole, but readers gain
    return -8.0, 4.0
