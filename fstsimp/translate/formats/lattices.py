"""A lattice for each sentence, from whatever another decoder wrote."""

import os
import re
import warnings
from collections import defaultdict
from collections.abc import Iterable, Iterator
from itertools import chain, islice, repeat
from pathlib import Path
from typing import NamedTuple, TypeVar

from fstsimp.automata import Lattice, binary_format
from fstsimp.automata.archive import FAR_MAGIC
from fstsimp.errors import FstsimpWarning, InputError, located
from fstsimp.text import iter_lines
from fstsimp.text.reading import StrPath, iter_blocks
from fstsimp.translate.formats import nbest, plf
from fstsimp.translate.formats.fields import warn_skipped, words
from fstsimp.translate.source import SourceArc

_DIGITS = re.compile("[0-9]+")
_OPENFST = re.compile(r"\s*[0-9]+(?:\s*$|\s+(?:[-+.0-9]|Infinity))")
_SAMPLE = 20
_FORMS = (
    "an n-best list ('index ||| tokens ||| features ||| total'), PLF, an OpenFst lattice or a "
    "folder of numbered lattices"
)
_T = TypeVar("_T")


class Found(NamedTuple):
    """A sentence's lattice and, if an n-best list gave it, its entries."""

    lattice: Lattice
    entries: nbest.NBestList | None = None


def read_lattices(
    path: StrPath, symbols: StrPath | None = None, *, totals: str | None = None
) -> Iterator[Lattice]:
    """Read the lattices that another decoder wrote.

    Args:
        path: An n-best list, a PLF file, a folder of numbered lattices, or one lattice.
        symbols: A symbol table, for OpenFst files that hold only numbers.
        totals: Whether the values of a list or of PLF are "costs", "scores" or, as in Moses's
            lattices, "probabilities".

    Returns:
        A lattice for each sentence, lazily. A sentence that is missing gives an empty one.

    Raises:
        InputError: The input is malformed, or in none of these forms.
    """
    return (found.lattice for found in read_sentences(path, symbols, totals))


def read_sentences(
    path: StrPath, symbols: StrPath | None, totals: str | None, plain: bool = False
) -> Iterator[Found]:
    """As `read_lattices`. With `plain`, text with one translation a line is read too."""
    nbest.check_totals(totals)
    if os.path.isdir(path):
        return map(Found, _from_folder(Path(path), symbols))
    return _from_file(path, symbols, totals, plain)


def _from_file(
    path: StrPath, symbols: StrPath | None, totals: str | None, plain: bool
) -> Iterator[Found]:
    if not _is_binary(path):
        # A pipe can be read only once, so the lines that tell the format are kept.
        rest = iter_lines(path)
        head = _head(rest)
        lines, filled = chain(head, rest), [text for text in head if text.strip()]
        if filled and nbest.INDEX.match(filled[0]):
            lists = nbest.parse_nbest(lines, path, totals)
            found = ((index, Found(entries.lattice(), entries)) for index, entries in lists)
            yield from _filled(found, 0, Found(Lattice.from_nbest([]), nbest.NBestList(())))
            return
        if filled and (plf.START.match(filled[0]) or any(map(plf.ARC.search, filled))):
            yield from map(Found, _from_plf(lines, path, totals))
            return
        if 2 * sum(bool(_OPENFST.match(text)) for text in filled) < len(filled):
            yield from map(Found, _from_text(lines, path, plain))
            return
        if not os.path.isfile(path):
            with located(path):
                raise InputError("expected an n-best list or PLF; give an OpenFst file by name")
    yield Found(Lattice.load(path, symbols=symbols))


def _head(lines: Iterator[str]) -> list[str]:
    """Enough to tell OpenFst's text from sentences, some of which start with a number."""
    head: list[str] = []
    for text in lines:
        head.append(text)
        if text.strip():
            break
    return head + list(islice(lines, _SAMPLE))


def _from_text(lines: Iterable[str], path: StrPath, plain: bool) -> Iterator[Lattice]:
    for line, text in enumerate(lines, 1):
        # Such a line means a damaged n-best list, which must not pass for text.
        if not plain or nbest.INDEX.match(text):
            with located(path, line if plain else None):
                raise InputError(f"expected {_FORMS}" + ", or one translation a line" * plain)
        yield Lattice.from_nbest([(words(text), 0.0)])


def _is_binary(path: StrPath) -> bool:
    head = next(iter_blocks(path), b"") if os.path.isfile(path) else b""
    return head.startswith((FAR_MAGIC, binary_format.MAGIC))


def _from_plf(lines: Iterable[str], path: StrPath, totals: str | None) -> Iterator[Lattice]:
    def weight(name: str) -> float:
        return name.startswith(plf.PROBABILITY) if probabilities else sign

    sign, probabilities = -1.0 if totals == "scores" else 1.0, totals == "probabilities"
    doubted, skipped = False, set[str]()
    for line, text in enumerate(lines, 1):
        with located(path, line):
            arcs = plf.parse_arcs(text, probabilities)
            if names := {name for arc in arcs for name in arc.features if not weight(name)}:
                message = "these features are no probabilities, and are left out: {}"
                warn_skipped(path, message, sorted(names - skipped))
                skipped |= names
            elif totals is None and not doubted and (doubted := _add_up_to_one(arcs)):
                message = "its values are read as costs; if they are Moses's, give totals of {}"
                warn_skipped(path, message, ["'probabilities'"])
            lattice = plf.arcs_to_lattice(arcs, weight)
        yield lattice


def _add_up_to_one(arcs: list[SourceArc]) -> bool:
    """Whether there is a choice, and the first values of the arcs from each node share out 1."""
    shares: dict[int, list[float]] = defaultdict(list)
    for arc in arcs:
        shares[arc.start].append(arc.features.get(f"{plf.BARE}0", 0.0))
    return len(shares) < len(arcs) and all(
        min(values) >= 0 and abs(sum(values) - 1) < 0.01 for values in shares.values()
    )


def _filled(numbered: Iterable[tuple[int, _T]], first: int, empty: _T) -> Iterator[_T]:
    due = first
    for index, item in numbered:
        yield from repeat(empty, index - due)
        yield item
        due = index + 1


def _from_folder(folder: Path, symbols: StrPath | None) -> Iterator[Lattice]:
    files = _numbered_files(folder, symbols)
    first, last = min(files), max(files)
    if (missing := last - first + 1 - len(files)) > nbest.MOST_MISSING:
        raise InputError(f"the files' numbers skip over {nbest.MOST_MISSING:,} sentences", folder)
    if missing:
        message = f"{folder} has no file for {missing} of the sentences {first} to {last}"
        warnings.warn(message, FstsimpWarning, 2)

    said: set[str] = set()

    def load(index: int) -> Lattice:
        with warnings.catch_warnings(record=True, action="always") as caught:
            lattice = Lattice.load(files[index], symbols=symbols)
        for warning in caught:  # what is said of one file mostly holds for them all
            if (gist := str(warning.message).replace(str(files[index]), "")) not in said:
                said.add(gist)
                warnings.warn(warning.message, stacklevel=2)
        return lattice

    loaded = ((index, load(index)) for index in sorted(files))
    yield from _filled(loaded, first, Lattice.from_nbest([]))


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
