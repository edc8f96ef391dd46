"""Blind readings: how often does each mode help a reader, and how often does it harm one?

    python -m benchmarks.judging draw N -o FOLDER   200 sentences; no two draws share one
    python -m benchmarks.judging score FOLDER       the shares helped and harmed

`draw` writes sheet.txt, which is all that the reader sees, and key.json. The reader, who did not
write the rules, judges for an adult who finds the source hard and will act on the output, and
writes labels.tsv: a line for each pair, with its number, three labels and an optional note.

    grammar  ok | broken (ungrammatical or unidiomatic where the source was not)
    meaning  kept | trimmed (only a side detail went) | lost (a main point, or a needed condition,
             limit, hedge, quantity or definition went) | false (it says what the source does not,
             or a word has the wrong sense)
    ease     easier (a struggling reader would notice) | slight | no (no easier, or clumsier)

Harmed is broken, lost or false, and in faithful mode trimmed too. Helped is easier and not harmed.
Both are shares of all sentences drawn, unchanged ones included.
"""

import argparse
import json
import random
from pathlib import Path

from benchmarks.judging_pools import draw
from fstsimp import Simplifier
from fstsimp.errors import FstsimpError, InputError
from fstsimp.text import read_lines, read_text, write_text

VERSION = 1
LABELS = {
    "grammar": ("ok", "broken"),
    "meaning": ("kept", "trimmed", "lost", "false"),
    "ease": ("easier", "slight", "no"),
}
MEASURES = ("changed", "helped", "harmed", "broken-or-false")


def outputs(sources, model, modes, systems, context=None):
    """Yield each system's name, with an (output, rules) for each source."""
    simplifier = Simplifier.load(model)
    runs = {mode: {"mode": mode} for mode in modes}
    for name, options in (runs | ({"context": {"context": context}} if context else {})).items():
        results = [best[0] for best in simplifier.stream(sources, **options)]
        yield name, [(result.text, list(map(describe, result.edits))) for result in results]
    for name, _, path in (system.partition("=") for system in systems):
        lines = read_lines(path)
        if len(lines) != len(sources):
            raise InputError(f"{path} has {len(lines)} lines for {len(sources)} sources")
        yield name, [(line, []) for line in lines]


def describe(edit):
    return f"{edit.original!r} -> {edit.replacement!r}  [{edit.rule}]"


def number_pairs(rows, seed):
    """Give each row the sheet number of its pair (None if unchanged), and return the sheet."""
    pairs = sorted({(r["source"], r["output"]) for r in rows if r["source"] != r["output"]})
    random.Random(seed).shuffle(pairs)
    numbers = {pair: number for number, pair in enumerate(pairs, 1)}
    for row in rows:
        row["number"] = numbers.get((row["source"], row["output"]))
    return "".join(f"{n}. SOURCE: {a}\n   OUTPUT: {b}\n\n" for (a, b), n in numbers.items())


def write_draw(arguments):
    folder = arguments.output
    if (folder / "labels.tsv").exists():
        raise InputError(f"{folder} has labels, which would not fit a new sheet; name another")
    domains, sources = zip(*draw(arguments.number), strict=True)
    modes = arguments.modes.split(",")
    rows = [
        {"system": system, "domain": domain, "source": source, "output": text, "rules": rules}
        for system, results in outputs(
            sources, arguments.model, modes, arguments.system, arguments.context
        )
        for domain, source, (text, rules) in zip(domains, sources, results, strict=True)
    ]
    sheet = number_pairs(rows, arguments.number)
    key = {"version": VERSION, "draw": arguments.number, "rows": rows}
    folder.mkdir(parents=True, exist_ok=True)
    write_text(folder / "sources.txt", "".join(source + "\n" for source in sources))
    write_text(folder / "key.json", json.dumps(key, ensure_ascii=False, indent=1))
    write_text(folder / "sheet.txt", sheet)
    print(f"{folder / 'sheet.txt'}: {len({row['number'] for row in rows} - {None})} pairs to read")


