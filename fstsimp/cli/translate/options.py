"""The options that several translation commands share, and what they build."""

from collections.abc import Iterable
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any, NamedTuple

from typer import Argument, Option

from fstsimp.errors import InputError

if TYPE_CHECKING:
    from fstsimp.translate import Model, Scorer, Translator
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
Neural = Annotated[
    str | None,
    Option(
        metavar="MODEL", help="A translation model to score with: a Hugging Face name or folder."
    ),
]
Marian = Annotated[
    str | None, Option(metavar="FOLDER", help="As --neural, but only a Marian model's folder.")
]
NeuralPrefix = Annotated[
    str | None,
    Option(metavar="TEXT", help="Its task prefix or language tag. Default: from the languages."),
]
Half = Annotated[bool, Option("--half", help="Run it in bfloat16: less exact, and often faster.")]
Rescore = Annotated[bool, Option("--rescore", help="Give whole translations a neural score.")]
Beam = Annotated[float | None, Option(metavar="COST", help="Prune the lattices to this beam.")]
NBest = Annotated[
    int | None, Option("--nbest", min=1, metavar="N", help="List N results a line, in Moses form.")
]
Lattices = Annotated[
    str | None, Option(metavar="FOLDER", help="Save the lattices here, as 1.fst, 2.fst, ...")
]


class NeuralOptions(NamedTuple):
    model: str | None
    marian: str | None
    prefix: str | None
    half: bool

    def check(self, needed: bool) -> None:
        if self.model is not None and self.marian is not None:
            raise InputError("give --neural or --marian, not both")
        if needed != (self.model is not None or self.marian is not None):
            flag = "--neural MODEL" if self.marian is None else "--marian FOLDER"
            raise InputError(f"{flag} goes with --rescore or --skeleton-scores neural")
        if not needed and (self.prefix is not None or self.half):
            raise InputError("--neural-prefix and --half go with --neural MODEL")
        if self.marian is not None:
            from fstsimp.translate.neural.marian import check_folder

            check_folder(Path(self.marian))

    def scorer(self, model: "Model") -> "Scorer | None":
        from fstsimp.translate import Seq2SeqScorer

        name = self.model if self.marian is None else Path(self.marian)
        if name is None:
            return None
        languages = model.source.language, model.target.language
        return Seq2SeqScorer(name, *languages, prefix=self.prefix, half=self.half)


def load_translator(
    model: str,
    strategy: str | None,
    skeletons: str | None,
    skeleton_model: str | None,
    neural: NeuralOptions,
    beam: float | None = None,
    **choices: Any,
) -> "Translator":
    from fstsimp import translate

    guided = skeletons or skeleton_model or choices["soft"] or choices["loops"] != "sigma"
    guided = guided or choices["skeleton_scores"] != "hiero"
    system = translate.System(strategy or ("gappy" if guided else "hiero"), **choices)
    if (skeletons or skeleton_model) and not system.uses_skeletons:
        raise InputError("the hiero strategy uses no skeletons: use gappy or skeleton-first")
    neural.check(system.needs_scorer)
    loaded = translate.Model.load(model)
    return translate.Translator(
        loaded,
        system,
        effort=None if beam is None else translate.Effort(beam=beam),
        scorer=neural.scorer(loaded),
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
