"""A lattice for each sentence, from whatever another decoder wrote."""

import os
import re
import warnings
from collections.abc import Iterable, Iterator
from itertools import chain, repeat
from pathlib import Path

from fstsimp.automata import Lattice, binary_format
from fstsimp.automata.archive import FAR_MAGIC
from fstsimp.errors import FstsimpWarning, InputError, located
from fstsimp.text import iter_lines
from fstsimp.text.reading import StrPath, iter_blocks
from fstsimp.translate.formats import nbest, plf

_DIGITS = re.compile("[0-9]+")


def read_lattices(
    path: StrPath, symbols: StrPath | None = None, *, totals: str | None = None
) -> Iterator[Lattice]:
    """Read an n-best list, a PLF file, a folder of numbered lattices, or one lattice.

    A sentence that is missing gives an empty lattice. `symbols` is for OpenFst files that hold
    only numbers. `totals` says whether the values of a list or of PLF are "costs" or "scores".
    """
    nbest.check_totals(totals)
    if os.path.isdir(path):
        return _from_folder(Path(path), symbols)
    return _from_file(path, symbols, totals)


def _from_file(path: StrPath, symbols: StrPath | None, totals: str | None) -> Iterator[Lattice]:
    if not _is_binary(path):
        # A pipe can be read only once, so the lines that tell the format are kept.
        lines, head = iter_lines(path), [""]
        for text in lines:
            head.append(text)
            if text.strip():
                break
        if nbest.INDEX.match(head[-1]):
            lists = nbest.parse_nbest(chain(head[1:], lines), path, totals)
            yield from _filled(((index, entries.lattice()) for index, entries in lists), 0)
            return
        if head[-1].lstrip().startswith("("):
            yield from _from_plf(chain(head[1:], lines), path, -1.0 if totals == "scores" else 1.0)
            return
        if not os.path.isfile(path):
            with located(path):
                raise InputError("expected an n-best list or PLF; give an OpenFst file by name")
    yield Lattice.load(path, symbols=symbols)


def _is_binary(path: StrPath) -> bool:
    head = next(iter_blocks(path), b"") if os.path.isfile(path) else b""
    return head.startswith((FAR_MAGIC, binary_format.MAGIC))


def _from_plf(lines: Iterable[str], path: StrPath, sign: float) -> Iterator[Lattice]:
    for line, text in enumerate(lines, 1):
        with located(path, line):
            lattice = plf.arcs_to_lattice(plf.parse_arcs(text), lambda _: sign)
        yield lattice


def _filled(numbered: Iterable[tuple[int, Lattice]], first: int) -> Iterator[Lattice]:
    empty, due = Lattice.from_nbest([]), first
    for index, lattice in numbered:
        yield from repeat(empty, index - due)
        yield lattice
        due = index + 1


def _from_folder(folder: Path, symbols: StrPath | None) -> Iterator[Lattice]:
    files = _numbered_files(folder, symbols)
    first, last = min(files), max(files)
    if (missing := last - first + 1 - len(files)) > nbest.MOST_MISSING:
        raise InputError(f"the files' numbers skip over {nbest.MOST_MISSING:,} sentences", folder)
    if missing:
        message = f"{folder} has no file for {missing} of the sentences {first} to {last}"
        warnings.warn(message, FstsimpWarning, 2)

    def load(index: int) -> Lattice:
        with warnings.catch_warnings():
            if index > first:  # what is said of one file's symbols holds for them all
                warnings.simplefilter("ignore", FstsimpWarning)
            return Lattice.load(files[index], symbols=symbols)

    yield from _filled(((index, load(index)) for index in sorted(files)), first)


def _numbered_files(folder: Path, symbols: StrPath | None) -> dict[int, Path]:
    """The files by the one number in which their names differ, as in test2013.7.fst."""
    try:
        paths = sorted(path for path in folder.iterdir() if not path.is_dir())
    except OSError as error:
        raise InputError(f"cannot read: {error.strerror}", folder) from None
    table = None if symbols is None else os.path.realpath(symbols)
    paths = [path for path in paths if os.path.realpath(path) != table]
    paths = [path for path in paths if _DIGITS.search(path.name) and path.name[0] != "."]
    if not paths:
        raise InputError("the folder has no numbered lattices, such as 1.fst or 1.fst.gz", folder)
    for path in paths:
        if _DIGITS.split(path.name.removesuffix(".gz")) != _DIGITS.split(
            paths[0].name.removesuffix(".gz")
        ):
            raise InputError(f"{paths[0].name} and {path.name} are not of one series", folder)
    columns = zip(*(map(int, _DIGITS.findall(path.name)) for path in paths), strict=True)
    varying = [column for column in columns if len(set(column)) > 1] or [(0,) * len(paths)]
    if len(varying) > 1 or len(set(varying[0])) < len(paths):
        raise InputError("the files' names must differ in one number, the sentence's", folder)
    return dict(zip(varying[0], paths, strict=True))
