"""fstsimp simplify"""

import sys
from itertools import chain
from typing import Annotated

from typer import Option

from fstsimp.cli.desk import editors_writer
from fstsimp.cli.options import (
    InputFormat,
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
from fstsimp.cli.streams import Source, opened
from fstsimp.errors import InputError


def simplify(
    file: TextFile = None,
    text: Annotated[str | None, Option("--text", metavar="TEXT", help="Simplify this.")] = None,
    lines: Lines = False,
    input_format: InputFormat = None,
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
    lexicon: Annotated[
        list[str] | None,
        Option(metavar="FILE", help="A table of hard words of your own. May be repeated."),
    ] = None,
    context: Annotated[
        str | None,
        Option(
            metavar="MODEL",
            help="Choose words with this masked language model, such as FacebookAI/roberta-base.",
        ),
    ] = None,
    define: Annotated[
        bool, Option("--define", help="Explain jargon in brackets, once a document.")
    ] = False,
    definitions: Annotated[
        str | None, Option(metavar="FILE", help="TSV or CSV of your own terms to explain.")
    ] = None,
    propose: Annotated[
        list[str] | None,
        Option(
            metavar="FILE",
            help="Another system's rewrite, whose sound edits are used. May be repeated.",
        ),
    ] = None,
    without: Annotated[
        list[str] | None,
        Option(
            metavar="PART",
            help="Leave out stsg (tree-rules, deletions), authored (authored-rules, lexicon) "
            "or harvested.",
        ),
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
    form: Annotated[
        str, Option("--format", metavar="NAME", help="text, jsonl, or html for a review page.")
    ] = "text",
    search: Annotated[
        int | None, Option(min=1, metavar="N", help="Has no effect: the search is exact.")
    ] = None,
    model: ModelFile = None,
    lm: LmFile = None,
    parser: ParserName = None,
    jobs: Jobs = 1,
    scheduler: Scheduler = None,
    output: Output = None,
) -> None:
    """Simplify English text."""
    from fstsimp.documents import read_prose
    from fstsimp.documents.formats import checked
    from fstsimp.simplify import Simplifier
    from fstsimp.simplify.reading import passages
    from fstsimp.simplify.report import Report
    from fstsimp.text import read_lines

    report = Report(form, explain, nbest is not None, output is None and sys.stdout.isatty())
    source = Source(file, text, checked(input_format, markdown), lines)
    write_for_editor = editors_writer(source, report, output, jobs)
    if "-" in (propose or ()) and text is None and file in (None, "-"):
        raise InputError("only one file can be read from standard input")
    by_line = lines and (report.by_sentence or source.format not in ("csv", "tsv"))
    rewrites = {name: read_lines(name) if by_line else read_prose(name) for name in propose or ()}
    simplifier = Simplifier.load(
        model,
        parser=parser,
        lm=lm,
        rules=rules or (),
        lexicons=lexicon or (),
        method=method,
        mode=mode,
        length=length,
        keep=keep,
        glossary=glossary,
        without=without,
        exhaustive=exhaustive,
        search=search,
        propose=rewrites,
        context=context,
        define=define,
        definitions=definitions,
        one_document=not lines,
    )
    if write_for_editor:
        write_for_editor(simplifier)
        return
    if not report.by_sentence:
        results = simplifier.stream(source.documents(), jobs=jobs)
        source.write((result.text for [result] in results), output)
        return
    # With --lines, an entry's index is its line's.
    entries = source.entries() if lines else chain.from_iterable(map(passages, source.documents()))
    with opened(output) as stream:
        for index, found in enumerate(simplifier.stream(entries, nbest or 1, jobs=jobs)):
            stream.write(report.show(index, found))
            if stream is sys.stdout:
                stream.flush()
