"""Tables 1 to 7 of Hasler et al. 2017, on our data, with automatic skeletons.

The model is trained and tuned once, and kept in the work folder with the test translations.
"""

import argparse
from dataclasses import replace
from functools import partial
from pathlib import Path

from benchmarks import DATA
from fstsimp.metrics import Bleu, Chrf, paired_bootstrap
from fstsimp.metrics.bleu import corpus_bleu
from fstsimp.parallel import fan_out
from fstsimp.progress import showing, track
from fstsimp.text import cache_dir, read_lines, read_pairs, write_text
from fstsimp.translate import Compressor, MarianScorer, Model, System, train
from fstsimp.translate.pipeline import Pipeline
from fstsimp.translate.sentences import Sentence
from fstsimp.translate.skeletons import summarise
from fstsimp.translate.tuning import tune

HIERO, GAPPY, FIRST = System(), System("gappy"), System("skeleton-first")
PLAIN = [HIERO, FIRST, GAPPY, System("gappy", soft=True)]
NEURAL = [
    replace(system, skeleton_scores=scores, rescore=rescore)
    for system, scores in [(HIERO, "hiero"), (FIRST, "neural"), (GAPPY, "neural")]
    for rescore in (False, True)
]
GAP_TYPES = ["Middle", "Mixed", "Start", "End", "Brace"]


