"""OpenFst's text formats, as fstprint writes them: machines and symbol tables."""

import math
import re
import warnings
from collections.abc import Iterable, Iterator
from os import PathLike

import pynini
import pywrapfst

from fstsimp.automata import hifst
from fstsimp.automata.acceptor import check_cost
from fstsimp.automata.vocabulary import EPSILON, Vocabulary, escape, unescape
from fstsimp.errors import FstsimpWarning, InputError

_FIELD = re.compile(r"[^ \t\r\n]+")  # Not str.split: another tool's word may hold other spaces.
_INTEGER = re.compile(r"[0-9]{1,9}")
_COST = re.compile(r"[-+]?(?:[0-9]*+[.,])?[0-9]++(?:e[-+]?[0-9]+)?|Infinity", re.I)
_PART = r"(?:-?[0-9]++(?:\.[0-9]++)?(?:e[-+]?[0-9]++)?|Infinity)"
_TUPLE = re.compile(rf"{_PART}(?:,{_PART})++")
_EPSILONS = (EPSILON, "<epsilon>")
_SHAPE = "expected an OpenFst arc 'source target word [word] [cost]' or a final 'state [cost]'"

Row = tuple[int, list[str]]


def format_lines(fst: pynini.Fst) -> Iterator[str]:
    """A normalised acceptor with words for labels, each twice, so no column is in doubt."""
    table = fst.output_symbols()
    assert table is not None
    if fst.num_states() == 0:
        yield "0\tInfinity\n"  # An empty file would look like a failed export.
    labels = {arc.olabel for state in fst.states() for arc in fst.arcs(state)}
    symbols = {label: table.find(label) if label else EPSILON for label in labels}
    numeric = all(map(_INTEGER.fullmatch, symbols.values()))
    for label in labels - {0}:
        word = unescape(symbols[label])
        # Words that would be read back as label numbers, or as epsilon, are escaped too.
        symbols[label] = escape(word, always=numeric or word in _EPSILONS)
    for state in fst.states():
        for arc in fst.arcs(state):
            word = symbols[arc.olabel]
            yield f"{state}\t{arc.nextstate}\t{word}\t{word}\t{float(arc.weight):.9g}\n"
        if (final := float(fst.final(state))) < math.inf:
            yield f"{state}\t{final:.9g}\n"


def parse(
    lines: Iterable[str],
    table: pywrapfst.SymbolTableView | None = None,
    path: str | PathLike[str] = "the lattice",
) -> pynini.Fst:
    """The output side of a machine. It has no symbols if its labels are bare numbers.

    The symbol that has number 0 in ``table`` is epsilon.
    """
    epsilons = (*_EPSILONS, table.find(0)) if table is not None and table.member(0) else _EPSILONS
    rows = _rows(lines)
    if note := _flatten_tuples(rows):
        warnings.warn(f"{path}: {note}", FstsimpWarning, 2)
    column = _word_column(rows)
    symbols = [fields[column] for _, fields in rows if len(fields) > column]
    numeric = bool(symbols) and all(map(_INTEGER.fullmatch, symbols))
    vocabulary, fst = Vocabulary(), pynini.Fst()
    states: dict[int, int] = {}

    def state(field: str) -> int:
        if not _INTEGER.fullmatch(field):
            raise InputError(_SHAPE)
        if int(field) not in states:
            states[int(field)] = fst.add_state()
        return states[int(field)]

    def label(symbol: str) -> int:
        if numeric:
            return int(symbol)
        return 0 if symbol in epsilons else vocabulary.add(unescape(symbol))

    for line, fields in rows:
        try:
            source = state(fields[0])
            if len(fields) <= 2:
                fst.set_final(source, _cost(fields[1:]))
            elif not column < len(fields) <= column + 2:
                raise InputError(_SHAPE)
            elif (cost := _cost(fields[column + 1 :])) < math.inf:
                word = label(fields[column])
                fst.add_arc(source, pywrapfst.Arc(word, word, cost, state(fields[1])))
        except InputError as error:
            raise InputError(error.cause, line=line) from None
    if rows:
        if all(len(fields) > 2 for _, fields in rows):
            raise InputError("the lattice has no final state: is the file cut short?")
        fst.set_start(0)
    return fst.set_output_symbols(None if numeric else vocabulary.symbols())


def parse_symbols(lines: Iterable[str], path: str | PathLike[str]) -> pywrapfst.SymbolTable:
    """A table from lines of "word number"."""
    table = pywrapfst.SymbolTable("words")
    for line, fields in _rows(lines):
        if len(fields) != 2 or not _INTEGER.fullmatch(fields[1]):
            raise InputError("expected a word and its number", path, line)
        if table.member(fields[0]) or table.member(int(fields[1])):
            raise InputError("this word or number is listed twice", path, line)
        table.add_symbol(fields[0], int(fields[1]))
    if not table.num_symbols():
        raise InputError("the symbol table is empty", path)
    return table


def _rows(lines: Iterable[str]) -> list[Row]:
    rows = enumerate(map(_FIELD.findall, lines), 1)
    return [(line, fields) for line, fields in rows if fields]


def _flatten_tuples(rows: list[Row]) -> str | None:
    """Put costs in place of HiFST's weights, "total,part" or "default,number,value,...", if any."""
    ends = [fields for _, fields in rows if len(fields) in (2, 5)]
    weights = [fields[-1] for fields in ends if _TUPLE.fullmatch(fields[-1])]
    # "1,5" alone may have a decimal comma, which is an error.
    if not any("." in weight or weight.count(",") > 1 for weight in weights):
        return None
    paired = all(weight.count(",") == 1 for weight in weights)
    features = None if paired else hifst.FeatureWeights()
    for fields in ends:
        if _TUPLE.fullmatch(fields[-1]):
            first, *rest = fields[-1].split(",")
            if features is None:
                fields[-1] = first
            elif len(rest) % 2 == 0 and all(_INTEGER.fullmatch(n.lstrip("-")) for n in rest[::2]):
                values = zip(map(int, rest[::2]), map(float, rest[1::2]), strict=True)
                fields[-1] = repr(features.cost(float(first), values))
    return hifst.PAIR_NOTE if features is None else features.note


def _word_column(rows: list[Row]) -> int:
    """2 for an acceptor, 3 for a transducer. A fourth field may be a cost or an output."""
    arcs = [fields for _, fields in rows if len(fields) > 2]
    widths = {len(fields) for fields in arcs}
    if widths != {4}:
        return 2 if 3 in widths else 3
    if all(fields[2] == fields[3] for fields in arcs):
        return 3
    if all(_INTEGER.fullmatch(field) for fields in arcs for field in fields):
        raise InputError(
            "cannot tell whether the fourth column is a cost or an output label: "
            "write the costs with a decimal point, or give the binary file"
        )
    return 2 if all(_is_cost(fields[3]) for fields in arcs) else 3


def _is_cost(field: str) -> bool:
    return _COST.fullmatch(field) is not None


def _cost(fields: list[str]) -> float:
    return check_cost(fields[0]) if fields else 0.0
