"""Lattice MERT on Multi30k: ``python -m benchmarks.lattice_mert MODEL.far``.

Tunes on the first 400 dev sentences, and times each round against its decoding.
"""

import sys
from time import process_time

from benchmarks import DATA
from fstsimp.text import read_lines
from fstsimp.translate.decoding import Decoder, Effort
from fstsimp.translate.mert import optimise
from fstsimp.translate.model import Model

TUNING, ROUNDS = 400, 4
EFFORT = Effort(arcs=1500, expansions=500)


def main(path: str) -> None:
    model, stem = Model.load(path), DATA / "translate" / "multi30k.en-de.dev"
    sources = [model.source.prepare(line) for line in read_lines(f"{stem}.src")[:TUNING]]
    lines = read_lines(f"{stem}.ref0")
    references = [[model.target.prepare(line)] for line in lines[:TUNING]]
    weights = model.weights["hiero"]
    pools: list[list] = [[] for _ in references]
    print("round\tarcs a sentence\tdecoding, s\tMERT, s\tBLEU before\tBLEU after")
    for number in range(1, ROUNDS + 1):
        decoder, began = Decoder(model, weights, EFFORT), process_time()
        for pool, source in zip(pools, sources, strict=True):
            pool.append(decoder.decode(source))
        decoding = process_time() - began
        before = optimise(pools, references, weights, fixed=weights.names)[1]  # also compiles
        began = process_time()
        weights, after = optimise(pools, references, weights, fixed=["lm"], seed=number)
        tuning = process_time() - began
        arcs = sum(len(graph.arcs.source) for pool in pools for graph in pool) / TUNING
        print(f"{number}\t{arcs:.0f}\t{decoding:.1f}\t{tuning:.1f}\t{before:.2f}\t{after:.2f}")


if __name__ == "__main__":
    main(sys.argv[1])
