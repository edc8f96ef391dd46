"""Equation 1: the composition of a full lattice with the gappy acceptor of some skeletons.

`compose_whole` is the definition, and runs in OpenFst. It visits every reachable pair of states,
and most lead nowhere or fall outside the beam. So pruned and large compositions are left to
`search.compose_best`, which finds the same paths best first.
"""

import math
from collections.abc import Sequence
from itertools import chain, count
from typing import NamedTuple

import numpy as np
import pynini

from fstsimp.automata import Lattice
from fstsimp.automata.arrays import Arcs, read_arcs
from fstsimp.errors import InputError
from fstsimp.translate.gappy.search import compose_best
from fstsimp.translate.graph import FeatureGraph, NBest, weight_vector
from fstsimp.translate.paths import check_beam
from fstsimp.translate.strings import label_rows, string_acceptor
from fstsimp.tuning import LogLinear

MISSED = "missed"
_MOST_PAIRS, _MOST_ARCS = 10**9, 10**7  # Either takes gigabytes.
_SMALL = 20_000  # arcs that OpenFst may have to build; beyond this it is several times slower
_ADVICE = "prune the full lattice first, or take fewer skeletons"


class Operands(NamedTuple):
    """The two machines of a composition. Each ends with an end mark, so it has one final state.

    The composition reads the full lattice's arc numbers and writes the skeletons', both from 1.
    An arc with both is a match, one that only reads is a loop, and one that only writes is a miss.
    """

    full: Arcs
    skeletons: Arcs  # from `string_acceptor`
    commits: np.ndarray  # for each skeleton state: it has no loop for the words on its arcs
    miss: np.ndarray  # the cost of missing each skeleton arc; empty in a hard match


def check_loops(loops: str) -> str:
    if loops not in ("rho", "sigma"):
        raise InputError(f'loops must be "rho" or "sigma", not {loops!r}')
    return loops


def compose_scored(
    full: FeatureGraph,
    skeletons: NBest,
    weights: LogLinear,
    *,
    loops: str = "sigma",
    soft: bool = False,
    beam: float = math.inf,
    max_arcs: int | None = None,
) -> FeatureGraph:
    """The joint paths within `beam` of the best, with the features of both sides.

    If `soft`, skeleton words may be missed, and the feature "missed" counts them. Past
    `max_arcs` the worst paths go, but never the best. A failed composition is an empty graph.
    """
    check_beam(beam)
    names = full.names + skeletons.names + (MISSED,) * soft
    operands = prepare(full, skeletons, weights, check_loops(loops), soft)
    if operands is None:
        return FeatureGraph.empty(names)
    both = _compose(operands, loops == "rho", beam, max_arcs)
    string = np.append(0, operands.skeletons.outputs)[both.outputs]
    columns = [_rows(full.features, both.inputs), _rows(skeletons.features, string)]
    features = np.hstack(columns + [both.inputs[:, None] == 0] * soft, dtype=np.float32)
    labels = _rows(full.arcs.inputs[:, None], both.inputs)[:, 0]
    return FeatureGraph(both.labelled(labels), full.words, names, features)


def compose_costs(
    full: Lattice,
    skeletons: Sequence[tuple[tuple[str, ...], float]],
    loops: str,
    miss_cost: float | None,
    beam: float = math.inf,
    max_arcs: int | None = None,
) -> tuple[FeatureGraph, LogLinear]:
    """`compose_scored` for sides that have only costs, and the weights that add those up."""
    costs = np.array([cost for _, cost in skeletons]).reshape(-1, 1)
    nbest = NBest(("skeleton",), [tokens for tokens, _ in skeletons], costs)
    weights = LogLinear({"full": 1, "skeleton": 1, MISSED: miss_cost or 0})
    graph, soft = FeatureGraph.from_lattice(full, "full"), miss_cost is not None
    both = compose_scored(
        graph, nbest, weights, loops=loops, soft=soft, beam=beam, max_arcs=max_arcs
    )
    return both, weights


