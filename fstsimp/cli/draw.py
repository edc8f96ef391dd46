"""``fstsimp draw``: a stored lattice as a picture."""

from pathlib import Path
from typing import Annotated

import typer

from fstsimp.errors import InputError


def draw(
    file: Annotated[
        Path, typer.Argument(help="A lattice: .far, OpenFst binary or OpenFst text, or gzipped.")
    ],
    output: Annotated[
        Path | None,
        typer.Option("--output", "-o", help="An .svg or .dot file. Default: SVG on stdout."),
    ] = None,
    symbols: Annotated[
        Path | None, typer.Option(help="'word number' lines, for a lattice with no words.")
    ] = None,
    max_arcs: Annotated[
        int, typer.Option(min=1, help="Of a larger lattice, draw the best paths that fit.")
    ] = 120,
) -> None:
    """Draw a stored lattice, with its words and costs and its best path marked."""
    from fstsimp.automata import Lattice
    from fstsimp.text import write_text

    suffix = ".svg" if output is None or str(output) == "-" else output.suffix.lower()
    if suffix not in (".svg", ".dot", ".gv"):
        raise InputError("name the drawing .svg or .dot", output)
    lattice = Lattice.load(file, symbols=symbols)
    drawing = lattice.to_svg(max_arcs) if suffix == ".svg" else lattice.to_dot(max_arcs)
    if output is None:
        typer.echo(drawing, nl=False)
    else:
        write_text(output, drawing)
