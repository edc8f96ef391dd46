"""Documents, and the links between their sentences. Every index counts from 0."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import TYPE_CHECKING

from fstsimp.errors import InputError
from fstsimp.pictures import Picture

if TYPE_CHECKING:
    import numpy as np

    from fstsimp.align.machine import Machine
    from fstsimp.automata import Lattice

Cell = tuple[int, int]  # an original and a simple index


@dataclass(frozen=True)
class Document:
    """Paragraphs of sentences. Lists are taken too."""

    paragraphs: tuple[tuple[str, ...], ...]

    def __post_init__(self) -> None:
        given = tuple(self.paragraphs)
        if isinstance(self.paragraphs, str) or any(isinstance(part, str) for part in given):
            raise InputError("a document is a list of paragraphs, each a list of sentences")
        object.__setattr__(self, "paragraphs", tuple(map(tuple, given)))
        if not all(isinstance(sentence, str) for sentence in self.sentences):
            raise InputError("every sentence of a document must be a string")

    @cached_property
    def sentences(self) -> tuple[str, ...]:
        """Every sentence, in order."""
        return tuple(sentence for paragraph in self.paragraphs for sentence in paragraph)

    @cached_property
    def paragraph_of(self) -> tuple[int, ...]:
        """For each sentence, the index of its paragraph."""
        return tuple(index for index, part in enumerate(self.paragraphs) for _ in part)


@dataclass(frozen=True)
class DocumentPair:
    """A document and its simplified version."""

    id: str
    original: Document
    simple: Document
    lang: str = "en"


@dataclass(frozen=True, order=True, slots=True)
class Link:
    """A simple sentence, an original that it comes from, and a confidence from 0 to 1."""

    original: int
    simple: int
    confidence: float


@dataclass(frozen=True, slots=True)
class Group:
    """Sentences that links connect. The confidence is that of the weakest link."""

    original: tuple[int, ...]
    simple: tuple[int, ...]
    confidence: float


@dataclass(frozen=True)
class Alignment:
    """The links that a method found in one pair, sorted by original and then simple index."""

    pair: DocumentPair
    method: str
    links: tuple[Link, ...]
    _machine: "Callable[[], Machine] | None" = field(default=None, repr=False, compare=False)
    _paragraph_links: tuple[Cell, ...] | None = field(default=None, repr=False)

    def __post_init__(self) -> None:
        object.__setattr__(self, "links", tuple(sorted(self.links)))

    @property
    def paragraph_links(self) -> tuple[Cell, ...]:
        """Paragraphs that hold linked sentences; for vicinity, its own paragraph alignment."""
        if self._paragraph_links is not None:
            return self._paragraph_links
        left, right = self.pair.original.paragraph_of, self.pair.simple.paragraph_of
        return tuple(sorted({(left[link.original], right[link.simple]) for link in self.links}))

    def groups(self) -> list[Group]:
        """The connected N-M groups, in the order of their first original sentences."""
        confidence = {(link.original, link.simple): link.confidence for link in self.links}
        return [
            Group(*sides(cells), min(confidence[cell] for cell in cells))
            for cells in components(confidence)
        ]

    def filtered(self, min_confidence: float) -> "Alignment":
        """The same alignment without its links of lower confidence."""
        check_confidence(min_confidence)
        kept = tuple(link for link in self.links if link.confidence >= min_confidence)
        return replace(self, links=kept)

    def similarity(self, rows: int = 200, cols: int = 200) -> "np.ndarray":
        """Character n-gram cosines, with originals as rows, of at most this shape.

        Where n sentences exceed the rows, sentence i is pooled into row ``i * rows // n``.
        Columns are pooled alike.
        """
        from fstsimp.align.vectors import pooled_cosines

        if rows < 1 or cols < 1:
            raise InputError(f"a similarity matrix needs a row and a column, not {rows} by {cols}")
        return pooled_cosines(self.pair.original.sentences, self.pair.simple.sentences, rows, cols)

    def lattice(self) -> "Lattice":
        """The paths that the method chose among. The best holds the links, before filtering.

        Token ``2-3`` links original 2 to simple 3, ``2+3-4`` is a merge, ``2-3+4`` a split,
        and ``new-4`` says that simple sentence 4 has no source.
        """
        return self._searched().lattice()

    def trellis(self, max_sentences: int = 25) -> Picture:
        """A drawing of those paths, through the first simple sentences, with the best marked."""
        from fstsimp.align.pictures import trellis

        sentences = self.pair.original.sentences, self.pair.simple.sentences
        return Picture(trellis(*sentences, self._searched(), max_sentences).to_svg())

    def to_svg(self) -> str:
        """A heat map of ``similarity``, with the links marked."""
        from fstsimp.align.pictures import heat_map

        return heat_map(self, self.pair.original.sentences, self.pair.simple.sentences).to_svg()

    def _repr_svg_(self) -> str:
        return self.to_svg()

    def _searched(self) -> "Machine":
        from fstsimp.align.machine import Machine

        if self._machine is None:
            cells = [(link.original, link.simple) for link in self.links]
            return Machine.chain([((i,), (j,)) for i, j in cells])
        return self._machine()


def check_confidence(value: float) -> None:
    """Refuse a threshold that is no probability."""
    if not 0 <= value <= 1:
        raise InputError(f"the minimum confidence must be from 0 to 1, not {value}")


def components(cells: Iterable[Cell]) -> list[list[Cell]]:
    """The cells, sorted, in sets that are connected by sharing a row or a column."""
    parent: dict[int, int] = {}  # column j is node ~j

    def root(node: int) -> int:
        while parent.setdefault(node, node) != node:
            parent[node] = parent[parent[node]]
            node = parent[node]
        return node

    cells = sorted(cells)
    for i, j in cells:
        parent[root(~j)] = root(i)
    found: dict[int, list[Cell]] = {}
    for cell in cells:
        found.setdefault(root(cell[0]), []).append(cell)
    return list(found.values())


def sides(cells: list[Cell]) -> tuple[tuple[int, ...], tuple[int, ...]]:
    """The rows and the columns that the cells lie in."""
    return tuple(sorted({i for i, _ in cells})), tuple(sorted({j for _, j in cells}))
