"""A user's own pynini machine, matched to a lattice by word."""

import math
from collections import Counter, defaultdict
from functools import cached_property
from typing import NamedTuple

import pynini
import pywrapfst

from fstsimp.automata.acceptor import tropical, words_of
from fstsimp.automata.vocabulary import Vocabulary
from fstsimp.errors import InputError

_PROBE_LENGTH = 8


class _Arc(NamedTuple):
    source: int
    target: int
    output: str | None
    cost: float


_Moves = tuple[tuple[int, int, float], ...]  # Source, target and cost.


class UserRule:
    """The rule's arcs, indexed by the word that they read (None for epsilon).

    ``unknown`` says what becomes of a word that no arc reads: "pass", "reject", or "auto",
    which passes it if the rule rewrites something and accepts every string of its own words.
    """

    def __init__(self, fst: pynini.Fst, unknown: str = "auto") -> None:
        if unknown not in ("auto", "pass", "reject"):
            raise InputError(f"unknown must be 'auto', 'pass' or 'reject', not {unknown!r}")
        inputs = fst.input_symbols() or fst.output_symbols()
        if inputs is None:
            raise InputError(
                "the rule has no symbol tables, so its labels cannot be matched to words: "
                "build it over a word table, then call set_input_symbols and set_output_symbols"
            )
        self.unknown = unknown
        self.fst = tropical(fst).rmepsilon()
        arcs = [(state, arc) for state in self.fst.states() for arc in self.fst.arcs(state)]
        read = words_of((arc.ilabel for _, arc in arcs), inputs)
        written = words_of((arc.olabel for _, arc in arcs), fst.output_symbols() or inputs)
        costs = {state: float(self.fst.final(state)) for state in self.fst.states()}
        self.finals = {state: cost for state, cost in costs.items() if cost < math.inf}
        self.arcs: dict[str | None, list[_Arc]] = {}
        for state, arc in arcs:
            entry = _Arc(state, arc.nextstate, written.get(arc.olabel), float(arc.weight))
            self.arcs.setdefault(read.get(arc.ilabel), []).append(entry)

    def expand(self, vocabulary: Vocabulary) -> pynini.Fst:
        """The rule over these words alone, in their labels."""
        fst = pynini.Fst()
        if not self.finals:
            return fst
        fst.add_states(self.fst.num_states())
        fst.set_start(self.fst.start())
        for state, cost in self.finals.items():
            fst.set_final(state, cost)
        for word, label in [(None, 0), *vocabulary.items()]:
            arcs = self.arcs.get(word, [])
            if not arcs and word is not None:
                arcs = [_Arc(source, target, word, cost) for source, target, cost in self._passing]
            for source, target, output, cost in arcs:
                written = 0 if output is None else vocabulary.add(output)
                fst.add_arc(source, pywrapfst.Arc(label, written, cost, target))
        return fst

    @cached_property
    def _passing(self) -> _Moves:
        """How an unknown word moves through the rule: as a word that is in no context would.

        A compiled rule does not say which words those are. So try each word that is only ever
        copied, and a restart of the rule, and take the one that sets off the fewest rewrites.
        A restart alone would be taken for [BOS] and [EOS].
        """
        copied = [word for word, arcs in self.arcs.items() if all(a.output == word for a in arcs)]
        if self.unknown == "reject":
            return ()
        if self.unknown == "auto" and (len(copied) == len(self.arcs) or not self._is_total()):
            return ()
        restart = tuple((state, self.fst.start(), cost) for state, cost in self.finals.items())
        like_words = Counter(
            tuple((arc.source, arc.target, arc.cost) for arc in self.arcs[word]) for word in copied
        )
        # Words that behave alike count once, or a large alphabet would swamp the probe.
        kinds = {
            tuple((arc.source, arc.target, arc.output != word) for arc in arcs)
            for word, arcs in self.arcs.items()
        }
        steps = [step for kind in kinds for step in kind]
        candidates = [*(moves for moves, _ in like_words.most_common(64)), restart]
        return min(candidates, key=lambda moves: self._count_rewrites(steps, moves))

    def _count_rewrites(self, steps: list[tuple[int, int, bool]], moves: _Moves) -> int:
        """How many short paths change their input, if unknown words make these moves."""
        onward = defaultdict(list)
        for source, target, edit in [*steps, *((s, t, False) for s, t, _ in moves)]:
            onward[source].append((target, edit))
        paths, total = Counter({(self.fst.start(), False): 1}), 0
        for _ in range(_PROBE_LENGTH):
            before, paths = paths, Counter()
            for (state, edited), count in before.items():
                for target, edit in onward[state]:
                    paths[target, edited or edit] += count
            total += sum(paths[state, True] for state in self.finals)
        return total

    def _is_total(self) -> bool:
        """Whether every string over the rule's input words has an output."""
        domain = pynini.arcmap(self.fst, map_type="rmweight").project("input").rmepsilon()
        domain = pynini.determinize(domain)
        size = len(self.arcs.keys() - {None})
        return all(
            domain.num_arcs(state) == size and float(domain.final(state)) == 0
            for state in domain.states()
        )
