"""Paetzold and Specia (2016): align paragraphs, then the sentences inside them.

Each algorithm is an automaton whose states are cells of a similarity matrix. A function lists
a cell's moves in the paper's order of preference. The paper's search always takes the first,
so that move is made free, and the search is a shortest path.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import product

from fstsimp.align.alignment import Alignment
from fstsimp.align.documents import DocumentPair, Link, MatrixCell, Similarity, components, sides
from fstsimp.align.similarities import Matrix, SentenceMatrix, Similarities
from fstsimp.align.trellis import Bead, Trellis

START = (-1, -1)

_SKIPS = 4  # long skips that a cell offers; the paper takes only the nearest
_SKIP_COST = 0.001  # a sentence passed over, so that the nearer of two equal matches wins


@dataclass(frozen=True)
class Settings:
    """The least similarity of sentences, the slack of a run, and the least of paragraphs."""

    alpha: float = 0.15
    beta: float = 0.0
    paragraph_alpha: float = 0.25
    stop_words: frozenset[str] | None = None
    greedy: bool = True
    similarity: Similarity | None = None


@dataclass(frozen=True)
class Move:
    """The cells that an arc aligns, and the similarity that it gains. It ends at the last."""

    cells: tuple[MatrixCell, ...]
    gain: float


Moves = Callable[[MatrixCell], Iterator[Move]]
Arc = tuple[int, int, Bead | None, float]


def align_pair(pair: DocumentPair, settings: Settings) -> Alignment:
    """Both algorithms in turn. A link's confidence is the cosine of its whole group."""
    similarities = Similarities(pair, settings.stop_words, settings.similarity)
    paragraphs = align_paragraphs(similarities, settings)
    links = []
    for matrix in _blocks(similarities, paragraphs):
        for group in components(search(_moves(matrix, settings), settings.greedy)):
            confidence = min(1.0, round(matrix.joined(*sides(group)), 6))
            links += [Link(matrix.rows[x], matrix.columns[y], confidence) for x, y in group]
    method = "vicinity" if settings.greedy else "vicinity-best"
    machine = partial(_sentence_machine, pair, settings)
    return Alignment(pair, method, tuple(links), machine, tuple(paragraphs))


def align_paragraphs(similarities: Similarities, settings: Settings) -> list[MatrixCell]:
    """Algorithm 1, in the documents' own paragraph numbers."""
    matrix = similarities.paragraphs()
    moves = partial(paragraph_moves, matrix, settings.paragraph_alpha)
    return [(matrix.rows[x], matrix.columns[y]) for x, y in search(moves, settings.greedy)]


def paragraph_moves(matrix: Matrix, alpha: float, cell: MatrixCell) -> Iterator[Move]:
    """Algorithm 1's three vicinities. The first paragraphs are taken to be aligned."""
    if cell == START:
        yield Move(((0, 0),), 0.0)
        return
    x, y = cell
    first = _acceptable(matrix, alpha, [(x + 1, y + 1), (x, y + 1), (x + 1, y)])
    second = _acceptable(matrix, alpha, [(x + 2, y + 1), (x + 1, y + 2)])
    for onward in first + second:
        yield Move((onward,), matrix[onward] - alpha)
    for onward in matrix.nearest(cell, alpha, _SKIPS):
        if onward not in first + second:
            yield Move((onward,), matrix[onward] - alpha)


def sentence_moves(
    matrix: SentenceMatrix, alpha: float, beta: float, cell: MatrixCell
) -> Iterator[Move]:
    """Algorithm 2's cases: 1-1, 1-N, N-1, and then a skip to the nearest acceptable cell."""
    x, y = cell
    adjacent = [(x + 1, y + 1), (x, y + 1), (x + 1, y)]
    first = [] if cell == START else _acceptable(matrix, alpha, adjacent)
    for onward in first:
        if onward == (x + 1, y + 1):
            yield Move((onward,), matrix[onward] - alpha)
            continue
        run = grow(matrix, beta, onward, down=onward[1] == y)
        for size in range(len(run), 0, -1):  # the paper takes the whole run
            yield _extension(matrix, cell, run[:size])
    for onward in matrix.nearest(cell, alpha, _SKIPS):
        if onward in first:
            continue
        if onward[0] == x or onward[1] == y:
            yield _extension(matrix, cell, [onward])
        else:
            yield Move((onward,), matrix[onward] - alpha)


