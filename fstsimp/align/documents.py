"""Documents, and the links between their sentences. Every index counts from 0."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from fstsimp.errors import InputError

MatrixCell = tuple[int, int]  # an original and a simple index
# From original and simple sentences to a matrix, with a row for each original.
Similarity = Callable[[list[str], list[str]], Any]


@dataclass(frozen=True)
class Document:
    """A text that is split into paragraphs and sentences.

    Args:
        paragraphs: A list or tuple of paragraphs, each a list or tuple of sentences.

    Raises:
        InputError: A paragraph is a string, or a sentence is not.
    """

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
    """A document and its simplified version.

    Attributes:
        id: The pair's name in outputs and in gold files.
        original: The document as it was first written.
        simple: The simplified version.
        lang: The code of their language, which chooses the stop list.
    """

    id: str
    original: Document
    simple: Document
    lang: str = "en"


@dataclass(frozen=True, order=True, slots=True)
class Link:
    """One simple sentence, and an original that it comes from.

    Attributes:
        original: The index of the original sentence, over the whole document.
        simple: The index of the simple sentence.
        confidence: From 0 to 1: a posterior probability or a cosine, by method.
    """

    original: int
    simple: int
    confidence: float


@dataclass(frozen=True, slots=True)
class Group:
    """Sentences that links connect, such as a sentence and the parts that it was split into.

    Attributes:
        original: The indices of the original sentences.
        simple: The indices of the simple sentences.
        confidence: That of the weakest link.
    """

    original: tuple[int, ...]
    simple: tuple[int, ...]
    confidence: float


def components(cells: Iterable[MatrixCell]) -> list[list[MatrixCell]]:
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
    found: dict[int, list[MatrixCell]] = {}
    for cell in cells:
        found.setdefault(root(cell[0]), []).append(cell)
    return list(found.values())


def sides(cells: list[MatrixCell]) -> tuple[tuple[int, ...], tuple[int, ...]]:
    """The rows and the columns that the cells lie in."""
    return tuple(sorted({i for i, _ in cells})), tuple(sorted({j for _, j in cells}))
