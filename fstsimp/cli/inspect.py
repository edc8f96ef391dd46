"""fstsimp inspect"""

from typing import Annotated

from typer import Argument, Option


def inspect(
    archive: Annotated[
        str | None,
        Argument(metavar="[FILE.far]", help="Any FAR; by default, the bundled model."),
    ] = None,
    top: Annotated[int, Option(min=0, metavar="N", help="Rules to show of each kind.")] = 10,
    word: Annotated[
        str | None, Option("--word", metavar="WORD", help="Show only rules with this word.")
    ] = None,
    key: Annotated[
        str | None, Option("--key", metavar="KEY", help="Print the arcs of this machine.")
    ] = None,
) -> None:
    """List an archive's machines and settings, and show a model's top rules."""
    from fstsimp.simplify.inspection import describe

    print(describe(archive, top, word, key))
