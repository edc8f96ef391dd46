"""Reading OpenFst's binary vector format.

It has no checksum, and OpenFst trusts the sizes and state numbers in it: a damaged file can
crash the process. So lattices from other tools are read here, with every field checked.
"""

import math
import struct

import pynini
import pywrapfst

from fstsimp.automata.acceptor import check_cost
from fstsimp.errors import InputError

MAGIC = struct.pack("<i", 2125659606)

_TABLE_MAGIC = 2125658996
_WEIGHT_CODES = {"standard": "f", "log": "f", "log64": "d"}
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
    cursor.take(len(MAGIC))
    fst_type, arc_type = cursor.string(), cursor.string()
    if fst_type != "vector":
        raise InputError(f"cannot read FST type {fst_type!r}: run fstconvert --fst_type=vector")
    if arc_type not in _WEIGHT_CODES:
        raise InputError(f"cannot read arc type {arc_type!r}: use standard, log or log64")
    _, flags, _, start, count, _ = cursor.fields("iiQqqq")
    tables = [_table(cursor) for side in (1, 2) if flags & side]
    fst = _states(cursor, _WEIGHT_CODES[arc_type])
    # A machine written to a pipe gives its number of states as -1.
    if count not in (-1, fst.num_states()) or not -1 <= start < fst.num_states():
        raise InputError(_DAMAGED)
    if start >= 0:
        fst.set_start(start)
    return fst.set_output_symbols(tables[-1] if tables else None)


def _table(cursor: _Cursor) -> pywrapfst.SymbolTable:
    if cursor.fields("i") != (_TABLE_MAGIC,):
        raise InputError(_DAMAGED)
    table = pywrapfst.SymbolTable(cursor.string())
    for _ in range(cursor.fields("qq")[1]):
        symbol, (label,) = cursor.string(), cursor.fields("q")
        if label < 0 or not symbol or table.member(symbol) or table.member(label):
            raise InputError(_DAMAGED)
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
