"""Equation 1: the composition of a full lattice with the gappy acceptor of some skeletons.

OpenFst has no rho or sigma matcher here, so loops are spelled out. Spelled out over every word,
they give a product of millions of arcs. So the full lattice is relabelled with its arc numbers,
and each skeleton state gets only the labels that a search finds on good paths.
"""

import math
from collections.abc import Sequence
from itertools import chain, count
from typing import NamedTuple

import numpy as np
import pynini

from fstsimp.automata.arrays import compile_arcs, read_arcs
from fstsimp.errors import InputError
from fstsimp.translate.gappy.search import NONE, Side, best_moves, pair_costs
from fstsimp.translate.graph import FeatureGraph, NBest, weight_vector
from fstsimp.translate.paths import check_beam
from fstsimp.translate.strings import label_rows, string_acceptor
from fstsimp.tuning import LogLinear

MISSED = "missed"
_ROUNDING = 1e-4  # Keeps paths that tie with the edge of the beam, despite 32-bit sums.
_MOST_PAIRS, _MOST_ARCS = 10**9, 10**7  # Either takes gigabytes.
_ADVICE = "prune the full lattice first, or take fewer skeletons"

Strings = Sequence[Sequence[str]]


class Product(NamedTuple):
    """A trim, topologically sorted lattice, with the origin of each arc.

    `arc` is the full lattice's arc, and `string` the skeleton whose score is paid here. Either
    is -1 where there is none.
    """

    states: int
    source: np.ndarray
    target: np.ndarray
    cost: np.ndarray
    arc: np.ndarray
    string: np.ndarray
    missed: np.ndarray


_NO_ARCS = np.zeros(0, int)
_FAILED = Product(2, *[_NO_ARCS] * 6)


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
    beam: float,
    max_arcs: int | None = None,
) -> FeatureGraph:
    """The joint paths within `beam` of the best, with the features of both sides.

    If `soft`, skeleton words may be missed, and the feature "missed" counts them. Past
    `max_arcs` the worst paths go, but never the best. A failed composition is an empty graph.
    """
    check_beam(beam)
    miss_cost = weight_vector(weights, [MISSED])[0] if soft else math.inf
    scored = full, full.costs(weights), skeletons.strings, skeletons.costs(weights)
    both = product(*scored, check_loops(loops), miss_cost, beam, max_arcs)
    columns = [_rows(full.features, both.arc), _rows(skeletons.features, both.string)]
    names = full.names + skeletons.names
    if soft:
        columns, names = [*columns, both.missed[:, None]], (*names, MISSED)
    labels, features = np.append(full.labels, 0)[both.arc], np.hstack(columns, dtype=np.float32)
    return FeatureGraph(both.states, both.source, both.target, labels, full.words, names, features)


def product(
    graph: FeatureGraph,
    arc_costs: np.ndarray,
    strings: Strings,
    string_costs: np.ndarray,
    loops: str,
    miss_cost: float = math.inf,
    beam: float = math.inf,
    max_arcs: int | None = None,
) -> Product:
    """Compose, keeping the paths within the beam. An infinite `miss_cost` is a hard match."""
    if not graph or not strings:
        return _FAILED
    rho, soft = loops == "rho", miss_cost < math.inf
    # Both sides finish with an end mark, so that each has a single final state.
    end = len(graph.words)
    rows = _label_rows(graph, strings, end)
    # Under rho, even a skeleton that cannot be finished draws words away from the others.
    kept = np.arange(len(rows)) if rho or soft else np.flatnonzero(rows.max(1) <= end)
    if not len(kept):
        return _FAILED
    machine = string_acceptor(rows[kept], deterministic=rho)
    string = np.append(kept, NONE)[machine.string]
    skeletons = Side.of(*machine[:4], np.append(string_costs, 0.0)[string])
    full = _with_end(graph, arc_costs, end)
    miss = np.where(skeletons.labels == end, np.inf, skeletons.cost + miss_cost)
    miss = miss[: len(miss) if soft else 0].astype(np.float32)

    moves = _search(full, skeletons, rho, miss, miss_cost < 0, beam, max_arcs)
    if not len(moves):
        return _FAILED
    arcs = read_arcs(_compose(full, skeletons, miss, moves))
    arc = np.where(arcs.inputs <= len(graph.source), arcs.inputs - 1, NONE)
    paid, missed = np.append(NONE, string)[arcs.outputs], arcs.inputs > len(full.source)
    return Product(arcs.states, arcs.source, arcs.target.astype(int), arcs.cost, arc, paid, missed)


