"""Word translation probabilities, and the lexical weights of rules (Koehn et al. 2003)."""

from itertools import product

import numpy as np

from fstsimp.translate.patterns import FIRST_WORD
from fstsimp.translate.training.bitext import Bitext
from fstsimp.translate.training.extraction import SOURCE_WIDTH, TARGET_WIDTH

_NULL = 0  # what an unaligned word is linked to


class Lexicon:
    """How often each pair of words is linked."""

    def __init__(self, bitext: Bitext) -> None:
        self.width = FIRST_WORD + len(bitext.target_words)
        events = []
        for source, target, links in bitext.pairs:
            rows, columns = source.astype(np.int64) * self.width, target.astype(np.int64)
            i, j = links.T
            events += [rows[i] + columns[j], np.delete(rows, i), np.delete(columns, j)]
        self.pairs, self.counts = np.unique(np.concatenate(events), return_counts=True)
        sources, targets = np.divmod(self.pairs, self.width)
        self.source_totals = np.bincount(sources, self.counts)
        self.target_totals = np.bincount(targets, self.counts)

    def lexical_weights(
        self, source: np.ndarray, target: np.ndarray, links: np.ndarray
    ) -> tuple[np.ndarray, np.ndarray]:
        """The costs of each rule's target words given its source words, and the reverse."""
        forward, backward = np.zeros(target.shape), np.zeros(source.shape)
        target_links, source_links = np.zeros_like(target), np.zeros_like(source)
        for i, j in product(range(SOURCE_WIDTH), range(TARGET_WIDTH)):
            rows = np.flatnonzero(links & (1 << (i * TARGET_WIDTH + j)))
            f, e = source[rows, i], target[rows, j]
            together = self._count(f, e)
            forward[rows, j] += together / self.source_totals[f]
            backward[rows, i] += together / self.target_totals[e]
            target_links[rows, j] += 1
            source_links[rows, i] += 1
        alone = (target >= FIRST_WORD) & (target_links == 0)
        forward[alone] = self._count(np.array(_NULL), target[alone]) / self.source_totals[_NULL]
        alone = (source >= FIRST_WORD) & (source_links == 0)
        backward[alone] = self._count(source[alone], np.array(_NULL)) / self.target_totals[_NULL]
        return _cost(forward, target_links), _cost(backward, source_links)

    def _count(self, source: np.ndarray, target: np.ndarray) -> np.ndarray:
        """Every pair asked for comes from a rule's own links, so it is in the table."""
        return self.counts[self.pairs.searchsorted(source.astype(np.int64) * self.width + target)]


def _cost(sums: np.ndarray, links: np.ndarray) -> np.ndarray:
    """Average over each word's links, and multiply over the words."""
    return -np.log(np.where(sums > 0, sums / np.maximum(links, 1), 1.0)).sum(axis=1)
