"""Interpolated modified Kneser-Ney smoothing, in the steps that KenLM's lmplz takes."""

from collections.abc import Iterable, Sequence

import numpy as np

from fstsimp.errors import InputError
from fstsimp.lm.arpa import Section, format_arpa
from fstsimp.lm.counts import START_ID, Ngrams, count_ngrams

MAX_ORDER = 6  # the most that a stock build of KenLM reads
FALLBACK_DISCOUNTS = (0.0, 0.5, 1.0, 1.5)


def estimate(
    sentences: Iterable[Sequence[str]], order: int = 3, *, min_counts: Sequence[int] | None = None
) -> str:
    """Estimate an n-gram model with interpolated modified Kneser-Ney smoothing.

    Args:
        sentences: Each a list of tokens.
        order: The length of the longest n-grams, from 2 to 6.
        min_counts: ``min_counts[n - 1]`` is how often an n-gram must occur to be kept; the last
            value holds for all higher orders. A pruned n-gram's mass goes to its context's
            back-off.

    Returns:
        The model as ARPA text.

    Raises:
        InputError: There is no sentence, one is a string, or an option is out of range.
    """
    if not 2 <= order <= MAX_ORDER:
        raise InputError(f"the order of a language model must be 2 to {MAX_ORDER}, not {order}")
    floors = _floors(min_counts, order)
    words, tables = count_ngrams(sentences, order)
    kept = [table.count >= floor for table, floor in zip(tables, floors, strict=True)]
    kept[0][:3] = True  # <unk>, <s> and </s>

    lower = np.array([1 / (kept[0].sum() - 1)])  # uniform over every word but <s>
    sections: list[Section] = []
    for table, counts, keep in zip(tables, adjust_counts(tables), kept, strict=True):
        lower, backoff = interpolate(table, counts, keep, lower)
        if sections:
            sections[-1].backoff = backoff
        sections.append(Section(table, keep, lower, np.ones(len(lower))))
    sections[0].probability[START_ID] = 1.0
    return format_arpa(words, sections)


def _floors(min_counts: Sequence[int] | None, order: int) -> list[int]:
    floors = list(min_counts or [1])
    if floors != sorted(floors) or floors[0] < 0:
        raise InputError(f"min_counts cannot be negative or fall as the order rises: {floors}")
    return (floors + floors[-1:] * order)[:order]


def adjust_counts(tables: Sequence[Ngrams]) -> list[np.ndarray]:
    """Below the top order, count the distinct words that come before an n-gram."""
    adjusted = []
    for table, longer in zip(tables, tables[1:], strict=False):
        before = np.bincount(longer.suffix, minlength=len(table.count))
        # Nothing comes before <s>, so an n-gram that starts with it keeps its raw count.
        adjusted.append(np.where(before > 0, before, table.count))
    return [*adjusted, tables[-1].count]


def discounts(counts: np.ndarray) -> np.ndarray:
    """What to take from a count of 0, 1, 2, and 3 or more.

    The closed form needs a long tail of rare n-grams, which a tiny corpus or a tag set lacks.
    """
    n = np.bincount(np.minimum(counts, 5), minlength=6)
    if n[1:4].all():
        y = n[1] / (n[1] + 2 * n[2])
        found = [k - (k + 1) * y * n[k + 1] / n[k] for k in (1, 2, 3)]
        if min(found) > 0:
            return np.array([0.0, *found])
    return np.array(FALLBACK_DISCOUNTS)


def interpolate(
    table: Ngrams, counts: np.ndarray, keep: np.ndarray, lower: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """Each n-gram's probability and each context's back-off, from the order below."""
    left = np.where(keep, counts - discounts(counts)[np.minimum(counts, 3)], 0.0)
    total = np.maximum(np.bincount(table.context, counts, len(lower)), 1)
    backoff = 1 - np.bincount(table.context, left, len(lower)) / total
    return left / total[table.context] + backoff[table.context] * lower[table.suffix], backoff
