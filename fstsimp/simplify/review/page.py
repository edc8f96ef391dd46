"""The page's data: the source as sentences and gaps, and each sentence's spots as small tables.

The page's script only looks rows up. It never spells a sentence or repairs one.
"""

from collections import deque
from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import accumulate, tee
from typing import Any

from fstsimp.documents import Change, Document, read_document
from fstsimp.documents.document import Span, apply_changes
from fstsimp.documents.formats import checked
from fstsimp.documents.tables import Rows
from fstsimp.pictures.page import filled_page
from fstsimp.simplify import framing
from fstsimp.simplify.marks import UnderReview
from fstsimp.simplify.review.decisions import Decision, find_decisions
from fstsimp.simplify.review.measures import LONG_SENTENCE, counts, hard_words
from fstsimp.simplify.review.reasons import reason
from fstsimp.simplify.simplifier import Simplifier
from fstsimp.simplify.spots import Spot, Variant

_Json = dict[str, Any]


def review_page(
    simplifier: Simplifier, text: str | Document, name: str = "text.txt", **options: Any
) -> str:
    """Make a web page on which an editor accepts, rejects or swaps each edit.

    Args:
        simplifier: What proposes the edits.
        text: Any number of sentences, with or without markup.
        name: The text's file name, for the title and for the file that the page saves.
        **options: Options for this call, as for ``Simplifier.simplify``.

    Returns:
        One HTML file's text. It needs no other file and no network.

    Raises:
        InputError: An option is not valid.
    """
    if isinstance(text, str):
        text = read_document(text, checked(options.get("input_format"), options.get("markdown")))
    return render_page(reviewed(simplifier, [text], **options), name)


def reviewed(
    simplifier: Simplifier, documents: Iterable[Document], **options: Any
) -> list[tuple[Document, Iterable[Spot]]]:
    """Each document with its spots."""
    ours, theirs = tee(documents)
    results = simplifier.stream(map(UnderReview, theirs), **options)
    return [(document, best.spots) for document, [best] in zip(ours, results, strict=True)]


def render_page(
    documents: Iterable[tuple[Document, Iterable[Spot]]], name: str, encoding: str = "utf-8"
) -> str:
    """The page for the pieces of one file, which it saves as utf-8, utf-8-sig or cp1252."""
    parts: list[str | _Json] = []
    wordings: list[str] = []
    for document, spots in documents:
        parts += _Piece(document, wordings).parts(deque(spots))
    data = {"name": name, "encoding": encoding, "long": LONG_SENTENCE, "hard": hard_words(wordings)}
    return filled_page("fstsimp.simplify.review", data | {"parts": parts})


class _Piece:
    """One document. All the wording that the page can show is added to `wordings`."""

    def __init__(self, document: Document, wordings: list[str]) -> None:
        self._text, self._source, self._wordings = document.text, document.source, wordings
        self._document, self._edges = document, deque[tuple[int, _Json]]()
        # Whether a CSV's cell needs quotes depends on all its spots, so the script adds them.
        if isinstance(document, Rows) and document.separator:
            self._document = replace(document, separator="")
            for start, end, quoted in document.cells:
                cell = {"cell": document.separator, "quoted": quoted}
                self._edges += (start, cell), (end, {"cell": None})

    def parts(self, spots: deque[Spot]) -> Iterator[str | _Json]:
        """The source, as sentences and the text between them."""
        text, done, last = self._text, 0, 0
        spans = list(framing.sentences(text))
        wrapped = any("\n" in text[start:end] for start, end in spans)
        for span in spans:
            own = []
            while spots and next(c for v in spots[0] for c in v.changes).start <= span[1]:
                own.append(spots.popleft())
            start, end, sentence = self._sentence(span, own, done)
            gap = text[last : span[0]]
            opens = not last or "\n\n" in gap or ("\n" in gap and not wrapped)
            yield from self._gap(done, start)
            yield sentence | {"opens": opens}
            done, last = end, span[1]
        yield from self._gap(done, len(self._source))

    def _gap(self, start: int, end: int) -> Iterator[str | _Json]:
        while self._edges and self._edges[0][0] <= end:
            at, edge = self._edges.popleft()
            yield from (self._source[start:at], edge)
            start = max(start, at)
        yield self._source[start:end]

    def _sentence(self, span: Span, spots: list[Spot], done: int) -> tuple[int, int, _Json]:
        """Where a sentence is in the source, and its data. Offsets in that count from its start."""
        placed = [[self._document.placed(list(v.changes)) for v in spot] for spot in spots]
        spans = [self._in_source(span)]
        spans += [change[:2] for spot in placed for rows in spot for own in rows for change in own]
        start, end = max(done, min(a for a, _ in spans)), max(b for _, b in spans)
        self._wordings.append(wording := self._text[slice(*span)])
        lengths, syllables = counts(wording)
        sentence = {"text": self._source[start:end], "words": sum(lengths), "syllables": syllables}
        tables = [self._spot(*each, span, start) for each in zip(spots, placed, strict=True)]
        return start, end, sentence | {"spots": tables}

    def _spot(self, spot: Spot, placed: list[list[list[Change]]], span: Span, at: int) -> _Json:
        decisions = find_decisions(spot)
        owners = {offer: n for n, decision in enumerate(decisions) for offer in decision.offers}
        edits: dict[tuple, int] = {}
        rows = []
        for variant, groups in zip(spot, placed, strict=True):
            made = [
                edits.setdefault((a - at, b - at, new, *{owners[o]: 0 for o in causes}), len(edits))
                for causes, own in zip(variant.changes.values(), groups, strict=True)
                for a, b, new in own
            ]
            picks = [_pick(decision, variant) for decision in decisions]
            rows.append([picks, made, *self._measured(variant, span)])
        self._wordings += (f"and {edit[2]}" for edit in edits)  # so that no name opens a sentence
        questions = [self._decision(decision, span, at) for decision in decisions]
        return {"decisions": questions, "edits": list(edits), "rows": rows}

    def _decision(self, decision: Decision, span: Span, at: int) -> _Json:
        original, *labels = decision.labels(self._text, span)
        offers = zip(labels, decision.offers.items(), strict=True)
        return {
            "mark": [place - at for place in self._in_source(decision.mark(self._text, span))],
            "options": [[original], *([x, reason(*offer), offer[0].rule] for x, offer in offers)],
        }

    def _measured(self, variant: Variant, span: Span) -> tuple[int, int, list[int]]:
        """With this variant alone: the words, the syllables, and the words before each new stop."""
        changes = (Change(a - span[0], b - span[0], new) for a, b, new in variant.changes)
        lengths, syllables = counts(apply_changes(self._text[slice(*span)], changes))
        return sum(lengths), syllables, list(accumulate(lengths[:-1]))

    def _in_source(self, span: Span) -> Span:
        [changes] = self._document.placed([Change(*span, " ")])
        return changes[0].start, changes[-1].end


def _pick(decision: Decision, variant: Variant) -> int:
    """Which of a decision's offers a variant takes, from 1; or 0 for the original words."""
    return next((n for n, offer in enumerate(decision.offers, 1) if offer in variant.offers), 0)
