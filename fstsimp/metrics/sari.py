"""SARI (Xu et al. 2016) as EASSE computes it: corpus level, with F1 for all three operations."""

from collections.abc import Sequence

import numpy as np

from fstsimp.metrics.corpus import References, present
from fstsimp.metrics.ngrams import ORDER, count_ngrams, tokenize


class Sari:
    """How well an output adds, keeps and deletes the n-grams that the references do."""

    def statistics(self, source: str, outputs: Sequence[str], references: References) -> np.ndarray:
        """Count what the score needs of one sentence. Rows of different sentences add up.

        Args:
            source: The sentence that was simplified.
            outputs: The candidates for that sentence.
            references: Its references. A blank or None is no reference; with no other, the rows are
                zero.

        Returns:
            A row for each output: for each operation and order, the n-grams on which output and
            references agree, then the sum of those that each of them chose.

        Raises:
            InputError: If `references` is empty, or is a string.
        """
        if not (given := present(references)):
            return np.zeros((len(outputs), 6 * ORDER))
        sentences = [tokenize(text) for text in (source, *given, *outputs)]
        votes = len(given)  # the source and the output count once for each reference
        rows = np.zeros((len(outputs), 2, 3, ORDER))
        agreed, chosen = rows[:, 0], rows[:, 1]
        for n, table in enumerate(count_ngrams(sentences)):
            in_source = votes * table.part(0, 1).by_gram()
            in_references = table.part(1, 1 + votes).by_gram()
            output = table.part(1 + votes, len(sentences))

            to_add = (in_references > 0) & (in_source == 0)
            agreed[:, 0, n] = output.by_sentence(to_add[output.grams])
            chosen[:, 0, n] = output.by_sentence(in_source[output.grams] == 0) + to_add.sum()

            to_keep = np.minimum(in_source, in_references)
            kept = np.minimum(in_source[output.grams], votes * output.counts)
            agreed[:, 1, n] = output.by_sentence(np.minimum(kept, to_keep[output.grams]))
            chosen[:, 1, n] = output.by_sentence(kept) + to_keep.sum()

            # Whatever is not kept is deleted.
            agreed[:, 2, n] = in_source.sum() - chosen[:, 1, n] + agreed[:, 1, n]
            chosen[:, 2, n] = 2 * in_source.sum() - chosen[:, 1, n]
        # These counts grow with the votes, and a sentence that lacks one must weigh no less.
        rows[:, :, 1:] *= len(references) / votes
        return rows.reshape(len(outputs), 6 * ORDER)

    def parts(self, totals: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """The three scores whose mean is SARI.

        Args:
            totals: Rows of ``statistics``, summed over sentences. Leading axes are kept.

        Returns:
            The add, keep and delete scores, from 0 to 100.
        """
        f1 = _f1(totals)
        add, keep, delete = (f1[..., n : n + ORDER].mean(-1) for n in range(0, 3 * ORDER, ORDER))
        return add, keep, delete

    def score(self, totals: np.ndarray) -> np.ndarray:
        """The score of a corpus.

        Args:
            totals: Rows of ``statistics``, summed over sentences. Leading axes are kept.

        Returns:
            SARI, from 0 to 100.
        """
        return _f1(totals).mean(-1)


def _f1(totals: np.ndarray) -> np.ndarray:
    agreed, chosen = np.split(np.asarray(totals), 2, axis=-1)
    return 200 * agreed / np.maximum(chosen, 1e-9)
