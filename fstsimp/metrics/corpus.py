"""What every metric offers, and its statistics over a whole test set."""

from collections.abc import Sequence, Sized
from typing import Protocol

import numpy as np

from fstsimp.errors import InputError


class Metric(Protocol):
    def statistics(
        self, source: str, outputs: Sequence[str], references: Sequence[str]
    ) -> np.ndarray: ...

    def score(self, totals: np.ndarray) -> np.ndarray: ...


def check_references(references: Sized) -> None:
    if isinstance(references, str) or not len(references):
        raise InputError("give a list of one or more references")


def check_corpus(outputs: Sized, references: Sequence[Sequence[str]], *others: Sized) -> None:
    """Refuse a test set whose parts do not go sentence by sentence."""
    check_references(references)
    if any(isinstance(part, str) for part in (outputs, *references, *others)):
        raise InputError("give lists of sentences, and the references as one list a reference file")
    for part in *others, *references:
        if len(part) != len(outputs):
            raise InputError(
                f"there are {len(outputs)} outputs, but a list that goes with them has {len(part)} "
                "sentences; give the references as one list a reference file"
            )
    if not len(outputs):
        raise InputError("there are no sentences to score")


def corpus_statistics(
    metric: Metric,
    sources: Sequence[str],
    systems: Sequence[Sequence[str]],
    references: Sequence[Sequence[str]],
) -> np.ndarray:
    """Statistics indexed by sentence, then system."""
    check_corpus(systems[0], references, sources, *systems)
    rows = zip(sources, zip(*systems, strict=True), zip(*references, strict=True), strict=True)
    return np.stack([metric.statistics(*row) for row in rows])
