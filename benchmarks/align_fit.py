"""Fits the weights of `auto`'s cues, as a conditional random field over its own machine.

It reads development sets only. They have few free rewrites and hardly an unrelated sentence, so
harder pairs are made from them.
"""

from collections.abc import Iterator
from random import Random

import numba
import numpy as np
from scipy.optimize import minimize

from benchmarks import align_variants as variants
from fstsimp.align import auto
from fstsimp.align.cues import Cells
from fstsimp.align.evidence import MAX_MERGE, Evidence, contenders, score, terms
from fstsimp.align.weights import PLAIN

# A set's weight; the copies made of each pair; their weight; and that of those with planted
# sentences. The Bible's true links share as few words as a planted sentence does, so there they
# would teach the wrong thing.
SETS = {
    "porsimples": (0.7, 1, 1.0, 1.0),
    "deplain-learner": (1.0, 1, 1.0, 1.0),
    "irekia": (4.0, 8, 0.35, 0.075),
    "deplain-bible": (4.0, 8, 0.35, 0.012),
    "plaba": (0.7, 1, 1.0, 1.0),
}
# A variant's weight, and its number for each copy of a pair.
VARIANTS = {
    variants.sprinkled: (1.5, 1.5),
    variants.thinned: (0.5, 0.6),
    variants.reworded: (0.4, 0.6),
    variants.chopped: (0.25, 0.3),
    variants.mismatched: (0.7, 0.3),
    variants.excerpt: (0.5, 1.0),
}
MARGIN = 1.5  # by which a planted sentence should be new
STIFFNESS = 15.0  # holds each weight, in units of its cue's spread, near its plain value
# The sets have too few headings and list items to show that a copy is a link, however short.
HELD = {("link", "short copy"): 8.0}
# Added after fitting. A lone unrelated sentence that replaces the one due is the hardest to see,
# and in a light edit hardly a true link is lost by looking harder.
CAUTION = {"faint in a light edit": -3.0}
FREEST = 0.34  # a made-up rewrite with a lower typical similarity is as good as unrelated


class Case:
    """One pair's machine, whose arcs point to rows of cues."""

    def __init__(
        self, example: variants.Example, cells: Cells, weight: float, margin: float
    ) -> None:
        self.weight, plain = weight, score(cells, PLAIN)
        right = _right_runs(example, plain)
        members = [np.roll(right[extra], k) for extra in range(MAX_MERGE) for k in range(extra + 1)]
        kept = contenders(plain) | np.any(members, axis=0)
        columns: dict[tuple[str, str], np.ndarray] = {}
        for row, kind, cues in terms(cells):
            for name, values in cues.items():
                column = columns.setdefault(
                    (kind, name), np.zeros((MAX_MERGE + 3, len(kept)), "f4")
                )
                column[row] = values
        columns = {key: column for key, column in columns.items() if key[1] not in CAUTION}
        self.names = list(columns)
        self.cues = np.stack([column[:, kept].ravel() for column in columns.values()], axis=1)
        self._lay_out(example, plain.keeping(kept), right[:, kept].ravel(), margin)

    def _lay_out(
        self, example: variants.Example, plain: Evidence, right: np.ndarray, margin: float
    ) -> None:
        blank = Evidence(
            plain.i, plain.j, np.where(np.isinf(plain.links), -np.inf, 0), 0 * plain.jumps
        )
        builder = auto.Builder(blank, len(example.original.sentences))
        arcs, kind = builder.build()
        order = np.argsort(arcs.source, kind="stable")
        self.source, self.target, self.kind = arcs.source[order], arcs.target[order], kind[order]
        self.fixed, label, size = arcs.cost[order], arcs.inputs[order], len(plain.i)
        # Each arc's row of cues, or -1.
        cell, extra = np.divmod(label - 1 - builder.m, MAX_MERGE)
        links = label > builder.m
        self.row = np.where(links, extra * size + cell, -1)
        for jump in range(len(plain.jumps)):
            these = self.kind == auto.NEAR.index(jump)
            cells = np.searchsorted(builder.entry, self.target[these])
            self.row[these] = (MAX_MERGE + jump) * size + cells
        is_new = np.array([True, *(not line.sources for line in example.lines)])
        allowed = np.where(links, right[self.row * links], is_new[label * ~links])
        self.wrong = np.where(allowed, 0.0, np.inf)
        planted = np.array([line.planted for line in example.lines])
        self.margin = margin * (links & planted[plain.j[cell * links]])
        self.moves = auto.move_costs(auto.PRIOR)[self.kind]

    def costs(self, weights: np.ndarray) -> np.ndarray:
        return self.fixed + self.moves - np.append(self.cues @ weights.astype("f4"), 0)[self.row]

    def adapt(self, weights: np.ndarray) -> np.ndarray:
        """Fit the moves to the pair, as `auto` does. Gives the posterior of each row of cues."""
        counts = auto.PRIOR
        for _ in range(auto.ROUNDS + 1):
            self.moves = auto.move_costs(counts)[self.kind]
            _, posteriors = _forward_backward(self.source, self.target, self.costs(weights))
            counts = auto.PRIOR + np.bincount(self.kind, posteriors, auto.FIXED + 1)[:-1]
        return self._by_row(posteriors)

    def loss(self, weights: np.ndarray) -> np.ndarray:
        """-ln of the gold links' probability, followed by its gradient."""
        costs = self.costs(weights)
        total, expected = _forward_backward(self.source, self.target, costs - self.margin)
        gold, wanted = _forward_backward(self.source, self.target, costs + self.wrong)
        return self.weight * np.append(total - gold, self._by_row(expected - wanted) @ self.cues)

    def _by_row(self, values: np.ndarray) -> np.ndarray:
        return np.bincount(self.row + 1, values, len(self.cues) + 1)[1:].astype("f4")


