"""chrF (Popović 2015), with sacrebleu's defaults and figures."""

from collections.abc import Sequence

import numpy as np
from sacrebleu.metrics import CHRF

from fstsimp.metrics.corpus import References, present
from fstsimp.text.accents import composed

_BETA = CHRF.BETA


class Chrf:
    """The F2 score of character 1- to 6-grams. Spaces are ignored.

    Args:
        lowercase: Whether to ignore case.
    """

    def __init__(self, *, lowercase: bool = False) -> None:
        self._metric = CHRF(lowercase=lowercase)

    def statistics(self, source: str, outputs: Sequence[str], references: References) -> np.ndarray:
        """Count what the score needs of one sentence. Rows of different sentences add up.

        Args:
            source: Unused, but every metric takes it.
            outputs: The candidates for that sentence.
            references: Its references. A blank or None is no reference; with no other, the rows are
                zero.

        Returns:
            A row for each output: for each order, the n-grams of the output, those of its best
            reference, and the matches.

        Raises:
            InputError: If `references` is empty, or is a string.
        """
        if not (given := list(map(composed, present(references)))):
            return np.zeros((len(outputs), 3 * CHRF.CHAR_ORDER))
        rows = [self._row(composed(output), given) for output in outputs]
        return np.array(rows, np.float64).reshape(len(outputs), 3 * CHRF.CHAR_ORDER)

    def _row(self, output: str, references: Sequence[str]) -> list[int]:
        # sacrebleu's own significance tests call this; no public method gives the counts.
        return self._metric._extract_corpus_statistics([output], [[line] for line in references])[0]

    def score(self, totals: np.ndarray) -> np.ndarray:
        """The score of a corpus.

        Args:
            totals: Rows of ``statistics``, summed over sentences. Leading axes are kept.

        Returns:
            chrF, from 0 to 100.
        """
        made, wanted, matches = (np.asarray(totals)[..., part::3] for part in range(3))
        orders = np.maximum(((made > 0) & (wanted > 0)).sum(-1), 1)
        precision = (matches / np.maximum(made, 1)).sum(-1) / orders
        recall = (matches / np.maximum(wanted, 1)).sum(-1) / orders
        blend = _BETA**2 * precision + recall
        return 100 * (1 + _BETA**2) * precision * recall / np.where(blend > 0, blend, 1)
