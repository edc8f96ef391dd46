"""Scores on ASSET, beside the published outputs of other systems.

python -m benchmarks.asset [--split dev] [--model FAR] [--tables systems parts domains]
"""

import argparse

from benchmarks import DATA
from fstsimp import Simplifier
from fstsimp.metrics import evaluate
from fstsimp.text import read_lines, read_parallel

SYSTEMS = {
    "combined, balanced": {},
    "combined, faithful": {"mode": "faithful"},
    "combined, concise": {"mode": "concise"},
    "stsg": {"method": "stsg"},
    "stsg, concise": {"method": "stsg", "mode": "concise"},
    "dependency": {"method": "dependency"},
    "dependency, exhaustive": {"method": "dependency", "exhaustive": True},
}
PARTS = ("tree-rules", "deletions", "authored-rules", "harvested", "lexicon")
COLUMNS = ("sari", "sari_add", "sari_keep", "sari_delete", "bleu", "fkgl", "length_ratio", "copied")


def read_asset(split):
    stem = DATA / "simplify" / f"asset.{split}"
    sources, *references = read_parallel([f"{stem}.src", *(f"{stem}.ref{n}" for n in range(10))])
    return sources, references


def report(name, sources, outputs, references):
    scores = evaluate(sources, outputs, references)
    print(f"{name:36}", *(f"{scores[column]:12.2f}" for column in COLUMNS), flush=True)


def run(simplifier, name, sources, references, **options):
    outputs = [best.text for [best] in simplifier.stream(sources, **options)]
    report(name, sources, outputs, references)


def systems(simplifier, split):
    sources, references = read_asset(split)
    for name, options in SYSTEMS.items():
        run(simplifier, name, sources, references, **options)
    report("copy", sources, sources, references)
    for peer in sorted((DATA / "simplify" / f"asset.{split}.peers").glob("*.txt")):
        report(peer.stem, sources, read_lines(peer), references)


def parts(simplifier, split):
    """Each part left out, and each part alone. The weights are not tuned again."""
    data = read_asset(split)
    for mode in "balanced", "concise":
        for part in PARTS:
            others = [other for other in PARTS if other != part]
            run(simplifier, f"{mode} without {part}", *data, mode=mode, without=part)
            run(simplifier, f"{mode}, {part} alone", *data, mode=mode, without=others)


def domains(simplifier, _):
    for name in "plaba", "simpa":
        stem = DATA / "simplify" / f"{name}.dev"
        sources, *references = read_parallel([f"{stem}.src", f"{stem}.ref0"])
        run(simplifier, f"{name}, balanced", sources, references)
        report(f"{name}, copy", sources, sources, references)


def main():
    tables = {table.__name__: table for table in (systems, parts, domains)}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--split", choices=("dev", "test"), default="test")
    parser.add_argument("--model")
    parser.add_argument("--tables", nargs="+", choices=tables, default=list(tables))
    arguments = parser.parse_args()
    simplifier = Simplifier.load(arguments.model)
    print(" " * 36, *(f"{column:>12}" for column in COLUMNS))
    for name in arguments.tables:
        tables[name](simplifier, arguments.split)


if __name__ == "__main__":
    main()
