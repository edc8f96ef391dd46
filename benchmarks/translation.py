"""Tables 1 to 7 of Hasler et al. 2017, on our data, with automatic skeletons.

Every result is kept in the work folder as it comes, and a second call goes on from there.
"""

import argparse
import re
from collections import Counter, defaultdict
from collections.abc import Callable, Collection
from copy import copy
from dataclasses import replace
from functools import cache, partial
from itertools import product
from operator import attrgetter
from pathlib import Path
from typing import Any

from benchmarks import DATA
from benchmarks.translation_runs import Journal, Run, Searching
from benchmarks.translation_tables import print_gap_types, print_scores
from fstsimp.neural import load_pretrained
from fstsimp.parallel import chunks
from fstsimp.progress import showing, track
from fstsimp.text import cache_dir, read_lines, read_pairs
from fstsimp.translate import (
    Compressor,
    Effort,
    LatticeLogitsProcessor,
    Model,
    Seq2SeqScorer,
    System,
    train,
)
from fstsimp.translate.neural.running_text import running_text
from fstsimp.translate.pipeline import Pipeline
from fstsimp.translate.sentences import Sentence
from fstsimp.translate.skeletons import summarise
from fstsimp.translate.tuning import tune
from fstsimp.tuning import LogLinear

T5 = "google-t5/t5-small"
HIERO, GAPPY, FIRST = System(), System("gappy"), System("skeleton-first")
ROUNDS, RETUNING_ROUNDS = 3, 2
DEV, BATCH, BEAMS = 300, 10, 4
GENERATED = "Neural search of the Hiero lattice", "The neural model alone"


