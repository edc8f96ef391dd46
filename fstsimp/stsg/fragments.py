"""Tree fragments (the paper's elementary trees), as symbols in bracketed pre-order.

    NP(         opens a node                ?NP      a variable of the source side
    )           closes it                   ?NP:1    source variable 1, rewritten in state NP
    IN(in)      a word under its tag        ?        a source variable with any label

Source variables are numbered from 0, left to right. One that the target omits is deleted.
"""

from typing import NamedTuple

Fragment = tuple[str, ...]
CLOSE = ")"
ANY = "?"


class Leaf(NamedTuple):
    tag: str
    word: str


class Variable(NamedTuple):
    state: str
    number: int


def is_open(symbol: str) -> bool:
    return symbol[-1] == "(" and symbol[0] != "?"


def is_variable(symbol: str) -> bool:
    return symbol[0] == "?"


def is_leaf(symbol: str) -> bool:
    return symbol[-1] == ")" and symbol != CLOSE and symbol[0] != "?"


def leaf_of(symbol: str) -> Leaf:
    tag, _, word = symbol[:-1].partition("(")
    return Leaf(tag, word)


def variable_of(symbol: str) -> Variable:
    state, _, number = symbol[1:].rpartition(":")
    return Variable(state, int(number))


def is_flat(fragment: Fragment) -> bool:
    """Whether a fragment is one word, or one node over variables: a context-free production."""
    return all(is_variable(symbol) for symbol in fragment[1:-1])
