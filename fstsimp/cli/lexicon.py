"""fstsimp lexicon"""

from collections.abc import Sequence
from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from fstsimp.cli.options import ParserName
from fstsimp.errors import InputError


def lexicon(
    texts: Annotated[list[str], Argument(metavar="TEXT...", help="Plain text of your field.")],
    output: Annotated[str, Option("--output", "-o", metavar="FILE", help="The table to write.")],
    model: Annotated[
        str,
        Option(
            "--model",
            metavar="MODEL",
            help="A masked language model's name or folder, such as FacebookAI/roberta-base.",
        ),
    ],
    words: Annotated[
        Path | None, Option(metavar="FOLDER", help="WordNet, ratings and plain-language lists.")
    ] = None,
    pairs: Annotated[
        list[str] | None,
        Option("--pairs", metavar="PAIRS", help="Sentences and their rewrites. May be repeated."),
    ] = None,
    contexts: Annotated[
        int, Option(min=1, metavar="N", help="Rank in this many uses of a word.")
    ] = 3,
    parser: ParserName = None,
) -> None:
    """Draft a table of the hard words in some texts, with plain replacements."""
    from fstsimp.lexicon.building import build_entries
    from fstsimp.lexicon.masked import MaskedModel
    from fstsimp.lexicon.sources import WordData
    from fstsimp.lexicon.table import write_table
    from fstsimp.syntax import load_parser
    from fstsimp.text import atomic_path, read_pairs, read_text, sentence_spans

    if Path(output).resolve() in {Path(name).resolve() for name in [*texts, *(pairs or ())]}:
        raise InputError("the output would overwrite an input", output)
    sentences = [[text[a:b] for a, b in sentence_spans(text)] for text in map(read_text, texts)]
    rewrites = [pair for name in pairs or () for pair in read_pairs(name)]
    data = WordData.read(words) if words else WordData()
    tagging = load_parser(parser) if parser else load_parser()

    def tagger(windows: list[Sequence[str]]) -> list[list[str]]:
        return [[token.tag for token in each.tokens] for each in tagging.parse_tokens(windows)]

    with atomic_path(output) as draft:  # first, so that a wrong path costs no long run
        entries = build_entries(sentences, MaskedModel(model), tagger, data, rewrites, contexts)
        write_table(draft, entries)
