"""Leftmost, longest replacement as a transducer that holds tokens back until it can decide."""

from collections.abc import Iterator, Sequence
from functools import cache
from itertools import zip_longest
from typing import Any, NamedTuple

import pynini

from fstsimp.automata.acceptor import check_cost, with_symbols
from fstsimp.automata.building import any_of, trie
from fstsimp.automata.expansion import Output, expand
from fstsimp.automata.machine import Machine
from fstsimp.automata.terms import Pieces, Term, Terms, text_of, tokenise
from fstsimp.automata.vocabulary import Vocabulary
from fstsimp.errors import InputError
from fstsimp.text.words import is_word

Tokens = tuple[str, ...]


class _State(NamedTuple):
    held: Tokens = ()  # Read, but perhaps the start of a term.
    opening: bool = True  # No word has been written.
    capital: bool = False  # The next word written takes a capital.


class Glossary(Machine):
    """(Term, replacement) pairs. The other arguments are as in ``transducers.substitute``."""

    kind = "glossary"
    rewrites = True

    def __init__(
        self, entries: Sequence[tuple[Term, Term]], optional: bool, cost: float, ignore_case: bool
    ) -> None:
        self.entries = [(text_of(term), tokenise(replacement)) for term, replacement in entries]
        self.terms = Terms((term for term, _ in entries), ignore_case)
        self.optional, self.cost = optional, check_cost(cost)
        self.replacements: dict[Pieces, Tokens] = {}
        self.names: set[Pieces] = set()  # Terms whose capital is their own, not the sentence's.
        for term, tokens in self.entries:
            key = self.terms.pieces(term)
            if self.replacements.setdefault(key, tokens) != tokens:
                raise InputError(
                    f"the glossary has two replacements for {term!r}; "
                    "if they differ by case, pass ignore_case=False"
                )
            if term.lstrip()[0].isupper():
                self.names.add(key)

    def outline(self) -> dict[str, pynini.Fst]:
        words = Vocabulary()
        pairs = (
            zip_longest(map(words.add, tokenise(term)), map(words.add, tokens), fillvalue=0)
            for term, tokens in self.entries
        )
        entry = trie(([(*pair, 0.0) for pair in path], self.cost) for path in pairs)
        other = any_of([words.reserve("<sigma>" if self.optional else "<rho>")])
        fst = pynini.closure((entry | other).rmepsilon())
        return {"substitute": with_symbols(fst, words)}

    def settings(self) -> dict[str, Any]:
        cost = self.cost if self.cost < float("inf") else "inf"  # JSON has no infinity
        options = {"optional": self.optional, "cost": cost, "ignore_case": self.terms.ignore_case}
        return {"entries": self.entries, **options}

    def expand(self, vocabulary: Vocabulary) -> pynini.Fst:
        pieces = cache(self.terms.pieces)

        def settle(state: _State, ended: bool) -> Iterator[tuple[Output, _State]]:
            keys = [sum(map(pieces, state.held[: n + 1]), ()) for n in range(len(state.held))]
            if not keys or (
                not ended and keys[-1] in self.terms.prefixes and pieces(state.held[-1])
            ):
                yield ((), 0.0), state
                return
            for (tokens, cost), rest in self._decide(state, keys):
                for (more, extra), target in settle(rest, ended):
                    yield ((*tokens, *more), cost + extra), target

        return expand(
            vocabulary,
            _State(),
            lambda state, word: settle(state._replace(held=(*state.held, word)), False),
            lambda state: (output for output, _ in settle(state, True)),
        )

    def _decide(self, state: _State, keys: list[Pieces]) -> Iterator[tuple[Output, _State]]:
        """Write the longest term at the front of the held tokens, or else the first token."""
        matches = [key for key in keys if key in self.replacements] if keys[0] else []
        length = keys.index(matches[-1]) + 1 if matches else 1
        source, rest = state.held[:length], state._replace(held=state.held[length:])
        if not matches or self.optional:
            yield _write(source, 0.0, rest)
        if matches:
            key = matches[-1]
            capital = source[0][0].isupper() and (state.opening or key not in self.names)
            rest = rest._replace(capital=capital or state.capital)
            yield _write(self.replacements[key], self.cost, rest)


def _write(tokens: Tokens, cost: float, state: _State) -> tuple[Output, _State]:
    first = next((index for index, token in enumerate(tokens) if is_word(token)), None)
    if first is None:
        return (tokens, cost), state
    if state.capital and (word := tokens[first]).islower():  # "iPhone" stays as it is.
        tokens = (*tokens[:first], word[0].upper() + word[1:], *tokens[first + 1 :])
    return (tokens, cost), _State(state.held, opening=False)
