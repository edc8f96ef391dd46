"""The default method: character n-grams, learned jumps, splits, merges and new sentences.

A path reads the simple sentences in order, and its state is a position in the original.
For each sentence it either stays there and calls the sentence new, or jumps and then links
the sentence to a run of originals. docs/alignment-methods.md gives the weights.
"""

from dataclasses import dataclass, replace
from functools import partial

import numpy as np
from scipy.sparse import csr_array

from fstsimp.align.candidates import candidates
from fstsimp.align.documents import Alignment, DocumentPair, Link
from fstsimp.align.machine import Machine, Step
from fstsimp.align.vectors import ngram_vectors, norms, products, with_values

NEAR = (-2, -1, 0, 1, 2, 3)
FAR, NEW, FREE = range(len(NEAR), len(NEAR) + 3)  # the other kinds of arc
MAX_MERGE = 3


@dataclass(frozen=True)
class Weights:
    """One setting for all languages, tuned on development documents."""

    scale: float = 20.0
    power: float = 0.6
    coverage: float = 0.5
    threshold: float = 0.2
    merge: float = 2.0
    merge_gain: float = 20.0
    split: float = 0.0
    paragraph: float = 0.0
    prior: tuple[float, ...] = (0.01, 0.02, 0.3, 0.45, 0.06, 0.02, 0.08, 0.06)
    prior_count: float = 10.0
    rounds: int = 2


def align_pair(pair: DocumentPair, weights: Weights = Weights()) -> Alignment:  # noqa: B008
    """The links on the shortest path, each with its posterior probability."""
    machine = trained_machine(pair, weights)
    mass = np.bincount(machine.label, machine.posteriors())
    confidence: dict[tuple[int, int], float] = {}
    for label in np.flatnonzero(mass[1:] > 1e-9).tolist():
        originals, (j,) = machine.step(label + 1)
        for i in originals:
            confidence[i, j] = confidence.get((i, j), 0.0) + float(mass[label + 1])
    links = [
        Link(i, j, min(1.0, round(confidence.get((i, j), 0.0), 6)))
        for originals, (j,) in machine.steps(machine.best_path())
        for i in originals
    ]
    return Alignment(pair, "auto", tuple(links), partial(trained_machine, pair, weights))


def trained_machine(pair: DocumentPair, weights: Weights) -> Machine:
    """The pair's machine, with jump probabilities fitted to it by expectation-maximisation."""
    machine, kind = build_machine(pair, weights)
    prior = np.array(weights.prior) / sum(weights.prior)

    def weighted(counts: np.ndarray) -> Machine:
        costs = np.append(-np.log(counts / counts.sum()), 0.0)
        return replace(machine, cost=machine.cost + costs[kind])

    current = weighted(prior)
    for _ in range(weights.rounds):
        expected = np.bincount(kind, current.posteriors(), FREE + 1)[:FREE]
        current = weighted(expected + weights.prior_count * prior)
    return current


