"""Any machines, with cycles and two tapes, as Graphviz source. Lattices have `drawing`."""

import math
from collections.abc import Iterator, Mapping

import pynini
import pywrapfst

from fstsimp.automata.drawing import render
from fstsimp.automata.vocabulary import unescape
from fstsimp.errors import InputError
from fstsimp.pictures.text import clip, digraph, dot_label

_MOST_LABELS = 4  # on one arrow; the others are counted
_STYLE = (
    "graph [rankdir=LR, ranksep=0.25, nodesep=0.2, fontname=Helvetica, color=gray80]",
    "node [shape=circle, width=0.3, margin=0.02, fontsize=9, fontname=Helvetica, color=gray40]",
    "edge [fontsize=11, fontname=Helvetica, arrowsize=0.7, color=gray40]",
)


class Diagram:
    """A picture with a box for each machine. Arcs between the same two states share an arrow."""

    def __init__(self, machines: Mapping[str, pynini.Fst]) -> None:
        self._machines = machines

    def to_dot(self, max_arcs: int) -> str:
        """Graphviz source, with at most so many arrows in each box, nearest the start first."""
        if max_arcs < 1:
            raise InputError(f"draw at least one arc, not {max_arcs}")
        lines = list(_STYLE)
        # Graphviz stacks boxes from the bottom up.
        for n, (name, fst) in reversed(list(enumerate(self._machines.items()))):
            box = ";\n    ".join(_box(f"m{n}_", name, fst, max_arcs))
            lines.append(f"subgraph cluster_{n} {{ {box} }}")
        return digraph("machine", lines)

    def to_svg(self, max_arcs: int) -> str:
        """``to_dot``, drawn."""
        return render(self.to_dot(max_arcs))


def _box(prefix: str, name: str, fst: pynini.Fst, limit: int) -> Iterator[str]:
    queue = [fst.start()] if fst.num_states() and fst.start() >= 0 else []
    arrows: dict[tuple[int, int], list[pywrapfst.Arc]] = {}
    cut = False
    for state in queue:
        for arc in fst.arcs(state):
            if (state, arc.nextstate) not in arrows and len(arrows) == limit:
                cut = True
                continue
            arrows.setdefault((state, arc.nextstate), []).append(arc)
            if arc.nextstate not in queue:
                queue.append(arc.nextstate)
    note = f" (the start of {fst.num_states():,} states)" if cut else ""
    yield f'label="{dot_label(name)}{note}"'
    if not queue:
        yield f'{prefix}0 [label="no paths", shape=plain]'
    for state in queue:
        final = float(fst.final(state))
        style = ", shape=doublecircle" * (final < math.inf) + ", penwidth=2" * (state == queue[0])
        yield f'{prefix}{state} [label="{state}{_cost(final)}"{style}]'
    for (source, target), arcs in arrows.items():
        arcs.sort(key=lambda arc: arc.ilabel == arc.olabel)  # rewrites first
        shown = arcs if len(arcs) <= _MOST_LABELS else arcs[: _MOST_LABELS - 1]
        rows = [dot_label(_label(fst, arc)) for arc in shown]
        rows += [f"{len(arcs) - len(shown):,} more"] * (len(shown) < len(arcs))
        label = "\\n".join(rows)
        yield f'{prefix}{source} -> {prefix}{target} [label="{label}"]'


def _label(fst: pynini.Fst, arc: pywrapfst.Arc) -> str:
    read = _symbol(arc.ilabel, fst.input_symbols() or fst.output_symbols())
    written = _symbol(arc.olabel, fst.output_symbols() or fst.input_symbols())
    return (read if read == written else f"{read}:{written}") + _cost(float(arc.weight))


def _symbol(label: int, table: pywrapfst.SymbolTableView | None) -> str:
    if not label:
        return "ε"
    if table is not None and table.member(label):
        return clip(unescape(table.find(label)))
    return "␣" if label == 32 else chr(label) if 32 < label < 127 else f"#{label}"


def _cost(cost: float) -> str:
    return f" / {round(cost, 2):g}" if cost < math.inf and round(cost, 2) else ""
