"""The result of aligning one pair. Its pictures and its lattice put off importing numpy."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING

from fstsimp.align.documents import DocumentPair, Group, Link, MatrixCell, components, sides
from fstsimp.errors import InputError
from fstsimp.pictures import Picture

if TYPE_CHECKING:
    import numpy as np

    from fstsimp.align.trellis import Trellis
    from fstsimp.automata import Lattice


@dataclass(frozen=True)
class Alignment:
    """The links that a method found in one pair.

    Attributes:
        pair: The two documents.
        method: The name of the method.
        links: Sorted by original and then by simple sentence.
    """

    pair: DocumentPair
    method: str
    links: tuple[Link, ...]
    _machine: "Callable[[], Trellis] | None" = field(default=None, repr=False, compare=False)
    _paragraph_links: tuple[MatrixCell, ...] | None = field(default=None, repr=False)

    def __post_init__(self) -> None:
        object.__setattr__(self, "links", tuple(sorted(self.links)))

    @property
    def paragraph_links(self) -> tuple[MatrixCell, ...]:
        """Paragraphs that hold linked sentences; for vicinity, its own paragraph alignment."""
        if self._paragraph_links is not None:
            return self._paragraph_links
        left, right = self.pair.original.paragraph_of, self.pair.simple.paragraph_of
        return tuple(sorted({(left[link.original], right[link.simple]) for link in self.links}))

    def groups(self) -> list[Group]:
        """Gather the links that share a sentence.

        Returns:
            The groups, in the order of their first original sentences.
        """
        confidence = {(link.original, link.simple): link.confidence for link in self.links}
        return [
            Group(*sides(cells), min(confidence[cell] for cell in cells))
            for cells in components(confidence)
        ]

    def filtered(self, min_confidence: float) -> "Alignment":
        """Drop the doubtful links.

        Args:
            min_confidence: The least confidence of a link that stays.

        Returns:
            A new alignment.

        Raises:
            InputError: `min_confidence` is not from 0 to 1.
        """
        check_confidence(min_confidence)
        kept = tuple(link for link in self.links if link.confidence >= min_confidence)
        return replace(self, links=kept)

    def similarity(self, rows: int = 200, cols: int = 200) -> "np.ndarray":
        """Compare the sentences by the cosine of their character n-grams.

        Args:
            rows: The most rows. Of n originals, if that is more, sentence i is pooled into row ``i
                * rows // n``.
            cols: The most columns. Simple sentences are pooled in the same way.

        Returns:
            A matrix with originals as rows.

        Raises:
            InputError: `rows` or `cols` is below 1.
        """
        from fstsimp.align.vectors import pooled_cosines

        if rows < 1 or cols < 1:
            raise InputError(f"a similarity matrix needs a row and a column, not {rows} by {cols}")
        return pooled_cosines(self.pair.original.sentences, self.pair.simple.sentences, rows, cols)

    def lattice(self) -> "Lattice":
        """Build the lattice of the alignments that the method chose among.

        Returns:
            A lattice whose best path holds the links, before any filtering. Token ``2-3`` links
            original 2 to simple 3, ``2+3-4`` is a merge, ``2-3+4`` a split, and ``new-4`` says that
            simple sentence 4 has no source.
        """
        return self._searched().lattice()

    def trellis(self, max_sentences: int = 25) -> Picture:
        """Draw the paths of `lattice`, with the best one marked.

        Args:
            max_sentences: How many of the first simple sentences to show.

        Returns:
            A picture, which shows itself in a notebook.

        Raises:
            InputError: `max_sentences` is below 1.
        """
        from fstsimp.align.pictures import trellis

        return Picture(trellis(self.pair, self._searched(), max_sentences).to_svg())

    def to_svg(self) -> str:
        """Draw a heat map of `similarity`, with the links marked, and return it as SVG."""
        from fstsimp.align.pictures import heat_map

        return heat_map(self.pair, self.links, self.method).to_svg()

    def _repr_svg_(self) -> str:
        return self.to_svg()

    def _searched(self) -> "Trellis":
        from fstsimp.align.trellis import Trellis

        if self._machine is None:
            beads = [((link.original,), (link.simple,)) for link in self.links]
            return Trellis.from_arcs(
                len(beads) + 1, [(k, k + 1, b, 0) for k, b in enumerate(beads)]
            )
        return self._machine()


def check_confidence(value: float) -> None:
    """Refuse a threshold that is no probability."""
    if not 0 <= value <= 1:
        raise InputError(f"the minimum confidence must be from 0 to 1, not {value}")
