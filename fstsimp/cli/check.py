"""fstsimp check"""

import sys
from typing import Annotated

from typer import Argument, Exit, Option

from fstsimp.cli.options import Output
from fstsimp.cli.streams import opened
from fstsimp.errors import InputError


def check(
    source: Annotated[str, Argument(metavar="SOURCE", help="The original text.")],
    rewrite: Annotated[
        str, Argument(metavar="REWRITE|-", help="Its rewrite, by a person or a model.")
    ],
    lines: Annotated[
        bool, Option("--lines", help="Pair the files line by line, and do not align them.")
    ] = False,
    keep: Annotated[
        list[str] | None,
        Option(metavar="TERM", help="Report the loss of this term. May be repeated."),
    ] = None,
    ignore: Annotated[
        list[str] | None,
        Option(metavar="KIND", help="Pass over this kind of problem. May be repeated."),
    ] = None,
    form: Annotated[str, Option("--format", metavar="NAME", help="text or jsonl.")] = "text",
    output: Output = None,
) -> None:
    """Check a rewrite's facts against its source.

    Reports numbers, units, names, negations, URLs and sentences that are new or lost, and exits
    with 1 if there are any.
    """
    from fstsimp.check import checker, report
    from fstsimp.text import read_parallel

    if form not in ("text", "jsonl"):
        raise InputError(f"unknown format {form!r}: use text or jsonl")
    if source == rewrite == "-":
        raise InputError("only one file can be read from standard input")
    old, new = read_parallel([source, rewrite]) if lines else map(_text, (source, rewrite))
    findings = checker.check(old, new, keep=keep or (), ignore=ignore or ())
    unit = "line" if lines else "sentence"
    with opened(output) as stream:
        for each in findings:
            stream.write(
                report.json_line(each) if form == "jsonl" else report.paragraph(each, unit)
            )
    faulty = sum(bool(finding.problems) for finding in findings)
    print(f"{unit}s with a problem: {faulty} of {len(findings)}", file=sys.stderr)
    if faulty:
        raise Exit(1)


def _text(path: str) -> str:
    """Markdown and tables are read whole, as their headings, links and cells hold facts too."""
    from fstsimp.documents import read_prose
    from fstsimp.documents.formats import by_name
    from fstsimp.text import read_text

    return (
        read_text(path) if by_name(path) in (None, "markdown", "csv", "tsv") else read_prose(path)
    )
