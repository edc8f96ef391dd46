"""The features of each method, with the weights that an untuned model has.

An edit has a cost for its kind, which stands for its risk. Only ``ease`` and, in concise mode,
``length`` can pay for it.
"""

from fstsimp.dependency.rule import LOCAL_KINDS, STRUCTURAL_KINDS
from fstsimp.english.guard.cuts import KINDS
from fstsimp.simplify.doubt import DOUBT_WEIGHT
from fstsimp.simplify.hard_words import LEXICON_WEIGHT
from fstsimp.simplify.options import Options

_PAPER = {"grammar": 1.0, "word_lm": 0.1, "tag_lm": 0.1, "length": 0.5}
_SHARED = {"word_lm": 0.02, "tag_lm": 0.02, "length": 0.0, "ease": -3.0}
_TREES = {
    "grammar": 0.1,
    "rarity": 0.1,
    "dropped": 0.3,
    "dropped_in_brackets": 0.3,
    "dropped_facts": 0.1,
    "dropped_hard": 0.0,
    "dropped_share": 0.1,
    "replace": 2.0,
    "learned_split": 1.0,
    "unlearned": 0.5,
    **{f"drop_{kind}": 1.0 for kind in KINDS},
}
# In blind readings, swapping a fairly common word almost never helped, and sometimes harmed.
_SWAPS = {"word": 4.0, "loose": 5.0, "phrase": 2.5}
_RULES = {
    "rule_cost": 1.0,
    **dict.fromkeys(STRUCTURAL_KINDS + LOCAL_KINDS, 1.0),
    **_SWAPS,
    "harvested": 2.0,
}
# The dependency method is not tuned: like the paper's, it uses every rule that it can.
_EVERY_RULE = {
    **dict.fromkeys(STRUCTURAL_KINDS, -5.0),
    **dict.fromkeys(LOCAL_KINDS, -4.0),
    "harvested": -3.0,
    "lexicon": -4.0,
    "ease": 0.0,
}
# A length that the user asks for must outweigh the other features.
ASKED_LENGTH_WEIGHT = 20.0
CONCISE_LENGTH_WEIGHT = 5.0

TUNED = (
    Options(method="stsg"),
    Options(method="stsg", mode="concise"),
    Options(),
    Options(mode="concise"),
    Options(mode="faithful"),
)


def default_weights(guarded: bool) -> dict[str, dict[str, float]]:
    """The weights of each set. ``guarded`` is False for the tree transduction paper's own model."""
    trees, rules = _SHARED | _TREES, _SHARED | _RULES
    weights = {
        "stsg": trees if guarded else dict(_PAPER),
        "dependency": rules | _EVERY_RULE,
        "combined": trees | rules,
        "faithful": dict(rules),
    }
    short = {"length": CONCISE_LENGTH_WEIGHT, "rarity": 0.5, "unlearned": 2.5}
    # Ease must be on the scale of the length, or no edit that adds a word is ever made.
    short["ease"] = -16.0
    concise = {"concise": trees | rules | short, "stsg-concise": trees | short}
    return weights | concise if guarded else weights


def bounds_of(feature: str, options: Options, guarded: bool) -> tuple[float, float]:
    """How far tuning may move a weight.

    SARI rewards any change, so the limits keep tuning from doing the same.
    """
    concise = options.mode == "concise"
    if feature == "rule_cost" or (feature == "grammar" and not guarded):
        return 1.0, 1.0  # a rule's COST, and the paper's pruning, need a steady scale
    if feature == "doubt":
        return DOUBT_WEIGHT, DOUBT_WEIGHT  # references cannot tell a sound split from a broken one
    if feature == "lexicon":
        return LEXICON_WEIGHT, LEXICON_WEIGHT  # or a good word that they lack from a bad one
    if feature == "length" and guarded:
        return (CONCISE_LENGTH_WEIGHT, CONCISE_LENGTH_WEIGHT) if concise else (0.0, 0.0)
    # The tree grammar chooses among the cuts: a rare one costs more, and an unseen one the most.
    if concise and guarded and feature in ("rarity", "unlearned"):
        return (0.5, 8.0) if feature == "rarity" else (2.5, 16.0)
    if feature in ("grammar", "rarity", "word_lm", "tag_lm", "length"):
        return 0.0, 8.0 if concise or not guarded else 0.1
    if feature == "ease":
        return (-24.0, -2.0) if concise else (-4.0, -3.0)
    if feature.startswith("dropped"):
        return -1.5, 1.5  # these count words, and the others count edits
    if concise:
        return 0.0, 16.0
    if feature in _SWAPS:
        return _SWAPS[feature], _SWAPS[feature]
    # References often leave a long sentence whole, but readers gain from a split.
    return 1.0, 1.0 if feature in STRUCTURAL_KINDS else 4.0
