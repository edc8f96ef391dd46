"""``fstsimp draw``: a lattice, a tree or a dependency graph as a picture."""

from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from typer import Argument, Option

from fstsimp.cli.options import PARSERS
from fstsimp.errors import InputError

if TYPE_CHECKING:
    from fstsimp.automata import Lattice
    from fstsimp.syntax import Sentence, Tree
    from fstsimp.translate.gappy import GappyAcceptor

_FORMATS = (".svg", ".png", ".dot", ".gv")
_CONLLU, _BRACKETS = (".conllu", ".conll"), (".mrg", ".ptb", ".tree", ".trees")


class Show(StrEnum):
    lattice = "lattice"
    tree = "tree"
    dependencies = "dependencies"


def draw(
    file: Annotated[
        Path | None,
        Argument(
            metavar="[FILE]",
            help="A lattice, a gappy acceptor, bracketed trees (.mrg) or CoNLL-U (.conllu).",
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
) -> None:
    """Draw a lattice with its best path marked, a constituency tree or a dependency graph."""
    suffix = ".svg" if output is None or str(output) == "-" else output.suffix.lower()
    if suffix not in _FORMATS:
        raise InputError("name the drawing .svg, .png or .dot", output)
    if file is not None and text is None:
        show = show or _kind_of(file)
        drawn = _machine(file, symbols) if show == Show.lattice else _stored(file, show, number)
    elif text is not None and file is None:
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


def _machine(file: Path, symbols: Path | None) -> "Lattice | GappyAcceptor":
    from fstsimp.automata import Archive, Lattice

    try:
        # A pipe can be read only once, and that is left to the lattice.
        is_gappy = file.is_file() and Archive.read(file).kind == "gappy acceptor"
    except InputError:
        is_gappy = False  # a lattice in another format, or a fault that its reader will name
    if not is_gappy:
        return Lattice.load(file, symbols=symbols)
    from fstsimp.translate.gappy import GappyAcceptor

    return GappyAcceptor.load(file)


def _stored(file: Path, show: Show, number: int) -> "Lattice | GappyAcceptor | Tree | Sentence":
    from fstsimp.syntax import Sentence, project, read_conllu, read_trees
    from fstsimp.text.reading import suffix_of

    is_conllu = show == Show.dependencies or suffix_of(file) in _CONLLU
    found = read_conllu(file) if is_conllu else read_trees(file)
    if number > len(found):
        raise InputError(f"there is no sentence {number}: the file holds {len(found)}", file)
    chosen = found[number - 1]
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

    loaded = load_parser(parser or "spacy")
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
