"""Keeping a document's markup whole while the prose in it is edited."""

from collections.abc import Callable
from dataclasses import replace

from fstsimp.documents import Change, Document, read_document
from fstsimp.documents.formats import checked
from fstsimp.simplify.options import Options
from fstsimp.simplify.reading import Parsed
from fstsimp.simplify.result import Edit, Result, apply_edits
from fstsimp.text.words import is_word


def as_document(text: str | Document, options: Options) -> Document:
    if not isinstance(text, str):
        return text
    return read_document(text, checked(options.input_format, options.markdown))


def keeping_marks(
    document: Document, parsed: Parsed, options: Options
) -> tuple[Options, Callable[[Result], bool]]:
    """Options that keep a sentence's protected words, and a test that a result can be written."""
    start = parsed.start
    spans = document.protected(start, start + len(parsed.sentence.text))
    if terms := tuple(filter(is_word, (document.text[a:b] for a, b in spans))):
        options = replace(options, keep=options.keep + terms)

    def allows(result: Result) -> bool:
        return document.allows(_changes(result, start))

    return options, allows


def into_source(document: Document, result: Result) -> Result:
    """A result for the prose, as one for the source that it came from."""
    source = document.source
    edits = tuple(
        Edit(start, end, source[start:end], new, edit.rule, 0.0 if number else edit.cost)
        for edit, own in zip(result.edits, document.placed(_changes(result)), strict=True)
        for number, (start, end, new) in enumerate(own)
    )
    return replace(result, source=source, text=apply_edits(source, edits), edits=edits)


def _changes(result: Result, offset: int = 0) -> list[Change]:
    return [Change(offset + e.start, offset + e.end, e.replacement) for e in result.edits]
