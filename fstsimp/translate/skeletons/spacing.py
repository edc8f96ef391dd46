"""Write a skeleton with the spacing of the text that it came from."""

from bisect import bisect_left
from collections.abc import Sequence

from fstsimp.text import sentence_spans
from fstsimp.translate.skeletons.marks import OPEN, marks_for, protected
from fstsimp.translate.skeletons.skeleton import Skeleton

Span = tuple[int, int]


def kept_text(text: str, skeleton: Skeleton, capitals: bool = False) -> str:
    """The text without its gaps. The tokens must be spelled as the text spells them.

    With `capitals`, a sentence that loses its first word hands the capital on.
    """
    spans = spans_of(text, skeleton.tokens)
    return _join(
        _capitalised(text, spans, skeleton.kept) if capitals else text, spans, skeleton.kept
    )


def marked_text(text: str, skeleton: Skeleton) -> str:
    """The text with ``[[...]]`` round each gap, doubled if it has such brackets itself."""
    spans = spans_of(text, skeleton.tokens)
    opening, closing = marks_for(text)
    for first, stop in reversed(skeleton.gaps):
        start, end = spans[first][0], spans[stop - 1][1]
        text = text[:start] + opening + text[start:end] + closing + text[end:]
    return text if opening == OPEN else protected(text)


def spans_of(text: str, tokens: Sequence[str]) -> list[Span]:
    spans, end = [], 0
    for token in tokens:
        start = text.index(token, end)
        end = start + len(token)
        spans.append((start, end))
    return spans


def _capitalised(text: str, spans: Sequence[Span], kept: Sequence[bool]) -> str:
    letters = list(text)
    words = [index for index, (start, _) in enumerate(spans) if text[start].isalnum()]
    starts = [spans[index][0] for index in words]
    for start, end in sentence_spans(text):
        own = words[bisect_left(starts, start) : bisect_left(starts, end)]
        heir = next((spans[index] for index in own if kept[index]), None)
        if heir and text[spans[own[0]][0]].isupper() and text[slice(*heir)].islower():
            letters[heir[0]] = text[heir[0]].upper()[0]
    return "".join(letters)


def _join(text: str, spans: Sequence[Span], kept: Sequence[bool]) -> str:
    """The kept spans, and the white space round the whole text."""
    if not spans:
        return text
    parts, previous = [text[: spans[0][0]]], None
    for index, (start, end) in enumerate(spans):
        if kept[index]:
            if previous is not None:
                parts.append(_space(text, spans, previous, index))
            parts.append(text[start:end])
            previous = index
    return "".join(parts) + text[spans[-1][1] :]


def _space(text: str, spans: Sequence[Span], left: int, right: int) -> str:
    after = text[spans[left][1] : spans[left + 1][0]]
    before = text[spans[right - 1][1] : spans[right][0]]
    if right == left + 1:
        return after
    first, second = text[slice(*spans[left])], text[slice(*spans[right])]
    # A mark that clung to a word of the gap clings to the word that takes its place.
    opens = not after and _is_opener(text, spans[left])
    closes = not before and (second[0] in ",.;:!?…)]}”’»" or second in ('"', "'", "''"))
    dashed = (not after and first in ("—", "–", "--")) or (
        not before and second in ("—", "–", "--")
    )
    if opens or closes or dashed:
        return ""
    # A line break before a gap may be all that parts a title or an item from the last.
    return after if "\n" in after else before or after or " "


def _is_opener(text: str, span: Span) -> bool:
    mark, previous = text[slice(*span)], text[span[0] - 1 : span[0]]
    straight = mark in ('"', "'") and not previous.strip(" \t\r\n\xa0([:—")
    return straight or mark in ("(", "[", "{", "“", "‘", "«", "``", "`")
