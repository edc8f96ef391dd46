"""The error surface: corpus BLEU as a function of the weights."""

from collections.abc import Callable, Sequence
from concurrent.futures import Executor
from itertools import chain
from typing import TypeVar

import numpy as np

from fstsimp.metrics import Bleu
from fstsimp.translate.mert import kernels
from fstsimp.translate.mert.pool import Pool

T = TypeVar("T")

_NARROWEST = 1e-3  # of the line; a thinner interval would not survive another decoding
_ROUNDING = 1e-5  # relative; features are kept in 32 bits


class Surface:
    """Corpus BLEU at a point and along a line. Costs go by arc, with the sentences end to end."""

    def __init__(self, sentences: Sequence[Pool], threads: Executor, jobs: int) -> None:
        ends = np.cumsum([len(sentence.sources) for sentence in sentences]).tolist()
        parts = [
            (s, slice(end - len(s.sources), end)) for s, end in zip(sentences, ends, strict=True)
        ]
        share = -(-len(parts) // jobs)
        self._shares = [parts[at : at + share] for at in range(0, len(parts), share)]
        self._threads, self._arcs = threads, ends[-1]

    def _each(self, work: Callable[[Pool, slice], T]) -> list[T]:
        done = self._threads.map(lambda share: [work(*part) for part in share], self._shares)
        return list(chain.from_iterable(done))

    def costs(self, weights: np.ndarray) -> np.ndarray:
        costs = np.empty(self._arcs)
        self._each(lambda sentence, arcs: kernels.weigh(sentence.columns, weights, costs[arcs]))
        return costs

    def spread(self, values: np.ndarray) -> float:
        """The typical range of a value over a sentence's paths, where it has any."""
        ends = np.array(
            self._each(lambda s, arcs: kernels.extremes(s.entering, s.sources, values[arcs]))
        )
        ranges = ends[:, 1] - ends[:, 0]
        varies = ranges > _ROUNDING * np.maximum(1, np.abs(ends).max(1))
        return float(ranges[varies].mean()) if varies.any() else 0.0

    def score_at(self, costs: np.ndarray) -> float:
        rows = self._each(lambda s, arcs: s.envelope(costs[arcs], costs[arcs], 0.0, 0.0)[1][0])
        return float(Bleu().score(np.sum(rows, 0)))

    def error_surface(
        self, costs: np.ndarray, direction: np.ndarray, low: float, high: float
    ) -> tuple[np.ndarray, np.ndarray]:
        """The steps at which a winner changes, with both ends, and the BLEU between each two."""

        def envelope(sentence: Pool, arcs: slice) -> tuple[np.ndarray, np.ndarray]:
            slopes = np.empty(len(sentence.sources))
            kernels.weigh(sentence.columns, direction, slopes)
            return sentence.envelope(costs[arcs], slopes, low, high)

        envelopes = self._each(envelope)
        lines, rows = (np.concatenate(part) for part in zip(*envelopes, strict=True))
        firsts = np.cumsum([0, *(len(own) for own, _ in envelopes[:-1])])
        news = np.delete(np.arange(len(lines)), firsts)
        gaps = lines[news] - lines[news - 1]
        steps = (-gaps[:, 0] / gaps[:, 1]).clip(low, high)
        order = np.argsort(steps, kind="stable")
        totals = np.vstack([rows[firsts].sum(0), (rows[news] - rows[news - 1])[order]]).cumsum(0)
        return np.concatenate([[low], steps[order], [high]]), Bleu().score(totals)

    def line_search(
        self, costs: np.ndarray, direction: np.ndarray, low: float, high: float
    ) -> tuple[float, float]:
        """The middle of the best interval, and its BLEU. Of equal ones, the nearest is taken."""
        edges, scores = self.error_surface(costs, direction, low, high)
        # Neighbours with one score are one interval: often only the derivation has changed.
        kept = np.append(True, np.diff(scores) != 0)
        edges, scores = np.append(edges[:-1][kept], high), scores[kept]
        widths = np.diff(edges)
        scores = np.where(widths >= min(_NARROWEST * (high - low), widths.max()), scores, -np.inf)
        middles = (edges[:-1] + widths / 2)[scores == scores.max()]
        return float(middles[np.abs(middles).argmin()]), float(scores.max())
