"""Scores on ASSET, beside the published outputs of other systems.

python -m benchmarks.asset [--split dev] [--model FAR]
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
    "dependency": {"method": "dependency"},
}
PARTS = {
    **{f"balanced without {part}": {"without": part} for part in ("stsg", "authored", "harvested")},
    "harvested rules alone": {"without": ("stsg", "authored")},
    "dependency, exhaustive": {"method": "dependency", "exhaustive": True},
}
COLUMNS = ("sari", "sari_add", "sari_keep", "sari_delete", "bleu", "fkgl", "length_ratio", "copied")


def read_asset(split):
    stem = DATA / "simplify" / f"asset.{split}"
    sources, *references = read_parallel([f"{stem}.src", *(f"{stem}.ref{n}" for n in range(10))])
    return sources, references


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--split", choices=("dev", "test"), default="test")
    parser.add_argument("--model")
    arguments = parser.parse_args()
    sources, references = read_asset(arguments.split)
    simplifier = Simplifier.load(arguments.model)

    def report(name, outputs):
        scores = evaluate(sources, outputs, references)
        print(f"{name:32}", *(f"{scores[column]:12.2f}" for column in COLUMNS), flush=True)

    print(" " * 32, *(f"{column:>12}" for column in COLUMNS))
    for name, options in (SYSTEMS | PARTS).items():
        report(name, [best[0].text for best in simplifier.stream(sources, **options)])
    report("copy", sources)
    for peer in sorted((DATA / "simplify" / f"asset.{arguments.split}.peers").glob("*.txt")):
        report(peer.stem, read_lines(peer))


if __name__ == "__main__":
    main()