def grow(matrix: SentenceMatrix, beta: float, cell: MatrixCell, down: bool) -> list[MatrixCell]:
    """The secondary loop: the run from a cell, along its row or down its column.

    The run takes another sentence while that lowers its similarity by less than beta, and
    leaves it more like its partner than like the sentence after the partner.
    """
    (fixed, first), (partners, limit) = (
        (cell[::-1], matrix.shape[::-1]) if down else (cell, matrix.shape)
    )

    def similarity(partner: int, size: int) -> float:
        run = range(first, first + size)
        return matrix.joined(run, [partner]) if down else matrix.joined([partner], run)

    size, reached = 1, similarity(fixed, 1)
    while first + size < limit:
        longer = similarity(fixed, size + 1)
        if longer <= reached - beta:
            break
        if fixed + 1 < partners and longer <= similarity(fixed + 1, size + 1):
            break
        size, reached = size + 1, longer
    return [(k, fixed) if down else (fixed, k) for k in range(first, first + size)]


def search(moves: Moves, greedy: bool) -> list[MatrixCell]:
    """The aligned cells, on OpenFst's shortest path through the automaton."""
    beads = Trellis.from_arcs(*automaton(moves, greedy)).best_beads()
    return [cell for bead in beads for cell in product(*bead)]


def automaton(moves: Moves, greedy: bool) -> tuple[int, list[Arc]]:
    """The number of states, and every move from every cell that can be reached.

    A move costs the similarity that it gains, negated. For the greedy search it costs its
    place in the order of preference, which makes the paper's walk the only free path.
    """
    leaving: dict[MatrixCell, list[Move]] = {}
    waiting = [START]
    while waiting:
        if (cell := waiting.pop()) not in leaving:
            leaving[cell] = list(moves(cell))
            waiting += [move.cells[-1] for move in leaving[cell]]
    state = {cell: number for number, cell in enumerate(sorted(leaving))}
    arcs: list[Arc] = []
    for cell, number in state.items():
        for place, move in enumerate(leaving[cell]):
            cost = place if greedy else _SKIP_COST * _passed(cell, move.cells[0]) - move.gain
            arcs.append((number, state[move.cells[-1]], sides(list(move.cells)), cost))
        stopping = len(leaving[cell]) if greedy else 0.0
        if cell != START or not leaving[cell]:
            arcs.append((number, len(state), None, stopping))
    return len(state) + 1, arcs


def _passed(cell: MatrixCell, onward: MatrixCell) -> int:
    return max(0, onward[0] - cell[0] - 1) + max(0, onward[1] - cell[1] - 1)


def _extension(matrix: SentenceMatrix, cell: MatrixCell, run: Sequence[MatrixCell]) -> Move:
    """A move that adds to the cell's own group gains only what it adds to its similarity."""
    return Move(tuple(run), matrix.joined(*sides([cell, *run])) - matrix[cell])


def _acceptable(matrix: Matrix, alpha: float, cells: list[MatrixCell]) -> list[MatrixCell]:
    rows, columns = matrix.shape
    inside = [(x, y) for x, y in cells if x < rows and y < columns and matrix[x, y] >= alpha]
    return sorted(inside, key=lambda cell: -matrix[cell])


def _moves(matrix: SentenceMatrix, settings: Settings) -> Moves:
    return partial(sentence_moves, matrix, settings.alpha, settings.beta)


def _blocks(similarities: Similarities, paragraphs: list[MatrixCell]) -> Iterator[SentenceMatrix]:
    """The sentences of each group of aligned paragraphs, concatenated."""
    return (similarities.sentences(*sides(group)) for group in components(paragraphs))


def _sentence_machine(pair: DocumentPair, settings: Settings) -> Trellis:
    """The automata of all the aligned paragraphs, end to end."""
    similarities = Similarities(pair, settings.stop_words, settings.similarity)
    offset, arcs = 0, []
    for matrix in _blocks(similarities, align_paragraphs(similarities, settings)):
        states, local = automaton(_moves(matrix, settings), settings.greedy)
        for source, target, bead, cost in local:
            arcs.append((offset + source, offset + target, bead and matrix.named(*bead), cost))
        offset += states - 1
    return Trellis.from_arcs(offset + 1, arcs)
