"""fstsimp export"""

from typing import Annotated

from typer import Argument, Option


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
) -> None:
    """Write a model's tree grammar in Tiburon's transducer syntax."""
    from fstsimp.simplify.model import Model
    from fstsimp.stsg import write_tiburon
    from fstsimp.syntax import read_trees

    write_tiburon(Model.load(model).grammar, output, read_trees(trees) if trees else ())
