"""What the text says about each candidate link, as log odds against a sentence being new."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from fstsimp.align.cues import Cells, Cues
from fstsimp.align.documents import DocumentPair, Similarity
from fstsimp.align.weights import FITTED, PLAIN

MAX_MERGE = 3  # originals that one simple sentence can join

_BEAM = 12.0  # about the price of a far jump there and back, in an article


@dataclass(frozen=True)
class Evidence:
    """Scores for the candidate cells (i, j), which are sorted by j and then i."""

    i: np.ndarray
    j: np.ndarray
    links: np.ndarray  # row k: j comes from originals i to i + k; -inf where it cannot
    jumps: np.ndarray  # row k: added when the simple sentence before j came from i - k

    def keeping(self, cells: np.ndarray) -> "Evidence":
        return Evidence(self.i[cells], self.j[cells], self.links[:, cells], self.jumps[:, cells])


class Term(NamedTuple):
    """Cues that add to one row of the scores, in which the jumps' rows follow the links'."""

    row: int
    kind: str
    cues: Cues


def weigh(pair: DocumentPair, similarity: Similarity | None = None) -> Evidence:
    """Score each candidate alone, as the start of a merge, and after each short jump."""
    # A user's measure may see likeness where no word is shared, so the words get no say.
    evidence = score(Cells(pair, similarity), FITTED if similarity is None else PLAIN)
    return evidence.keeping(contenders(evidence))


def score(cells: Cells, weights: Mapping[str, Mapping[str, float]]) -> Evidence:
    """The weighted sums of the cues, for every cell."""
    rows = np.zeros((MAX_MERGE + 3, len(cells.i)))
    for row, kind, cues in terms(cells):
        for name, weight in weights.get(kind, {}).items():
            rows[row] += weight * cues[name]
    for extra in range(1, MAX_MERGE):
        rows[extra, cells.near(extra, 0) < 0] = -np.inf
        rows[extra, np.isinf(rows[extra - 1])] = -np.inf
    return Evidence(cells.i, cells.j, rows[:MAX_MERGE], rows[MAX_MERGE:])


def terms(cells: Cells) -> Iterator[Term]:
    """Every cue. A run of originals has those of its most similar member, and its own."""
    link, size = cells.link(), len(cells.i)
    yield Term(0, "link", link)
    members = np.array([cells.near(k, 0) for k in range(MAX_MERGE)])
    for extra in range(1, MAX_MERGE):
        run = members[: extra + 1]
        best = run[cells.similar[run].argmax(axis=0), np.arange(size)]
        yield Term(extra, "link", {n: np.broadcast_to(x, size)[best] for n, x in link.items()})
        yield Term(extra, "merge", cells.merge(run))
    yield Term(MAX_MERGE, "split", cells.split())
    yield Term(MAX_MERGE + 1, "step", cells.step())
    yield Term(MAX_MERGE + 2, "skip", {"bias": 1.0})


def contenders(evidence: Evidence) -> np.ndarray:
    """The cells of every run that scores within the beam of its simple sentence's best."""
    links, j = evidence.links, evidence.j
    best = np.maximum.reduceat(links.max(axis=0), np.flatnonzero(np.diff(j, prepend=-1)))
    close = links >= best[j] - _BEAM
    return np.any([np.roll(row, k) for extra, row in enumerate(close) for k in range(extra + 1)], 0)
