"""What every metric offers, and its statistics over a whole test set."""

import warnings
from collections.abc import Iterable, Sequence, Sized
from typing import Protocol

import numpy as np

from fstsimp.errors import FstsimpWarning, InputError

# The references of one sentence, or one reference file. A blank or None is no reference.
References = Sequence[str | None]


class Metric(Protocol):
    def statistics(
        self, source: str, outputs: Sequence[str], references: References
    ) -> np.ndarray: ...

    def score(self, totals: np.ndarray) -> np.ndarray: ...


def _check_list(references: Sized) -> None:
    if isinstance(references, str) or not len(references):
        raise InputError("give a list of one or more references")


def present(references: References) -> list[str]:
    """One sentence's references without the blank ones."""
    _check_list(references)
    return [text for text in references if text is not None and text.strip()]


def warn_of_blanks(references: Sequence[References], names: Iterable[str] = ()) -> None:
    """Warn once for each reference file that has blanks. `names` are those of the files."""
    names = names or (f"reference list {number}" for number in range(1, len(references) + 1))
    for name, lines in zip(names, references, strict=True):
        if blanks := [number for number, line in enumerate(lines, 1) if not present([line])]:
            more = f" and {len(blanks) - 1} more" if blanks[1:] else ""
            message = f"{name}, line {blanks[0]}{more}: a blank reference is not counted"
            warnings.warn(message, FstsimpWarning, stacklevel=2)


def check_corpus(outputs: Sized, references: Sequence[References], *others: Sized) -> None:
    """Refuse a test set whose parts do not go sentence by sentence, and warn of blanks."""
    _check_list(references)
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
    if not any(map(present, references)):
        raise InputError("every reference is blank, so there is nothing to score against")
    warn_of_blanks(references)


def corpus_statistics(
    metric: Metric,
    sources: Sequence[str],
    systems: Sequence[Sequence[str]],
    references: Sequence[References],
) -> np.ndarray:
    """Statistics indexed by sentence, then system."""
    check_corpus(systems[0], references, sources, *systems)
    rows = zip(sources, zip(*systems, strict=True), zip(*references, strict=True), strict=True)
    return np.stack([metric.statistics(*row) for row in rows])
