"""Lattice files: written by suffix, read by content."""

import warnings
from os import PathLike

import pynini
import pywrapfst

from fstsimp.automata import binary_format, text_format
from fstsimp.automata.archive import FAR_MAGIC, Archive
from fstsimp.automata.entries import unpacking
from fstsimp.automata.vocabulary import EPSILON
from fstsimp.errors import FstsimpWarning, InputError
from fstsimp.text import atomic_path, iter_lines
from fstsimp.text.decoding import decode_lines
from fstsimp.text.reading import display_name, iter_blocks, suffix_of
from fstsimp.text.writing import write_packed

_KIND = "lattice"


def write(fst: pynini.Fst, path: str | PathLike[str]) -> None:
    """Write a normalised acceptor atomically."""
    suffix = suffix_of(path)
    if suffix == ".far":
        data = Archive(_KIND, machines={_KIND: fst}).to_bytes()
    elif suffix == ".fst":
        data = fst.write_to_string()
    elif suffix in (".txt", ".att"):
        data = "".join(text_format.format_lines(fst)).encode()
    else:
        raise InputError("name the lattice .far, .fst or .txt, with .gz after it if wanted", path)
    with atomic_path(path) as temporary:
        write_packed(temporary, data)


def read(path: str | PathLike[str], symbols: str | PathLike[str] | None) -> pynini.Fst:
    """The machine in a file, with symbols."""
    data = b"".join(iter_blocks(path))
    if data.startswith(FAR_MAGIC):
        archive = Archive.from_bytes(data, path, _KIND)
        with unpacking(archive, path):
            fst = archive.machines[_KIND]
    elif data.startswith(binary_format.MAGIC):
        fst = binary_format.parse(data)
    elif not data.strip():
        raise InputError("the file is empty")
    else:
        fst = text_format.parse(decode_lines([data], display_name(path)))
    if fst.output_symbols() is not None:
        if symbols is not None:
            warnings.warn(f"{path} has its own words; {symbols} is unused", FstsimpWarning, 3)
        return fst
    if symbols is not None:
        return fst.set_output_symbols(text_format.parse_symbols(iter_lines(symbols), symbols))
    message = f"{path} has no symbol table, so its label numbers stand in for words"
    warnings.warn(message, FstsimpWarning, 3)
    return fst.set_output_symbols(_numbers(fst))


def _numbers(fst: pynini.Fst) -> pywrapfst.SymbolTable:
    table = pywrapfst.SymbolTable("numbers")
    for label in sorted({0} | {arc.olabel for state in fst.states() for arc in fst.arcs(state)}):
        table.add_symbol(str(label) if label else EPSILON, label)
    return table
