"""fstsimp translate train, import and tune: the commands that write a model."""

import sys
from typing import Annotated

from typer import Argument, Option

from fstsimp.cli.options import Jobs
from fstsimp.cli.scheduler import Scheduler
from fstsimp.cli.translate import options as shared
from fstsimp.errors import InputError, located


def train(
    pairs: Annotated[
        list[str],
        Argument(metavar="PAIRS...", help="TSV or CSV files of pairs, or two parallel files."),
    ],
    output: shared.NewModel,
    to: Annotated[str, Option(metavar="LANGUAGE", help="The target language's code, such as de.")],
    source: Annotated[
        str, Option("--from", metavar="LANGUAGE", help="The source language's code.")
    ] = "en",
    order: Annotated[
        int, Option(min=2, max=6, metavar="N", help="The language model's n-gram order.")
    ] = 4,
    monolingual: Annotated[
        str | None, Option(metavar="FILE", help="More target sentences, for the language model.")
    ] = None,
    full_nesting: Annotated[
        bool, Option("--full-nesting", help="Let rules nest freely, not just one deep.")
    ] = False,
    jobs: Jobs = 1,
    scheduler: Scheduler = None,
) -> None:
    """Learn a model from sentences and their translations."""
    from fstsimp import translate
    from fstsimp.text import atomic_path, iter_lines
    from fstsimp.text.pairs import read_bitext

    with atomic_path(output) as temporary:  # A bad path fails before the long work.
        more = list(iter_lines(monolingual)) if monolingual else []
        model = translate.train(
            read_bitext(pairs),
            source,
            to,
            order=order,
            full_nesting=full_nesting,
            monolingual=more,
            jobs=jobs,
        )
        model.save(temporary)
    print(f"Wrote {output}: {len(model.grammar):,} rules, with untuned weights.", file=sys.stderr)


def import_system(
    tool: Annotated[str, Argument(metavar="joshua|cdec|moses", help="Whose files these are.")],
    file: Annotated[
        str, Argument(metavar="FILE", help="Joshua's or cdec's configuration, or a rule table.")
    ],
    output: shared.NewModel,
    weights: Annotated[
        str | None, Option(metavar="FILE", help="cdec's weights, or a moses.ini.")
    ] = None,
    lm: Annotated[
        str | None, Option(metavar="FILE", help="An ARPA or KenLM language model.")
    ] = None,
) -> None:
    """Make a model of another decoder's grammar, weights and language model."""
    from fstsimp.translate import formats

    if tool == "joshua":
        if weights or lm:
            raise InputError("Joshua's configuration names its own weights and language model")
        model = formats.import_joshua(file)
    elif tool == "cdec":
        if weights is None:
            raise InputError("a cdec grammar needs --weights FILE")
        model = formats.import_cdec(file, weights, lm)
    elif tool == "moses":
        model = formats.import_moses(file, weights, lm)
    else:
        raise InputError(f"unknown decoder {tool!r}: use joshua, cdec or moses")
    model.save(output)
    print(f"Wrote {output}: {len(model.grammar):,} rules, with {tool}'s weights.", file=sys.stderr)


def tune(
    model: shared.ModelFile,
    source: Annotated[str, Option(metavar="FILE", help="Held-out sentences, one a line.")],
    reference: Annotated[
        list[str], Option(metavar="FILE", help="Their translations. May be repeated.")
    ],
    output: shared.NewModel,
    rounds: Annotated[int, Option(min=1, metavar="N", help="Rounds of decoding and tuning.")] = 4,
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
    jobs: Jobs = 1,
    scheduler: Scheduler = None,
) -> None:
    """Tune one system's weights by lattice MERT. Tune plain hiero first."""
    from fstsimp.text import atomic_path, read_parallel

    lines, *references = read_parallel([source, *reference])
    choices = {"skeleton_scores": skeleton_scores, "loops": loops, "soft": soft, "n": n}
    scoring = shared.NeuralOptions(neural, marian, neural_prefix, half)
    with atomic_path(output) as temporary, located(source, only_lines=True):
        translator = shared.load_translator(
            model, strategy, skeletons, skeleton_model, scoring, None, rescore=rescore, **choices
        )
        sources = list(shared.with_skeletons(translator, lines, skeletons))
        bleu = translator.tune(sources, references, rounds=rounds, jobs=jobs)
        translator.model.save(temporary)
    print(f"Wrote {output}: {translator.system.name} has BLEU {bleu:.2f}.", file=sys.stderr)
