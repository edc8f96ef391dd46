"""The CYK chart: for each span, an FST of its translations that points to smaller cells."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from heapq import merge
from itertools import islice
from operator import itemgetter

import numpy as np

from fstsimp.automata.arrays import Arcs
from fstsimp.translate.decoding.composition import prune_locally
from fstsimp.translate.decoding.effort import Effort
from fstsimp.translate.decoding.matching import Match, Span, match_rules
from fstsimp.translate.decoding.network import ChartCell, Network, Row
from fstsimp.translate.decoding.pieces import Option, TargetPiece
from fstsimp.translate.patterns import VARIABLE
from fstsimp.translate.source import SourceLattice

Entry = tuple[float, Row]  # a row and the estimate of its best path
ChartCells = dict[Span, ChartCell]


class Chart:
    """Parses one source. `gaps` gives spans that are one piece each, which rules may step over."""

    def __init__(
        self,
        network: Network,
        source: SourceLattice,
        effort: Effort,
        gaps: Mapping[Span, TargetPiece] | None = None,
    ) -> None:
        self.network, self.source, self.effort, self.gaps = network, source, effort, gaps or {}
        self.costing, self.model = network.costing, network.costing.model
        self.size = max([source.size, *(end for _, end in self.gaps)])

    def top(self) -> ChartCell | None:
        """The cell of the whole source, or None if the rules do not cover it."""
        return self._glue(self._nested() if self.model.full_nesting else self._shallow())

    def options(self, match: Match) -> Sequence[Option]:
        """The translations of a match that may enter the chart, best first."""
        return self.translations(match)[: self.effort.targets]

    def translations(self, match: Match) -> Sequence[Option]:
        variables = sum(step.label == VARIABLE for step in match.steps)
        covered = sum(step.arc is not None for step in match.steps)
        return self.costing.options(match.pattern, covered, variables)

    def _shallow(self) -> list[ChartCells]:
        """Shallow-1: phrases, and then the rules whose variables hold a phrase each."""
        phrases = self._fill(self._matches(()), None, self._words())
        matches = (m for m in self._matches(phrases) if any(s.label == VARIABLE for s in m.steps))
        return [phrases, self._fill(matches, phrases, {})]

    def _nested(self) -> list[ChartCells]:
        size, longest = self.size, self.model.max_span
        spans = [(i, j) for i in range(size) for j in range(i + 1, min(size, i + longest) + 1)]
        return [self._fill(self._matches(spans), None, self._words())]

    def _matches(self, variables: Iterable[Span]) -> Iterator[Match]:
        grammar, longest = self.model.grammar, self.model.max_span
        return match_rules(grammar, self.source, longest, variables, self.gaps)

    def _words(self) -> dict[Span, list[Entry]]:
        """The rows that come from no rule: gaps, and words that are passed through."""
        pieces = list(self.gaps.items())
        if self.model.pass_through:
            known = match_rules(self.model.grammar, self.source, 0)
            translated = {id(match.steps[0].arc) for match in known}
            for arc in self.source.arcs:
                if id(arc) not in translated:
                    piece = self.costing.piece({**arc.features, "unknown": 1}, (arc.word,), 1)
                    pieces.append(((arc.start, arc.end), piece))
        entries: dict[Span, list[Entry]] = defaultdict(list)
        for span, piece in pieces:
            entries[span].append((piece.estimate, (self.network.label(piece),)))
        return entries

    def _fill(
        self, matches: Iterable[Match], below: ChartCells | None, words: Mapping[Span, list[Entry]]
    ) -> ChartCells:
        """Build cells from short to long. Variables point into `below`, or to these cells."""
        by_span = defaultdict(list)
        for match in matches:
            by_span[match.span].append(match)
        cells: ChartCells = {}
        children = cells if below is None else below
        for span in sorted({*by_span, *words}, key=lambda span: (span[1] - span[0], span)):
            streams = [self._entries(match, children) for match in by_span[span]]
            best = merge(sorted(words.get(span, [])), *streams, key=itemgetter(0))
            if entries := list(islice(best, self.effort.rules)):
                cell = self.network.cell_of_rows((row for _, row in entries), entries[0][0])
                large = self.model.full_nesting and cell.size > self.effort.cell_arcs
                cells[span] = prune_locally(self.network, cell, self.effort) if large else cell
        return cells

    def _entries(self, match: Match, cells: ChartCells) -> Iterator[Entry]:
        """The rows of a match, best first."""
        extra, pointers, before = 0.0, [0], []
        for step in match.steps:
            if step.label == VARIABLE:
                if (cell := cells.get((step.start, step.end))) is None:
                    return
                extra += cell.estimate
                pointers.append(cell.label)
            elif step.arc and step.arc.features:
                piece = self.costing.piece(step.arc.features)
                extra += piece.estimate
                before.append(self.network.label(piece))
        label = self.network.label
        for option in self.options(match):
            row = [pointers[x] if isinstance(x, int) else label(x) for x in option.parts]
            yield option.estimate + extra, (*before, *row)

    def _glue(self, layers: list[ChartCells]) -> ChartCell | None:
        """S -> X and S -> S X, as one machine. Node i is state 2i, and 2i + 1 once glue is paid."""
        size, glue = self.size, self.costing.piece({"glue": 1})
        arcs = [(2 * i, 2 * i + 1, self.network.label(glue)) for i in range(size)]
        best = [0.0] + [np.inf] * size
        for (start, end), cell in sorted(item for cells in layers for item in cells.items()):
            arcs.append((2 * start + 1, 2 * end, cell.label))
            best[end] = min(best[end], best[start] + glue.estimate + cell.estimate)
        if np.isinf(best[size]):
            return None
        flat = Arcs.of(max(2 * size + 1, 2), *np.array(arcs or [(0, 1, 0)]).T)
        return self.network.cell_of_arcs(flat, best[size])
