"""What no result may do. Each guarantee is a small acceptor, composed with the lattice.

An acceptor reads classes of words, not words: the lattice is first relabelled so that the tokens
that matter have classes 1 and 2, and every other word has class 3.
"""

import re
from collections.abc import Iterator, Sequence
from itertools import pairwise

import pynini

from fstsimp.automata.building import chain
from fstsimp.english.context import NEGATIONS, Context
from fstsimp.english.numbers import is_number, quantities
from fstsimp.simplify.derivations import Labels, OutputToken
from fstsimp.simplify.machines import restrict
from fstsimp.text.facts import MEASURES, atom

_VERBATIM = re.compile(r"://|^www\.|\w@\w|^`.+`$|^[\w-]+(\.[\w-]+)*\.(com|org|net|gov|edu|io)\b")
_FIRST, _SECOND, _OTHER = 1, 2, 3
_first, _second, _other = (chain([label]) for label in (_FIRST, _SECOND, _OTHER))
_any = _first | _second | _other


def _compiled(expression: pynini.Fst) -> pynini.Fst:
    return expression.optimize().arcsort()


_NEVER = _compiled((_second | _other).star)
_AT_LEAST_ONCE = _compiled(_any.star + _first + _any.star)
_FIRST_THEN_SECOND = _compiled((_first + _second | _second | _other).star)
_SECOND_AFTER_FIRST = _compiled((_first + _second | _first | _other).star)
_PAIRED = _compiled((_other | _first + _other.star + _second).star)


def enforce(
    fst: pynini.Fst,
    labels: Labels,
    context: Context,
    *,
    keep: Sequence[range],
    whole: Sequence[range],
    negations: bool,
    facts: bool = True,
) -> pynini.Fst:
    """Compose an acceptor of derivations with the guarantees.

    Args:
        fst: The derivations.
        labels: What their labels mean.
        context: The source sentence.
        keep: Spans of tokens that must survive unchanged.
        whole: Spans that either stay as they are or go entirely.
        negations: Whether every negation must survive.
        facts: False enforces ``keep`` and ``whole`` and nothing else.

    Returns:
        The derivations that break no guarantee, which may be none.
    """
    tokens = labels.tokens()
    copies: dict[int, list[int]] = {}
    forbidden, fixed = [], {index for span in (*keep, *whole) for index in span}
    for label, token in tokens.items():
        is_copy = token.source >= 0 and token.word == context.tokens[token.source].form
        restates = _restates_negation(token, context) or _renames_count(token, context)
        if is_copy or (token.source not in fixed and restates):
            copies.setdefault(token.source, []).append(label)
        elif token.source in fixed or (facts and _is_invented(token, context)):
            forbidden.append(label)
    rules = list(_of_terms(keep, whole))
    if facts:
        rules += _of_facts(context, negations)
    blank = dict.fromkeys(labels.choices(), 0) | dict.fromkeys(tokens, _OTHER)
    if forbidden:
        fst = restrict(fst, blank | dict.fromkeys(forbidden, _FIRST), _NEVER)
    for acceptor, *indices in rules:
        classes = {label: c for c, index in enumerate(indices, 1) for label in copies[index]}
        fst = restrict(fst, blank | classes, acceptor)
    return fst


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


def _restates_negation(token: OutputToken, context: Context) -> bool:
    """Whether a trusted edit wrote one negation for another, as in "with no" and "without"."""
    if token.source < 0 or not (token.choice and token.choice.trusted):
        return False
    return {token.word.lower(), context.lower[token.source]} <= NEGATIONS


def _renames_count(token: OutputToken, context: Context) -> bool:
    """Whether the lexicon swapped a plural that is no measure, as in "two physicians"."""
    if token.source < 0 or not (token.choice and "lexicon" in token.choice.features):
        return False
    old = context.tokens[token.source]
    return old.tag == "NNS" and atom(old.form.lower()) not in MEASURES


def _is_invented(token: OutputToken, context: Context) -> bool:
    """Whether a word that a rule wrote is a number, a name, a bracket or a quote of its own."""
    word = token.word
    if token.source >= 0 and is_number(context.lower[token.source]):
        return True
    if token.choice and token.choice.trusted:
        return False
    if word in '()[]{}"“”':
        return True
    named = word != "I" and word != word.lower()
    return (named or is_number(word.lower())) and word.lower() not in context.lower
