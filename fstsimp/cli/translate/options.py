"""The options that several translation commands share, and what they build."""

from collections.abc import Iterable
from typing import TYPE_CHECKING, Annotated, Any

from typer import Argument, Option

from fstsimp.errors import InputError

if TYPE_CHECKING:
    from fstsimp.translate import Translator
    from fstsimp.translate.sentences import Source

ModelFile = Annotated[str, Argument(metavar="MODEL.far", help="From translate train or import.")]
NewModel = Annotated[str, Option("--output", "-o", metavar="MODEL.far", help="The model to write.")]
Strategy = Annotated[
    str | None,
    Option(
        metavar="NAME",
        help="hiero, gappy or skeleton-first. Default: gappy if a skeleton option is given.",
    ),
]
Skeletons = Annotated[
    str | None,
    Option(metavar="FILE", help="A skeleton for each line. Default: [[gap]] marks, or automatic."),
]
SkeletonModel = Annotated[str | None, Option(metavar="MODEL.far", help="From skeleton --train.")]
SkeletonScores = Annotated[
    str, Option(metavar="NAME", help="What ranks the skeleton's translations: hiero or neural.")
]
Loops = Annotated[
    str,
    Option(metavar="NAME", help="Skeleton matching: sigma (exact) or rho (greedy)."),
]
Soft = Annotated[bool, Option("--soft", help="Let skeleton words be missed, at a cost.")]
Depth = Annotated[
    int, Option("-n", min=1, metavar="N", help="Skeleton translations to use, and rescored ones.")
]
Marian = Annotated[str | None, Option(metavar="FOLDER", help="A Marian model, to score with.")]
Rescore = Annotated[bool, Option("--rescore", help="Give whole translations a neural score.")]
Beam = Annotated[float | None, Option(metavar="COST", help="Prune the lattices to this beam.")]
NBest = Annotated[
    int | None, Option("--nbest", min=1, metavar="N", help="List N results a line, in Moses form.")
]
Lattices = Annotated[
    str | None, Option(metavar="FOLDER", help="Save the lattices here, as 1.fst, 2.fst, ...")
]


def load_translator(
    model: str,
    strategy: str | None,
    skeletons: str | None,
    skeleton_model: str | None,
    marian: str | None,
    beam: float | None = None,
    **choices: Any,
) -> "Translator":
    from fstsimp import translate

    guided = skeletons or skeleton_model or choices["soft"] or choices["loops"] != "sigma"
    guided = guided or choices["skeleton_scores"] != "hiero"
    system = translate.System(strategy or ("gappy" if guided else "hiero"), **choices)
    if (skeletons or skeleton_model) and not system.uses_skeletons:
        raise InputError("the hiero strategy uses no skeletons: use gappy or skeleton-first")
    if system.needs_scorer != (marian is not None):
        raise InputError("--marian FOLDER goes with --rescore or --skeleton-scores neural")
    return translate.Translator.load(
        model,
        system,
        effort=None if beam is None else translate.Effort(beam=beam),
        scorer=translate.MarianScorer(marian) if marian else None,
        compressor=translate.Compressor.load(skeleton_model) if skeleton_model else None,
    )


def with_skeletons(
    translator: "Translator", lines: Iterable[str], path: str | None
) -> "Iterable[Source]":
    """The lines, or else their skeletons from a parallel file."""
    from fstsimp.translate.skeletons import read_skeletons

    if path is None:
        return lines
    tokenise = translator.model.source.tokenise
    return read_skeletons(path, [tokenise(line) for line in lines], tokenise)
