"""Lattice files: written by suffix, read by content."""

import warnings
from os import PathLike

import pynini
import pywrapfst

from fstsimp.automata import binary_format, far, hifst, spelling, text_format
from fstsimp.automata.acceptor import tropical
from fstsimp.automata.archive import Archive, is_archive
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


def read(
    path: str | PathLike[str], symbols: str | PathLike[str] | None, key: str | None = None
) -> pynini.Fst:
    """The machine in a file, with output symbols. Arguments are as in ``Lattice.load``."""
    data = b"".join(iter_blocks(path))
    table = None if symbols is None else text_format.parse_symbols(iter_lines(symbols), symbols)
    if data.startswith(far.MAGICS):
        fst = _binary(data, path, key, borrow=table is None)
        if table is None and _is_spelled(fst, in_far=not data.startswith(binary_format.MAGIC)):
            return spelling.to_words(fst, spelling.guess_token_type(fst))
        if table is not None and fst.output_symbols() is not None:
            warnings.warn(f"{path} has its own words; {symbols} is unused", FstsimpWarning, 3)
    elif not data.strip():
        raise InputError("the file is empty")
    elif key is not None:
        raise InputError(f"the file is not a FAR, so it has no key {key!r}")
    else:
        fst = text_format.parse(decode_lines([data], display_name(path)), table, path)
    if fst.output_symbols() is not None:
        return fst
    hifst.without_marks(fst)
    if table is None:
        message = f"{path} has no symbol table, so its label numbers stand in for words"
        warnings.warn(message, FstsimpWarning, 3)
    return fst.set_output_symbols(_numbers(fst) if table is None else table)


def _binary(data: bytes, path: str | PathLike[str], key: str | None, borrow: bool) -> pynini.Fst:
    """The output side of the chosen or first machine. An acceptor may borrow its input table."""
    if key is None and is_archive(data):
        archive = Archive.from_bytes(data, path)
        if archive.kind != _KIND:
            keys = f": give a key ({far.list_keys(archive.machines)})" * bool(archive.machines)
            raise InputError(f"this archive holds a {archive.kind}, not a {_KIND}{keys}")
        with unpacking(archive, path):
            return archive.machines[_KIND]
    found = far.machines(data, path)
    if key is None and len(found) > 1:
        key = next(iter(found))
        message = f"{path} holds several machines ({far.list_keys(found)}): taking the first"
        warnings.warn(f"{message}; choose another by its key", FstsimpWarning, 4)
    fst = tropical(far.choose(found, key))
    table = fst.output_symbols()
    if table is None and borrow and fst.properties(pywrapfst.ACCEPTOR, True) == pywrapfst.ACCEPTOR:
        table = fst.input_symbols()  # A transducer's would name the wrong words.
    table = None if table is None else table.copy()
    return fst.project("output").set_input_symbols(table).set_output_symbols(table)


def _is_spelled(fst: pynini.Fst, in_far: bool) -> bool:
    """Whether the labels are letters, as pynini compiles strings, and not numbers of words."""
    labels, table = spelling.labels_of(fst, "olabel"), fst.output_symbols()
    if table is not None:
        return spelling.is_character_table(table, labels)
    if not any(chr(label).isalpha() for label in labels if label < 256):
        return False
    likely = spelling.SPACE in labels or (in_far and max(labels) < 256)
    return likely and min(labels) >= spelling.SPACE


def _numbers(fst: pynini.Fst) -> pywrapfst.SymbolTable:
    table = pywrapfst.SymbolTable("numbers")
    for label in sorted({0} | spelling.labels_of(fst, "olabel")):
        table.add_symbol(str(label) if label else EPSILON, label)
    return table
