"""Ready-made machines, applied as ``lattice @ transducer``.

- ``require(*terms)`` and ``forbid(*terms)`` keep the paths with, or without, given terms.
- ``max_words(n)`` keeps the short paths.
- ``guarantees(source_text)`` keeps the paths that are true to the source's facts.
- ``substitute(glossary)`` replaces terms.
- ``rule(fst)`` takes your own pynini machine.
- ``load(path)`` reads what any of them saved, or a stock FAR.

Each chains with ``@``, draws itself and has ``save``. A term is ordinary text or a sequence of
tokens, and matches whole tokens. Where no path obeys a constraint, the result is the empty lattice.
"""

from collections.abc import Mapping
from os import PathLike

import pywrapfst

from fstsimp.automata import far
from fstsimp.automata.archive import Archive, is_archive
from fstsimp.automata.constraints import Spotter, WordLimit
from fstsimp.automata.glossary import Glossary
from fstsimp.automata.guarantees import Guarantees
from fstsimp.automata.machine import Machine, Rule, Transducer, holds_operand, restore
from fstsimp.automata.terms import Term
from fstsimp.errors import located
from fstsimp.text.reading import iter_blocks

__all__ = [
    "Machine",
    "Transducer",
    "forbid",
    "guarantees",
    "load",
    "max_words",
    "require",
    "rule",
    "substitute",
]


def require(*terms: Term, ignore_case: bool = True) -> Transducer:
    """Keep the paths that hold every one of the terms, in any order.

    Args:
        *terms: Each is text or a sequence of tokens.
        ignore_case: Whether "US" finds "us".

    Returns:
        An acceptor that adds no cost.

    Raises:
        InputError: A term is empty.
    """
    # One machine a term: a single one would need a state for each subset of them.
    stages = [Spotter([term], True, ignore_case) for term in terms]
    return Transducer(f"require({', '.join(map(repr, terms))})", *stages)


def forbid(*terms: Term, ignore_case: bool = True) -> Transducer:
    """Keep the paths that hold none of the terms.

    Args:
        *terms: Each is text or a sequence of tokens.
        ignore_case: Whether "US" finds "us".

    Returns:
        An acceptor that adds no cost.

    Raises:
        InputError: A term is empty.
    """
    return Transducer(f"forbid({', '.join(map(repr, terms))})", Spotter(terms, False, ignore_case))


def max_words(n: int) -> Transducer:
    """Keep the short paths.

    Args:
        n: The most words in a path. A token with no letter or digit is not a word.

    Returns:
        An acceptor that adds no cost.

    Raises:
        InputError: ``n`` is negative.
    """
    return Transducer(f"max_words({n})", WordLimit(n))


def guarantees(source_text: str) -> Transducer:
    """Keep the paths that are true to the facts of an English source. No parser is used.

    A path may bring no new number, name or URL. Its numbers keep their units, it has at least
    as many negations as the source and every URL whole, and its brackets are paired.

    Args:
        source_text: The text that the lattice's paths rewrite.

    Returns:
        An acceptor that adds no cost, for a lattice from any system and any tokeniser.

    Raises:
        TypeError: The source is not a string.
    """
    return Transducer("guarantees", Guarantees(source_text))


def substitute(
    glossary: Mapping[Term, Term],
    *,
    optional: bool = False,
    cost: float = 0.0,
    ignore_case: bool = True,
) -> Transducer:
    """Replace terms from left to right, the longest first, keeping an initial capital.

    Args:
        glossary: Each term's replacement, which is not matched again. An empty one deletes.
        optional: Whether each replacement may also be left unmade, for free.
        cost: What each replacement adds to its path.
        ignore_case: Whether "US" finds "us".

    Returns:
        The transducer.

    Raises:
        InputError: A term is empty or has two replacements, or the cost is no number.
    """
    machine = Glossary(list(glossary.items()), optional, cost, ignore_case)
    return Transducer(f"substitute({len(glossary)} terms)", machine)


def rule(fst: pywrapfst.Fst, *, unknown: str = "auto", token_type: str | None = None) -> Transducer:
    """Prepare your own machine, once for many lattices.

    A machine with word symbols is matched by word, and its ``<sigma>`` and ``<rho>`` arcs read
    any word and any other word. One over bytes or characters reads the tokens joined by spaces.

    Args:
        fst: A pynini or pywrapfst machine.
        unknown: What becomes of a word or character that the machine never reads. "pass" copies
            it and "reject" drops its paths. "auto" passes it through a rewrite that accepts
            every string of its own alphabet, as a ``cdrewrite`` rule does, and else rejects it.
        token_type: "word", "byte" or "utf8". By default its symbols and labels decide.

    Returns:
        The machine, ready to chain, draw and save.

    Raises:
        InputError: An option is unknown, or the labels cannot be matched to words or text.
    """
    return Transducer("rule", Rule(fst, unknown, token_type))


def load(path: str | PathLike[str], key: str | None = None) -> Transducer:
    """Read a stored machine.

    Args:
        path: What a machine's ``save`` wrote, any other FAR, or an OpenFst binary. It may be
            gzipped.
        key: The FST to take as a rule, from a file that holds several.

    Returns:
        The machine, ready for ``@``.

    Raises:
        InputError: The file is missing, damaged or of a newer version, or the key is not in it.
    """
    data = b"".join(iter_blocks(path))
    if key is None and is_archive(data):
        archive = Archive.from_bytes(data, path)
        if holds_operand(archive):
            machine = restore(archive, path)
            return Transducer(machine._name(), machine)
    with located(path):
        return Transducer(key or "rule", Rule(far.choose(far.machines(data, path), key)))