def _search(
    full: Side,
    skeletons: Side,
    rho: bool,
    miss: np.ndarray,
    misses_pay: bool,
    beam: float,
    max_arcs: int | None,
) -> np.ndarray:
    """The moves to keep, as `best_moves` gives them. There are none if the composition fails."""
    if len(full.first) * len(skeletons.first) > _MOST_PAIRS:
        raise InputError(f"the composition has over {_MOST_PAIRS:,} pairs of states: {_ADVICE}")
    table = pair_costs(full, skeletons, rho, miss)
    # With one way on, to take it at once is as good as to take it later: sigma acts as rho.
    commits = rho | ((np.diff(skeletons.first) == 1) & (not misses_pay))
    limit = _MOST_ARCS + 1 if max_arcs is None else int(max_arcs)
    seen = np.zeros(table.shape, bool)
    moves = best_moves(table, seen, full, skeletons, commits, miss, beam + _ROUNDING, limit)
    if max_arcs is None and len(moves) > _MOST_ARCS:
        raise InputError(f"the composition has over {_MOST_ARCS:,} arcs: {_ADVICE}")
    return moves


def _label_rows(graph: FeatureGraph, strings: Strings, end: int) -> np.ndarray:
    """The strings in the graph's labels, ended and padded. Words that it lacks come after `end`."""
    labels = {graph.words[label]: label for label in np.unique(graph.labels).tolist() if label}
    lacking = [word for word in dict.fromkeys(chain.from_iterable(strings)) if word not in labels]
    labels.update(zip(lacking, count(end + 1)))
    return label_rows(strings, labels, end)


def _with_end(graph: FeatureGraph, costs: np.ndarray, end: int) -> Side:
    columns = graph.source, graph.target, graph.labels, costs
    last = graph.states - 1, graph.states, end, 0.0
    return Side.of(graph.states + 1, *map(np.append, columns, last))


def _compose(full: Side, skeletons: Side, miss: np.ndarray, moves: np.ndarray) -> pynini.Fst:
    """A transducer from the full lattice's arc numbers to the skeletons', both counted from 1.

    A miss reads a label for "stay in this state", which follows the arc numbers. As epsilon
    it would be open in every state of the full lattice, and not only where it is worth taking.
    """
    state, node, arc, step = moves.T
    states = len(full.first) - 1
    label = np.where(arc == NONE, len(full.source) + state, arc)
    used, stay = np.flatnonzero(np.bincount(label)), np.arange(states)
    columns = zip(
        (full.source, full.target, full.cost), (stay, stay, np.zeros(states)), strict=True
    )
    source, target, cost = (np.append(*pair)[used] for pair in columns)
    left = compile_arcs(states, source, target, used + 1, used + 1, cost)

    cost = np.where(step == NONE, 0.0, skeletons.cost[step])
    cost[arc == NONE] = miss[step[arc == NONE]]
    target = np.where(step == NONE, node, skeletons.target[step])
    right = compile_arcs(len(skeletons.first) - 1, node, target, label + 1, step + 1, cost)
    return pynini.compose(left.arcsort("olabel"), right.arcsort("ilabel")).topsort()


def _rows(features: np.ndarray, index: np.ndarray) -> np.ndarray:
    return np.where(index[:, None] == NONE, 0, features[index])
