"""The arguments and options that several commands share."""

from typing import Annotated

from typer import Argument, Option

PARSERS = "builtin, builtin:FILE, spacy, spacy:MODEL or stanza:FOLDER."

TextFile = Annotated[
    str | None, Argument(metavar="[FILE|-]", help="The text; by default, standard input.")
]
Lines = Annotated[
    bool, Option("--lines", help="One sentence a line, and one output line for each.")
]
Markdown = Annotated[
    bool | None,
    Option("--markdown/--plain", help="Read strict Markdown (the default for .md), or plain text."),
]
InputFormat = Annotated[
    str | None,
    Option(
        metavar="NAME",
        help="text, plain, markdown, html, srt, vtt, csv, tsv, rst, latex, email, docx or code. "
        "By default, the file's name or first lines tell it.",
    ),
]
ModelFile = Annotated[str | None, Option(metavar="MODEL.far", help="A model from fstsimp train.")]
LmFile = Annotated[
    str | None, Option(metavar="FILE", help="Your own lower-case language model: ARPA or KenLM.")
]
ParserName = Annotated[str | None, Option(metavar="NAME", help=PARSERS)]
Jobs = Annotated[int, Option(min=1, metavar="N", help="Processes to use.")]
Output = Annotated[
    str | None, Option("--output", "-o", metavar="FILE", help="Write here, not to standard output.")
]
AsJson = Annotated[bool, Option("--json", help="Print one JSON object.")]
