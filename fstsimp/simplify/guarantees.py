"""What no result may do. Each guarantee is a small acceptor, composed with the lattice.

An acceptor reads classes of words, not words: the lattice is first relabelled so that the tokens
that matter have classes 1 and 2, and every other word has class 3.
"""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import pairwise

import pynini

from fstsimp.english.context import NEGATIONS, Context
from fstsimp.english.numbers import is_number, quantities
from fstsimp.simplify.derivations import Derivations, Piece

_VERBATIM = re.compile(r"://|^www\.|\w@\w|^`.+`$|^[\w-]+(\.[\w-]+)*\.(com|org|net|gov|edu|io)\b")
_FIRST, _SECOND, _OTHER = 1, 2, 3


def _acceptor(arcs: str, finals: Iterable[int]) -> pynini.Fst:
    """Each triple of digits is an arc: from a state, on a class, to a state."""
    machine = pynini.Fst()
    machine.add_states(2)
    machine.set_start(0)
    for origin, label, target in (map(int, arc) for arc in arcs.split()):
        machine.add_arc(origin, pynini.Arc(label, label, 0, target))
    for state in finals:
        machine.set_final(state)
    return machine.arcsort()


_NEVER = _acceptor("020 030", [0])
_AT_LEAST_ONCE = _acceptor("011 020 030 111 121 131", [1])
_FIRST_THEN_SECOND = _acceptor("011 020 030 120", [0])  # the second may also stand alone
_SECOND_AFTER_FIRST = _acceptor("011 030 111 120 130", [0, 1])  # the first may also stand alone
_PAIRED = _acceptor("011 030 120 131", [0])


def enforce(
    derivations: Derivations,
    context: Context,
    *,
    keep: Sequence[range],
    whole: Sequence[range],
    negations: bool,
    facts: bool = True,
) -> None:
    """Cut from a lattice each path that breaks a guarantee.

    The spans of ``keep`` must survive, and those of ``whole`` stay as they are or go entirely.
    With ``facts`` off, only those two are enforced.
    """
    words: list[int] = []
    copies: dict[int, list[int]] = {}
    forbidden, fixed = [], {index for span in (*keep, *whole) for index in span}
    for label, entry in enumerate(derivations.entries):
        if isinstance(entry, Piece):
            words.append(label)
            if entry.source >= 0 and entry.word == context.tokens[entry.source].form:
                copies.setdefault(entry.source, []).append(label)
            elif entry.source in fixed or (facts and _is_invented(entry, context)):
                forbidden.append(label)
    rules = list(_of_terms(keep, whole))
    if facts:
        rules += _of_facts(context, negations)
    fst = derivations.fst
    blank = dict.fromkeys(range(len(derivations.entries)), 0) | dict.fromkeys(words, _OTHER)
    if forbidden:
        fst = _restrict(fst, blank | dict.fromkeys(forbidden, _FIRST), _NEVER)
    for acceptor, *tokens in rules:
        classes = {label: c for c, token in enumerate(tokens, 1) for label in copies[token]}
        fst = _restrict(fst, blank | classes, acceptor)
    derivations.fst = fst


def _restrict(fst: pynini.Fst, classes: Mapping[int, int], acceptor: pynini.Fst) -> pynini.Fst:
    if fst.start() < 0:
        return fst
    return pynini.compose(fst.relabel_pairs(opairs=list(classes.items())), acceptor).project(
        "input"
    )


def _of_terms(keep: Sequence[range], whole: Sequence[range]) -> Iterator[tuple]:
    for span in keep:
        yield _AT_LEAST_ONCE, span[0]
    for span in (*keep, *whole):
        for first, second in pairwise(span):
            yield _FIRST_THEN_SECOND, first, second
            yield _SECOND_AFTER_FIRST, first, second


def _of_facts(context: Context, negations: bool) -> Iterator[tuple]:
    for index, word in enumerate(context.lower):
        if (negations and word in NEGATIONS) or (not word.isalpha() and _VERBATIM.search(word)):
            yield _AT_LEAST_ONCE, index
    for number, quantity in quantities(context):
        for first, second in pairwise(quantity):
            yield _FIRST_THEN_SECOND if first >= number else _SECOND_AFTER_FIRST, first, second
            if is_number(context.lower[second]) and first >= number:
                yield _SECOND_AFTER_FIRST, first, second
    for pair in context.brackets + context.quotations:
        marks = [index for index in {pair[0], pair[-1]} if context.is_mark(index)]
        if len(marks) == 2:
            yield _PAIRED, pair[0], pair[-1]
        else:  # its partner is in another sentence
            yield from ((_AT_LEAST_ONCE, index) for index in marks)
    paired = {index for pair in context.brackets for index in (pair[0], pair[-1])}
    for index, word in enumerate(context.lower):
        if word in ("(", ")", "[", "]", "{", "}") and index not in paired:
            yield _AT_LEAST_ONCE, index


def _is_invented(piece: Piece, context: Context) -> bool:
    """Whether a word that a rule wrote is a number, a name, a bracket or a quote of its own."""
    word = piece.word
    if word in '()[]{}"“”':
        return True
    if piece.source >= 0 and is_number(context.lower[piece.source]):
        return True
    named = word != "I" and word != word.lower()
    return (named or is_number(word.lower())) and word.lower() not in context.lower
