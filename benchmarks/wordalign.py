"""Word alignment and language model estimation: error rate, time and memory.

python -m benchmarks.wordalign hansards [--eflomal]    (pip install eflomal)
python -m benchmarks.wordalign wiki
python -m benchmarks.wordalign lm
"""

import argparse
import math
import re
import resource
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory

from benchmarks import DATA
from fstsimp.lm import LanguageModel, estimate
from fstsimp.text import read_lines, read_pairs
from fstsimp.wordalign import align_words, error_rate, read_pharaoh
from fstsimp.wordalign.links import Link, merge

Pairs = list[tuple[list[str], list[str]]]

DEV = slice(0, None, 5)  # the gold pairs on which settings may be chosen
METHODS = ("intersection", "grow-diag-final-and")


@contextmanager
def timed(label: str) -> Iterator[list[float]]:
    """Print wall and CPU seconds, child processes included, and put them in the yielded list."""

    def clocks() -> tuple[float, float]:
        children = resource.getrusage(resource.RUSAGE_CHILDREN)
        return time.perf_counter(), time.process_time() + children.ru_utime + children.ru_stime

    before = clocks()
    spent: list[float] = []
    yield spent
    spent += [now - then for now, then in zip(clocks(), before, strict=True)]
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
    print(f"{label}: {spent[0]:.1f} s wall, {spent[1]:.1f} s CPU; Python's peak {peak:.0f} MB")


def split_pairs(name: str) -> Pairs:
    return [(a.split(), b.split()) for a, b in read_pairs([DATA / name])]


def hansards_data() -> tuple[Pairs, list[set[Link]], list[set[Link]]]:
    """The gold pairs and 30,000 more, then the sure and the possible links."""
    rows = [line.split("|||") for line in read_lines(DATA / "translate/hansards.en-fr.bitext")]
    pairs = [(a.split(), b.split()) for a, b in rows]
    tokenise = re.compile(r"\w+|[^\w\s]").findall
    news = read_pairs([DATA / "translate/news.en-fr.train.tsv.gz"])
    pairs += [(tokenise(a), tokenise(b)) for a, b in news[30_000:60_000]]  # mostly Europarl
    gold = read_lines(DATA / "translate/hansards.en-fr.gold")
    sure, possible = (
        [{(int(i) - 1, int(j) - 1) for i, j in re.findall(rf"(\d+){mark}(\d+)", x)} for x in gold]
        for mark in "-p"
    )
    return pairs, sure, possible


def eflomal_links(pairs: Pairs) -> tuple[list[list[Link]], list[list[Link]]]:
    import eflomal

    with TemporaryDirectory() as folder:
        forward, reverse = Path(folder, "forward"), Path(folder, "reverse")
        sides = ([" ".join(pair[side]) for pair in pairs] for side in (0, 1))
        eflomal.Aligner().align(*sides, str(forward), str(reverse))
        return read_pharaoh(forward), read_pharaoh(reverse)


def hansards(with_eflomal: bool) -> None:
    pairs, sure, possible = hansards_data()
    everything = range(len(sure))
    held_out = [n for n in everything if n not in everything[DEV]]
    parts = {"all": everything, "dev": everything[DEV], "held out": held_out}

    def report(label: str, links: list[list[Link]]) -> None:
        rates = []
        for name, part in parts.items():
            rate = error_rate(*([rows[n] for n in part] for rows in (links, sure, possible)))
            rates.append(f"{name} {rate:.3f}")
        print(f"  AER, {label}:", ", ".join(rates))

    for method in METHODS:
        with timed("fstsimp") as ours:
            links = align_words(pairs, symmetrise=method)
        report(method, links)
    if with_eflomal:
        with timed("eflomal") as theirs:
            forward, reverse = eflomal_links(pairs)
        for method in METHODS:
            report(method, [merge(set(forward[n]), set(reverse[n]), method) for n in everything])
        print(f"fstsimp / eflomal: {ours[0] / theirs[0]:.2f} wall, {ours[1] / theirs[1]:.2f} CPU")


def wiki() -> None:
    names = ("wiki", "wikisplit", "onestop")
    pairs = [pair for name in names for pair in split_pairs(f"simplify/{name}.train.tsv.gz")]
    with timed(f"{len(pairs)} monolingual pairs"):
        links = align_words(pairs, monolingual=True, symmetrise="intersection")
    print(f"  {sum(map(len, links))} links")


def lm() -> None:
    sentences = [simple for _, simple in split_pairs("simplify/wiki.train.tsv.gz")]
    sentences += [simple for _, simple in split_pairs("simplify/wikisplit.train.tsv.gz")]
    dev = [line.split() for line in read_lines(DATA / "simplify/wiki.dev.ref0")]
    for min_counts in (None, (1, 2, 2)):
        with timed(f"{sum(map(len, sentences))} tokens, min_counts {min_counts}"):
            arpa = estimate(sentences, min_counts=min_counts).encode()
        with timed(f"  loading {len(arpa) / 1e6:.0f} MB"):
            model = LanguageModel.from_bytes(arpa)
        with timed(f"  {100 * len(dev)} queries"):
            cost = sum(model.cost(tokens) for tokens in dev for _ in range(100)) / 100
        print(f"  perplexity {math.exp(cost / sum(len(tokens) + 1 for tokens in dev)):.0f}")


def main() -> None:
    parser = argparse.ArgumentParser(description="Measure the word aligner or the LM estimator.")
    parser.add_argument("task", choices=["hansards", "wiki", "lm"])
    parser.add_argument("--eflomal", action="store_true", help="also run eflomal on hansards")
    options = parser.parse_args()
    if not DATA.is_dir():
        sys.exit("no public data: set FSTSIMP_DATA")
    if options.task == "lm":
        lm()
        return
    with timed("compiling or loading the kernels"):
        align_words([(["a"], ["b"])])
    if options.task == "wiki":
        wiki()
    else:
        hansards(options.eflomal)


if __name__ == "__main__":
    main()
