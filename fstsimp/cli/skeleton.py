"""fstsimp skeleton"""

import sys
from typing import Annotated

from typer import Option

from fstsimp.cli.options import (
    InputFormat,
    Jobs,
    Lines,
    Markdown,
    Output,
    ParserName,
    TextFile,
)
from fstsimp.cli.scheduler import Scheduler
from fstsimp.cli.streams import Source, opened
from fstsimp.errors import InputError


def skeleton(
    file: TextFile = None,
    text: Annotated[str | None, Option("--text", metavar="TEXT", help="Cut this down.")] = None,
    lines: Lines = False,
    input_format: InputFormat = None,
    markdown: Markdown = None,
    marked: Annotated[
        bool, Option("--marked", help="Print all the text, with the gaps as [[...]].")
    ] = False,
    stats: Annotated[
        bool, Option("--stats", help="Print compression rates and gap types instead.")
    ] = False,
    length: Annotated[
        float | None, Option(metavar="RATIO", help="Aim at this share of each sentence's tokens.")
    ] = None,
    model: Annotated[
        str | None,
        Option(metavar="MODEL.far", help="A model from --train; by default, the bundled one."),
    ] = None,
    train: Annotated[
        list[str] | None,
        Option(metavar="PAIRS", help="Learn from this TSV or CSV, into -o. May be repeated."),
    ] = None,
    credit: Annotated[str, Option(metavar="TEXT", help="With --train: the data's credit.")] = "",
    parser: ParserName = None,
    jobs: Jobs = 1,
    scheduler: Scheduler = None,
    output: Output = None,
) -> None:
    """Cut English sentences down to their skeletons, by deleting words."""
    from fstsimp.documents.formats import checked
    from fstsimp.translate.skeletons import Compressor, summarise
    from fstsimp.translate.skeletons.documents import Cutter

    if train:
        if (
            lines
            or marked
            or stats
            or any(x is not None for x in (file, text, length, model, markdown, input_format))
        ):
            raise InputError(
                "--train goes only with -o, --credit, --parser, --jobs and --scheduler"
            )
        _train(train, output, parser, credit, jobs)
        return
    if marked and stats:
        raise InputError("give --marked or --stats, not both")
    if credit:
        raise InputError("--credit goes only with --train")
    source = Source(file, text, checked(input_format, markdown), lines)
    if lines and source.format is None:
        source.format = "plain"  # Such lines are a corpus's sentences, where * and | are only text.
    compressor = Compressor.load(model, parser)
    cutter = Cutter(compressor, length, jobs)
    if not stats:
        source.write(cutter.rewrite(source.documents(), marked, capitals=not lines), output)
        return
    with opened(output) as stream:
        if lines and source.format == "plain":
            found = compressor.skeletons(source.lines, length=length, jobs=jobs)
        else:
            found = cutter.sentences(source.documents())
        print(summarise(found), file=stream)


def _train(
    paths: list[str], output: str | None, parser: str | None, credit: str, jobs: int
) -> None:
    from fstsimp.text import atomic_path, read_pairs
    from fstsimp.translate.skeletons import training

    if output in (None, "-"):
        raise InputError("--train needs a file for the model: add -o MODEL.far")
    with atomic_path(str(output)) as temporary:  # A bad path fails before the long work.
        model = training.train(read_pairs(paths), parser or "builtin", credit, jobs)
        model.save(temporary)
    print(f"Wrote {output}: a skeleton model, from {model.pairs:,} pairs.", file=sys.stderr)
