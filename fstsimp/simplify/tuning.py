"""Tune a model's weights: decode, pool the n-best lists, climb, and repeat."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from itertools import chain
from typing import NamedTuple

import numpy as np

from fstsimp.errors import InputError
from fstsimp.metrics import Bleu, Sari
from fstsimp.metrics.corpus import warn_of_blanks
from fstsimp.parallel import chunks, fan_out
from fstsimp.progress import track
from fstsimp.simplify.decoder import searches, set_up
from fstsimp.simplify.model import Model
from fstsimp.simplify.options import Options
from fstsimp.simplify.reading import Parsed, parse_texts
from fstsimp.simplify.simplifier import Simplifier
from fstsimp.simplify.sources import ParsedSentence
from fstsimp.simplify.weights import TUNED, bounds_of
from fstsimp.syntax import load_parser
from fstsimp.tuning import LogLinear

# A round sees only the cheapest way to each text, and a small set shows few ways at a time.
ROUNDS, SMALL_SET_ROUNDS, SMALL_SET = 4, 12, 200
_LIST_SIZE = 60
_BLEU_COLUMNS = 10


@dataclass(frozen=True)
class Development:
    """Sentences to tune on, and what to maximise: a metric, less any BLEU below ``min_bleu``."""

    sources: Sequence[str]
    references: Sequence[Sequence[str]]
    metric: str = "sari"
    min_bleu: float = 0.0

    def __post_init__(self) -> None:
        sizes = {len(lines) for lines in self.references}
        if (self.sources or sizes) and sizes != {len(self.sources)}:
            raise InputError("tuning needs sources, and references with a line for each source")
        if self.references:
            warn_of_blanks(self.references)

    def statistics(self, number: int, outputs: Sequence[str]) -> np.ndarray:
        given = self.sources[number], outputs, [lines[number] for lines in self.references]
        metrics = (Bleu(), Sari()) if self.metric == "sari" else (Bleu(),)
        return np.hstack([metric.statistics(*given) for metric in metrics])

    def score(self, totals: np.ndarray) -> np.ndarray:
        bleu = Bleu().score(totals[..., :_BLEU_COLUMNS])
        if self.metric == "bleu":
            return bleu
        return Sari().score(totals[..., _BLEU_COLUMNS:]) - np.maximum(0, self.min_bleu - bleu)


class _Decoded(NamedTuple):
    """One sentence's candidates, best first."""

    features: np.ndarray
    statistics: np.ndarray


@dataclass
class _Pool:
    """Every candidate that any round has found, one table of rows for each sentence."""

    rows: dict[int, np.ndarray] = field(default_factory=dict)

    def add(self, decoded: Sequence[_Decoded]) -> None:
        for number, found in enumerate(decoded):
            rows = np.hstack(found)
            self.rows[number] = np.unique(np.vstack([self.rows.get(number, rows), rows]), axis=0)

    def split(self, width: int) -> tuple[list[np.ndarray], list[np.ndarray]]:
        tables = self.rows.values()
        return [rows[:, :width] for rows in tables], [rows[:, width:] for rows in tables]


def tune(model: Model, development: Development, jobs: int = 1) -> None:
    """Tune each set of a model's weights in place, keeping those of the best-scoring round."""
    parsed = parse_texts(development.sources, load_parser(model.settings.parser))
    for options in TUNED if model.settings.guarded else TUNED[:1]:
        name = options.weight_set
        weights, score = _tune(model, options, development, parsed, jobs)
        model.settings.weights[name] = weights.weights
        model.settings.training[f"dev_{development.metric}_{name}"] = round(score, 2)


def _tune(
    model: Model, options: Options, development: Development, parsed: list[list[Parsed]], jobs: int
) -> tuple[LogLinear, float]:
    from fstsimp.tuning import hill_climb  # numba is slow to import

    brought = {n: w for each in set_up(model, options).sources for n, w in each.weights.items()}
    weights = LogLinear(brought | model.settings.weights[options.weight_set])
    names, pool, tried = weights.names, _Pool(), []
    simplifier = Simplifier(model)  # Workers need the model, and a Simplifier pickles.
    bounds = [bounds_of(name, options, model.settings.guarded) for name in names]
    rounds = SMALL_SET_ROUNDS if len(parsed) < SMALL_SET else ROUNDS
    for round_ in range(rounds + 1):
        work = partial(_decode, simplifier, options, weights, development, parsed)
        batches = list(chunks(range(len(parsed)), 50))
        label, unit = f"Tuning {options.weight_set}", "batches of 50 sentences"
        done = track(fan_out(work, batches, jobs), label, len(batches), unit=unit)
        decoded = list(chain.from_iterable(done))
        totals = np.sum([found.statistics[0] for found in decoded], axis=0)
        tried.append((weights, float(development.score(totals))))
        if round_ < rounds:
            pool.add(decoded)
            data = *pool.split(len(names)), development.score, weights.vector
            vector, _ = hill_climb(*data, restarts=3, seed=round_, bounds=bounds)
            weights = LogLinear(dict(zip(names, vector.round(4).tolist(), strict=True)))
    return max(tried, key=lambda each: each[1])


def _decode(
    simplifier: Simplifier,
    options: Options,
    weights: LogLinear,
    development: Development,
    parsed: list[list[Parsed]],
    numbers: list[int],
) -> list[_Decoded]:
    setup, decoded = set_up(simplifier._model, options), []
    tried = LogLinear(setup.scorer.weights.weights | weights.weights)
    setup = setup._replace(scorer=replace(setup.scorer, weights=tried))
    # Of a line with several sentences, the longest stands for the rest.
    longest = [max(parsed[n], key=lambda p: len(p.sentence.tokens)) for n in numbers if parsed[n]]
    pending = searches(setup, [ParsedSentence(each, options.mode) for each in longest])
    for number in numbers:
        source = development.sources[number]
        texts, features = [source], [dict[str, float]()]
        if parsed[number]:
            search = next(pending)
            start, found = search.sentence.start, search.best(_LIST_SIZE)
            before, after = source[:start], source[start + len(search.sentence.text) :]
            texts = [before + candidate.text + after for candidate in found]
            features = [candidate.features for candidate in found]
        rows = [[each.get(name, 0.0) for name in weights.names] for each in features]
        decoded.append(_Decoded(np.array(rows).round(5), development.statistics(number, texts)))
    return decoded
