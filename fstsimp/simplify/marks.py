"""Keeping a document's markup whole while the prose in it is edited."""

from dataclasses import replace

from fstsimp.documents import Change, Document, read_document
from fstsimp.documents.formats import checked
from fstsimp.simplify.alternatives import find_spots
from fstsimp.simplify.options import Options
from fstsimp.simplify.reading import Parsed
from fstsimp.simplify.result import Edit, Result, apply_edits
from fstsimp.simplify.search import Search
from fstsimp.text.words import is_word

_DEEPEST = 32  # candidates to try for each result, where markup turns the best ones away


class UnderReview:
    """A document whose results also carry its spots: the other edits that an editor may pick."""

    def __init__(self, document: Document) -> None:
        self.source, self.text = document.source, document.text
        self.protected, self.marked = document.protected, document.marked
        self.allows, self.placed = document.allows, document.placed


def as_document(text: str | Document, options: Options) -> Document:
    if not isinstance(text, str):
        return text
    return read_document(text, checked(options.input_format, options.markdown))


def protected_terms(document: Document, parsed: Parsed) -> list[str]:
    """The words of a sentence that its markup protects, which are kept as a user's terms are."""
    spans = document.protected(parsed.start, parsed.start + len(parsed.sentence.text))
    return list(filter(is_word, (document.text[a:b] for a, b in spans)))


def writable_results(search: Search, prose: Document, n: int) -> list[Result]:
    """A sentence's n best results that leave its markup whole, or else the sentence itself."""
    source, depth = search.sentence.text, n
    while True:
        candidates, results = search.best(depth), dict[str, Result]()
        for candidate in candidates:
            if candidate.text not in results and len(results) < n:
                result = search.result(candidate)
                if prose.allows(_changes(result, search.sentence.start)):
                    if isinstance(prose, UnderReview):
                        spots = find_spots(search, candidate.derivation, prose)
                        result = replace(result, spots=tuple(spots))
                    results[candidate.text] = result
        if len(results) == n or len(candidates) < depth or depth >= _DEEPEST * n:
            return list(results.values()) or [Result(source, source)]
        depth *= 2


def into_source(document: Document, result: Result) -> Result:
    """Move a result's edits from a document's prose to its source, markup included."""
    source = document.source
    edits = tuple(
        Edit(start, end, source[start:end], new, edit.rule, 0.0 if number else edit.cost)
        for edit, own in zip(result.edits, document.placed(_changes(result)), strict=True)
        for number, (start, end, new) in enumerate(own)
    )
    return replace(result, source=source, text=apply_edits(source, edits), edits=edits)


def _changes(result: Result, offset: int = 0) -> list[Change]:
    return [Change(offset + e.start, offset + e.end, e.replacement) for e in result.edits]