def read_set(
    name: str, part: str, model: Model, size: int, tokens: range = range(20, 41)
) -> tuple[list[Sentence], list[str]]:
    """Sentences spread evenly over a set, and their references. `tokens` limits news only."""
    sides = (read_lines(DATA / "translate" / f"{name}.{part}.{end}") for end in ("src", "ref0"))
    pairs = list(zip(*sides, strict=True))
    if name.startswith("news"):
        pairs = [pair for pair in pairs if len(model.source.tokenise(pair[0])) in tokens]
    size = min(size, len(pairs))
    lines, wanted = zip(*(pairs[i * len(pairs) // size] for i in range(size)), strict=True)
    sentences = []
    for skeleton in Compressor.load().skeletons(lines, model.source.tokenise):
        tokens = tuple(model.source.truecase(skeleton.tokens))
        sentences.append(Sentence(tokens, replace(skeleton, tokens=tokens)))
    return sentences, list(wanted)


def tuning_set(name: str, model: Model, size: int) -> tuple[list[Sentence], list[list[list[str]]]]:
    sentences, lines = read_set(name, "dev", model, size)
    return sentences, [[model.target.tokenise(line)] for line in lines]


def tuned_hiero(name: str, work: Path, size: int = DEV) -> Model:
    """The model, with the weights that every lattice is decoded under, and those it began with."""
    path = work / f"{name}.far"
    if not path.exists():
        pairs = read_pairs([DATA / "translate" / f"{name}.train.tsv.gz"])
        train(pairs, *name.split(".")[1].split("-")).save(path)
    model = Model.load(path)
    untuned = model.weights["hiero"]

    def tuned() -> dict[str, float]:
        tune(Pipeline(model), HIERO, *tuning_set(name, model, size), ROUNDS, 1)
        return model.weights["hiero"].weights

    weights = Journal(work / f"{name}.hiero.jsonl").get(str(size), tuned)
    return replace(model, weights={"hiero": LogLinear(weights), "untuned": untuned})


def systems_of(options: argparse.Namespace) -> dict[str, System]:
    """The rows of the tables, each after those that it builds on."""
    plain = {
        "Hiero": HIERO,
        "Skeleton-first, Hiero skeletons": FIRST,
        "Gappy, Hiero skeletons": GAPPY,
        "Skeleton-first, neural skeletons": replace(FIRST, skeleton_scores="neural"),
        "Gappy, neural skeletons": replace(GAPPY, skeleton_scores="neural"),
        "Gappy, neural skeletons, soft": replace(GAPPY, skeleton_scores="neural", soft=True),
    }
    rescored = {
        f"{title}, rescored": replace(system, rescore=True, n=options.rescored)
        for title, system in plain.items()
        if system == HIERO or (system.needs_scorer and not system.soft)
    }
    every = plain | rescored
    return {title: s for title, s in every.items() if not re.search(options.without, title)}


def tuned_runs(
    searching: Pipeline, systems: Collection[System], journal: Journal, options: argparse.Namespace
) -> list[Run]:
    """Every run starts from the untuned weights, and has its own seeds."""
    development = cache(partial(tuning_set, options.name, searching.model, options.dev))

    def tuned(run: Run, system: System, seed: int) -> dict[str, float]:
        sentences, references = development()
        if system.rescore:  # a sentence's lists share prefixes, so score them together
            for sentence, other in product(sentences, filter(attrgetter("rescore"), systems)):
                run.run(other, sentence)
        copies = list(map(copy, sentences))  # they share the steps, which `tune` would let go
        tune(run, system, copies, references, RETUNING_ROUNDS, 1, seed, restarts=0)
        return run.model.weights[system.name].weights

    runs: list[Run] = []
    for seed in range(1, options.runs + 1):
        run = Run(searching, {"hiero": searching.model.weights["untuned"]}, *runs[:1])
        for system in systems:
            weights = journal.get(f"{system.name} {seed}", partial(tuned, run, system, seed))
            run.model.weights[system.name] = LogLinear(weights)
        runs.append(run)
    return runs


def translate(runs: list[Run], system: System, sentence: Sentence) -> dict[str, Any]:
    """Each run's translation, and whether the composition failed."""
    outcomes = [run.run(system, replace(sentence, best_only=not system.rescore)) for run in runs]
    best = [graph.nbest(weights, 1).strings[0] for graph, weights, _ in outcomes]
    texts = list(map(runs[0].model.target.restore, best))
    return {"texts": texts, "failed": outcomes[0].fell_back}


def generate(searching: Pipeline, loaded: Callable, sentences: list[Sentence]) -> dict[str, list]:
    """The neural model's own search: free and greedy, and with a beam in Hiero's lattices."""
    (tokenizer, network), model = loaded(), searching.model
    sources = [searching.scorer.prefix + running_text(s.source, "en") for s in sentences]
    inputs = tokenizer(sources, padding=True, return_tensors="pt")
    free = network.generate(**inputs, num_beams=1, max_new_tokens=150)
    lattices = [searching.full(sentence).lattice(model.weights["hiero"]) for sentence in sentences]
    processor = LatticeLogitsProcessor(lattices, tokenizer, model.target.language)
    steered = network.generate(
        **inputs, logits_processor=[processor], num_beams=BEAMS, max_new_tokens=400
    )
    paths = [processor.path(row, index) for index, row in enumerate(steered)]
    texts = map(model.target.restore, paths), tokenizer.batch_decode(free, skip_special_tokens=True)
    return dict(zip(GENERATED, map(list, texts), strict=True))


def report(
    searching: Pipeline, runs: list[Run], journal: Journal, options: argparse.Namespace
) -> None:
    sentences, references = read_set(options.name, "test", searching.model, options.test)
    systems = systems_of(options)
    gappy = systems.get("Gappy, neural skeletons")
    tried = systems | ({"Gappy, neural skeletons, n = 1": replace(gappy, n=1)} if gappy else {})
    loaded = cache(partial(load_generator, options))
    outputs, failures = defaultdict(list), Counter()
    for batch in track(list(chunks(sentences, BATCH)), "Translating", unit="batches"):
        for sentence, (title, system) in product(batch, tried.items()):
            key = f"{title}: {' '.join(sentence.source)}"
            found = journal.get(key, partial(translate, runs, system, sentence))
            outputs[title].append(found["texts"])
            failures[title] += found["failed"]
        if searching.scorer and not all(re.search(options.without, title) for title in GENERATED):
            key = " | ".join(" ".join(sentence.source) for sentence in batch)
            for title, texts in journal.get(
                key, partial(generate, searching, loaded, batch)
            ).items():
                outputs[title] += [[text] for text in texts]
        for sentence in batch:
            sentence.steps = {}
    by_run = {title: list(zip(*rows, strict=True)) for title, rows in outputs.items()}
    skeletons = [sentence.skeleton for sentence in sentences]
    print(f"\n{options.name}, {len(sentences)} test sentences\n{summarise(skeletons)}")
    guided_and_rescored = [
        t for t, system in systems.items() if system.rescore and system.uses_skeletons
    ]
    rivals = dict.fromkeys(by_run, "Hiero") | dict.fromkeys(guided_and_rescored, "Hiero, rescored")
    print_scores(by_run, references, rivals)
    print_gap_types(by_run, references, [skeleton.gap_type for skeleton in skeletons])
    guided = sum(bool(skeleton.gaps) for skeleton in skeletons)
    print(f"\nFailed compositions, of {guided} sentences with a gap")
    for title, system in tried.items():
        if system.uses_skeletons and not system.rescore:
            print(f"  {title}: {failures[title] / guided:.1%}")


def load_generator(options: argparse.Namespace) -> tuple[Any, Any]:
    tokenizer, network = load_pretrained(options.neural, "AutoModelForSeq2SeqLM")
    return tokenizer, network.bfloat16() if options.half else network


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("name", choices=["multi30k.en-de", "news.en-de", "news.en-fr"])
    parser.add_argument("--neural", default=T5, help="a Hugging Face name or a folder")
    parser.add_argument("--half", action="store_true", help="run it in bfloat16")
    parser.add_argument("--prefixes", type=int, default=Effort().prefixes, help="its beam")
    parser.add_argument("--rescored", type=int, default=1000, help="translations that it rescores")
    parser.add_argument("--without", default="^$", help="a pattern of rows to leave out")
    parser.add_argument("--runs", type=int, default=3, help="tunings of each system")
    parser.add_argument("--dev", type=int, default=DEV, help="sentences to tune on")
    parser.add_argument("--test", type=int, default=500, help="sentences to score")
    parser.add_argument("--work", type=Path, default=cache_dir() / "translation")
    options = parser.parse_args()
    options.work.mkdir(parents=True, exist_ok=True)
    stem = f"{options.name}.{Path(options.neural).name}{'.half' * options.half}.dev{options.dev}"
    sizes = f"beam{options.prefixes}.rescored{options.rescored}.runs{options.runs}"
    systems = systems_of(options).values()
    with showing():
        model, scorer = tuned_hiero(options.name, options.work, options.dev), None
        if any(system.needs_scorer for system in systems):
            scorer = Seq2SeqScorer(options.neural, "en", model.target.language, half=options.half)
        skeletons = Journal(options.work / f"{stem}.skeletons.jsonl")
        searching = Searching(skeletons, model, Effort(prefixes=options.prefixes), scorer)
        journal = Journal(options.work / f"{stem}.{sizes}.jsonl")
        report(searching, tuned_runs(searching, systems, journal, options), journal, options)


if __name__ == "__main__":
    main()
