"""Skeleton-first decoding (Hasler et al. 2017, section 4.1)."""

from collections.abc import Sequence
from itertools import chain, islice

import numpy as np
import pynini

from fstsimp.automata.arrays import Arcs, compile_arcs
from fstsimp.translate.decoding.chart import Chart
from fstsimp.translate.decoding.composition import prune_locally
from fstsimp.translate.decoding.effort import Effort
from fstsimp.translate.decoding.matching import Match, Span
from fstsimp.translate.decoding.network import ChartCell, Network, flatten
from fstsimp.translate.decoding.piece_table import PieceTable
from fstsimp.translate.decoding.pieces import Option, TargetPiece
from fstsimp.translate.grammar import RuleSide
from fstsimp.translate.graph import NBest
from fstsimp.translate.paths import within_beam
from fstsimp.translate.patterns import VARIABLE
from fstsimp.translate.source import SourceArc, SourceLattice
from fstsimp.translate.strings import label_rows, string_acceptor

_FIRST_GAP = 3  # in a target side, the numbers after the variables' stand for G


def decode_skeleton_first(
    network: Network, tokens: Sequence[str], gaps: Sequence[Span], skeletons: NBest, effort: Effort
) -> Arcs | None:
    """The translations that are one of `skeletons` outside their gaps, before the full LM."""
    if not skeletons:
        return None
    source, spans = mark_gaps(tokens, gaps)
    marks: dict[Span, TargetPiece] = {}
    fillers: dict[int, ChartCell] = {}
    for span, (start, end) in zip(spans, gaps, strict=True):
        cell = Chart(network, SourceLattice.from_tokens(tokens[start:end]), effort).top()
        if cell is None:
            return None
        marks[span] = network.costing.nothing._replace(estimate=cell.estimate)
        fillers[network.label(marks[span])] = prune_locally(network, cell, effort)
    top = _GapChart(network, source, effort, marks, skeletons).top()
    if top is None:
        return None
    scored = apply_skeleton_scores(network, network.expand(top), skeletons, effort)
    return expand_gaps(network, scored, fillers) if len(scored.inputs) else None


def mark_gaps(tokens: Sequence[str], gaps: Sequence[Span]) -> tuple[SourceLattice, list[Span]]:
    """The skeleton's words, with one empty place for each gap; and those places."""
    arcs: list[SourceArc] = []
    spans: list[Span] = []
    done = 0
    for start, end in [*gaps, (len(tokens), len(tokens))]:
        for node, word in enumerate(tokens[done:start], len(arcs) + len(spans)):
            arcs.append(SourceArc(node, node + 1, word))
        spans.append((len(arcs) + len(spans), len(arcs) + len(spans) + 1))
        done = end
    return SourceLattice(arcs), spans[:-1]


def extend_with_gaps(
    target: RuleSide, links: Sequence[tuple[int, int]], places: Sequence[int]
) -> list[RuleSide]:
    """The target side with a G for each gap, where gap k comes before source item ``places[k]``.

    G follows the translation of the nearest linked item on its left, or precedes that of the
    nearest on its right. Both are offered.
    """

    def after_left(place: int) -> int:
        return max(((i, j + 1) for i, j in links if i < place), default=(0, 0))[1]

    def before_right(place: int) -> int:
        return min(((i, j) for i, j in links if i >= place), default=(0, len(target)))[1]

    extended = []
    for position in (after_left, before_right):
        items = [((j, 1, 0), item) for j, item in enumerate(target)]
        items += [((position(place), 0, k), _FIRST_GAP + k) for k, place in enumerate(places)]
        extended.append(tuple(item for _, item in sorted(items)))
    return list(dict.fromkeys(extended))


def apply_skeleton_scores(network: Network, flat: Arcs, skeletons: NBest, effort: Effort) -> Arcs:
    """Compose the unexpanded lattice with the skeleton's translations. G writes no word."""
    table = PieceTable(network, flat.inputs)
    words, firsts = table.spell_out(flat.labelled(table.rows))
    pieces = np.zeros(len(words.inputs), int)
    pieces[firsts] = flat.inputs
    left = words._replace(inputs=pieces).to_fst()
    both = flatten(pynini.compose(left, _scores(network, skeletons, table).arcsort("ilabel")))
    beam = network.costing.scale * effort.search_beam
    estimated = both._replace(cost=network.estimates(both.inputs))
    return both.keeping(within_beam(estimated, beam, effort.arcs))


