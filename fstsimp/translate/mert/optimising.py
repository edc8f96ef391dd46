"""The search for the weights with the best BLEU."""

from collections.abc import Collection, Sequence
from concurrent.futures import ThreadPoolExecutor
from itertools import chain

import numpy as np

from fstsimp.errors import InputError
from fstsimp.metrics import Bleu
from fstsimp.translate.graph import FeatureGraph
from fstsimp.translate.mert.pool import Pool, Tokens
from fstsimp.tuning import LogLinear
from fstsimp.tuning.climbing import Search
from fstsimp.tuning.line_search import Surface

_REACH = 2.0  # fair shares; further out, the winners are paths that pruning has removed
_LEAST_GAIN = 0.02  # BLEU; a step that gains less is fitting a word or two
_MOST_PASSES = 4
_NARROWEST = 1e-3  # of the line; a thinner interval would not survive another decoding


class CautiousSurface(Surface):
    """A surface on which a line search chooses only wide intervals."""

    def eligible(self, edges: np.ndarray, scores: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        # Neighbours with one score are one interval: often only the derivation has changed.
        kept = np.append(True, np.diff(scores) != 0)
        edges, scores = edges[np.append(kept, True)], scores[kept]
        widths = np.diff(edges)
        wide = widths >= min(_NARROWEST * widths.sum(), widths.max())
        return edges, np.where(wide, scores, -np.inf)


def optimise(
    graphs: Sequence[Sequence[FeatureGraph]],
    references: Sequence[Sequence[Tokens]],
    start: LogLinear,
    *,
    fixed: Collection[str] = (),
    restarts: int = 0,
    seed: int = 0,
    jobs: int = 1,
) -> tuple[LogLinear, float]:
    """Weights near `start` whose cheapest paths have a higher corpus BLEU, and that BLEU.

    Sentence i has the union of `graphs[i]` and the tokenised `references[i]`; case is ignored.
    A sentence with no path counts as an empty translation. Weights that are `fixed`, or whose
    feature tells no two paths apart, stay. The result is never worse than `start`.
    """
    _check(graphs, references, start, fixed)
    sentences = [Pool(*pair, start.names) for pair in zip(graphs, references, strict=True)]
    weights, jobs = start.vector, max(1, jobs)
    slack = np.array([0.0 if name in fixed else np.inf for name in start.names])
    with ThreadPoolExecutor(jobs) as threads:
        search = Search(
            CautiousSurface(sentences, Bleu().score, threads.map, jobs),
            weights - slack,
            weights + slack,
            seed,
            least_step_gain=_LEAST_GAIN,
            most_passes=_MOST_PASSES,
        )
        search.confine(weights, _REACH)
        weights, bleu = search.best(weights, restarts)
    return LogLinear(dict(zip(start.names, weights.tolist(), strict=True))), bleu


def _check(
    graphs: Sequence[Sequence[FeatureGraph]],
    references: Sequence[Sequence[Tokens]],
    start: LogLinear,
    fixed: Collection[str],
) -> None:
    if not graphs or len(graphs) != len(references):
        raise InputError(
            "tuning needs one or more sentences, each with lattices and references, "
            f"but {len(graphs)} have lattices and {len(references)} have references"
        )
    for number, wanted in enumerate(references, 1):
        if not wanted or any(isinstance(tokens, str) for tokens in wanted):
            raise InputError(f"sentence {number} needs a list of references, each a list of tokens")
    named = chain(fixed, *(graph.names for pool in graphs for graph in pool if graph))
    start.cost(dict.fromkeys(named, 0.0))  # refuses a feature that has no weight
