"""fstsimp translate decode"""

from collections.abc import Iterable
from itertools import tee
from typing import TYPE_CHECKING, Annotated

from typer import Argument, Option

from fstsimp.cli.options import Jobs, Output
from fstsimp.cli.scheduler import Scheduler
from fstsimp.cli.streams import opened, source_lines
from fstsimp.cli.translate import options as shared
from fstsimp.cli.translate.results import numbered_files, report_failures
from fstsimp.cli.translate.uncovered import check_translated
from fstsimp.errors import InputError, located
from fstsimp.progress import track

if TYPE_CHECKING:
    from fstsimp.translate.sentences import Source


def decode(
    model: shared.ModelFile,
    file: Annotated[
        str | None, Argument(metavar="[FILE|-]", help="One sentence a line. Default: stdin.")
    ] = None,
    text: Annotated[str | None, Option("--text", metavar="TEXT", help="Translate this.")] = None,
    plf: Annotated[bool, Option("--plf", help="Each line is a source lattice, in PLF.")] = False,
    strategy: shared.Strategy = None,
    skeletons: shared.Skeletons = None,
    skeleton_model: shared.SkeletonModel = None,
    skeleton_scores: shared.SkeletonScores = "hiero",
    loops: shared.Loops = "sigma",
    soft: shared.Soft = False,
    n: shared.Depth = 1000,
    neural: shared.Neural = None,
    marian: shared.Marian = None,
    neural_prefix: shared.NeuralPrefix = None,
    half: shared.Half = False,
    rescore: shared.Rescore = False,
    beam: shared.Beam = None,
    nbest: shared.NBest = None,
    lattices: shared.Lattices = None,
    jobs: Jobs = 1,
    scheduler: Scheduler = None,
    output: Output = None,
) -> None:
    """Translate each line."""
    from fstsimp.translate import formats
    from fstsimp.translate.formats.moses import weighs_probabilities

    if plf and (skeletons or text is not None):
        raise InputError("--plf reads a file, and goes with no skeletons")
    lines = () if plf else (line.rstrip("\r\n") for line in source_lines(file, text))
    choices = {"skeleton_scores": skeleton_scores, "loops": loops, "soft": soft, "n": n}
    scoring = shared.NeuralOptions(neural, marian, neural_prefix, half)
    translator = shared.load_translator(
        model, strategy, skeletons, skeleton_model, scoring, beam, rescore=rescore, **choices
    )
    sources: Iterable[Source] = lines
    if plf:
        probabilities = weighs_probabilities(translator.model)
        sources = formats.read_plf(file or "-", probabilities=probabilities)
    if skeletons:
        sources = shared.with_skeletons(translator, lines, skeletons)
    sources, copies = tee(sources)
    results = translator.stream(sources, nbest or 1, lattices=bool(lattices), jobs=jobs)
    guided = failed = 0
    source = None if text is not None else file or "-"
    with (
        numbered_files(lattices, ".fst") as next_lattice,
        opened(output) as stream,
        located(source, only_lines=True),
    ):
        for index, result in enumerate(track(results, "Translating", unit="lines")):
            check_translated(translator.model, next(copies), result, source, index + 1)
            guided += bool(result.skeleton and result.skeleton.gaps)
            failed += result.fell_back
            entries = ((c.tokens, c.features, c.cost) for c in result.candidates)
            stream.write(formats.format_nbest(index, entries) if nbest else result.text + "\n")
            if lattices:
                result.lattice.save(next_lattice())
    if translator.system.uses_skeletons:
        report_failures(failed, guided)
