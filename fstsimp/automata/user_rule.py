"""A user's own OpenFst machine, matched to a lattice by word or by spelling.

This is the one place where ``<rho>`` and ``<sigma>`` arcs get their meaning.
"""

import math
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from functools import cached_property
from typing import NamedTuple

import pynini
import pywrapfst

from fstsimp.automata import spelling
from fstsimp.automata.acceptor import tropical, with_symbols, words_of
from fstsimp.automata.building import FREE
from fstsimp.automata.vocabulary import RESERVED, Vocabulary
from fstsimp.errors import InputError

_PROBE_LENGTH = 8
# Symbols are words, or numbers for bytes and characters. None is epsilon.
_Symbol = str | int | None
_RHO, _SIGMA, _PHI = -1, -2, -3
_SPECIAL = dict(zip(RESERVED[1:], (_RHO, _SIGMA, _PHI), strict=True))


class _Arc(NamedTuple):
    source: int
    target: int
    output: _Symbol
    cost: float


_Moves = tuple[tuple[int, int, float], ...]  # Source, target and cost.


class UserRule:
    """A machine made ready for many lattices. Arguments are as in ``transducers.rule``."""

    def __init__(
        self, fst: pywrapfst.Fst, unknown: str = "auto", token_type: str | None = None
    ) -> None:
        if not isinstance(fst, pywrapfst.Fst):
            raise TypeError(f"a rule must be a pynini or pywrapfst machine, not {fst!r}")
        if unknown not in ("auto", "pass", "reject"):
            raise InputError(f"unknown must be 'auto', 'pass' or 'reject', not {unknown!r}")
        if token_type not in (None, "word", "byte", "utf8"):
            raise InputError(f"token_type must be 'word', 'byte' or 'utf8', not {token_type!r}")
        self.fst, self.unknown = tropical(fst), unknown
        read, written = (spelling.labels_of(self.fst, side) for side in ("ilabel", "olabel"))
        inputs = self.fst.input_symbols() or self.fst.output_symbols()
        self.token_type = token_type or _token_type(self.fst, inputs, read | written)
        if self.token_type == "word":
            read_as = _symbols(read, inputs)
            written_as = _symbols(written, self.fst.output_symbols() or inputs)
        else:
            read_as = written_as = {label: label for label in read | written}
        self._index = _Index(self.fst, read_as, written_as, unknown)
        self.rewrites = self._index.rewrites

    def apply(self, fst: pynini.Fst, vocabulary: Vocabulary) -> pynini.Fst:
        """Compose an acceptor with the rule.

        Args:
            fst: An acyclic acceptor without symbols.
            vocabulary: Its words. Those that the rule writes are added.

        Returns:
            The composition, with word symbols on its output.

        Raises:
            InputError: The rule writes endlessly many outputs, or bytes that are not UTF-8.
        """
        if self.token_type == "word":
            rule = self._index.expand(list(vocabulary.items()), vocabulary)
            return with_symbols(pynini.compose(fst, rule), vocabulary)
        text = pynini.compose(fst, spelling.speller(vocabulary, self.token_type))
        alphabet = sorted(set(spelling.encode(" ".join([*vocabulary, ""]), self.token_type)) - {0})
        rule = self._index.expand([(label, label) for label in alphabet], vocabulary)
        return spelling.to_words(pynini.compose(text.project("output"), rule), self.token_type)


def _token_type(fst: pynini.Fst, table: pywrapfst.SymbolTableView | None, labels: set[int]) -> str:
    if table is not None and not spelling.is_character_table(table, labels):
        return "word"
    if labels and max(labels) < spelling.SPACE:
        return "word"  # No text is all control characters, so the table was forgotten.
    return spelling.guess_token_type(fst)


def _symbols(labels: set[int], table: pywrapfst.SymbolTableView | None) -> dict[int, _Symbol]:
    if table is None:
        raise InputError(
            "the rule has no symbol tables, so its labels cannot be matched to words: "
            "build it over a word table, then call set_input_symbols and set_output_symbols"
        )
    words = words_of(labels, table).items()
    symbols: dict[int, _Symbol] = {n: _SPECIAL.get(table.find(n), word) for n, word in words}
    if _PHI in symbols.values():
        raise InputError("the rule has <phi> arcs, which are not supported: use <rho> or epsilon")
    return symbols


class _Index:
    """A rule's arcs, by the symbol that they read."""

    def __init__(
        self, fst: pynini.Fst, read: dict[int, _Symbol], written: dict[int, _Symbol], unknown: str
    ) -> None:
        # Removing epsilons would merge states, and so change what "any other word" means.
        self.fst = fst = fst if _RHO in read.values() else fst.copy().rmepsilon()
        self.unknown = unknown
        costs = {state: float(fst.final(state)) for state in fst.states()}
        self.finals = {state: cost for state, cost in costs.items() if cost < math.inf}
        self.arcs: dict[_Symbol, list[_Arc]] = {}
        for state in fst.states():
            for arc in fst.arcs(state):
                entry = _Arc(state, arc.nextstate, written.get(arc.olabel), float(arc.weight))
                symbol = read.get(arc.ilabel)
                if entry.output in (_RHO, _SIGMA) and symbol not in (_RHO, _SIGMA):
                    raise InputError("only an arc that reads <rho> or <sigma> can write one")
                self.arcs.setdefault(symbol, []).append(entry)
        self.rewrites = any(a.output != read for read, arcs in self.arcs.items() for a in arcs)

    def expand(self, alphabet: Iterable[tuple[_Symbol, int]], words: Vocabulary) -> pynini.Fst:
        """The rule over these (symbol, label) pairs alone. Words that it writes join ``words``."""
        fst = pynini.Fst()
        if not self.finals or self.fst.start() == pynini.NO_STATE_ID:
            return fst
        fst.add_states(self.fst.num_states())
        fst.set_start(self.fst.start())
        for state, cost in self.finals.items():
            fst.set_final(state, cost)
        for symbol, label in [(None, 0), *alphabet]:
            for source, target, output, cost in self._reading(symbol):
                if output in (_RHO, _SIGMA):
                    output = label
                written = words.add(output) if isinstance(output, str) else output or 0
                fst.add_arc(source, pywrapfst.Arc(label, written, cost or FREE, target))
        return fst.arcsort("ilabel")

    def _reading(self, symbol: _Symbol) -> Iterator[_Arc]:
        """Its own arcs, every sigma arc, and the rho arcs of states where it has none."""
        own = self.arcs.get(symbol, [])
        yield from own
        if symbol is None:
            return
        if _RHO in self.arcs or _SIGMA in self.arcs:
            matched = {arc.source for arc in own}
            yield from self.arcs.get(_SIGMA, [])
            yield from (arc for arc in self.arcs.get(_RHO, []) if arc.source not in matched)
        elif not own:
            yield from (_Arc(source, to, symbol, cost) for source, to, cost in self._passing)

    @cached_property
    def _passing(self) -> _Moves:
        """The arcs for a word that the rule never reads: those of a word that it only copies.

        The best model is a word that is in none of the rule's contexts, but a compiled rule does
        not say which those are. So try each word that is only ever copied, and take the one that
        sets off the fewest rewrites. Going back to the start state is tried too, but cannot be
        the only choice: the rule would take the word for [BOS] and [EOS].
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