def read_set(
    name: str, part: str, model: Model, size: int, gaps_only: bool = False
) -> tuple[list[Sentence], list[str]]:
    """Sentences spread evenly over a set, and their references. News takes 20 to 40 tokens."""
    sides = (read_lines(DATA / "translate" / f"{name}.{part}.{end}") for end in ("src", "ref0"))
    pairs = list(zip(*sides, strict=True))
    if name.startswith("news"):
        pairs = [pair for pair in pairs if 20 <= len(model.source.tokenise(pair[0])) <= 40]
    size = min(size, len(pairs))
    lines, wanted = zip(*(pairs[i * len(pairs) // size] for i in range(size)), strict=True)
    sentences, references = [], []
    skeletons = Compressor.load().skeletons(lines, model.source.tokenise)
    for skeleton, reference in zip(skeletons, wanted, strict=True):
        if skeleton.gaps or not gaps_only:
            tokens = tuple(model.source.truecase(skeleton.tokens))
            sentences.append(Sentence(tokens, replace(skeleton, tokens=tokens)))
            references.append(reference)
    return sentences, references


def trained(name: str, path: Path, jobs: int) -> Model:
    if not path.exists():
        pairs = read_pairs([DATA / "translate" / f"{name}.train.tsv.gz"])
        train(pairs, *name.split(".")[1].split("-"), jobs=jobs).save(path)
    return Model.load(path)


def tune_missing(
    pipeline: Pipeline, systems: list[System], path: Path, options: argparse.Namespace
) -> None:
    model = pipeline.model
    sentences, lines = read_set(options.name, "dev", model, options.dev, options.gaps_only)
    references = [[model.target.tokenise(line)] for line in lines]
    for system in systems:
        if not path.exists() or system.name not in model.weights:
            rounds = 4 if system == HIERO else 2
            bleu = tune(pipeline, system, sentences, references, rounds, options.jobs)
            print(f"Tuned {system.name} on {len(lines)} sentences: BLEU {bleu:.2f}", flush=True)
            model.save(path)


def run_all(
    pipeline: Pipeline, systems: list[System], sentence: Sentence
) -> list[tuple[str, bool]]:
    results = []
    for system in systems:
        graph, weights, fell_back = pipeline.run(system, sentence)
        text = pipeline.model.target.restore(graph.nbest(weights, 1).strings[0])
        results.append((text, fell_back))
    sentence.steps = {}
    return results


def title(system: System) -> str:
    return system.name + ", rho" * (system.loops == "rho") + ", n = 1" * (system.n == 1)


def print_scores(outputs: dict[System, list[str]], references: list[str]) -> None:
    """Each system is tested against plain Hiero, with rescoring if it has that too."""
    print("\n| System | BLEU | p | chrF | p |\n|---|---|---|---|---|")
    for system, lines in outputs.items():
        rival, cells = System(rescore=system.rescore and system.uses_skeletons), []
        for metric in Bleu(), Chrf():
            found = paired_bootstrap(metric, lines, lines, outputs[rival], [references])
            cells += [f"{found['baseline'] + found['difference']:.2f}"]
            cells += ["" if system == HIERO else f"{found['p_value']:.3f}"]
        print(f"| {title(system)} | {' | '.join(cells)} |")


def print_gap_types(
    outputs: dict[System, list[str]], references: list[str], types: list[str]
) -> None:
    groups = {kind: [i for i, found in enumerate(types) if found == kind] for kind in GAP_TYPES}
    groups = {kind: rows for kind, rows in groups.items() if rows}
    print(f"\n| BLEU | {' | '.join(f'{kind} ({len(rows)})' for kind, rows in groups.items())} |")
    print("|---" * (len(groups) + 1) + "|")
    for system, lines in outputs.items():
        scores = [
            corpus_bleu([lines[i] for i in rows], [[references[i] for i in rows]])
            for rows in groups.values()
        ]
        print(f"| {title(system)} | {' | '.join(f'{score:.2f}' for score in scores)} |")


def report(pipeline: Pipeline, systems: list[System], options: argparse.Namespace) -> None:
    sentences, references = read_set(
        options.name, options.part, pipeline.model, options.test, options.gaps_only
    )
    skeletons = [sentence.skeleton for sentence in sentences if sentence.skeleton]
    gappy = next((system for system in systems if system.strategy == "gappy"), None)
    extra = [replace(gappy, loops="rho"), replace(gappy, n=1)] if gappy else []
    every = systems + extra
    results = fan_out(partial(run_all, pipeline, every), sentences, options.jobs)
    columns = dict(zip(every, zip(*track(results, "Translating"), strict=True), strict=True))
    outputs = {system: [text for text, _ in column] for system, column in columns.items()}
    for system, lines in outputs.items():
        name = f"{options.name}.{options.part}.{title(system).replace(' ', '')}.txt"
        write_text(options.work / name, "\n".join(lines) + "\n")
    print(f"\n{options.name}.{options.part}, {len(sentences)} sentences\n{summarise(skeletons)}")
    print_scores(outputs, references)
    types = [skeleton.gap_type for skeleton in skeletons]
    print_gap_types({system: outputs[system] for system in systems}, references, types)
    guided = sum(bool(skeleton.gaps) for skeleton in skeletons)
    print(f"\nFailed compositions, of {guided} sentences with a gap")
    for system, column in columns.items():
        if system.uses_skeletons and not system.rescore:
            print(f"  {title(system)}: {sum(failed for _, failed in column) / guided:.1%}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("name", choices=["multi30k.en-de", "news.en-de", "news.en-fr"])
    parser.add_argument("--marian", help="a Marian model's folder, for the neural rows")
    parser.add_argument("--hiero-only", action="store_true")
    parser.add_argument("--gaps-only", action="store_true", help="skip sentences with no gap")
    parser.add_argument("--dev", type=int, default=500, help="sentences to tune on")
    parser.add_argument("--test", type=int, default=500, help="sentences to score")
    parser.add_argument("--part", choices=["dev", "test"], default="test", help="the set to score")
    parser.add_argument("--work", type=Path, default=cache_dir() / "translation")
    parser.add_argument("--jobs", type=int, default=1)
    options = parser.parse_args()
    options.work.mkdir(parents=True, exist_ok=True)
    systems = [HIERO] if options.hiero_only else NEURAL if options.marian else PLAIN
    tuned = options.work / f"{options.name}.tuned.far"
    with showing():
        path = tuned if tuned.exists() else options.work / f"{options.name}.far"
        scorer = MarianScorer(options.marian) if options.marian else None
        pipeline = Pipeline(trained(options.name, path, options.jobs), scorer=scorer)
        tune_missing(pipeline, systems, tuned, options)
        report(pipeline, systems, options)


if __name__ == "__main__":
    main()
