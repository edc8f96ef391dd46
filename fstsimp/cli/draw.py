"""``fstsimp draw``: a lattice, a tree or a dependency graph as a picture."""

from collections.abc import Iterable
from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, TypeVar

from typer import Argument, Option

from fstsimp.cli.options import PARSERS
from fstsimp.errors import InputError, located

if TYPE_CHECKING:
    from fstsimp.automata import Lattice
    from fstsimp.automata.diagram import Diagram
    from fstsimp.automata.machine import Machine
    from fstsimp.syntax import Sentence, Tree

_FORMATS = (".svg", ".png", ".dot", ".gv")
_CONLLU, _BRACKETS = (".conllu", ".conll"), (".mrg", ".ptb", ".tree", ".trees")
_T = TypeVar("_T")


class Show(StrEnum):
    lattice = "lattice"
    tree = "tree"
    dependencies = "dependencies"


def draw(
    file: Annotated[
        Path | None,
        Argument(
            metavar="[FILE]",
            help="Any FAR, lattices, PLF, an n-best list, Penn trees or CoNLL-U.",
        ),
    ] = None,
    output: Annotated[
        Path | None,
        Option(
            "--output",
            "-o",
            metavar="FILE",
            help="An .svg, .png or .dot file. Default: SVG on stdout.",
        ),
    ] = None,
    symbols: Annotated[
        Path | None,
        Option(metavar="FILE", help="'word number' lines, for a lattice with no words."),
    ] = None,
    totals: Annotated[
        str | None,
        Option(metavar="KIND", help="Whether values are costs, scores or (PLF) probabilities."),
    ] = None,
    max_arcs: Annotated[
        int, Option(min=1, metavar="N", help="Of a larger lattice, draw the best paths that fit.")
    ] = 120,
    text: Annotated[
        str | None, Option(metavar="SENTENCE", help="Draw this sentence and no file.")
    ] = None,
    show: Annotated[
        Show | None,
        Option(
            metavar="KIND",
            help="lattice (the default), tree or dependencies; a file's suffix may decide.",
        ),
    ] = None,
    number: Annotated[
        int, Option(min=1, metavar="N", help="Which of a file's sentences to draw.")
    ] = 1,
    max_words: Annotated[
        int, Option(min=1, metavar="N", help="Of a longer tree or graph, draw the first words.")
    ] = 100,
    model: Annotated[
        str | None, Option(metavar="MODEL.far", help="The model that makes the lattice of --text.")
    ] = None,
    parser: Annotated[str | None, Option(metavar="NAME", help=f"For --text: {PARSERS}")] = None,
    key: Annotated[
        str | None, Option("--key", metavar="KEY", help="Which of a FAR's machines to draw.")
    ] = None,
) -> None:
    """Draw a lattice with its best path marked, a machine, a tree or a dependency graph."""
    suffix = ".svg" if output is None or str(output) == "-" else output.suffix.lower()
    if suffix not in _FORMATS:
        raise InputError("name the drawing .svg, .png or .dot", output)
    if file is not None and text is None:
        show = show or _kind_of(file)
        drawn = (
            _machine(file, symbols, totals, number, key)
            if show == Show.lattice
            else _stored(file, show, number)
        )
    elif text is not None and file is None:
        if key is not None:
            raise InputError("--key goes with a FAR, not with --text")
        if number > 1:
            raise InputError("--number goes with a file, not with --text")
        show = show or Show.lattice
        drawn = _analysed(text, show, model, parser)
    else:
        raise InputError("give either a file or --text")
    limit = max_arcs if show == Show.lattice else max_words
    _write(drawn.to_dot(limit) if suffix in (".dot", ".gv") else drawn.to_svg(limit), output)


def _kind_of(file: Path) -> Show:
    from fstsimp.text.reading import suffix_of

    if suffix_of(file) in _CONLLU:
        return Show.dependencies
    return Show.tree if suffix_of(file) in _BRACKETS else Show.lattice


def _machine(
    file: Path, symbols: Path | None, totals: str | None, number: int, key: str | None
) -> "Lattice | Machine | Diagram":
    from fstsimp.automata import Lattice, far
    from fstsimp.text.reading import iter_blocks
    from fstsimp.translate.formats import read_lattices

    if file.is_file() and next(iter_blocks(file), b"").startswith(far.MAGICS):
        return _from_far(file, symbols, number, key)
    if key is not None or not (file.is_file() or file.is_dir()):  # A pipe is read only once.
        return _chosen([Lattice.load(file, symbols=symbols, key=key)], number, file)
    return _chosen(read_lattices(file, symbols, totals=totals), number, file)


def _from_far(
    file: Path, symbols: Path | None, number: int, key: str | None
) -> "Lattice | Machine | Diagram":
    """A stored operand whole, or one FST: as a lattice if it is one, else as it stands."""
    from fstsimp.automata import Archive, Lattice, far, machine
    from fstsimp.automata.archive import is_archive
    from fstsimp.automata.diagram import Diagram
    from fstsimp.text.reading import iter_blocks

    data = b"".join(iter_blocks(file))
    if key is None and is_archive(data):
        archive = Archive.from_bytes(data, file)
        if machine.holds_operand(archive):
            return _chosen([machine.restore(archive, file)], number, file)
    found = far.machines(data, file)
    key = _chosen(found, number, file) if key is None else key
    with located(file):
        fst = far.choose(found, key)
    if far.is_lattice(fst):
        return Lattice.load(file, symbols=symbols, key=key)
    return Diagram({key: fst})


def _chosen(sentences: Iterable[_T], number: int, file: Path) -> _T:
    count = 0
    for count, sentence in enumerate(sentences, 1):
        if count == number:
            return sentence
    holder = "folder" if file.is_dir() else "file"
    raise InputError(f"there is no sentence {number}: the {holder} holds {count}", file)


def _stored(file: Path, show: Show, number: int) -> "Lattice | Machine | Diagram | Tree | Sentence":
    from fstsimp.syntax import Sentence, project, read_conllu, read_trees
    from fstsimp.text.reading import suffix_of

    is_conllu = show == Show.dependencies or suffix_of(file) in _CONLLU
    found: Iterable[Tree | Sentence] = read_conllu(file) if is_conllu else read_trees(file)
    chosen = _chosen(found, number, file)
    return project(chosen) if show == Show.tree and isinstance(chosen, Sentence) else chosen


def _analysed(
    text: str, show: Show, model: str | None, parser: str | None
) -> "Lattice | Tree | Sentence":
    from fstsimp.cli.streams import source_lines

    text = "".join(source_lines(None, text)).strip()
    if not text:
        raise InputError("--text is blank")
    if show == Show.lattice:
        from fstsimp.simplify import Simplifier

        return Simplifier.load(model, parser=parser).lattice(text)
    from fstsimp.syntax import load_parser

    loaded = load_parser(parser or "builtin")
    sentences = loaded.parse([text])
    return loaded.trees(sentences)[0] if show == Show.tree else sentences[0]


def _write(drawing: str, output: Path | None) -> None:
    from fstsimp.pictures import to_png
    from fstsimp.text import atomic_path

    if output is None:
        print(drawing, end="")
        return
    data = to_png(drawing) if output.suffix.lower() == ".png" else drawing.encode()
    with atomic_path(output) as temporary:
        temporary.write_bytes(data)
