"""Tuning a system: rounds of decoding the development set and of lattice MERT."""

from collections.abc import Sequence
from functools import partial

from fstsimp.errors import InputError
from fstsimp.parallel import fan_out
from fstsimp.progress import track
from fstsimp.translate import mert
from fstsimp.translate.gappy.product import MISSED
from fstsimp.translate.graph import FeatureGraph, NBest
from fstsimp.translate.overlong import run_at_any_length
from fstsimp.translate.pipeline import Pipeline
from fstsimp.translate.sentences import Sentence
from fstsimp.translate.system import System

_POOLED_ARCS = 2500  # of each lattice; MERT's time grows with them


def tune(
    pipeline: Pipeline,
    system: System,
    sentences: list[Sentence],
    references: Sequence[Sequence[Sequence[str]]],
    rounds: int,
    jobs: int,
    seed: int = 0,
    restarts: int = 2,
) -> float:
    """Store new weights for the system in the model, and give their BLEU on the pooled lattices.

    The language model's weight stays, since only ratios matter and the beams are scaled by it.
    """
    if rounds < 1 or not sentences:
        raise InputError("tuning needs one or more sentences, and one or more rounds")
    model, bleu = pipeline.model, 0.0
    pools: list[list[FeatureGraph]] = [[] for _ in sentences]
    for number in range(1, rounds + 1):
        # The lists that are rescored never change, but each round lets the weights move further.
        if number == 1 or not system.rescore:
            decoded = fan_out(partial(_decode, pipeline, system), sentences, jobs)
            label = f"Tuning {system.name}, round {number} of {rounds}"
            for index, (graph, sentence) in enumerate(
                track(decoded, label, len(sentences), unit="sentences")
            ):
                pools[index].append(graph)
                sentences[index] = sentence
        start = system.weights(model)
        order = seed * rounds + number
        optimise = partial(
            mert.optimise, pools, references, start, restarts=restarts, seed=order, jobs=jobs
        )
        fixed = {"lm"} & set(start.names)
        weights, bleu = optimise(fixed=fixed)
        if weights.weights.get(MISSED, 1.0) <= 0:  # that would reward missing every word
            weights, bleu = optimise(fixed=fixed | {MISSED})
        if system.name == "hiero" and weights != start:
            model.weights.clear()  # the other systems were tuned on the old lattices
        model.weights[system.name] = weights
        if weights == start:
            break
    return bleu


def _decode(
    pipeline: Pipeline, system: System, sentence: Sentence
) -> tuple[FeatureGraph, Sentence]:
    graph, weights, _ = run_at_any_length(pipeline, system, sentence)
    if system.name == "hiero":
        sentence.steps = {}  # the next round's weights would outdate them
    if weights != (own := system.weights(pipeline.model)):  # tuning cannot change this result
        best = graph.nbest(weights, 1)
        shared = [column for column, name in enumerate(best.names) if name in own.names]
        names = tuple(best.names[column] for column in shared)
        graph = NBest(names, best.strings, best.features[:, shared]).graph()
    return graph if system.rescore else graph.prune(weights, float("inf"), _POOLED_ARCS), sentence