def prepare(
    full: FeatureGraph, skeletons: NBest, weights: LogLinear, loops: str, soft: bool
) -> Operands | None:
    """Both machines in the full lattice's labels, or None if no skeleton can match."""
    if not full or not skeletons:
        return None
    rho, end = loops == "rho", len(full.words)
    rows = _label_rows(full, skeletons.strings, end)
    # Under rho, even a skeleton that cannot be finished draws words away from the others.
    kept = np.arange(len(rows)) if rho or soft else np.flatnonzero(rows.max(1) <= end)
    if not len(kept):
        return None
    right = string_acceptor(rows[kept], deterministic=rho)
    string = np.append(0, kept + 1)[right.outputs]
    cost = np.append(0.0, skeletons.costs(weights))[string].astype(np.float32)
    left = full.weighted(weights)
    ended = map(np.append, left[1:6], (left.states - 1, left.states, end, end, 0.0))
    miss_cost = weight_vector(weights, [MISSED])[0] if soft else math.inf
    miss = np.where(right.inputs == end, np.inf, cost + miss_cost).astype(np.float32)
    # A state with one arc loses no string by matching as early as it can, so sigma acts as rho.
    commits = rho | ((np.diff(right.first_arcs()) == 1) & (miss_cost >= 0))
    right = right._replace(outputs=string, cost=cost)
    return Operands(Arcs.of(left.states + 1, *ended), right, commits, miss[: len(miss) * soft])


def compose_whole(operands: Operands) -> Arcs:
    """The composition in OpenFst, with each loop spelled out over the full lattice's words."""
    full, skeletons, commits, miss = operands
    _, source, target, labels, _, cost, _ = skeletons
    loops = np.zeros((skeletons.states, max(full.outputs.max(), labels.max()) + 1), bool)
    loops[:, full.outputs[:-1]] = True
    loops[:, 0] = loops[source[commits[source]], labels[commits[source]]] = False
    state, word = np.nonzero(loops)
    missed = np.flatnonzero(np.isfinite(miss))
    kinds = (
        (source, target, labels, np.arange(len(labels)) + 1, cost),
        (state, state, word, 0 * word, np.zeros(len(word))),
        (source[missed], target[missed], 0 * missed, missed + 1, miss[missed]),
    )
    right = Arcs.of(skeletons.states, *map(np.concatenate, zip(*kinds, strict=True))).to_fst()
    left = full.numbered().to_fst()
    return read_arcs(pynini.compose(left.arcsort("olabel"), right.arcsort("ilabel")).topsort())


def _compose(operands: Operands, rho: bool, beam: float, max_arcs: int | None) -> Arcs:
    full, skeletons, _, miss = operands
    largest = len(full.source) * (skeletons.states + 1) + full.states * len(miss)
    # A soft match keeps nearly every pair, so the best-first search has nothing to skip.
    is_quick = largest <= _SMALL or len(miss) > 0
    if beam == math.inf and is_quick and largest <= (max_arcs or _MOST_ARCS):
        return compose_whole(operands)
    if full.states * skeletons.states > _MOST_PAIRS:
        raise InputError(f"the composition has over {_MOST_PAIRS:,} pairs of states: {_ADVICE}")
    limit = _MOST_ARCS + 1 if max_arcs is None else int(max_arcs)
    both, moves = compose_best(*operands, rho, beam, limit)
    if max_arcs is None and moves > _MOST_ARCS:
        raise InputError(f"the composition has over {_MOST_ARCS:,} arcs: {_ADVICE}")
    return both


def _label_rows(graph: FeatureGraph, strings: Sequence[Sequence[str]], end: int) -> np.ndarray:
    """The strings in the graph's labels, ended and padded. Words that it lacks come after `end`."""
    labels = {graph.words[label]: label for label in np.unique(graph.arcs.inputs).tolist() if label}
    lacking = [word for word in dict.fromkeys(chain.from_iterable(strings)) if word not in labels]
    labels.update(zip(lacking, count(end + 1)))
    return label_rows(strings, labels, end)


def _rows(table: np.ndarray, numbers: np.ndarray) -> np.ndarray:
    """The rows with these numbers, counted from 1. Zeros stand for 0, and for the end mark."""
    return np.pad(table, ((1, 1), (0, 0)))[numbers]
