"""fstsimp align"""

import os
import warnings
from contextlib import nullcontext
from typing import Annotated

from typer import Argument, Option

from fstsimp.cli.options import (
    Jobs,
)
from fstsimp.cli.scheduler import Scheduler
from fstsimp.errors import FstsimpWarning, InputError


def align(
    original: Annotated[
        str, Argument(metavar="ORIGINAL", help="A text file, a folder, or JSON Lines of pairs.")
    ],
    simple: Annotated[
        str | None, Argument(metavar="[SIMPLE]", help="The simplified file or folder.")
    ] = None,
    method: Annotated[
        str, Option(metavar="NAME", help="auto, hmm, vicinity, tfidf, or a variant of one.")
    ] = "auto",
    format: Annotated[
        str | None, Option(metavar="NAME", help="tsv, jsonl or html; by default as -o suggests.")
    ] = None,
    output: Annotated[
        str, Option("--output", "-o", metavar="FILE", help="Where to write; - is stdout.")
    ] = "-",
    lang: Annotated[
        str, Option(metavar="CODE", help="The language of pairs that name none.")
    ] = "en",
    lines: Annotated[
        bool | None,
        Option("--lines/--prose", help="One sentence a line, or running text; else detected."),
    ] = None,
    min_confidence: Annotated[
        float, Option(min=0, max=1, metavar="P", help="Drop less certain links.")
    ] = 0.0,
    alpha: Annotated[
        float | None, Option(metavar="X", help="vicinity: the similarity that a link needs.")
    ] = None,
    beta: Annotated[
        float | None, Option(metavar="X", help="vicinity: the slack as a group grows.")
    ] = None,
    paragraph_alpha: Annotated[
        float | None, Option(metavar="X", help="vicinity: alpha for paragraphs.")
    ] = None,
    distortion: Annotated[
        float | None, Option(metavar="P", help="hmm: the chance of a word with no source.")
    ] = None,
    stop_words: Annotated[
        str | None, Option(metavar="FILE", help="hmm, vicinity: your own stop list.")
    ] = None,
    jobs: Jobs = 1,
    scheduler: Scheduler = None,
) -> None:
    """Find sentence pairs in documents and their simplified versions."""
    from fstsimp.align import aligner, read_documents, writing
    from fstsimp.text import atomic_path, read_lines
    from fstsimp.text.writing import write_packed

    # Whatever can fail quickly does so before the long work begins.
    format = writing.choose_format(output, format)
    _refuse_to_overwrite(output, original, simple, stop_words)
    with nullcontext() if output == "-" else atomic_path(output) as temporary:
        stop_list = read_lines(stop_words) if stop_words else None
        alignments = aligner.align(
            read_documents(original, simple, lang=lang, lines=lines),
            method=method,
            min_confidence=min_confidence,
            jobs=jobs,
            alpha=alpha,
            beta=beta,
            paragraph_alpha=paragraph_alpha,
            distortion=distortion,
            stop_words=stop_list,
        )
        if bare := [alignment.pair.id for alignment in alignments if not alignment.links]:
            message = f"pairs with no links: {bare[0]!r} ({len(bare)} of {len(alignments)})"
            warnings.warn(message, FstsimpWarning, stacklevel=1)
        text = writing.render(alignments, format)
        if temporary is None:
            print(text, end="")
        else:
            write_packed(temporary, text.encode())


def _refuse_to_overwrite(output: str, *inputs: str | None) -> None:
    if output != "-" and os.path.isfile(output):
        for path in inputs:
            if path and os.path.exists(path) and os.path.samefile(path, output):
                raise InputError("this is an input too; write to another file", output)
