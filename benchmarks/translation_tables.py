"""Prints the tables of `benchmarks.translation`."""

from collections.abc import Iterable

import numpy as np

from fstsimp.metrics import Bleu, Chrf
from fstsimp.metrics.corpus import corpus_statistics

GAP_TYPES = ["Middle", "Mixed", "Start", "End", "Brace"]
SAMPLES = 2000

Outputs = dict[str, list[list[str]]]  # for each system and run, a line for each sentence


def statistics(metric, outputs: Outputs, references: list[str]) -> dict[str, np.ndarray]:
    """For each system, an array by sentence, run and statistic."""
    return {
        name: corpus_statistics(metric, references, runs, [references])
        for name, runs in outputs.items()
    }


def gain(metric, ours: np.ndarray, theirs: np.ndarray) -> tuple[float, float]:
    """The difference of the means over runs, and its two-sided p by a paired bootstrap."""
    size = len(ours)
    draws = np.random.default_rng(0).multinomial(size, np.full(size, 1 / size), SAMPLES)
    draws = np.vstack([np.ones(size), draws])
    a, b = (metric.score(np.tensordot(draws, side, 1)).mean(1) for side in (ours, theirs))
    found, resampled = (a - b)[0], (a - b)[1:]
    return found, (1 + (abs(resampled - resampled.mean()) >= abs(found)).sum()) / (SAMPLES + 1)


def print_scores(outputs: Outputs, references: list[str], rivals: dict[str, str]) -> None:
    """Tables 3 and 5: the mean and standard deviation over runs, and the gain on a rival."""
    _head(["System", "BLEU", "Gain", "p", "chrF", "Gain", "p"])
    metrics = [(metric, statistics(metric, outputs, references)) for metric in (Bleu(), Chrf())]
    for name in outputs:
        cells = [name]
        for metric, found in metrics:
            scores = metric.score(found[name].sum(0))
            spread = f" ± {scores.std(ddof=1):.2f}" if len(scores) > 1 else ""
            difference, p = gain(metric, found[name], found[rivals[name]])
            cells.append(f"{scores.mean():.2f}{spread}")
            cells += ["", ""] if name == rivals[name] else [f"{difference:+.2f}", f"{p:.4f}"]
        _row(cells)


def print_gap_types(outputs: Outputs, references: list[str], types: list[str]) -> None:
    """Tables 4 and 6: the mean BLEU over runs."""
    groups = {kind: np.array(types) == kind for kind in GAP_TYPES if kind in types}
    _head(["BLEU", *(f"{kind} ({rows.sum()})" for kind, rows in groups.items())])
    for name, found in statistics(Bleu(), outputs, references).items():
        scores = (Bleu().score(found[rows].sum(0)).mean() for rows in groups.values())
        _row([name, *(f"{score:.2f}" for score in scores)])


def _head(names: list[str]) -> None:
    print()
    _row(names)
    print("|---" * len(names) + "|")


def _row(cells: Iterable[str]) -> None:
    print(f"| {' | '.join(cells)} |")
