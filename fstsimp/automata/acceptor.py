"""Building and reshaping acyclic word acceptors. No function changes its input."""

import math
from collections.abc import Iterable, Sequence

import pynini
import pywrapfst

from fstsimp.automata.building import trie
from fstsimp.automata.vocabulary import Vocabulary, unescape
from fstsimp.errors import InputError

# OpenFst rounds weights to a multiple of this. A power of two leaves exact costs exact.
DELTA = 2.0**-24
MAX_COST = 1e25  # Beyond this, that rounding overflows 32 bits.
_IMPOSSIBLE = 1e35

Words = dict[int, str]
# For each state in topological order: its final cost, and its arcs (label, cost, target).
Graph = list[tuple[float, list[tuple[int, float, int]]]]


def normalise(machine: pywrapfst.Fst) -> pynini.Fst:
    """The output side of a machine: tropical, trimmed, and with states in topological order."""
    table = machine.output_symbols() or machine.input_symbols()
    if table is None:
        raise InputError("the machine has no symbol table: attach one with set_output_symbols")
    fst = tropical(machine).project("output").connect()
    if fst.properties(pywrapfst.CYCLIC, True) == pywrapfst.CYCLIC:
        raise InputError("a lattice must be acyclic, but this machine has endlessly many paths")
    fst.prune(weight=_IMPOSSIBLE).connect()  # An arc of infinite cost is no arc.
    return fst.topsort().set_input_symbols(table).set_output_symbols(table)


def tropical(fst: pywrapfst.Fst) -> pynini.Fst:
    """A pynini copy with the same costs in the tropical semiring."""
    if not isinstance(fst, pynini.Fst):
        fst = pynini.Fst.from_pywrapfst(fst)
    return fst.copy() if fst.arc_type() == "standard" else pynini.arcmap(fst, map_type="to_std")


def words_of(labels: Iterable[int], table: pywrapfst.SymbolTableView | None) -> Words:
    """The word for each label but epsilon, looked up singly as the table may be huge."""
    words = {}
    for label in sorted(set(labels) - {0}):
        if table is None or not table.member(label):
            raise InputError(f"label {label} is on an arc but not in the machine's symbol table")
        words[label] = unescape(table.find(label))
    return words


def with_symbols(fst: pynini.Fst, vocabulary: Vocabulary) -> pynini.Fst:
    """A copy that carries the vocabulary on both sides."""
    table = vocabulary.symbols()
    return fst.copy().set_input_symbols(table).set_output_symbols(table)


def relabel(fst: pynini.Fst, words: Words, vocabulary: Vocabulary) -> pynini.Fst:
    """A copy without symbols, in the labels of a vocabulary that grows as needed."""
    fst = fst.copy().set_input_symbols(None).set_output_symbols(None)
    pairs = [(label, vocabulary.add(word)) for label, word in words.items()]
    return fst.relabel_pairs(pairs, pairs) if pairs else fst


def check_cost(cost: float | str) -> float:
    """The cost as a float. Infinity, which means impossible, is allowed."""
    try:
        value = float(cost)
    except (TypeError, ValueError):
        value = math.nan
    if not (abs(value) <= MAX_COST or value == math.inf):
        raise InputError(f"a cost must be a number within ±{MAX_COST:g}, not {cost!r}")
    return value


def from_strings(entries: Iterable[tuple[str | Sequence[str], float]]) -> pynini.Fst:
    """The minimal deterministic acceptor of the strings, each at its lowest cost."""
    costs: dict[tuple[str, ...], float] = {}
    for string, cost in entries:
        tokens = tuple(string.split() if isinstance(string, str) else string)
        if (cost := check_cost(cost)) < costs.get(tokens, math.inf):
            costs[tokens] = cost
    vocabulary = Vocabulary(sorted(set().union(*costs)))
    arcs = {word: (label, label, 0.0) for word, label in vocabulary.items()}
    tree = trie((map(arcs.__getitem__, tokens), costs[tokens]) for tokens in sorted(costs))
    return with_symbols(_minimise(tree.connect()), vocabulary)


def _minimise(fst: pynini.Fst) -> pynini.Fst:
    # Pushing weights can put the total on a new epsilon arc at the start.
    return fst.minimize(delta=DELTA).rmepsilon()


def optimise(fst: pynini.Fst) -> pynini.Fst:
    """The minimal acceptor with one path for each string, at its lowest cost."""
    return _minimise(pynini.determinize(fst.copy().rmepsilon(), delta=DELTA))


def prune(fst: pynini.Fst, beam: float) -> pynini.Fst:
    """The arcs that lie on a path within the beam of the best."""
    if not beam >= 0:
        raise InputError(f"the beam must be zero or more, not {beam}")
    if fst.num_states() == 0 or beam > MAX_COST:
        return fst.copy()
    # Sums taken from the two ends round differently, which could cut the best path itself.
    distances = map(float, pynini.shortestdistance(fst, delta=DELTA, reverse=True))
    largest = max((abs(cost) for cost in distances if cost < math.inf), default=0.0)
    return pynini.prune(fst, delta=DELTA, weight=beam + 2e-6 * max(1.0, largest))


def graph(fst: pynini.Fst) -> Graph:
    """A normalised acceptor as plain lists."""
    return [
        (
            float(fst.final(state)),
            [(arc.olabel, float(arc.weight), arc.nextstate) for arc in fst.arcs(state)],
        )
        for state in fst.states()
    ]


def count_paths(fst: pynini.Fst) -> int:
    """The exact number of paths in a normalised acceptor."""
    counts, never = [0] * fst.num_states(), pywrapfst.Weight.zero("tropical")
    for state in reversed(range(fst.num_states())):
        onward = sum(counts[arc.nextstate] for arc in fst.arcs(state))
        counts[state] = onward + (fst.final(state) != never)
    return counts[0] if counts else 0
