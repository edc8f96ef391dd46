"""What no rewrite of a text may do, as acceptors that need no parser.

Each guarantee is an expression over atoms (see ``text.facts``). A transducer from tokens to
their atoms turns it into an acceptor of one lattice's tokens.
"""

from collections.abc import Iterable, Iterator
from functools import partial
from typing import Any

import pynini

from fstsimp.automata.acceptor import with_symbols
from fstsimp.automata.building import any_of, chain
from fstsimp.automata.lattice import Lattice, compose
from fstsimp.automata.machine import Machine
from fstsimp.automata.vocabulary import Vocabulary
from fstsimp.text import facts
from fstsimp.text.words import is_word

_NEW = "<new>"  # the atom of a name or a URL that the source lacks
_CAPITAL = "<capital>"  # before a common word whose capital is new, which must open a sentence
_DEEPEST = 6  # Brackets need a state for each stack of them.


class Guarantees(Machine):
    """The acceptor of the rewrites that keep a text's facts. See ``transducers.guarantees``."""

    kind = "guarantees"

    def __init__(self, source_text: str) -> None:
        if not isinstance(source_text, str):
            raise TypeError(f"the source must be a string, not {type(source_text).__name__}")
        self._text, self._urls = source_text, facts.urls(source_text)
        self._atoms = list(map(facts.atom, facts.cut(source_text)))
        self._known = facts.known_words(source_text)

    def __call__(self, lattice: Lattice) -> Lattice:
        spelled = {token: list(self._spell(token)) for token in sorted(lattice.words)}
        atoms = Vocabulary([*self._atoms, *(atom for some in spelled.values() for atom in some)])
        # One at a time: their intersection could be far larger than the lattice.
        for _, acceptor in self._acceptors(_Alphabet(atoms)):
            lattice = compose(lattice, partial(_over_tokens, acceptor, spelled, atoms))
        return lattice

    def outline(self) -> dict[str, pynini.Fst]:
        atoms = Vocabulary([*self._atoms, _CAPITAL, "<other>"])
        return {name: with_symbols(fst, atoms) for name, fst in self._acceptors(_Alphabet(atoms))}

    def settings(self) -> dict[str, Any]:
        return {"source_text": self._text}

    def _acceptors(self, alphabet: "_Alphabet") -> Iterator[tuple[str, pynini.Fst]]:
        yield "numbers", numbers_keep_units(alphabet, facts.quantities(self._atoms)).optimize()
        yield "names", no_new_name(alphabet).optimize()
        if count := self._atoms.count("not"):
            yield "negations", at_least(alphabet, ["not"], count).optimize()
        for number, url in enumerate(dict.fromkeys(self._urls), 1):
            atoms = list(map(facts.atom, facts.cut(url)))
            yield f"url{number}", at_least(alphabet, atoms, 1).optimize()
        yield "brackets", brackets_paired(alphabet, self._atoms).optimize()

    def _spell(self, token: str) -> Iterator[str]:
        """A token's atoms, with a mark for whatever in it the source lacks."""
        if any(all(url not in known for known in self._urls) for url in facts.urls(token)):
            yield _NEW
        for piece in facts.cut(token):
            if facts.has_new_capital(piece, self._known):
                yield _CAPITAL if facts.may_open_sentence(piece) else _NEW
            yield facts.atom(piece)


class _Alphabet:
    """The building blocks of expressions over a fixed set of atoms."""

    def __init__(self, atoms: Vocabulary) -> None:
        self.atoms = atoms
        self.anything = self.any_but(()).closure()

    def any_of(self, atoms: Iterable[str]) -> pynini.Fst:
        return any_of({label for atom in atoms if (label := self.atoms.get(atom))})

    def any_but(self, atoms: Iterable[str]) -> pynini.Fst:
        return self.any_of(set(self.atoms).difference(atoms))

    def string(self, atoms: Iterable[str]) -> pynini.Fst:
        return chain([self.atoms.add(atom) for atom in atoms])


def numbers_keep_units(alphabet: _Alphabet, quantities: Iterable[tuple[str, ...]]) -> pynini.Fst:
    """Every number is in one of these quantities, with no new sign before it or unit after it."""
    quantity = pynini.union(pynini.Fst(), *map(alphabet.string, sorted(set(quantities))))
    prose = alphabet.any_but(filter(facts.is_number, alphabet.atoms)).closure()
    before = prose - (prose + alphabet.any_of(facts.CURRENCIES)).optimize()
    after = prose - (alphabet.any_of(facts.MEASURES) + prose).optimize()
    between = pynini.intersect(before, after)
    return prose | before + (quantity + between).closure() + quantity + after


def no_new_name(alphabet: _Alphabet) -> pynini.Fst:
    """No name is new, and a new capital stands only on the first word of a sentence."""
    anything = alphabet.anything
    marks = alphabet.any_of({a for a in alphabet.atoms if not is_word(a)} - facts.SENTENCE_MARKS)
    word = alphabet.any_of(a for a in alphabet.atoms if is_word(a) and a != _CAPITAL)
    name = alphabet.any_of([_NEW]) | word + marks.closure() + alphabet.any_of([_CAPITAL])
    return anything - (anything + name + anything).optimize()


def at_least(alphabet: _Alphabet, atoms: Iterable[str], times: int) -> pynini.Fst:
    """These atoms occur in a row, so many times or more."""
    return (alphabet.anything + alphabet.string(atoms)) ** times + alphabet.anything


def brackets_paired(alphabet: _Alphabet, source: Iterable[str]) -> pynini.Fst:
    """Brackets pair up, but for those that have no partner in the source either."""
    unpaired: list[str] = []
    depth = 0
    for atom in source:
        if unpaired and facts.BRACKETS.get(unpaired[-1]) == atom:
            unpaired.pop()
        elif atom in facts.BRACKETS or atom in facts.BRACKETS.values():
            unpaired.append(atom)
            depth = max(depth, len(unpaired))
    other = alphabet.any_but([*facts.BRACKETS, *facts.BRACKETS.values()])
    paired = pynini.closure(other)
    for _ in range(min(depth + 1, _DEEPEST)):
        groups = (
            alphabet.any_of([opening]) + paired + alphabet.any_of([closing])
            for opening, closing in facts.BRACKETS.items()
        )
        paired = pynini.union(other, *groups).closure().optimize()
    whole = paired
    for bracket in unpaired:
        whole = whole + alphabet.any_of([bracket]) + paired
    return whole | paired


def _over_tokens(
    acceptor: pynini.Fst, spelled: dict[str, list[str]], atoms: Vocabulary, tokens: Vocabulary
) -> pynini.Fst:
    """The acceptor of the token strings whose atoms this deterministic acceptor accepts."""
    speller = pynini.Fst()
    for token, label in tokens.items():
        speller.union(pynini.cross(chain([label]), chain(list(map(atoms.add, spelled[token])))))
    speller.closure().rmepsilon()
    return pynini.compose(speller, acceptor).project("input").rmepsilon()
