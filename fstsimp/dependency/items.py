"""Read the parts of one line of a rule file: terms, atoms, placements and operations."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from difflib import get_close_matches

from fstsimp.dependency.conditions import LINKS, RELATIONS, TESTS, is_relation
from fstsimp.dependency.parts import Atom, Definition, Operation, Placement, Replacement, Term
from fstsimp.english.inflection import INFLECTED_TAGS
from fstsimp.errors import InputError

# An escaped quote opens no string, or an unclosed one would be scanned again from each.
_STRING = r'(?<!\\)"(?:[^"\\]|\\.)+"'
_WORDS = rf'\[(\^?)((?:{_STRING}|[^\]"])*)\]'
_TERM = re.compile(rf"\s*\?\??(\w+)(?:{_WORDS})?(?:<(\^?)([^<>]*)>)?\s*")
_SHORT_TERM = re.compile(
    rf"\s*(?:{_WORDS}|({_STRING}|(?:(?!->)[^\s<>\[\]?\"])+))(?:<(\^?)([^<>]*)>)?\s*"
)
_WORD = re.compile(rf'{_STRING}|[^\s,"]+')
_OPENING = re.compile(r"\s*(not\s+)?([\w:|*-]+)\(")
_NUMBER = re.compile(r"\s*(\d{1,4})\s*")
_VARIABLE = r"\?\??(\w+)"
TAGS = frozenset(
    "ADJ ADP ADV AUX CCONJ DET INTJ NOUN NUM PART PRON PROPN PUNCT SCONJ SYM VERB X CC CD DT EX FW "
    "IN JJ JJR JJS LS MD NN NNS NNP NNPS PDT POS PRP PRP$ RB RBR RBS RP TO UH VB VBD VBG VBN VBP "
    "VBZ WDT WP WP$ WRB".split()
)
# Each operation's number of variables, and the words that may follow them.
OPERATIONS: Mapping[str, tuple[int, tuple[str, ...]]] = {
    "MOVE": (2, ()),
    "AGR-TENSE": (2, ()),
    "AGR-NUMBER": (2, ()),
    "REFER": (2, ()),
    "PRONOUN": (2, ()),
    "POINT": (2, ()),
    "COPY": (2, ()),
    "REPEAT": (2, ()),
    "FORM": (1, INFLECTED_TAGS),
    "CASE": (1, ("subject", "object")),
    "SPLIT": (1, ("NEXT", "BEFORE", "LAST")),
}


@dataclass
class Names:
    """The word lists and conditions that have been defined so far."""

    lists: dict[str, tuple[str, ...]] = field(default_factory=dict)
    definitions: dict[str, tuple[Definition, ...]] = field(default_factory=dict)

    def copy(self) -> "Names":
        return Names(dict(self.lists), dict(self.definitions))


def unknown(what: str, name: str, known: Iterable[str]) -> InputError:
    close = get_close_matches(name, sorted(known), 1)
    return InputError(f"unknown {what} {name[:40]!r}" + (f"; is it {close[0]}?" if close else ""))


def read_words(text: str, names: Names) -> tuple[str, ...]:
    words: list[str] = []
    for word in _WORD.findall(text):
        if word[0] == '"':
            words.append(re.sub(r"\\(.)", r"\1", word[1:-1]))
        elif word[0] != "@":
            words.append(word)
        elif word[1:] in names.lists:
            words += names.lists[word[1:]]
        else:
            raise unknown("word list", word[1:], names.lists)
    if not all(word.strip() for word in words):
        raise InputError("a word cannot be blank")
    return tuple(dict.fromkeys(words))


def _term(name: str, found: tuple[str | None, ...], names: Names) -> Term:
    not_words, words, not_tags, tags = found
    listed = read_words(words or "", names)
    if words is not None and not listed:
        raise InputError(f"the word list of ?{name} is empty")
    tagged = tuple((tags or "").replace(",", " ").split())
    for tag in tagged:
        if tag not in TAGS:
            raise unknown("tag", tag, TAGS)
    return Term(name, listed, tagged, bool(not_words), bool(not_tags))


def read_atoms(text: str, names: Names) -> list[Atom]:
    """Atoms joined by ``&``."""
    atoms, at = [], 0
    while True:
        opening = _OPENING.match(text, at)
        if not opening:
            raise _expected("a relation such as nsubj(?V, ?S)", text, at)
        terms, number, at = read_arguments(text, opening.end(), names)
        atoms.append(_atom(opening[2], terms, bool(opening[1]), number, names))
        rest = text[at:].lstrip()
        if not rest:
            return atoms
        if rest[0] != "&":
            raise _expected("'&' or the end of the line", text, at)
        at = len(text) - len(rest) + 1


def read_arguments(text: str, at: int, names: Names) -> tuple[tuple[Term, ...], int | None, int]:
    """The terms from ``at`` to the closing bracket, any number, and the place after it."""
    terms, number = [], None
    while True:
        if found := _TERM.match(text, at):
            terms.append(_term(found[1], found.groups()[1:], names))
        elif terms and (found := _NUMBER.match(text, at)):
            number = int(found[1])
        else:
            raise _expected("a variable such as ?X or ?X[word]", text, at)
        mark, at = text[found.end() : found.end() + 1], found.end() + 1
        if mark == ")":
            return tuple(terms), number, at
        if mark != ",":
            raise _expected("',' or ')'", text, at - 1)


def _atom(
    name: str, terms: tuple[Term, ...], negated: bool, number: int | None, names: Names
) -> Atom:
    definitions = names.definitions.get(name, ())
    if definitions:
        arity = len(definitions[0].parameters)
    elif name in TESTS:
        arity = TESTS[name][0]
    elif name in ("word", "longer"):
        arity = 1
    elif name in LINKS or is_relation(name):
        arity = 2
    else:
        raise unknown(
            "relation or condition", name, {*RELATIONS, *TESTS, *LINKS, *names.definitions}
        )
    if len(terms) != arity or (number is not None) != (name == "longer"):
        wanted = "a variable and a number" if name == "longer" else f"{arity} variable(s)"
        raise InputError(f"{name} takes {wanted}")
    return Atom(name, terms, negated, number, definitions)


def read_replacement(text: str, names: Names) -> Replacement:
    terms: list[Term] = []
    at = 0
    while not text.startswith("->", at):
        if found := _TERM.match(text, at):
            terms.append(_term(found[1], found.groups()[1:], names))
        elif found := _SHORT_TERM.match(text, at):
            parts = found[1], found[2] or found[3] or "", found[4], found[5]
            terms.append(_term(f"W{len(terms) + 1}", parts, names))
        else:
            raise _expected("words, '->' and their replacement", text, at)
        at = found.end()
    words = tuple(
        word for each in _WORD.findall(text[at + 2 :]) for word in read_words(each, names)
    )
    if not terms or not words or len({term.name for term in terms} - {"_"}) != len(terms):
        raise InputError("REPLACE needs words on both sides of '->', and each variable once")
    return Replacement(tuple(terms), words)


def read_placement(text: str) -> Placement:
    if found := re.fullmatch(rf"{_VARIABLE}\s+(?:(FIRST|LAST)|(BEFORE|AFTER)\s+{_VARIABLE})", text):
        return Placement(found[2] or found[3], tuple(filter(None, (found[1], found[4]))))
    if re.fullmatch(rf"(?:Node\s+)?{_VARIABLE}\s*:[\s\[]*(?:{_VARIABLE}\b[\s,]*)+\]?", text):
        head, *listed = re.findall(_VARIABLE, text)
        if listed.count(head) != 1 or len(set(listed)) != len(listed):
            raise InputError(
                f"the order of ?{head} must list ?{head} itself, and each variable once"
            )
        return Placement(":", (head, *listed))
    raise _expected(
        "'?V: ?A ?V ?B', '?A BEFORE ?B', '?A AFTER ?B', '?A FIRST' or '?A LAST'", text, 0
    )


def read_operation(text: str) -> Operation:
    name, *rest = text.replace("->", " -> ").replace("<-", " <- ").split()
    name = name.removesuffix(":")
    if name not in OPERATIONS:
        raise unknown("node operation", name, OPERATIONS)
    arity, values = OPERATIONS[name]
    arrow = "->" if name == "MOVE" else "<-"
    shape = (
        f"{_VARIABLE} {arrow} {_VARIABLE}" if arity == 2 else f"{_VARIABLE} (?:{'|'.join(values)})"
    )
    if not (found := re.fullmatch(shape, " ".join(rest))):
        example = f"?A {arrow} ?B" if arity == 2 else f"?A, then one of {', '.join(values)}"
        raise InputError(f"{name} takes {example}")
    return Operation(name, found.groups(), tuple(rest[1:]) if arity == 1 else ())


def _expected(what: str, text: str, at: int) -> InputError:
    found = text[at:].strip()
    return InputError(f"expected {what}, but found {repr(found[:30]) if found else 'nothing more'}")
