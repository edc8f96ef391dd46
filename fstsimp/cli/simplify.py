"""fstsimp simplify"""

import sys
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Annotated, TextIO

from typer import Argument, Option

from fstsimp.errors import InputError


def simplify(
    file: Annotated[
        str | None, Argument(metavar="[FILE|-]", help="The text; by default, standard input.")
    ] = None,
    text: Annotated[str | None, Option("--text", metavar="TEXT", help="Simplify this.")] = None,
    lines: Annotated[
        bool, Option("--lines", help="One sentence a line, and one output line for each.")
    ] = False,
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
    model: Annotated[str | None, Option(metavar="FAR", help="A model from fstsimp train.")] = None,
    lm: Annotated[
        str | None, Option(metavar="FILE", help="Your own lower-case ARPA or KenLM model.")
    ] = None,
    parser: Annotated[
        str | None, Option(metavar="NAME", help="spacy, spacy:MODEL or stanza:FOLDER.")
    ] = None,
    jobs: Annotated[int, Option(min=1, metavar="N", help="Processes to use.")] = 1,
    output: Annotated[
        str | None, Option("--output", "-o", metavar="FILE", help="Write here.")
    ] = None,
) -> None:
    """Simplify English text."""
    from fstsimp.simplify import Simplifier
    from fstsimp.simplify.report import Report

    if file is not None and text is not None:
        raise InputError("give a file or --text, not both")
    report = Report(form, explain, nbest is not None, output is None and sys.stdout.isatty())
    units = _units(_source_lines(file, text), lines, report.by_sentence)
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
    )
    with _opened(output) as stream:
        for index, results in enumerate(simplifier.stream(units, nbest or 1, jobs=jobs)):
            stream.write(report.show(index, results))


def _source_lines(file: str | None, text: str | None) -> Iterator[str]:
    import io
    from itertools import chain, islice

    from fstsimp.text import iter_lines

    if text is not None:
        if any("\ud800" <= character <= "\udfff" for character in text):
            raise InputError("--text is not valid UTF-8")
        return io.StringIO(text if text.endswith("\n") else text + "\n", newline="")
    lines = iter_lines(file or "-", keep_ends=True)
    return chain(list(islice(lines, 1)), lines)  # a bad file fails before the model loads


def _units(source: Iterator[str], lines: bool, by_sentence: bool) -> Iterator[str]:
    """The texts that each get one result."""
    from fstsimp.simplify.reading import passages
    from fstsimp.text import paragraphs

    if lines and by_sentence:
        return (line.rstrip("\r\n") for line in source)
    if lines:
        return (line if line.endswith(("\n", "\r")) else line + "\n" for line in source)
    if by_sentence:
        return (passage for block in paragraphs(source) for passage in passages(block))
    return paragraphs(source)


@contextmanager
def _opened(path: str | None) -> Iterator[TextIO]:
    from fstsimp.text import atomic_path

    if path in (None, "-"):
        yield sys.stdout
        return
    with (
        atomic_path(str(path)) as temporary,
        temporary.open("w", encoding="utf-8", newline="") as f,
    ):
        yield f
