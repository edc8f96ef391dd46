"""Leftmost, longest replacement as a transducer that holds tokens back until it can decide."""

from collections.abc import Iterator, Mapping
from functools import cache
from typing import NamedTuple

import pynini

from fstsimp.automata.expansion import Output, expand
from fstsimp.automata.terms import Pieces, Term, Terms, text_of, tokenise
from fstsimp.automata.vocabulary import Vocabulary
from fstsimp.errors import InputError
from fstsimp.text.words import is_word

Tokens = tuple[str, ...]


class _State(NamedTuple):
    held: Tokens = ()  # Read, but perhaps the start of a term.
    opening: bool = True  # No word has been written.
    capital: bool = False  # The next word written takes a capital.


class Glossary:
    """Terms with their replacements. Each replacement made adds ``cost``."""

    def __init__(
        self, entries: Mapping[Term, Term], optional: bool, cost: float, ignore_case: bool
    ) -> None:
        self.terms, self.optional, self.cost = Terms(entries, ignore_case), optional, cost
        self.replacements: dict[Pieces, Tokens] = {}
        self.names: set[Pieces] = set()  # Terms whose capital is their own, not the sentence's.
        for term, replacement in entries.items():
            key, tokens = self.terms.pieces(term), tokenise(replacement)
            if self.replacements.setdefault(key, tokens) != tokens:
                raise InputError(
                    f"the glossary has two replacements for {text_of(term)!r}; "
                    "if they differ by case, pass ignore_case=False"
                )
            if text_of(term).lstrip()[0].isupper():
                self.names.add(key)

    def expand(self, vocabulary: Vocabulary) -> pynini.Fst:
        """The transducer over these words."""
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
