"""fstsimp export"""

from typing import Annotated

from typer import Argument, Option

from fstsimp.errors import InputError


def export(
    model: Annotated[
        str | None, Argument(metavar="[MODEL.far]", help="A model; by default, the bundled one.")
    ] = None,
    output: Annotated[
        str, Option("--output", "-o", metavar="FILE", help="Where to write; - is stdout.")
    ] = "-",
    trees: Annotated[
        str | None, Option(metavar="FILE", help="Add copy rules for these bracketed trees.")
    ] = None,
    write_trees: Annotated[
        str | None, Option(metavar="FILE", help="Write those trees here, as Tiburon reads them.")
    ] = None,
) -> None:
    """Write a model's tree grammar in Tiburon's transducer syntax."""
    from fstsimp.simplify.model import Model
    from fstsimp.stsg.tiburon import write_tiburon, write_tiburon_trees
    from fstsimp.syntax import read_trees

    if write_trees and not trees:
        raise InputError("--write-trees needs --trees FILE")
    given = list(read_trees(trees)) if trees else []
    write_tiburon(Model.load(model).grammar, output, given)
    if write_trees:
        write_tiburon_trees(given, write_trees)
