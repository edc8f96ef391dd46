"""Gappy composition on a HiFST lattice, in OpenFst and by the best-first search.

Skeletons are a lattice's own best strings with their middle cut out, and with random costs,
which like a neural model's share nothing.
"""

import math
import random
import time
import warnings
from collections.abc import Iterator
from itertools import product

import numpy as np

from benchmarks import DATA
from fstsimp.automata import Lattice
from fstsimp.errors import FstsimpWarning
from fstsimp.translate.gappy.product import compose_whole, prepare
from fstsimp.translate.gappy.search import compose_best
from fstsimp.translate.graph import FeatureGraph, NBest
from fstsimp.translate.paths import within_beam
from fstsimp.tuning import LogLinear

WEIGHTS = LogLinear({"full": 1.0, "skeleton": 1.0, "missed": 3.0})
BEAM, MAX_ARCS = 8.0, 10_000
LARGEST = 3_000_000  # lattice arcs times skeleton states; beyond this, OpenFst takes too long
KINDS = ("sigma", False), ("rho", False), ("sigma", True)


def skeletons_of(full: Lattice, rng: random.Random) -> NBest:
    found = (best.tokens for best in full.nbest(5000))
    cut = dict.fromkeys(words[: len(words) // 3] + words[-len(words) // 3 :] for words in found)
    strings = list(cut)[:1000]
    return NBest(("skeleton",), strings, np.array([[rng.uniform(0, 8)] for _ in strings]))


def rows(full: Lattice) -> Iterator[str]:
    graph, every = FeatureGraph.from_lattice(full, "full"), skeletons_of(full, random.Random(0))
    for n, (loops, soft) in product((1, 30, 1000), KINDS):
        nbest = NBest(every.names, every.strings[:n], every.features[:n])
        operands = prepare(graph, nbest, WEIGHTS, loops, soft)
        size, rho = len(graph.arcs.source) * operands.skeletons.states, loops == "rho"
        if size * (10 if soft else 1) > LARGEST:
            continue
        compose_best(*operands, rho, 0.0, 1)  # compiles
        whole, composing = timed(compose_whole, operands)
        pruning = timed(within_beam, whole, BEAM, MAX_ARCS)[1]
        pruned = timed(compose_best, *operands, rho, BEAM, MAX_ARCS)[1]
        unpruned = timed(compose_best, *operands, rho, math.inf, 10**8)[1]
        name = f"{len(graph.arcs.source):,} | {len(nbest):,} | {loops}{', soft' * soft} | {size:,}"
        ratios = f"{(composing + pruning) / pruned:.1f} | {composing / unpruned:.1f}"
        yield f"| {name} | {1000 * composing:,.0f} | {ratios} |"


def timed(function, *arguments):
    start = time.process_time()
    return function(*arguments), time.process_time() - start


def main() -> None:
    warnings.simplefilter("ignore", FstsimpWarning)  # The files hold numbers for words.
    print("| Arcs | Skeletons | Loops | Size | OpenFst, ms | Speed-up, pruned | Speed-up, whole |")
    full = Lattice.load(min((DATA / "formats" / "hifst").glob("*.lat.fst.gz")))
    for lattice in full.prune(3), full:
        print(*rows(lattice), sep="\n", flush=True)


if __name__ == "__main__":
    main()
