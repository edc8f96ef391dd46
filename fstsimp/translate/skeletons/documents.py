"""Skeletons of a document's prose, written back between its headings, lists, links and code."""

import re
from collections.abc import Iterable, Iterator
from itertools import pairwise, tee
from typing import NamedTuple

from fstsimp.text import layout, sentence_spans
from fstsimp.text.markdown import Prose, Span, find_prose
from fstsimp.translate.skeletons import spacing
from fstsimp.translate.skeletons.compressor import Compressor, Passage, find_skeletons
from fstsimp.translate.skeletons.skeleton import Skeleton

_LEAD = re.compile(rf"\s*(?:[-*+]\s|[•◦▪‣●]|{layout.MARKER.pattern})")


class Cutter(NamedTuple):
    """With `markdown` None, its marks count where they are met."""

    compressor: Compressor
    markdown: bool | None = None
    length: float | None = None
    jobs: int = 1

    def sentences(self, texts: Iterable[str]) -> Iterator[Skeleton]:
        """The skeleton of each sentence of the prose."""
        documents = (find_prose(text, self.markdown) for text in texts)
        passages = (
            _passage(prose, _unlisted(prose, span))
            for prose in documents
            for span in sentence_spans(prose.text)
        )
        return find_skeletons(self.compressor, passages, self.length, self.jobs)

    def rewrite(self, texts: Iterable[str], marked: bool, capitals: bool) -> Iterator[str]:
        """Each text without its gaps, or with them marked."""
        ahead, behind = tee(_split(find_prose(text, self.markdown)) for text in texts)
        passages = (_passage(prose, span) for prose, spans in ahead for span in spans)
        skeletons = find_skeletons(self.compressor, passages, self.length, self.jobs)
        for prose, spans in behind:
            found = [(span, next(skeletons)) for span in spans]
            yield _marked(prose, found) if marked else _kept(prose, found, capitals)


def _split(prose: Prose) -> tuple[Prose, list[Span]]:
    """Each paragraph or item. There is always one, so that code cannot pile up unwritten."""
    return prose, [_unlisted(prose, span) for span in layout.blocks(prose.text)] or [(0, 0)]


def _unlisted(prose: Prose, span: Span) -> Span:
    """Without a list's number or bullet, which plain text has too."""
    lead = _LEAD.match(prose.text, *span)
    return lead.end() if lead else span[0], span[1]


def _passage(prose: Prose, span: Span) -> Passage:
    start, end = span
    text = prose.text[start:end]
    fixed = [_anchor(text, max(0, a - start), b - start) for a, b in prose.fixed_within(*span)]
    return Passage(text, tuple(fixed))


def _anchor(text: str, start: int, end: int) -> Span:
    """A mark with no words, such as a footnote's, holds on to the words beside it."""
    start = max(0, min(start, end - 1))
    if text[start:end].isspace():
        return len(text[:start].rstrip()) - 1, len(text) - len(text[end:].lstrip()) + 1
    return start, end


def _kept(prose: Prose, found: list[tuple[Span, Skeleton]], capitals: bool) -> str:
    parts, done = [], 0
    for (start, end), skeleton in found:
        if skeleton.gaps:
            places = [prose.place(offset) for offset in range(start, end + 1)]
            spelling = [prose.source[a:b] for a, b in pairwise(places)]
            kept = spacing.kept_text(prose.text[start:end], skeleton, capitals, spelling)
            parts += [prose.source[done : places[0]], kept]
            done = places[-1]
    return "".join(parts) + prose.source[done:]


def _marked(prose: Prose, found: list[tuple[Span, Skeleton]]) -> str:
    gaps = [
        (prose.place(start + a), prose.place(start + b))
        for (start, end), skeleton in found
        for a, b in spacing.gap_spans(prose.text[start:end], skeleton)
    ]
    return spacing.with_marks(prose.source, gaps)
