"""The Python Lattice Format of Moses and cdec: a lattice a line, as nested tuples."""

import math
import re
from collections import Counter
from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import TypeVar

import pynini

from fstsimp.automata import Lattice, Vocabulary
from fstsimp.automata.acceptor import check_cost
from fstsimp.errors import InputError, display_name, located
from fstsimp.text import iter_lines
from fstsimp.text.reading import StrPath
from fstsimp.translate.formats.fields import number, probability_cost, quote, words
from fstsimp.translate.source import SourceArc, SourceLattice

T = TypeVar("T")

EPSILON = "*EPS*"
BARE = "LatticeCost_"  # with its column, names a value that has no name
PROBABILITY = "LatticeProbability_"  # the same for -ln of such a value
MOST_ARCS = 1_000_000  # that taking out the empty arcs may make
_TOKEN = re.compile(
    r"""'(?:[^'\\]|\\.)*+'|"(?:[^"\\]|\\.)*+"|(?<![^\s,])[^\s,()'"{}=]++=|[-+.\w]+|\S"""
)
START = re.compile(r"""\s*\(\s*(?:[()'"]|$)""")
ARC = re.compile(r"""\(['"][^ ]{1,200}?['"] ?, ?[-+.0-9{]""")


def read_plf(path: StrPath, *, probabilities: bool = False) -> Iterator[SourceLattice]:
    """Read source lattices in the Python Lattice Format.

    Args:
        path: A file with a lattice on each line. Any other line is a plain sentence.
        probabilities: As for `parse_plf`.

    Returns:
        The lattices, lazily, as `Translator` takes them.

    Raises:
        InputError: The file is empty, or a line is malformed or has no path.
    """
    line = 0
    for line, text in enumerate(iter_lines(path), 1):
        with located(path, line):
            lattice = parse_plf(text, probabilities=probabilities)
        yield lattice
    if not line:
        raise InputError("the file is empty", display_name(path))


def parse_plf(line: str, *, probabilities: bool = False) -> SourceLattice:
    """Read one source lattice.

    Args:
        line: The lattice in the Python Lattice Format, or words with spaces between.
        probabilities: Whether bare values are probabilities, as a Moses system takes them. Each
            becomes -ln p, in the features LatticeProbability_0, _1 and so on.

    Returns:
        The lattice, with no *EPS* arcs. Bare costs are the features LatticeCost_0, _1 and so on.

    Raises:
        InputError: The line is malformed or has no path.
    """
    return SourceLattice(_without_epsilons(parse_arcs(line, probabilities)))


def parse_arcs(line: str, probabilities: bool) -> list[SourceArc]:
    """The arcs that lie on a path, by rising start. An empty arc has the word ""."""
    if not (START.match(line) or ARC.search(line)):
        return list(SourceLattice.from_tokens(words(line)).arcs)
    parser = _Parser(line, probabilities)
    nodes = parser.items("(", ")", lambda: parser.items("(", ")", parser.arc))
    parser.expect("")
    arcs, reached, ending = [], {0}, {len(nodes)}
    for start, node in enumerate(nodes):
        for word, features, distance in node:
            if start + distance > len(nodes):
                raise InputError(f"the arc of {quote(word)} leads past the end of the lattice")
            if start in reached:
                reached.add(start + distance)
                word = "" if word == EPSILON else word
                arcs.append(SourceArc(start, start + distance, word, features))
    if len(nodes) not in reached:
        raise InputError("no path leads through the lattice")
    for arc in reversed(arcs):
        if arc.end in ending:
            ending.add(arc.start)
    return [arc for arc in arcs if arc.end in ending]


