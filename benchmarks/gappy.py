"""Gappy composition on HiFST's lattices, beside OpenFst with loops over the whole vocabulary.

Skeletons are a lattice's own best strings with their middle cut out, and with random costs,
which like a neural model's share nothing.
"""

import random
import time
import warnings
from collections.abc import Iterator

import numpy as np
import pynini

from benchmarks import DATA
from benchmarks.automata import seconds
from fstsimp.automata import Lattice
from fstsimp.errors import FstsimpWarning
from fstsimp.translate import gappy
from fstsimp.translate.gappy.product import compose_scored
from fstsimp.translate.graph import FeatureGraph, NBest
from fstsimp.tuning import LogLinear

WEIGHTS = LogLinear({"full": 1.0, "skeleton": 1.0, "missed": 3.0})
BEAM, MAX_ARCS = 8.0, 10_000
LARGEST_PLAIN = 10_000  # arcs; beyond this, the plain composition takes too long


def skeletons_of(full: Lattice, rng: random.Random) -> NBest:
    found = (best.tokens for best in full.nbest(20_000))
    cut = dict.fromkeys(words[: len(words) // 3] + words[-len(words) // 3 :] for words in found)
    strings = list(cut)[:1000]
    return NBest(("skeleton",), strings, np.array([[rng.uniform(0, 8)] for _ in strings]))


def plain(full: Lattice, skeletons: Lattice) -> pynini.Fst:
    """The unpruned composition, with a loop for every word on every state."""
    left, right = full.fst, gappy.acceptor(skeletons, "sigma").fst
    loop, labels = right.input_symbols().find("<sigma>"), left.output_symbols()
    spelled = pynini.Fst()
    spelled.add_states(right.num_states())
    spelled.set_start(right.start())
    for state in right.states():
        spelled.set_final(state, right.final(state))
        for arc in right.arcs(state):
            words = full.words if arc.ilabel == loop else [right.input_symbols().find(arc.ilabel)]
            for label in map(labels.find, words):
                spelled.add_arc(state, pynini.Arc(label, label, arc.weight, arc.nextstate))
    return pynini.compose(left.set_output_symbols(None), spelled.arcsort())


def rows(full: Lattice) -> Iterator[str]:
    graph, nbest = FeatureGraph.from_lattice(full, "full"), skeletons_of(full, random.Random(0))
    skeletons = Lattice.from_nbest(zip(nbest.strings, nbest.features[:, 0], strict=True))
    trie = nbest.graph().states
    size = f"{len(nbest):,} skeletons of about {len(nbest.strings[0])} words"
    yield f"{len(graph.source):,} arcs; {size}, a trie of {trie:,} states"
    stock = None
    if len(graph.source) <= LARGEST_PLAIN:
        start = time.process_time()
        reference = plain(full, skeletons)
        stock = time.process_time() - start
        best = float(pynini.shortestdistance(reference, reverse=True)[reference.start()])
        ours = compose_scored(graph, nbest, WEIGHTS, beam=0).nbest(WEIGHTS, 1).costs(WEIGHTS)[0]
        yield f"  {'plain':16}{stock * 1000:8.1f} ms  best cost {best:.3f}; ours {ours:.3f}"
    options = {"beam": BEAM, "max_arcs": MAX_ARCS}
    for name, action in {
        "scored, sigma": lambda: compose_scored(graph, nbest, WEIGHTS, **options),
        "scored, rho": lambda: compose_scored(graph, nbest, WEIGHTS, loops="rho", **options),
        "scored, soft": lambda: compose_scored(graph, nbest, WEIGHTS, soft=True, **options),
        "compose, sigma": lambda: gappy.compose(full, skeletons),
        "compose, rho": lambda: gappy.compose(full, skeletons, "rho"),
    }.items():
        taken = seconds(action)
        ratio = f"  {taken / stock:.3f} x plain" if stock else ""
        yield f"  {name:16}{taken * 1000:8.1f} ms{ratio}"


def main() -> None:
    warnings.simplefilter("ignore", FstsimpWarning)  # The files hold numbers for words.
    for path in sorted((DATA / "formats" / "hifst").glob("*.lat.fst.gz")):
        print(path.name, *rows(Lattice.load(path)), sep="\n", flush=True)


if __name__ == "__main__":
    main()
