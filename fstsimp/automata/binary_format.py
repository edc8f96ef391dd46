"""Reading OpenFst's binary formats.

It has no checksum, and OpenFst trusts the sizes and state numbers in it: a damaged file can
crash the process. So every field is checked here before OpenFst sees it.
"""

import math
import struct
from array import array
from collections.abc import Callable, Iterator

import pynini
import pywrapfst

from fstsimp.automata import hifst
from fstsimp.automata.acceptor import check_cost
from fstsimp.automata.building import FREE
from fstsimp.errors import InputError

MAGIC = struct.pack("<i", 2125659606)

_TABLE_MAGIC = 2125658996
_WEIGHT_CODES = {"standard": "f", "log": "f", "log64": "d"}
_LENGTH, _LABEL = struct.Struct("<I"), struct.Struct("<q")
_DAMAGED = "the OpenFst file is cut short or corrupted"


class Cursor:
    """A place in a file's content. Reading past the end raises InputError."""

    def __init__(self, data: bytes) -> None:
        self.data, self.position = data, 0
        self.notes: set[str] = set()  # what was left out, for a warning

    def take(self, size: int) -> bytes:
        if not 0 <= size <= len(self.data) - self.position:
            raise InputError(_DAMAGED)
        self.position += size
        return self.data[self.position - size : self.position]

    def fields(self, layout: str) -> tuple:
        return struct.unpack("<" + layout, self.take(struct.calcsize("<" + layout)))

    def string(self) -> str:
        try:
            return self.take(*self.fields("i")).decode()
        except UnicodeDecodeError:
            raise InputError(f"{_DAMAGED}, or its symbols are not UTF-8") from None

    def ended(self) -> bool:
        return self.position == len(self.data)

    def finish(self) -> None:
        if not self.ended():
            raise InputError(_DAMAGED)


def next_machine(cursor: Cursor) -> pynini.Fst:
    """Another tool's vector or const machine, made tropical, with the symbols that it has."""
    fst_type, arc_type = _types(cursor, ("vector", "const"))
    version, flags, _, start, count, arcs = cursor.fields("iiQqqq")
    inputs, outputs = (_table(cursor) if flags & side else None for side in (1, 2))
    if fst_type == "vector" and arc_type in hifst.SPARSE:
        weights = hifst.FeatureWeights()
        cursor.notes.add(weights.note)
        fst = _build(_sparse_states(cursor, hifst.SPARSE[arc_type], count, weights.cost), "d")
    elif fst_type == "vector":
        weight = _weight_code(arc_type, cursor.notes)
        fst = _build(_vector_states(cursor, weight, count), weight)
    else:
        weight, aligned = _weight_code(arc_type, cursor.notes), version == 1 or bool(flags & 4)
        fst = _build(_const_states(cursor, weight, count, arcs, aligned), weight, "@")
    if count < -1 or not -1 <= start < fst.num_states():
        raise InputError(_DAMAGED)
    if start >= 0:
        fst.set_start(start)
    return fst.set_input_symbols(inputs).set_output_symbols(outputs)


def load(data: bytes) -> pynini.Fst:
    """The whole machine that pynini wrote as these bytes, if its sizes and states agree."""
    cursor = Cursor(data)
    weight = _weight_code(_types(cursor)[1])
    known = cursor.position + 8
    version, flags, _, start, count, _ = cursor.fields("iiQqqq")
    if version != 2 or not 0 <= flags <= 3 or not -1 <= start < count:
        raise InputError(_DAMAGED)
    for _ in range(flags.bit_count()):
        _symbols(cursor)
    _check_states(memoryview(data)[cursor.position :], count, weight)
    # OpenFst would trust a claim that the machine is acyclic, so it works them all out anew.
    parts = memoryview(data)[:known], struct.pack("<Q", 3), memoryview(data)[known + 8 :]
    fst = pynini.Fst.read_from_string(b"".join(parts))
    fst.properties(pywrapfst.FST_PROPERTIES, True)
    return fst


def first_symbol(data: bytes) -> str:
    """The first symbol in a machine's first table."""
    cursor = Cursor(data)
    _types(cursor)
    if not cursor.fields("iiQqqq")[1] or not (symbols := _symbols(cursor)[1]):
        raise InputError(_DAMAGED)
    return next(iter(symbols))


def _types(cursor: Cursor, readable: tuple[str, ...] = ("vector",)) -> tuple[str, str]:
    """The type of the machine, and that of its arcs."""
    if cursor.take(len(MAGIC)) != MAGIC:
        raise InputError(_DAMAGED)
    fst_type, arc_type = cursor.string()[:40], cursor.string()[:40]
    if fst_type not in readable:
        raise InputError(f"cannot read FST type {fst_type!r}: run fstconvert --fst_type=vector")
    return fst_type, arc_type


def _weight_code(arc_type: str, notes: set[str] | None = None) -> str:
    """The ``struct`` code of a cost. Given `notes` to say so, a part of a weight may be skipped."""
    if arc_type == hifst.PAIR and notes is not None:
        notes.add(hifst.PAIR_NOTE)
        return "f4x"
    if arc_type not in _WEIGHT_CODES:
        raise InputError(f"cannot read arc type {arc_type!r}: use standard, log or log64")
    return _WEIGHT_CODES[arc_type]


