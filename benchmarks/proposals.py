"""What `simplify --propose` keeps of another system's gain, and of its faults.

    python -m benchmarks.proposals                 ASSET dev: one reference, scored by the rest
    python -m benchmarks.proposals --peer GPT-3.5  ASSET test: a published system's outputs
    python -m benchmarks.proposals --peer GPT-3.5 --sheet FOLDER

`--sheet` also writes a blind sheet of 100 sentences, for `python -m benchmarks.judging score`.
New numbers and lost negations are counted in lines: by patterns of this file's own, and by `check`.
"""

import argparse
import json
import random
import re
from pathlib import Path

from benchmarks import DATA, judging
from benchmarks.asset import read_asset
from benchmarks.checking import counts
from fstsimp import Simplifier
from fstsimp.check import check
from fstsimp.metrics import evaluate
from fstsimp.text import read_lines, write_text

NEGATION = re.compile(r"\b(?:not|no|never|nor|neither|none|without|cannot)\b|n['’]t\b", re.I)
KINDS = ("new-number", "lost-number", "new-name", "lost-negation")
SHEET_SIZE = 100


def digits(text):
    return {found.replace(",", "") for found in re.findall(r"\d+(?:[.,]\d+)*", text)}


def row(name, sources, outputs, references):
    pairs, scores = list(zip(sources, outputs, strict=True)), evaluate(sources, outputs, references)
    new = sum(not digits(output) <= digits(source) for source, output in pairs)
    lost = sum(bool(NEGATION.search(a) and not NEGATION.search(b)) for a, b in pairs)
    found = counts(check(sources, outputs))
    cells = name, f"{scores['sari']:.2f}", new, lost, *(found[kind] for kind in KINDS)
    print("|", " | ".join(map(str, cells)), "|")


def write_sheet(folder, sources, name, proposed, results):
    drawn = sorted(random.Random(0).sample(range(len(sources)), SHEET_SIZE))
    systems = {
        name: [(proposed[at].strip(), []) for at in drawn],
        f"proposed by {name}": [
            (results[at].text, list(map(judging.describe, results[at].edits))) for at in drawn
        ],
    }
    rows = [
        {"system": system, "domain": "asset", "source": sources[at], "output": text, "rules": rules}
        for system, outputs in systems.items()
        for at, (text, rules) in zip(drawn, outputs, strict=True)
    ]
    folder.mkdir(parents=True, exist_ok=True)
    write_text(folder / "sheet.txt", judging.number_pairs(rows, 0))
    key = {"version": judging.VERSION, "draw": 0, "rows": rows}
    write_text(folder / "key.json", json.dumps(key, ensure_ascii=False, indent=1))


def main():
    layout = argparse.RawDescriptionHelpFormatter
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=layout)
    parser.add_argument("--peer", metavar="NAME", help="a file in asset.test.peers")
    parser.add_argument("--mode", default="balanced")
    parser.add_argument("--sheet", type=Path, metavar="FOLDER")
    arguments = parser.parse_args()
    if arguments.sheet and (arguments.sheet / "labels.tsv").exists():
        parser.error(f"{arguments.sheet} has labels, which would not fit a new sheet")
    sources, references = read_asset("test" if arguments.peer else "dev")
    name = arguments.peer or "reference"
    if arguments.peer:
        proposed = read_lines(DATA / "simplify" / "asset.test.peers" / f"{name}.txt")
    else:
        proposed, *references = references
    simplifier = Simplifier.load(mode=arguments.mode)
    results = [best for [best] in simplifier.stream(sources, propose={name: proposed})]
    columns = "system", "SARI", "new number, by pattern", "lost negation, by pattern", *KINDS
    print(f"| {' | '.join(columns)} |\n" + "|---" * len(columns) + "|")
    row(name, sources, proposed, references)
    row(f"proposed by {name}", sources, [result.text for result in results], references)
    if arguments.sheet:
        write_sheet(arguments.sheet, sources, name, proposed, results)


if __name__ == "__main__":
    main()
