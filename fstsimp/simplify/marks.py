"""Keeping a document's markup whole while the prose in it is edited."""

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


def protected_terms(document: Document, parsed: Parsed) -> list[str]:
    """The words of a sentence that its markup protects, which are kept as a user's terms are."""
    spans = document.protected(parsed.start, parsed.start + len(parsed.sentence.text))
    return list(filter(is_word, (document.text[a:b] for a, b in spans)))


def can_write(document: Document, start: int, result: Result) -> bool:
    """Whether a result for the sentence at ``start`` leaves the document's markup whole."""
    return document.allows(_changes(result, start))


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