def build_machine(pair: DocumentPair, weights: Weights) -> tuple[Machine, np.ndarray]:
    """Every path at its lexical cost, and each arc's kind."""
    original, simple = ngram_vectors(pair)
    n, m = original.shape[0], simple.shape[0]
    i, j = candidates(original, simple)
    scores, split = link_scores(original, simple, i, j, weights)
    opens = [np.diff(side.paragraph_of, prepend=-1) > 0 for side in (pair.original, pair.simple)]
    both = weights.paragraph * (opens[0][i] & opens[1][j])
    grid = _Grid(i, j, n, m)
    arcs = []

    def add(source, target, kind, cost=0.0, label=0):  # type: ignore
        columns = np.broadcast_arrays(source, target, label, cost, kind)
        keep = (columns[0] >= 0) & (columns[1] >= 0) & np.isfinite(columns[3])
        arcs.append([column[keep] for column in columns])

    for kind, jump in enumerate(NEAR):
        add(grid.after(i - jump, j - 1), grid.entry, kind, -split if jump == 0 else -both)
    at, done = grid.positions
    waiting = done < m - 1
    at, done, last = at[waiting], done[waiting], at[~waiting]
    add(grid.after(at, done), grid.hub(done + 1), FAR)
    add(grid.hub(j), grid.entry, FREE, np.log(n) - both)
    kept = grid.after(at, done + 1)
    kept = np.where(kept >= 0, kept, grid.after(np.full_like(at, -1), done + 1))
    best = np.zeros(m)
    np.maximum.at(best, j, scores.max(axis=0))
    add(grid.after(at, done), kept, NEW, best[done + 1], done + 2)
    for extra, score in enumerate(scores):
        label = 1 + m + np.arange(len(i)) * MAX_MERGE + extra
        add(grid.entry, grid.after(i + extra, j), FREE, best[j] - score, label)
    add(grid.after(last, np.full_like(last, m - 1)), grid.states - 1, FREE, 0.1 * (last < n - 1))
    source, target, label, cost, kinds = map(np.concatenate, zip(*arcs, strict=True))

    def step(label: int) -> Step:
        if label <= m:
            return (), (label - 1,)
        cell, extra = divmod(label - 1 - m, MAX_MERGE)
        return tuple(range(i[cell], i[cell] + extra + 1)), (int(j[cell]),)

    return Machine(grid.states, source, target, label, cost, step), kinds


def link_scores(
    original: csr_array, simple: csr_array, i: np.ndarray, j: np.ndarray, weights: Weights
) -> tuple[np.ndarray, np.ndarray]:
    """Log odds against "new", with a row for each length of run that starts at i."""
    n, m = original.shape[0], simple.shape[0]
    dot = products(original, simple, i, j)
    a, b = norms(original), norms(simple)
    cosine, covered = dot / (a[i] * b[j]), dot / b[j] ** 2
    similar = cosine ** (1 - weights.coverage) * covered**weights.coverage
    single = weights.scale * (similar**weights.power - weights.threshold)
    keys = j * n + i
    scores, run, top, top_covered = [single], original, single, covered
    for extra in range(1, MAX_MERGE):
        at = _find(keys, np.where(i + extra < n, keys + extra, -1))
        run = run.maximum(original[np.minimum(np.arange(n) + extra, n - 1)])
        top, top_covered = np.maximum(top, single[at]), np.maximum(top_covered, covered[at])
        gain = products(run, simple, i, j) / b[j] ** 2 - top_covered
        score = top + weights.merge_gain * gain - weights.merge * extra
        scores.append(np.where(at >= 0, score, -np.inf))
    before = np.maximum(np.arange(m) - 1, 0)
    repeated = products(original, simple.minimum(simple[before]), i, j)
    split = -weights.split * repeated / np.maximum(np.minimum(a[i], b[j]) ** 2, 1e-9)
    return np.array(scores), split


def _find(keys: np.ndarray, wanted: np.ndarray) -> np.ndarray:
    at = np.minimum(np.searchsorted(keys, wanted), len(keys) - 1)
    return np.where(keys[at] == wanted, at, -1)


class _Grid:
    def __init__(self, i: np.ndarray, j: np.ndarray, n: int, m: int) -> None:
        self.n = n
        self.keys = np.sort(np.append((j + 1) * (n + 1) + i + 1, np.arange(m + 1) * (n + 1)))
        done, at = np.divmod(self.keys, n + 1)
        self.positions = at - 1, done - 1
        self.entry = len(self.keys) + np.arange(len(i))
        self.hubs = len(self.keys) + len(i)
        self.states = self.hubs + m + 1

    def after(self, i: np.ndarray, j: np.ndarray) -> np.ndarray:
        inside = (i >= -1) & (i < self.n)
        return _find(self.keys, np.where(inside, (j + 1) * (self.n + 1) + i + 1, -1))

    def hub(self, j: np.ndarray) -> np.ndarray:
        return self.hubs + j
