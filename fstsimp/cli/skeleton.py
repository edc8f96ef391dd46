"""fstsimp skeleton"""

import sys
from collections.abc import Iterator
from typing import TYPE_CHECKING, Annotated, TextIO

from typer import Option

from fstsimp.cli.options import (
    Jobs,
    Lines,
    Output,
    ParserName,
    TextFile,
)
from fstsimp.cli.scheduler import Scheduler
from fstsimp.cli.streams import opened, source_lines, units
from fstsimp.errors import InputError

if TYPE_CHECKING:
    from fstsimp.translate.skeletons import Skeleton


def skeleton(
    file: TextFile = None,
    text: Annotated[str | None, Option("--text", metavar="TEXT", help="Cut this down.")] = None,
    lines: Lines = False,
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
    from itertools import tee

    from fstsimp.text import paragraphs, sentence_spans
    from fstsimp.translate.skeletons import Compressor, summarise

    if train:
        if lines or marked or stats or any(x is not None for x in (file, text, length, model)):
            raise InputError(
                "--train goes only with -o, --credit, --parser, --jobs and --scheduler"
            )
        _train(train, output, parser, credit, jobs)
        return
    if marked and stats:
        raise InputError("give --marked or --stats, not both")
    if credit:
        raise InputError("--credit goes only with --train")
    source = source_lines(file, text)
    if stats and not lines:
        parts = (p[start:end] for p in paragraphs(source) for start, end in sentence_spans(p))
    else:
        parts = (unit for unit in units(source, lines, by_sentence=False))
    texts, copies = tee(parts)
    skeletons = Compressor.load(model, parser).skeletons(copies, length=length, jobs=jobs)
    with opened(output) as stream:
        if stats:
            print(summarise(skeletons), file=stream)
        else:
            _write(stream, zip(texts, skeletons, strict=True), marked, capitals=not lines)


def _write(
    stream: TextIO, results: Iterator[tuple[str, "Skeleton"]], marked: bool, capitals: bool
) -> None:
    from fstsimp.translate.skeletons.spacing import kept_text, marked_text

    for text, found in results:
        stream.write(marked_text(text, found) if marked else kept_text(text, found, capitals))


def _train(
    paths: list[str], output: str | None, parser: str | None, credit: str, jobs: int
) -> None:
    from fstsimp.text import atomic_path, read_pairs
    from fstsimp.translate.skeletons import training

    if output in (None, "-"):
        raise InputError("--train needs a file for the model: add -o MODEL.far")
    with atomic_path(str(output)) as temporary:  # A bad path fails before the long work.
        model = training.train(read_pairs(paths), parser or "spacy", credit, jobs)
        model.save(temporary)
    print(f"Wrote {output}: a skeleton model, from {model.pairs:,} pairs.", file=sys.stderr)
