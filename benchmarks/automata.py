"""Lattice operations and archive loading, each beside OpenFst's own time where it has one."""

import random
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

import pynini

from fstsimp.automata import Archive, Lattice, Vocabulary, transducers


def seconds(action: Callable[[], object]) -> float:
    """The least processor time of three runs."""
    times = []
    for _ in range(3):
        start = time.process_time()
        action()
        times.append(time.process_time() - start)
    return min(times)


def report(
    name: str, ours: Callable[[], object], stock: Callable[[], object] | None = None
) -> None:
    taken = seconds(ours)
    ratio = f"  {taken / seconds(stock):.1f} x OpenFst alone" if stock else ""
    print(f"{name:46}{taken * 1000:7.1f} ms{ratio}")


def lattices(rng: random.Random) -> None:
    slots = [[(f"w{i}{c}", rng.uniform(0, 5)) for c in "abcd"] for i in range(25)]
    first, *rest = map(Lattice.from_nbest, slots)
    lattice = first.concatenate(*rest).optimize()

    def stock() -> object:
        best = pynini.shortestpath(lattice.fst, nshortest=10_000, unique=True)
        return list(best.paths(output_token_type=lattice.fst.output_symbols()).items())

    report("nbest(10,000), 25 words with 4 choices each", lambda: lattice.nbest(10_000), stock)
    entries = [(best.tokens, best.cost) for best in lattice.nbest(10_000)]
    report("from_nbest of those", lambda: Lattice.from_nbest(entries))
    constraints = transducers.require("w3b w4a") @ transducers.max_words(25)
    report("@ require @ max_words", lambda: lattice @ constraints)
    glossary = transducers.substitute({f"w{i}a w{i + 1}b": "x" for i in range(10_000)})
    report("@ substitute, 10,000 terms", lambda: lattice @ glossary)


def archives(rng: random.Random, path: Path) -> None:
    vocabulary = Vocabulary(f"word{i}" for i in range(50_000))
    fst = pynini.Fst().set_input_symbols(vocabulary.symbols())
    fst.set_start(fst.add_state())
    for state in range(1, 600_000):
        label = rng.randrange(1, len(vocabulary))
        fst.add_arc(rng.randrange(state), pynini.Arc(label, label, 1.0, fst.add_state()))
    words = rng.choices(list(vocabulary), k=450_000)
    lines = (f"{-rng.random():.4f}\t{a} {b}\n" for a, b in zip(words, words[1:], strict=False))
    Archive("model", {}, {"rules": fst}, {"lm": "".join(lines).encode()}).write(path)
    name = f"Archive.read, {path.stat().st_size / 1e6:.0f} MB"
    report(name, lambda: Archive.read(path), lambda: list(pynini.Far(str(path))))


def main() -> None:
    lattices(random.Random(0))
    with tempfile.TemporaryDirectory() as folder:
        archives(random.Random(0), Path(folder, "model.far"))


if __name__ == "__main__":
    main()
