"""The TF-IDF cosine matrices that the vicinity method searches."""

from collections.abc import Sequence
from math import sqrt

import numpy as np
from scipy.sparse import csr_array

from fstsimp.align import terms, vectors
from fstsimp.align.candidates import candidates
from fstsimp.align.documents import Document, DocumentPair, MatrixCell, Similarity
from fstsimp.align.own_similarity import measure

STOP_WORDS = 100
WHOLE_CELLS = 250_000  # a larger matrix holds only candidates, and reads as zero elsewhere


class Matrix:
    """Similarities by cell. `rows` and `columns` give the documents' own numbers for them."""

    def __init__(self, rows: Sequence[int], columns: Sequence[int], values: csr_array) -> None:
        self.rows, self.columns, self.shape = rows, columns, values.shape
        found = values.tocoo()
        order = np.lexsort((found.col, found.row))
        self._x, self._y = found.row[order].astype(int), found.col[order].astype(int)
        self._values = found.data[order]
        cells = zip(self._x.tolist(), self._y.tolist(), strict=True)
        self._cells = dict(zip(cells, self._values.tolist(), strict=True))
        self._acceptable: dict[float, tuple[np.ndarray, np.ndarray]] = {}

    def __getitem__(self, cell: MatrixCell) -> float:
        return self._cells.get(cell, 0.0)

    def nearest(self, cell: MatrixCell, alpha: float, count: int) -> list[MatrixCell]:
        """The nearest other cells that reach alpha and lie neither above nor to the left."""
        if alpha not in self._acceptable:
            good = self._values >= alpha
            self._acceptable[alpha] = self._x[good], self._y[good]
        (xs, ys), (x, y), reach = self._acceptable[alpha], cell, 16
        while True:  # widening rings keep a step's cost apart from the document's length
            rows = slice(*np.searchsorted(xs, (x, x + reach + 1)))
            distance = (xs[rows] - x) ** 2 + (ys[rows] - y) ** 2
            ahead = np.flatnonzero((ys[rows] >= y) & (distance > 0) & (distance <= reach**2))
            if len(ahead) >= count or reach > sum(self.shape):
                best = ahead[np.argsort(distance[ahead], kind="stable")[:count]]
                return list(zip(xs[rows][best].tolist(), ys[rows][best].tolist(), strict=True))
            reach *= 4

    def named(
        self, xs: Sequence[int], ys: Sequence[int]
    ) -> tuple[tuple[int, ...], tuple[int, ...]]:
        """The documents' numbers for these rows and columns."""
        return tuple(self.rows[x] for x in xs), tuple(self.columns[y] for y in ys)


class SentenceMatrix(Matrix):
    """Similarities of sentences, which can also be concatenated."""

    def __init__(self, rows: Sequence[int], columns: Sequence[int], whole: "Similarities") -> None:
        super().__init__(rows, columns, whole.cosines[rows][:, columns])
        self._whole = whole

    def joined(self, xs: Sequence[int], ys: Sequence[int]) -> float:
        """The cosine between these rows' sentences, concatenated, and these columns'."""
        return self._whole.joined(*self.named(xs, ys))


class Similarities:
    """The cosines of one pair. IDF is taken over both documents. `own` replaces the cosine."""

    def __init__(
        self,
        pair: DocumentPair,
        stop_words: frozenset[str] | None = None,
        own: Similarity | None = None,
    ) -> None:
        self._own = own
        stop = terms.stop_list(pair.lang, STOP_WORDS) if stop_words is None else stop_words
        counts, _ = terms.count_words(pair.original.sentences + pair.simple.sentences, stop)
        self._pair, self._originals = pair, len(pair.original.sentences)
        self._vectors = vectors.tf_idf(counts)
        self._starts = _starts(pair.original), _starts(pair.simple)
        unit = vectors.unit(self._vectors)
        original, simple = unit[: self._originals], unit[self._originals :]
        shape = original.shape[0], simple.shape[0]
        if own is not None:
            self.cosines = csr_array(measure(own, pair.original.sentences, pair.simple.sentences))
        elif shape[0] * shape[1] <= WHOLE_CELLS:
            self.cosines = csr_array(original @ simple.T, dtype=float)
        else:
            cells = candidates(original, simple)
            self.cosines = csr_array((vectors.products(original, simple, *cells), cells), shape)
        self.cosines.data = self.cosines.data.round(6)  # so that a copy scores exactly one

    def paragraphs(self) -> Matrix:
        """Two paragraphs are as similar as their closest sentences. Empty ones are left out."""
        rows, row_of = np.unique(self._pair.original.paragraph_of, return_inverse=True)
        columns, column_of = np.unique(self._pair.simple.paragraph_of, return_inverse=True)
        found = self.cosines.tocoo()
        keys = row_of[found.row] * len(columns) + column_of[found.col]
        keys, which = np.unique(keys, return_inverse=True)
        best = np.zeros(len(keys))
        np.maximum.at(best, which, found.data)
        values = csr_array((best, np.divmod(keys, len(columns))), (len(rows), len(columns)))
        return Matrix(rows.tolist(), columns.tolist(), values)

    def sentences(self, originals: Sequence[int], simples: Sequence[int]) -> SentenceMatrix:
        """The matrix of the sentences in these paragraphs."""
        rows, columns = (
            [k for paragraph in chosen for k in range(starts[paragraph], starts[paragraph + 1])]
            for starts, chosen in zip(self._starts, (originals, simples), strict=True)
        )
        return SentenceMatrix(rows, columns, self)

    def joined(self, originals: Sequence[int], simples: Sequence[int]) -> float:
        """The cosine between two concatenations of sentences."""
        if self._own is not None:
            original = " ".join(self._pair.original.sentences[i] for i in originals)
            simple = " ".join(self._pair.simple.sentences[j] for j in simples)
            return round(measure(self._own, [original], [simple]).item(), 6)
        left, right = self._sum(originals), self._sum([self._originals + j for j in simples])
        dot = sum(weight * right.get(term, 0.0) for term, weight in left.items())
        squares = sum(w * w for w in left.values()) * sum(w * w for w in right.values())
        return round(dot / sqrt(squares), 6) if dot else 0.0

    def _sum(self, rows: Sequence[int]) -> dict[int, float]:
        total: dict[int, float] = {}
        matrix = self._vectors
        for row in rows:
            span = slice(matrix.indptr[row], matrix.indptr[row + 1])
            entries = zip(matrix.indices[span].tolist(), matrix.data[span].tolist(), strict=True)
            for term, weight in entries:
                total[term] = total.get(term, 0.0) + weight
        return total


def _starts(document: Document) -> list[int]:
    return np.cumsum([0, *map(len, document.paragraphs)]).tolist()
