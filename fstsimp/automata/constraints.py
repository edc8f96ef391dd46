"""The acceptors behind ``require``, ``forbid`` and ``max_words``."""

from collections.abc import Iterator, Sequence
from functools import cache
from typing import Any

import pynini

from fstsimp.automata.acceptor import with_symbols
from fstsimp.automata.building import any_of
from fstsimp.automata.expansion import Output, expand
from fstsimp.automata.lattice import Lattice
from fstsimp.automata.machine import Machine
from fstsimp.automata.terms import Pieces, Term, Terms, term_trie
from fstsimp.automata.vocabulary import Vocabulary
from fstsimp.errors import InputError
from fstsimp.text.words import is_word

_Begun = frozenset[Pieces] | None  # the matches under way, or None once a term is found
_LONGEST_OUTLINE = 1000


class Spotter(Machine):
    """Accepts the strings that hold one of the terms if ``wanted``, and the others if not."""

    kind = "terms"

    def __init__(self, terms: Sequence[Term], wanted: bool, ignore_case: bool) -> None:
        self._given = [term if isinstance(term, str) else list(term) for term in terms]
        self._terms, self._wanted = Terms(terms, ignore_case), wanted

    def expand(self, vocabulary: Vocabulary) -> pynini.Fst:
        pieces = cache(self._terms.pieces)

        def step(begun: _Begun, word: str) -> Iterator[tuple[Output, _Begun]]:
            after = None if begun is None else self._terms.advance(begun, pieces(word))
            if self._wanted or after is not None:
                yield ((word,), 0.0), after

        def finish(begun: _Begun) -> list[Output]:
            return [((), 0.0)] if (begun is None) == self._wanted else []

        start: _Begun = frozenset()
        return expand(vocabulary, start, step, finish)

    def outline(self) -> dict[str, pynini.Fst]:
        vocabulary = Vocabulary()
        terms = term_trie(self._given, vocabulary)
        if not self._wanted:  # Its complement would need an arc for every word at every state.
            return {"forbid": with_symbols(terms, vocabulary)}
        anything = any_of([vocabulary.reserve("<sigma>")]).closure()
        return {"require": with_symbols((anything + terms + anything).optimize(), vocabulary)}

    def settings(self) -> dict[str, Any]:
        ignore_case = self._terms.ignore_case
        return {"terms": self._given, "wanted": self._wanted, "ignore_case": ignore_case}


class WordLimit(Machine):
    """Accepts the strings of at most ``n`` words, with any punctuation."""

    kind = "word limit"

    def __init__(self, n: int) -> None:
        if not n >= 0:
            raise InputError(f"the number of words must be zero or more, not {n}")
        self._n = int(min(n, 2**62))

    def __call__(self, lattice: Lattice) -> Lattice:
        # No path has as many words as the lattice has states, and n may be huge.
        return lattice if self._n >= lattice._fst.num_states() else super().__call__(lattice)

    def expand(self, vocabulary: Vocabulary) -> pynini.Fst:
        words = {label for word, label in vocabulary.items() if is_word(word)}
        marks = {label for _, label in vocabulary.items()} - words
        return _at_most(self._n, any_of(words), any_of(marks))

    def outline(self) -> dict[str, pynini.Fst]:
        classes = Vocabulary(["<word>", "<mark>"])
        fst = _at_most(min(self._n, _LONGEST_OUTLINE), any_of([1]), any_of([2]))
        return {"max_words": with_symbols(fst.optimize(), classes)}

    def settings(self) -> dict[str, Any]:
        return {"n": self._n}


def _at_most(n: int, word: pynini.Fst, mark: pynini.Fst) -> pynini.Fst:
    marks = pynini.closure(mark)
    return (marks + (word + marks).closure(0, n) if n else marks).rmepsilon()
