"""The chance that each word is kept, by logistic models of the choices from the root down."""

import json
import math
from collections.abc import Mapping
from dataclasses import dataclass

from fstsimp.automata import Archive
from fstsimp.automata.entries import is_weight_table, require, setting, unpacking
from fstsimp.english.context import Context
from fstsimp.errors import InputError
from fstsimp.text.reading import StrPath
from fstsimp.translate.skeletons.features import cut_features, root_features

KIND = "skeleton model"
VERSION = 1  # Raise this when a feature changes its meaning. A new one has no old weight.


@dataclass(frozen=True)
class DeletionModel:
    """Each weight is a cost of making the cut that has that feature."""

    weights: Mapping[str, float]
    parser: str = "builtin"
    pairs: int = 0
    credit: str = ""

    def chance_of_cut(self, features: list[str]) -> float:
        cost = sum(self.weights.get(name, 0.0) for name in features)
        return 0.5 - 0.5 * math.tanh(cost / 2)

    def chances(self, context: Context, cuts: Mapping[int, range], roots: list[int]) -> list[float]:
        """For each token, the probability that the skeleton has it."""
        # `reach` is the chance that all above a node has been dropped in its favour.
        reach = {roots[0]: 1.0}
        stays = dict.fromkeys(roots, 1.0)
        for clause in roots[1:]:
            verb = context.tokens[clause].head
            promoted = stays[verb] * self.chance_of_cut(root_features(context, clause))
            reach[clause], stays[verb] = reach[verb] * promoted, stays[verb] - promoted
        chances = [0.0] * len(context.tokens)
        order = roots[:1]
        for node in order:
            head = context.tokens[node].head
            chance = chances[head] if head >= 0 else 0.0
            if node in cuts:
                chance *= 1 - self.chance_of_cut(cut_features(context, node))
            if node in reach:
                chance += reach[node] * stays[node]
            elif context.tokens[node].relation == "mark" and head in reach and head != roots[0]:
                chance = chances[context.tokens[head].head]
            chances[node] = chance
            order.extend(context.sentence.children[node])
        return chances

    def save(self, path: StrPath) -> None:
        settings = {
            "version": VERSION,
            "parser": self.parser,
            "pairs": self.pairs,
            "features": len(self.weights),
            "credit": self.credit,
        }
        blob = json.dumps(dict(self.weights), sort_keys=True, separators=(",", ":")).encode()
        Archive(KIND, settings, blobs={"weights": blob}).write(path)

    @classmethod
    def load(cls, path: StrPath) -> "DeletionModel":
        archive = Archive.read(path, KIND)
        settings = archive.settings
        if settings.get("version") != VERSION:
            raise InputError(
                f"the skeleton model has version {settings.get('version')}, but this fstsimp "
                f"reads version {VERSION}: upgrade fstsimp, or train the model again",
                path,
            )
        with unpacking(archive, path):
            weights = json.loads(archive.blobs["weights"])
            require(is_weight_table(weights), "its weights are malformed")
            parser, credit = (setting(archive, name, str) for name in ("parser", "credit"))
            return cls(weights, parser, setting(archive, "pairs", int), credit)
