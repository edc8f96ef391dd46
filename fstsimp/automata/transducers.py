"""Ready-made constraints and rewrites, applied as ``lattice @ transducer``.

- ``require(*terms)`` and ``forbid(*terms)`` keep the paths with, or without, given terms.
- ``max_words(n)`` keeps the short paths.
- ``substitute(glossary)`` replaces terms.
- ``rule(fst)`` prepares your own pynini machine once, for many lattices.

A term is ordinary text or a sequence of tokens, and matches whole tokens. Where no path
obeys a constraint, the result is the empty lattice.
"""

from collections.abc import Callable, Iterator, Mapping
from functools import cache, partial

import pynini

from fstsimp.automata.acceptor import check_cost
from fstsimp.automata.expansion import Output, expand
from fstsimp.automata.glossary import Glossary
from fstsimp.automata.lattice import Lattice, compose
from fstsimp.automata.terms import Pieces, Term, Terms
from fstsimp.automata.user_rule import UserRule
from fstsimp.automata.vocabulary import Vocabulary
from fstsimp.errors import InputError
from fstsimp.text.words import is_word

__all__ = ["Transducer", "forbid", "max_words", "require", "rule", "substitute"]


class Transducer:
    """Machines over any words, each spelled out when it meets a lattice. ``a @ b`` chains them."""

    def __init__(self, name: str, *stages: Callable[[Lattice], Lattice]) -> None:
        self._name, self._stages = name, stages

    def __matmul__(self, other: "Transducer | pynini.Fst") -> "Transducer":
        if isinstance(other, pynini.Fst):
            other = rule(other)
        if not isinstance(other, Transducer):
            return NotImplemented
        return Transducer(f"{self._name} @ {other._name}", *self._stages, *other._stages)

    def __rmatmul__(self, lattice: Lattice) -> Lattice:
        if not isinstance(lattice, Lattice):
            return NotImplemented
        for stage in self._stages:
            lattice = stage(lattice)
        return lattice

    def __repr__(self) -> str:
        return f"<Transducer: {self._name}>"


def require(*terms: Term, ignore_case: bool = True) -> Transducer:
    """Keep the paths that hold every one of the terms, in any order."""
    # One machine a term: a single one would need a state for each subset of them.
    machines = [partial(_spotter, Terms([term], ignore_case), True) for term in terms]
    stages = [partial(compose, expand=machine) for machine in machines]
    return Transducer(f"require({', '.join(map(repr, terms))})", *stages)


def forbid(*terms: Term, ignore_case: bool = True) -> Transducer:
    """Keep the paths that hold none of the terms."""
    machine = partial(_spotter, Terms(terms, ignore_case), False)
    return Transducer(f"forbid({', '.join(map(repr, terms))})", partial(compose, expand=machine))


def max_words(n: int) -> Transducer:
    """Keep the paths of at most n words. A token with no letter or digit is not a word."""
    if not n >= 0:
        raise InputError(f"the number of words must be zero or more, not {n}")
    return Transducer(f"max_words({n})", partial(_limit, n))


def substitute(
    glossary: Mapping[Term, Term],
    *,
    optional: bool = False,
    cost: float = 0.0,
    ignore_case: bool = True,
) -> Transducer:
    """Replace terms from left to right, the longest first, keeping an initial capital.

    Each replacement adds ``cost``. With ``optional``, each may also be left unmade, for free.
    An empty replacement deletes the term. Replacements are not matched again.
    """
    machine = Glossary(glossary, optional, check_cost(cost), ignore_case).expand
    return Transducer(f"substitute({len(glossary)} terms)", partial(compose, expand=machine))


def rule(fst: pynini.Fst, *, unknown: str = "auto") -> Transducer:
    """Your own machine, which must carry word symbol tables.

    ``unknown`` is the fate of a word that the machine never reads: "pass" copies it and
    "reject" drops its paths. "auto" passes it through a rewrite that accepts every string of
    its own words, as a ``cdrewrite`` rule does, and rejects it otherwise.
    """
    return Transducer("rule", partial(compose, expand=UserRule(fst, unknown).expand))


def _spotter(terms: Terms, wanted: bool, vocabulary: Vocabulary) -> pynini.Fst:
    """A deterministic acceptor of the strings that hold, or lack, one of the terms."""
    pieces = cache(terms.pieces)
    Begun = frozenset[Pieces] | None  # None once a term is found.

    def step(begun: Begun, word: str) -> Iterator[tuple[Output, Begun]]:
        after = None if begun is None else terms.advance(begun, pieces(word))
        if wanted or after is not None:
            yield ((word,), 0.0), after

    start: Begun = frozenset()
    return expand(vocabulary, start, step, lambda at: [((), 0.0)] if (at is None) == wanted else [])


def _limit(n: int, lattice: Lattice) -> Lattice:
    if n >= lattice.fst.num_states():  # No path is that long, and n may be huge.
        return lattice
    counts = cache(is_word)

    def step(used: int, word: str) -> Iterator[tuple[Output, int]]:
        if used + counts(word) <= n:
            yield ((word,), 0.0), used + counts(word)

    return compose(lattice, lambda words: expand(words, 0, step, lambda _: [((), 0.0)]))
