"""Which of the paper's systems to run, and its weights."""

import math
from dataclasses import dataclass, replace

from fstsimp.errors import InputError
from fstsimp.translate.model import Model
from fstsimp.tuning import LogLinear

SKELETON = "skeleton_"  # starts the name of a feature of the skeleton's translation

_CHOICES = {
    "strategy": ("hiero", "gappy", "skeleton-first"),
    "skeleton_scores": ("hiero", "neural"),
    "loops": ("sigma", "rho"),
}
_MISS_COST = 5.0  # in nats of the language model, until it is tuned


@dataclass(frozen=True)
class System:
    """A choice of decoding steps: one row of Table 3 in Hasler et al. (2017).

    Args:
        strategy: "hiero" (no skeletons), "gappy" or "skeleton-first".
        skeleton_scores: What ranks the skeleton's translations: "hiero" or "neural".
        loops: For the gappy strategy, "sigma" or "rho". See `gappy.compose`.
        soft: For the gappy strategy, let skeleton words be missed at a cost.
        rescore: Give the best whole translations a neural score too.
        n: How many skeleton translations to use, and whole ones to rescore.

    Raises:
        InputError: A value is unknown, or does not go with the strategy.
    """

    strategy: str = "hiero"
    skeleton_scores: str = "hiero"
    loops: str = "sigma"
    soft: bool = False
    rescore: bool = False
    n: int = 1000

    def __post_init__(self) -> None:
        for name, choices in _CHOICES.items():
            if (value := getattr(self, name)) not in choices:
                kind = name.replace("_", " ")
                raise InputError(f"unknown {kind} {value!r}: use {' or '.join(choices)}")
        if self.strategy != "gappy" and (self.soft or self.loops != "sigma"):
            raise InputError("rho loops and the soft match belong to the gappy strategy")
        if self.strategy == "hiero" and self.skeleton_scores != "hiero":
            raise InputError("skeleton scores need the gappy or the skeleton-first strategy")
        if self.n < 1:
            raise InputError(f"n must be at least 1, not {self.n}")

    @property
    def name(self) -> str:
        """The key of this system's weights in a model. It ignores `loops` and `n`."""
        parts = [self.strategy] + [self.skeleton_scores] * self.uses_skeletons
        return "+".join(parts + ["soft"] * self.soft + ["rescore"] * self.rescore)

    @property
    def uses_skeletons(self) -> bool:
        """Whether each sentence needs a skeleton."""
        return self.strategy != "hiero"

    @property
    def needs_scorer(self) -> bool:
        """Whether the translator needs a neural `Scorer`."""
        return self.rescore or self.skeleton_scores == "neural"

    def weights(self, model: Model) -> LogLinear:
        """Look up this system's weights.

        Args:
            model: The model that stores them.

        Returns:
            The tuned weights or, if there are none, starting ones derived from plain Hiero's.
        """
        if self.name in model.weights:
            return model.weights[self.name]
        base = model.weights["hiero"].weights
        unit = math.fabs(base.get("lm", 0.0)) or 1.0
        if self.rescore:
            before = replace(self, rescore=False).weights(model).weights
            return LogLinear({**before, "neural": unit})
        if self.soft:
            before = replace(self, soft=False).weights(model).weights
            return LogLinear({**before, "missed": _MISS_COST * unit})
        scores = base if self.skeleton_scores == "hiero" else {"neural": unit}
        added = {SKELETON + name: weight for name, weight in scores.items()}
        return LogLinear(base | added | ({} if self.strategy == "gappy" else {"gap_rules": 0.0}))