def expand_gaps(network: Network, flat: Arcs, fillers: dict[int, ChartCell]) -> Arcs:
    """Replace each G with the translations of its gap."""
    labels = flat.inputs.copy()
    for mark, cell in fillers.items():
        labels[flat.inputs == mark] = cell.label
    return network.expand(network.cell_of_arcs(flat.labelled(labels), 0.0))


def _scores(network: Network, skeletons: NBest, table: PieceTable) -> pynini.Fst:
    """Reads a skeleton's translation, and on the way writes a piece that holds its features.

    The translations share their ends too. In a trie, each would copy the rest of the lattice.
    """
    words = dict.fromkeys(chain.from_iterable(skeletons.strings))
    labels = {word: table.vocabulary.add(word) for word in words}
    end = max(labels.values(), default=0) + 1
    rows = label_rows(skeletons.strings, labels, end)
    states, source, target, inputs, string = string_acceptor(rows, deterministic=False)[:5]
    # A translation's own arc is cut in two, since `flatten` takes one label an arc.
    own = np.flatnonzero(string)
    cuts, onward = states + np.arange(len(own)), target[own]
    target[own] = cuts
    features = skeletons.features[string[own] - 1].tolist()
    pieces = [
        network.costing.piece(dict(zip(skeletons.names, row, strict=True))) for row in features
    ]
    outputs = np.append(np.zeros_like(inputs), list(map(network.label, pieces)))
    inputs = np.append(np.where(inputs == end, 0, inputs), np.zeros_like(own))
    arcs = np.append(source, cuts), np.append(target, onward), inputs, outputs
    return compile_arcs(states + len(own), *arcs, np.zeros(len(inputs)), final=states - 1)


class _GapChart(Chart):
    """A chart over the skeleton, in which each gap is the non-terminal G."""

    def __init__(
        self,
        network: Network,
        source: SourceLattice,
        effort: Effort,
        gaps: dict[Span, TargetPiece],
        skeletons: NBest,
    ) -> None:
        super().__init__(network, source, effort, gaps)
        strings = skeletons.strings
        self._wanted = {pair for s in strings for pair in zip(s, s[1:], strict=False)}
        self._wanted |= {(word, word) for string in strings for word in string}

    def options(self, match: Match) -> Sequence[Option]:
        usable = list(islice(filter(self._can_fit, self.translations(match)), self.effort.targets))
        if all(step.label for step in match.steps):
            return usable
        extended = [new for option in usable for new in self._extend(match, option)]
        return sorted(extended, key=lambda option: option.estimate)

    def _can_fit(self, option: Option) -> bool:
        """Most rules write words that no skeleton has. They are left out early, for speed."""
        runs = (part.words for part in option.parts if isinstance(part, TargetPiece))
        return all(self._wanted.issuperset(zip(run, run[1:] or run, strict=False)) for run in runs)

    def _extend(self, match: Match, option: Option) -> list[Option]:
        items = [step for step in match.steps if step.label]
        skipped = [step for step in match.steps if not step.label]
        places = [sum(item.start < gap.start for item in items) for gap in skipped]
        variables = [i for i, item in enumerate(items) if item.label == VARIABLE]
        links = [(i, option.target.index(k)) for k, i in enumerate(variables, 1)]
        links += self.model.grammar.links(match.pattern, option.rule)
        marks = dict(enumerate((self.gaps[gap.start, gap.end] for gap in skipped), _FIRST_GAP))
        features = option.features + self.costing.vector({"gap_rules": len(skipped)})
        cost, covered = float(features @ self.costing.weights), len(items) - len(variables)
        options = []
        for target in extend_with_gaps(option.target, links, places):
            estimate, parts = self.costing.cut(target, features, cost, covered)
            parts = tuple(marks.get(x, x) if isinstance(x, int) else x for x in parts)
            estimate += sum(mark.estimate for mark in marks.values())
            options.append(Option(estimate, parts, option.rule, target, features))
        return options