def _right_runs(example: variants.Example, evidence: Evidence) -> np.ndarray:
    """For each length and cell, whether that run has the most gold links and no wrong one."""
    gold = np.zeros((len(example.original.sentences) + MAX_MERGE, len(example.lines)), bool)
    for j, line in enumerate(example.lines):
        gold[list(line.sources), j] = True
    i, j = evidence.i + np.arange(MAX_MERGE)[:, None], evidence.j
    harmless = np.cumprod(gold[i, j] | np.isin(i, list(example.unjudged)), axis=0)
    found = harmless * np.cumsum(gold[i, j], axis=0)
    most = np.zeros(len(example.lines), int)
    np.maximum.at(most, j, found.max(axis=0))
    return (found == most[j]) & (found > 0)


@numba.njit
def _forward_backward(source, target, cost):
    """ln of the paths' total, and the arcs' posteriors, faster than through OpenFst."""
    forward, backward = np.full(target.max() + 1, -np.inf), np.full(target.max() + 1, -np.inf)
    forward[0] = backward[-1] = 0.0
    for arc in range(len(cost)):
        forward[target[arc]] = _add(forward[target[arc]], forward[source[arc]] - cost[arc])
    for arc in range(len(cost) - 1, -1, -1):
        backward[source[arc]] = _add(backward[source[arc]], backward[target[arc]] - cost[arc])
    return forward[-1], np.exp(forward[source] - cost + backward[target] - forward[-1])


@numba.njit
def _add(a, b):
    high, low = max(a, b), min(a, b)
    return high + np.log1p(np.exp(low - high)) if low > high - 15 else high


def cases() -> Iterator[Case]:
    random = Random(0)
    for name, (weight, copies, usual, planted) in SETS.items():
        examples = variants.abstracts() if name == "plaba" else variants.gold_examples(name, "dev")
        for example in examples:
            others = [other for other in examples if other is not example]
            yield Case(example, Cells(example.pair()), weight, 0.0)
            for make, (share, number) in VARIANTS.items():
                share *= planted if make is variants.sprinkled else usual
                for _ in range(int(number * copies + random.random())):
                    if (made := make(example, others, random)).lines:
                        cells, free = (
                            Cells(made.pair()),
                            make in (variants.reworded, variants.chopped),
                        )
                        if not free or cells.typical > FREEST:
                            yield Case(made, cells, weight * share, MARGIN * ("bible" not in name))


def fit() -> dict[str, dict[str, float]]:
    """The weights, by the kind and the name of their cue."""
    every = list(cases())
    names = every[0].names
    start = {(kind, name): w for kind in PLAIN for name, w in PLAIN[kind].items()} | HELD
    weights = plain = np.array([start.get(name, 0.0) for name in names])
    scale, stiffness = _scales(every, plain)

    def loss(step: np.ndarray) -> tuple[float, np.ndarray]:
        tried = weights + scale @ step
        total, pull = sum(case.loss(tried) for case in every), stiffness * (tried - plain)
        return total[0] + pull @ (tried - plain) / 2, scale.T @ (total[1:] + pull)

    for _ in range(3):
        found = minimize(loss, 0 * plain, jac=True, method="L-BFGS-B", options={"maxiter": 12})
        weights = weights + scale @ found.x
        for case in every:
            case.adapt(weights)
    fitted: dict[str, dict[str, float]] = {}
    for (kind, name), weight in zip(names, weights.tolist(), strict=True):
        fitted.setdefault(kind, {})[name] = round(weight, 2)
    fitted["link"] |= CAUTION
    return fitted


def _scales(every: list[Case], weights: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """A change of variables that evens out the loss's curvature, and each weight's stiffness."""
    cues, doubts = [], []
    for case in every:
        posteriors = case.adapt(weights)
        doubt = posteriors * (1 - posteriors)
        cues.append(case.cues[doubt > 0.002])
        doubts.append(doubt[doubt > 0.002])
    rows, doubt, names = np.vstack(cues).astype(float), np.concatenate(doubts), every[0].names
    used = [rows[:, names.index((kind, "bias"))] != 0 for kind, _ in names]
    spread = np.array([column[mine].std() for column, mine in zip(rows.T, used, strict=True)])
    stiffness = STIFFNESS * np.maximum(spread, 0.1) ** 2 + [1e6 * (n in HELD) for n in names]
    curvature = (rows.T * doubt) @ rows + np.diag(stiffness)
    return np.linalg.inv(np.linalg.cholesky(curvature)).T, stiffness
