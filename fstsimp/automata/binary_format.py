"""Reading OpenFst's binary vector format.

It has no checksum, and OpenFst trusts the sizes and state numbers in it: a damaged file can
crash the process. So every field is checked here before OpenFst sees it.
"""

import math
import struct
from array import array

import pynini
import pywrapfst

from fstsimp.automata.acceptor import check_cost
from fstsimp.errors import InputError

MAGIC = struct.pack("<i", 2125659606)

_TABLE_MAGIC = 2125658996
_WEIGHT_CODES = {"standard": "f", "log": "f", "log64": "d"}
_LENGTH, _LABEL = struct.Struct("<I"), struct.Struct("<q")
_DAMAGED = "the OpenFst file is cut short or corrupted"


class _Cursor:
    def __init__(self, data: bytes) -> None:
        self.data, self.position = data, 0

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


def parse(data: bytes) -> pynini.Fst:
    """The output side of the machine in the bytes, tropical, with symbols if it has any."""
    cursor = _Cursor(data)
    weight = _weight_code(cursor)
    _, flags, _, start, count, _ = cursor.fields("iiQqqq")
    tables = [_table(cursor) for side in (1, 2) if flags & side]
    fst = _states(cursor, weight)
    # A machine written to a pipe gives its number of states as -1.
    if count not in (-1, fst.num_states()) or not -1 <= start < fst.num_states():
        raise InputError(_DAMAGED)
    if start >= 0:
        fst.set_start(start)
    return fst.set_output_symbols(tables[-1] if tables else None)


def load(data: bytes) -> pynini.Fst:
    """The whole machine that pynini wrote as these bytes, if its sizes and states agree."""
    cursor = _Cursor(data)
    weight = _weight_code(cursor)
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
    cursor = _Cursor(data)
    _weight_code(cursor)
    if not cursor.fields("iiQqqq")[1] or not (symbols := _symbols(cursor)[1]):
        raise InputError(_DAMAGED)
    return next(iter(symbols))


def _weight_code(cursor: _Cursor) -> str:
    if cursor.take(len(MAGIC)) != MAGIC:
        raise InputError(_DAMAGED)
    fst_type, arc_type = cursor.string()[:40], cursor.string()[:40]
    if fst_type != "vector":
        raise InputError(f"cannot read FST type {fst_type!r}: run fstconvert --fst_type=vector")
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


def _symbols(cursor: _Cursor) -> tuple[str, dict[str, int]]:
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


def _table(cursor: _Cursor) -> pywrapfst.SymbolTable:
    name, labels = _symbols(cursor)
    if "" in labels:
        raise InputError(_DAMAGED)
    table = pywrapfst.SymbolTable(name)
    for symbol, label in labels.items():
        table.add_symbol(symbol, label)
    return table


def _states(cursor: _Cursor, weight: str) -> pynini.Fst:
    fst, arc, highest = pynini.Fst(), struct.Struct(f"<ii{weight}i"), -1
    while not cursor.ended():
        state = fst.add_state()
        final, count = cursor.fields(f"{weight}q")
        fst.set_final(state, check_cost(final))
        for _, label, cost, target in arc.iter_unpack(cursor.take(count * arc.size)):
            if label < 0 or target < 0:
                raise InputError(_DAMAGED)
            highest = max(highest, target)
            if check_cost(cost) < math.inf:
                fst.add_arc(state, pywrapfst.Arc(label, label, cost, target))
    if highest >= fst.num_states():
        raise InputError(_DAMAGED)
    return fst
