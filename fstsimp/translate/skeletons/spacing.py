"""Write a skeleton with the spacing of the text that it came from."""

from bisect import bisect_left
from collections.abc import Iterator, Sequence

from fstsimp.documents.document import Change, apply_changes
from fstsimp.english.surface import OPENING_MARKS, capitalise
from fstsimp.text import sentence_spans
from fstsimp.translate.skeletons.marks import OPEN, marks_for, protected
from fstsimp.translate.skeletons.skeleton import Skeleton

Span = tuple[int, int]


def kept_text(text: str, skeleton: Skeleton, capitals: bool = False) -> str:
    """The text without its gaps. The tokens must be spelled as the text spells them.

    With `capitals`, a sentence that loses its first word hands the capital on.
    """
    handed_on = capital_changes(text, skeleton) if capitals else []
    return apply_changes(text, sorted(gap_changes(text, skeleton) + handed_on))


def gap_changes(text: str, skeleton: Skeleton) -> list[Change]:
    """What takes each gap out of the text, with the space on one side of it."""
    spans, changes = spans_of(text, skeleton.tokens), []
    for first, stop in skeleton.gaps:
        start = spans[first - 1][1] if first else spans[0][0]
        end = spans[stop][0] if stop < len(spans) else spans[-1][1]
        space = _space(text, spans, first - 1, stop) if first and stop < len(spans) else (0, 0)
        if space is None or space[0] == space[1]:
            changes.append(Change(start, end, "" if space else " "))
        elif space[0] == start:
            changes.append(Change(space[1], end, ""))
        else:
            changes.append(Change(start, space[0], ""))
    return changes


def capital_changes(text: str, skeleton: Skeleton) -> list[Change]:
    heirs = _heirs(text, spans_of(text, skeleton.tokens), skeleton.kept)
    return [Change(heir, heir + 1, text[heir].upper()[0]) for heir in heirs]


def marked_text(text: str, skeleton: Skeleton) -> str:
    """The text with ``[[...]]`` round each gap, doubled if it has such brackets itself."""
    return with_marks(text, gap_spans(text, skeleton))


def with_marks(text: str, gaps: Sequence[Span]) -> str:
    opening, closing = marks_for(text)
    text = apply_changes(text, (Change(a, b, opening + text[a:b] + closing) for a, b in gaps))
    return text if opening == OPEN else protected(text)


def gap_spans(text: str, skeleton: Skeleton) -> list[Span]:
    spans = spans_of(text, skeleton.tokens)
    return [(spans[first][0], spans[stop - 1][1]) for first, stop in skeleton.gaps]


def spans_of(text: str, tokens: Sequence[str]) -> list[Span]:
    spans, end = [], 0
    for token in tokens:
        start = text.index(token, end)
        end = start + len(token)
        spans.append((start, end))
    return spans


def _heirs(text: str, spans: Sequence[Span], kept: Sequence[bool]) -> Iterator[int]:
    """The offset of each letter that is handed a sentence's capital."""
    words = [index for index, (start, _) in enumerate(spans) if text[start].isalnum()]
    starts = [spans[index][0] for index in words]
    for start, end in sentence_spans(text):
        own = words[bisect_left(starts, start) : bisect_left(starts, end)]
        heir = next((spans[index] for index in own if kept[index]), None)
        if heir and text[spans[own[0]][0]].isupper():
            word = text[slice(*heir)]
            yield from [heir[0]] if capitalise(word) != word else []


def _space(text: str, spans: Sequence[Span], left: int, right: int) -> Span | None:
    opening, closing = (spans[left][1], spans[left + 1][0]), (spans[right - 1][1], spans[right][0])
    after, before = text[slice(*opening)], text[slice(*closing)]
    first, second = text[slice(*spans[left])], text[slice(*spans[right])]
    # A mark that clung to a word of the gap clings to the word that takes its place.
    opens = not after and _is_opener(text, spans[left])
    closes = not before and (second[0] in ",.;:!?…)]}”’»" or second in ('"', "'", "''"))
    dashed = (not after and first in ("—", "–", "--")) or (
        not before and second in ("—", "–", "--")
    )
    if opens or closes or dashed:
        return 0, 0
    # A line break before a gap may be all that parts a title or an item from the last.
    if before and "\n" not in after:
        return closing
    return opening if after else None


def _is_opener(text: str, span: Span) -> bool:
    mark, previous = text[slice(*span)], text[span[0] - 1 : span[0]]
    straight = mark in ('"', "'") and not previous.strip(" \t\r\n\xa0([:—")
    return straight or mark in OPENING_MARKS
