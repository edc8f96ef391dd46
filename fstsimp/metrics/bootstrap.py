"""Paired bootstrap resampling (Koehn 2004), for any metric with additive statistics."""

from collections.abc import Sequence

import numpy as np

from fstsimp.errors import InputError
from fstsimp.metrics.corpus import Metric, References, corpus_statistics


def paired_bootstrap(
    metric: Metric,
    sources: Sequence[str],
    outputs: Sequence[str],
    baseline: Sequence[str],
    references: Sequence[References],
    *,
    samples: int = 1000,
    seed: int = 0,
) -> dict[str, float]:
    """Test whether two systems differ by more than the choice of sentences explains.

    Args:
        metric: Such as ``Sari()`` or ``Bleu()``.
        sources: The input sentences.
        outputs: One system's outputs.
        baseline: The other's.
        references: One list for each reference file, with an entry for each sentence. A blank or
            None is no reference, and draws a warning.
        samples: How many times to resample the sentences.
        seed: Fixes the samples.

    Returns:
        The ``baseline`` score, the ``difference`` (outputs minus baseline), its 95% interval from
        ``low`` to ``high``, and the two-sided ``p_value``.

    Raises:
        InputError: If the lists differ in length, are empty, or hold no reference, or if `samples`
            is below 1.
    """
    if samples < 1:
        raise InputError(f"the number of samples must be at least 1, not {samples}")
    statistics = corpus_statistics(metric, sources, [outputs, baseline], references)
    ours, theirs = metric.score(statistics.sum(0))
    random, size = np.random.default_rng(seed), len(statistics)
    draws = (np.bincount(random.integers(size, size=size), minlength=size) for _ in range(samples))
    scores = metric.score(np.stack([np.tensordot(draw, statistics, 1) for draw in draws]))
    differences = scores[:, 0] - scores[:, 1]
    # Centred on zero, the resampled differences show what chance alone would give.
    as_large = np.abs(differences - differences.mean()) >= abs(ours - theirs)
    low, high = np.percentile(differences, [2.5, 97.5])
    return {
        "baseline": float(theirs),
        "difference": float(ours - theirs),
        "low": float(low),
        "high": float(high),
        "p_value": (int(as_large.sum()) + 1) / (samples + 1),
    }