class _Parser:
    """The depth of PLF is fixed, so no input makes this recurse."""

    def __init__(self, line: str, probabilities: bool) -> None:
        self._probabilities = probabilities
        self._tokens, self._length = _TOKEN.finditer(line), len(line)
        self._advance()

    def _advance(self) -> None:
        match = next(self._tokens, None)
        self.token, self.column = (match[0], match.start()) if match else ("", self._length)

    def _fail(self, wanted: str) -> InputError:
        found = quote(self.token) if self.token else "the end of the line"
        return InputError(f"not PLF: expected {wanted} at column {self.column + 1}, not {found}")

    def expect(self, token: str) -> None:
        if self.token != token:
            raise self._fail(repr(token) if token else "the end of the line")
        self._advance()

    def items(self, opening: str, closing: str, item: Callable[[], T]) -> list[T]:
        self.expect(opening)
        items = []
        while self.token != closing:
            items.append(item())
            if self.token not in (",", closing):
                raise self._fail(f"',' or {closing!r}")
            if self.token == ",":
                self._advance()
        self._advance()
        return items

    def arc(self) -> tuple[str, dict[str, float], int]:
        """(word, distance), with costs or a dictionary of features in between."""
        self.expect("(")
        word = self._string()
        values = self.items(",", ")", self._value)
        distance = values.pop() if values else None
        if not isinstance(distance, float) or distance < 1 or distance % 1:
            raise InputError(f"the arc of {quote(word)} must end in a whole distance of 1 or more")
        features: dict[str, float] = {}
        for column, value in enumerate(values):
            if isinstance(value, dict):
                features |= value
            elif self._probabilities:
                features[f"{PROBABILITY}{column}"] = probability_cost(value)
            else:
                features[f"{BARE}{column}"] = value
        return word, features, int(distance)

    def _value(self) -> float | dict[str, float]:
        if self.token.endswith("="):  # Moses's sparse feature
            name = self.token[:-1]
            self._advance()
            return {name: self._number()}
        return dict(self.items("{", "}", self._feature)) if self.token == "{" else self._number()

    def _feature(self) -> tuple[str, float]:
        name = self._string()
        self.expect(":")
        return name, self._number()

    def _number(self) -> float:
        try:
            value = number(self.token)
        except InputError:
            raise self._fail("a finite number") from None
        self._advance()
        return value

    def _string(self) -> str:
        if len(self.token) < 3 or self.token[0] not in "'\"":
            raise self._fail("a word in quotes")
        text = re.sub(r"\\(.)", r"\1", self.token[1:-1])
        self._advance()
        return text


def _without_epsilons(arcs: list[SourceArc]) -> list[SourceArc]:
    """Join each run of empty arcs to the word before it or, at the start, to the word after."""
    if all(arc.word for arc in arcs):
        return arcs
    size, made = max(arc.end for arc in arcs), 0
    # What has come to each node: a last word, or "" for a run of empty arcs from node 0.
    arriving: dict[int, list[SourceArc]] = {0: [SourceArc(0, 0, "")]}
    for arc in arcs:
        before = arriving[arc.start]
        joined = [
            SourceArc(first.start, arc.end, first.word or arc.word, _added(first, arc))
            for first in before
            if not (first.word and arc.word)
        ]
        if arc.word and any(first.word for first in before):
            joined.append(arc)
        arriving.setdefault(arc.end, []).extend(joined)
        if (made := made + len(before)) > MOST_ARCS:
            raise InputError(f"taking out {EPSILON} would make over {MOST_ARCS:,} arcs")
    useful = {size} | {arc.start for arc in arcs if arc.word}
    kept = [arc for node in useful for arc in arriving[node] if arc.word]
    return sorted(kept, key=lambda arc: (arc.start, arc.end))


def _added(first: SourceArc, second: SourceArc) -> dict[str, float]:
    total = Counter(first.features)
    total.update(second.features)
    return dict(total)


def to_lattice(source: SourceLattice, weights: Mapping[str, float] | None = None) -> Lattice:
    """Make a `Lattice` with the paths of a source lattice.

    Args:
        source: From `read_plf` or `parse_plf`.
        weights: The weight of each feature; one with none is left out. By default all weigh 1.

    Returns:
        The lattice, in which an arc costs the weighted sum of its features.

    Raises:
        InputError: A cost is too large.
    """
    return arcs_to_lattice(source.arcs, lambda n: 1.0 if weights is None else weights.get(n, 0.0))


def arcs_to_lattice(arcs: Sequence[SourceArc], weight: Callable[[str], float]) -> Lattice:
    fst, vocabulary = pynini.Fst(), Vocabulary()
    if size := max((arc.end for arc in arcs), default=0):
        fst.add_states(size + 1)
        fst.set_start(0).set_final(size)
    for arc in arcs:
        label = vocabulary.add(arc.word) if arc.word else 0
        cost = check_cost(math.fsum(weight(name) * x for name, x in arc.features.items()))
        fst.add_arc(arc.start, pynini.Arc(label, label, cost, arc.end))
    return Lattice(fst.set_output_symbols(vocabulary.symbols()))
