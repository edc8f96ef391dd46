"""fstsimp translate guide"""

from typing import Annotated

from typer import Argument, Option

from fstsimp.cli.options import Output
from fstsimp.cli.streams import opened
from fstsimp.cli.translate import options as shared
from fstsimp.cli.translate.results import numbered_files, report_failures


def guide(
    full: Annotated[
        str,
        Argument(
            metavar="FULL",
            help="Full translations: an n-best list, PLF, or OpenFst lattices' folder.",
        ),
    ],
    skeletons: Annotated[
        str,
        Argument(metavar="SKELETONS", help="The skeletons' translations, in any of those forms."),
    ],
    symbols: Annotated[
        str | None, Option(metavar="FILE", help="'word number' lines, for lattices with no words.")
    ] = None,
    totals: Annotated[
        str | None,
        Option(metavar="KIND", help="Whether totals are costs or scores, if their order hides it."),
    ] = None,
    loops: shared.Loops = "sigma",
    miss_cost: Annotated[
        float | None, Option(metavar="COST", help="Let skeleton words be missed, at this each.")
    ] = None,
    n: shared.Depth = 1000,
    beam: shared.Beam = None,
    nbest: shared.NBest = None,
    lattices: shared.Lattices = None,
    acceptors: Annotated[
        str | None, Option(metavar="FOLDER", help="Save the gappy acceptors, as 1.far, 2.far, ...")
    ] = None,
    output: Output = None,
) -> None:
    """Apply gappy composition to another decoder's lattices or n-best lists."""
    from fstsimp.progress import track
    from fstsimp.translate import formats
    from fstsimp.translate.gappy.corpus import guide

    sides = (formats.read_lattices(path, symbols, totals=totals) for path in (full, skeletons))
    results = guide(*sides, loops=loops, n=n, miss_cost=miss_cost, beam=beam)
    failed = total = 0
    with (
        numbered_files(lattices, ".fst") as next_lattice,
        numbered_files(acceptors, ".far") as next_acceptor,
        opened(output) as stream,
    ):
        for total, result in enumerate(track(results, "Composing", unit="sentences"), 1):
            failed += result.fell_back
            best = result.lattice.nbest(nbest or 1)
            listed = formats.format_nbest(total - 1, ((h.tokens, {}, h.cost) for h in best))
            stream.write(listed if nbest else "".join(h.text for h in best) + "\n")
            if lattices:
                result.lattice.save(next_lattice())
            if acceptors:
                result.acceptor.save(next_acceptor())
    report_failures(failed, total)