def read_labels(path, numbers):
    """The labels by sheet number. Each of `numbers` must be there exactly once."""
    labels = {}
    for at, line in enumerate(read_lines(path), 1):
        fields = [field.strip() for field in line.split("\t")]
        if not any(fields) or (not labels and fields[0].lower() == "number"):
            continue
        where = f"{path}, line {at}"
        if len(fields) < 4 or not fields[0].isdecimal():
            raise InputError(f"{where}: expected number, grammar, meaning and ease, with tabs")
        number, label = int(fields[0]), dict(zip(LABELS, map(str.lower, fields[1:4]), strict=True))
        if number in labels or number not in numbers:
            cause = "labelled twice" if number in labels else "not on the sheet"
            raise InputError(f"{where}: pair {number} is {cause}")
        for name, values in LABELS.items():
            if label[name] not in values:
                raise InputError(f"{where}: {name} is {label[name]!r}, not {' or '.join(values)}")
        labels[number] = {**label, "note": " ".join(fields[4:])}
    if missing := sorted(numbers - labels.keys()):
        raise InputError(f"{path}: no labels for {', '.join(map(str, missing))}")
    return labels


def verdict(row, labels):
    """Which of MEASURES hold for one output."""
    if row["number"] is None:
        return dict.fromkeys(MEASURES, False)
    label = labels[row["number"]]
    wrong = label["grammar"] == "broken" or label["meaning"] == "false"
    harms = ("lost", "trimmed") if row["system"] == "faithful" else ("lost",)
    harmed = wrong or label["meaning"] in harms
    helped = not harmed and label["ease"] == "easier"
    return dict(zip(MEASURES, (True, helped, harmed, wrong), strict=True))


def shares(rows, labels):
    """Yield (system, domain, sentences, the share of each measure); "all" ends each system."""
    for system in dict.fromkeys(row["system"] for row in rows):
        own = [row for row in rows if row["system"] == system]
        for domain in *dict.fromkeys(row["domain"] for row in own), "all":
            group = [verdict(row, labels) for row in own if domain in ("all", row["domain"])]
            means = [sum(one[measure] for one in group) / len(group) for measure in MEASURES]
            yield system, domain, len(group), means


def print_scores(arguments):
    rows = json.loads(read_text(arguments.folder / "key.json"))["rows"]
    labels = read_labels(arguments.folder / "labels.tsv", {row["number"] for row in rows} - {None})
    print(f"| mode | domain | sentences | {' | '.join(MEASURES)} |\n" + "|---" * 7 + "|")
    for system, domain, count, means in shares(rows, labels):
        print(f"| {system} | {domain} | {count} | {' | '.join(f'{m:.1%}' for m in means)} |")
    for row in rows:
        if verdict(row, labels)["harmed"]:
            print("\n{number}. {system}, {domain}:".format(**row), end=" ")
            print("{grammar}, {meaning}. {note}".format(**labels[row["number"]]))
            print("   SOURCE: {source}\n   OUTPUT: {output}".format(**row))
            for rule in row["rules"]:
                print(f"     {rule}")


def main():
    layout = argparse.RawDescriptionHelpFormatter
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=layout)
    commands = parser.add_subparsers(required=True)
    drawing = commands.add_parser("draw")
    drawing.add_argument("number", type=int)
    drawing.add_argument("-o", "--output", type=Path, required=True)
    drawing.add_argument("--model")
    drawing.add_argument(
        "--context", metavar="MODEL", help="add the default with this masked model"
    )
    drawing.add_argument("--modes", default="balanced,faithful,concise")
    drawing.add_argument(
        "--system",
        action="append",
        default=[],
        metavar="NAME=FILE",
        help="another system's output for this draw's sources.txt, line by line",
    )
    drawing.set_defaults(run=write_draw)
    scoring = commands.add_parser("score")
    scoring.add_argument("folder", type=Path)
    scoring.set_defaults(run=print_scores)
    arguments = parser.parse_args()
    try:
        arguments.run(arguments)
    except (FstsimpError, OSError) as error:
        parser.exit(1, f"error: {error}\n")


if __name__ == "__main__":
    main()
