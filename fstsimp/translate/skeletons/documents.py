"""Skeletons of a document's prose, written back between its headings, lists, links and code."""

import re
from collections.abc import Iterable, Iterator
from itertools import tee
from typing import NamedTuple

from fstsimp.documents.document import Change, Document, Span, rewritten
from fstsimp.text import layout, sentence_spans
from fstsimp.translate.skeletons import spacing
from fstsimp.translate.skeletons.compressor import Compressor, Passage, find_skeletons
from fstsimp.translate.skeletons.skeleton import Skeleton

_LEAD = re.compile(rf"\s*(?:[-*+]\s|[•◦▪‣●]|{layout.MARKER.pattern})")


class Cutter(NamedTuple):
    compressor: Compressor
    length: float | None = None
    jobs: int = 1

    def sentences(self, documents: Iterable[Document]) -> Iterator[Skeleton]:
        """The skeleton of each sentence of the prose."""
        passages = (_passage(one, span) for one in documents for span in _sentences(one))
        return find_skeletons(self.compressor, passages, self.length, self.jobs)

    def rewrite(self, documents: Iterable[Document], marked: bool, capitals: bool) -> Iterator[str]:
        """Each source without its gaps, or with them marked."""
        # There is always one span, so that code cannot pile up unwritten.
        ahead, behind = tee((one, _sentences(one) or [(0, 0)]) for one in documents)
        passages = (_passage(one, span) for one, spans in ahead for span in spans)
        skeletons = find_skeletons(self.compressor, passages, self.length, self.jobs)
        for document, spans in behind:
            found = [(span, next(skeletons)) for span in spans]
            found = [pair for pair in found if document.allows(_gaps(document, *pair))]
            yield _marked(document, found) if marked else _kept(document, found, capitals)


def _sentences(document: Document) -> list[Span]:
    """Without a list's number or bullet, which plain text has too."""
    spans = sentence_spans(document.text)
    leads = (_LEAD.match(document.text, *span) for span in spans)
    return [(lead.end() if lead else a, b) for lead, (a, b) in zip(leads, spans, strict=True)]


def _passage(document: Document, span: Span) -> Passage:
    start, end = span
    text = document.text[start:end]
    held = document.protected(start, end) + document.marked(start, end)
    return Passage(text, tuple(_anchor(text, max(0, a - start), b - start) for a, b in held))


def _anchor(text: str, start: int, end: int) -> Span:
    """A mark with no words, such as a footnote's, holds on to the words beside it."""
    start, end = max(0, min(start, end - 1)), min(end, len(text))
    if text[start:end].isspace():
        while start > 0 and text[start].isspace():
            start -= 1
        while end < len(text) and text[end - 1].isspace():
            end += 1
    return start, end


def _moved(changes: Iterable[Change], offset: int) -> list[Change]:
    return [Change(start + offset, end + offset, new) for start, end, new in changes]


def _gaps(document: Document, span: Span, skeleton: Skeleton) -> list[Change]:
    return _moved(spacing.gap_changes(document.text[slice(*span)], skeleton), span[0])


def _kept(document: Document, found: list[tuple[Span, Skeleton]], capitals: bool) -> str:
    changes = []
    for span, skeleton in found:
        changes += _gaps(document, span, skeleton)
        if capitals and skeleton.gaps:
            heirs = spacing.capital_changes(document.text[slice(*span)], skeleton)
            changes += [heir for heir in _moved(heirs, span[0]) if document.allows([heir])]
    return rewritten(document, sorted(changes))


def _marked(document: Document, found: list[tuple[Span, Skeleton]]) -> str:
    gaps = [
        Change(start + a, start + b, " ")
        for (start, end), skeleton in found
        for a, b in spacing.gap_spans(document.text[start:end], skeleton)
    ]
    spans = [(own[0].start, own[-1].end) for own in document.placed(gaps) if own]
    return spacing.with_marks(document.source, spans)