def _check_states(body: memoryview, count: int, weight: str) -> None:
    """Check a model's millions of arcs in bulk. Positions and sizes are in 32-bit words."""
    import numpy as np

    wide = struct.calcsize(weight) // 4
    state_size, arc_size = wide + 2, wide + 3
    if len(body) % 4:
        raise InputError(_DAMAGED)
    unsigned, starts, at = body.cast("I"), array("q"), 0
    try:
        for _ in range(count):
            starts.append(at)
            at += state_size + arc_size * unsigned[at + wide]
    except IndexError:
        raise InputError(_DAMAGED) from None
    if at != len(unsigned):
        raise InputError(_DAMAGED)
    words = np.frombuffer(body, "<i4")
    heads = np.asarray(starts)[:, None] + np.arange(state_size)
    states, arcs = words[heads], np.delete(words, heads.ravel()).reshape(-1, arc_size)
    costs = np.concatenate([states[:, :wide], arcs[:, 2:-1]]).view("<" + weight)
    targets = arcs[:, -1]
    if states[:, -1].any() or ((targets < 0) | (targets >= count)).any():
        raise InputError(_DAMAGED)
    if (arcs[:, :2] < 0).any() or not (costs > -math.inf).all():
        raise InputError("a machine has a negative label, or a cost that is no number")


def _symbols(cursor: Cursor) -> tuple[str, dict[str, int]]:
    """The name of a symbol table, and each symbol's label."""
    if cursor.fields("i") != (_TABLE_MAGIC,):
        raise InputError(_DAMAGED)
    name, (_, size) = cursor.string(), cursor.fields("qq")
    data, at, labels = cursor.data, cursor.position, {}
    try:
        for _ in range(size):
            start = at + 4
            end = start + _LENGTH.unpack_from(data, at)[0]
            (label,) = _LABEL.unpack_from(data, end)
            labels[data[start:end].decode()], at = label, end + 8
    except struct.error:
        raise InputError(_DAMAGED) from None
    except UnicodeDecodeError:
        raise InputError(f"{_DAMAGED}, or its symbols are not UTF-8") from None
    if len(set(labels.values())) != size or min(labels.values(), default=0) < 0:
        raise InputError(_DAMAGED)
    cursor.position = at
    return name, labels


def _table(cursor: Cursor) -> pywrapfst.SymbolTable:
    name, labels = _symbols(cursor)
    if "" in labels:
        raise InputError(_DAMAGED)
    table = pywrapfst.SymbolTable(name)
    for symbol, label in labels.items():
        table.add_symbol(symbol, label)
    return table


def _vector_states(cursor: Cursor, weight: str, count: int) -> Iterator[tuple[float, bytes]]:
    """Each state's final cost and arcs. A machine written to a pipe gives -1 as their count."""
    size, done = struct.calcsize(f"<ii{weight}i"), 0
    while done < count or (count == -1 and not cursor.ended()):
        final, arcs = cursor.fields(f"{weight}q")
        yield final, cursor.take(arcs * size)
        done += 1


def _sparse_states(
    cursor: Cursor, value: str, count: int, cost: Callable[..., float]
) -> Iterator[tuple[float, bytes]]:
    """The same where a weight is a list of features. The arcs are packed anew, with their costs."""
    feature = struct.Struct(f"<i{value}")

    def weight() -> float:
        default, number, first, more = cursor.fields(f"{value}i{value}q")
        rest = feature.iter_unpack(cursor.take(more * feature.size))
        return cost(default, [] if number == -1 else [(number, first), *rest])

    def arc() -> bytes:
        return struct.pack("<iidi", *cursor.fields("ii"), weight(), *cursor.fields("i"))

    done = 0
    while done < count or (count == -1 and not cursor.ended()):
        yield weight(), b"".join([arc() for _ in range(*cursor.fields("q"))])
        done += 1


def _const_states(
    cursor: Cursor, weight: str, count: int, arcs: int, aligned: bool
) -> Iterator[tuple[float, bytes]]:
    """The same of a const machine, which is two arrays of C structs."""
    state, size = struct.Struct(f"@{weight}IIII"), _arc_layout(weight, "@").size
    arrays = []
    for length in count * state.size, arcs * size:
        cursor.take(-cursor.position % 16 if aligned else 0)
        arrays.append(cursor.take(length))
    for final, first, number, _, _ in state.iter_unpack(arrays[0]):
        arcs -= number
        if arcs < 0 or (first + number) * size > len(arrays[1]):
            raise InputError(_DAMAGED)
        yield final, arrays[1][first * size : (first + number) * size]


def _arc_layout(weight: str, packing: str) -> struct.Struct:
    return struct.Struct(f"{packing}ii{weight}i0{weight[0]}")


def _build(states: Iterator[tuple[float, bytes]], weight: str, packing: str = "<") -> pynini.Fst:
    fst, arc, highest = pynini.Fst(), _arc_layout(weight, packing), -1
    for final, arcs in states:
        state = fst.add_state()
        fst.set_final(state, check_cost(final))
        for read, written, cost, target in arc.iter_unpack(arcs):
            if min(read, written, target) < 0:
                raise InputError(_DAMAGED)
            highest = max(highest, target)
            if check_cost(cost) < math.inf:
                fst.add_arc(state, pywrapfst.Arc(read, written, cost or FREE, target))
    if highest >= fst.num_states():
        raise InputError(_DAMAGED)
    return fst
