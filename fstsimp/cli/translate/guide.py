"""fstsimp translate guide"""

import warnings
from collections.abc import Iterable, Iterator
from itertools import tee
from typing import TYPE_CHECKING, Annotated

from typer import Argument, Option

from fstsimp.cli.options import Output
from fstsimp.cli.streams import opened
from fstsimp.cli.translate import options as shared
from fstsimp.cli.translate.results import numbered_files, report_failures
from fstsimp.errors import FstsimpWarning, display_name
from fstsimp.progress import track

if TYPE_CHECKING:
    from fstsimp.automata import Hypothesis, Lattice
    from fstsimp.translate.formats import Entry, NBestList
    from fstsimp.translate.formats.lattices import Found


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
        Argument(
            metavar="SKELETONS", help="The skeletons' translations: in those forms, or one a line."
        ),
    ],
    symbols: Annotated[
        str | None, Option(metavar="FILE", help="'word number' lines, for lattices with no words.")
    ] = None,
    totals: Annotated[
        str | None,
        Option(metavar="KIND", help="Whether values are costs, scores or (PLF) probabilities."),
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
    from fstsimp.translate import formats
    from fstsimp.translate.formats.lattices import read_sentences
    from fstsimp.translate.gappy.corpus import guide

    fulls, originals, counted = tee(read_sentences(full, symbols, totals), 3)
    guides = _padded(read_sentences(skeletons, symbols, totals, plain=True), counted, skeletons)
    results = guide(
        (found.lattice for found in fulls), guides, loops=loops, n=n, miss_cost=miss_cost, beam=beam
    )
    failed = total = 0
    with (
        numbered_files(lattices, ".fst") as next_lattice,
        numbered_files(acceptors, ".far") as next_acceptor,
        opened(output) as stream,
    ):
        for total, result in enumerate(track(results, "Composing", unit="sentences"), 1):
            failed += result.fell_back
            best = result.lattice.nbest(nbest or 1)
            entries = next(originals).entries
            if nbest:
                stream.write(formats.format_nbest(total - 1, _with_features(best, entries)))
            else:
                stream.write("".join(h.text for h in best) + "\n")
            if lattices:
                result.lattice.save(next_lattice())
            if acceptors:
                result.acceptor.save(next_acceptor())
    report_failures(failed, total)


def _padded(
    skeletons: "Iterable[Found]", fulls: "Iterator[Found]", path: str
) -> "Iterator[Lattice]":
    """An n-best list cannot show that its last sentences have no entries, so they are added."""
    from fstsimp.automata import Lattice

    count, is_list = 0, False
    for found in skeletons:
        next(fulls, None)
        count, is_list = count + 1, found.entries is not None
        yield found.lattice
    if is_list and next(fulls, None):
        message = f"{display_name(path)} ends at index {count - 1}, so the rest is not guided"
        warnings.warn(message, FstsimpWarning, stacklevel=1)
        empty = Lattice.from_nbest([])
        yield empty
        yield from (empty for _ in fulls)


def _with_features(best: "list[Hypothesis]", entries: "NBestList | None") -> "Iterator[Entry]":
    """A list's own features, and as `guide` what the skeleton has added to its total."""
    from fstsimp.translate.formats import Entry

    cheapest = {e.tokens: e for e in sorted(entries or (), key=lambda e: e.cost)[::-1]}
    for found in best:
        features = {}
        if entry := cheapest.get(found.tokens):
            added = entry.features.get("guide", 0.0) + found.cost - entry.cost
            features = entry.features | {"guide": round(added, 4) + 0.0}
        yield Entry(found.tokens, features, found.cost)
