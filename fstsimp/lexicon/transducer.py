"""A lexicon as a weighted transducer, which finds its matches in a sentence by composition."""

import re
from collections.abc import Iterable, Iterator, Sequence

import pynini

from fstsimp.automata.building import FREE, Step, trie
from fstsimp.automata.vocabulary import Vocabulary
from fstsimp.lexicon.table import Entry

_PIECE = re.compile(r"[^\s-]+|-")


def compile_entries(entries: Iterable[Entry]) -> pynini.Fst:
    """The transducer from each headword's words to its replacement's, at the entry's cost.

    A path writes the entry's rank among those of its headword, its part of speech and its
    restrictions as one symbol, and then the replacement. So the machine, with its symbol table,
    holds the whole lexicon.
    """
    vocabulary = Vocabulary()
    ranks: dict[str, int] = {}
    paths: list[tuple[list[Step], float]] = []
    for entry in entries:
        rank = ranks[entry.headword] = ranks.get(entry.headword, 0) + 1
        frame = ";".join([str(rank), entry.part, *entry.restrictions])
        reads = [(vocabulary.add(word), 0, 0.0) for word in _PIECE.findall(entry.headword)]
        writes = [(0, vocabulary.add(word), 0.0) for word in [frame, *entry.replacement.split()]]
        paths.append((reads + writes, entry.cost))
    symbols = vocabulary.symbols()
    return trie(paths).arcsort("ilabel").set_input_symbols(symbols).set_output_symbols(symbols)


class Matcher:
    """Finds every entry of a compiled lexicon in a sentence."""

    def __init__(self, fst: pynini.Fst) -> None:
        self._vocabulary = Vocabulary.from_symbols(fst.input_symbols())
        self._fst = fst.copy().set_input_symbols(None).set_output_symbols(None)

    def matches(self, tokens: Sequence[Sequence[str]]) -> list[tuple[range, Entry]]:
        """Each span that spells a headword, with its entries in the table's order.

        Args:
            tokens: For each token, the lower-case spellings to try: its form and its lemma.
        """
        spellings = [spelling for token in tokens for spelling in token]
        owners = [index for index, token in enumerate(tokens) for _ in token]
        found = pynini.compose(self._sentence_machine(tokens), self._fst)
        ranked = set()
        for read, written, cost in _paths(found):
            rank, entry = self._entry([spellings[label - 1] for label in read], written, cost)
            ranked.add((owners[read[0] - 1], owners[read[-1] - 1] + 1, rank, entry))
        return [(range(start, stop), entry) for start, stop, _, entry in sorted(ranked)]

    def entries(self) -> list[Entry]:
        """Every entry, by headword and then in the table's order."""
        word = self._vocabulary.word
        ranked = [self._entry([*map(word, read)], out, c) for read, out, c in _paths(self._fst)]
        return [entry for _, entry in sorted(ranked, key=lambda r: (r[1].headword, r[0]))]

    def _entry(self, read: list[str], written: list[int], cost: float) -> tuple[int, Entry]:
        """A path's rank and entry."""
        frame, *replacement = map(self._vocabulary.word, written)
        rank, part, *restrictions = frame.split(";")
        headword = " ".join(read).replace(" - ", "-")
        entry = Entry(headword, part, " ".join(replacement), tuple(restrictions), round(cost, 4))
        return int(rank), entry

    def _sentence_machine(self, tokens: Sequence[Sequence[str]]) -> pynini.Fst:
        """Maps spellings, by number, to their words. A path may start and end at any token."""
        machine = pynini.Fst()
        machine.add_states(len(tokens) + 1)
        machine.set_start(0)
        number = 0
        for index, token in enumerate(tokens):
            machine.set_final(index + 1, FREE)
            for spelling in token:
                number += 1
                labels = [self._vocabulary.get(piece) for piece in _PIECE.findall(spelling)]
                if not labels or None in labels:
                    continue
                origins = {0, index}
                for place, label in enumerate(labels, 1):
                    target = index + 1 if place == len(labels) else machine.add_state()
                    for origin in origins:
                        step = number if place == 1 else 0
                        machine.add_arc(origin, pynini.Arc(step, label, FREE, target))
                    origins = {target}
        return machine


def _paths(fst: pynini.Fst) -> Iterator[tuple[list[int], list[int], float]]:
    if fst.start() < 0:
        return
    paths = fst.paths()
    while not paths.done():
        read, written = filter(None, paths.ilabels()), filter(None, paths.olabels())
        yield list(read), list(written), float(paths.weight())
        paths.next()
