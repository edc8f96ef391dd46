"""fstsimp simplify"""

import sys
from collections.abc import Iterable, Iterator
from itertools import starmap
from typing import Annotated

from typer import Option

from fstsimp.cli.options import (
    Jobs,
    Lines,
    LmFile,
    Markdown,
    ModelFile,
    Output,
    ParserName,
    TextFile,
)
from fstsimp.cli.scheduler import Scheduler
from fstsimp.cli.streams import is_markdown, opened, source_lines, table_rows, units


def simplify(
    file: TextFile = None,
    text: Annotated[str | None, Option("--text", metavar="TEXT", help="Simplify this.")] = None,
    lines: Lines = False,
    markdown: Markdown = None,
    method: Annotated[
        str | None, Option(metavar="NAME", help="combined (the default), stsg or dependency.")
    ] = None,
    mode: Annotated[
        str | None, Option(metavar="NAME", help="faithful, balanced (the default) or concise.")
    ] = None,
    keep: Annotated[
        list[str] | None,
        Option(metavar="TERM", help="Never drop or change this term. May be repeated."),
    ] = None,
    glossary: Annotated[
        str | None, Option(metavar="FILE", help="TSV or CSV of terms and their preferred forms.")
    ] = None,
    rules: Annotated[
        list[str] | None, Option(metavar="FILE", help="A rule file of your own. May be repeated.")
    ] = None,
    without: Annotated[
        list[str] | None,
        Option(metavar="PART", help="Leave out stsg, authored or harvested rules."),
    ] = None,
    exhaustive: Annotated[
        bool, Option("--exhaustive", help="Apply every dependency rule that matches.")
    ] = False,
    length: Annotated[
        float | None, Option(metavar="RATIO", help="Aim at this share of the source's words.")
    ] = None,
    nbest: Annotated[
        int | None, Option(min=1, metavar="N", help="List N results a sentence, in Moses form.")
    ] = None,
    explain: Annotated[bool, Option("--explain", help="Show each edit and its rule.")] = False,
    form: Annotated[str, Option("--format", metavar="NAME", help="text or jsonl.")] = "text",
    search: Annotated[
        int | None, Option(min=1, metavar="N", help="Derivations to rerank for each sentence.")
    ] = None,
    model: ModelFile = None,
    lm: LmFile = None,
    parser: ParserName = None,
    jobs: Jobs = 1,
    scheduler: Scheduler = None,
    output: Output = None,
) -> None:
    """Simplify English text."""
    from fstsimp.simplify import Simplifier
    from fstsimp.simplify.report import Report
    from fstsimp.text.tables import prose_cells, rewrite_rows

    report = Report(form, explain, nbest is not None, output is None and sys.stdout.isatty())
    markdown = is_markdown(file, markdown)
    source = source_lines(file, text)
    by_line = lines and report.by_sentence  # an entry's index is then its line's
    rows = table_rows(source, file) if markdown is None and not by_line else None
    simplifier = Simplifier.load(
        model,
        parser=parser,
        lm=lm,
        rules=rules or (),
        method=method,
        mode=mode,
        length=length,
        keep=keep,
        glossary=glossary,
        without=without,
        exhaustive=exhaustive,
        search=search,
        markdown=markdown,
    )

    def shown(texts: Iterable[str]) -> Iterator[str]:
        return starmap(report.show, enumerate(simplifier.stream(texts, nbest or 1, jobs=jobs)))

    if rows is None:
        parts = shown(units(source, lines, report.by_sentence, markdown))
    else:
        parts = shown(prose_cells(rows)) if report.by_sentence else rewrite_rows(rows, shown)
    with opened(output) as stream:
        for part in parts:
            stream.write(part)
            if stream is sys.stdout:
                stream.flush()
