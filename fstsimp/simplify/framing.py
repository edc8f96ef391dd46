"""What stands around a sentence but is no part of it, and so must stay where it is."""

import re
from collections.abc import Iterator

from fstsimp.documents.document import Span
from fstsimp.documents.inline import CITATION
from fstsimp.text import sentence_spans
from fstsimp.text.lexicon import ABBREVIATIONS, CAPITALISED, DANGLING, LEADING

_SPACE = re.compile(r"\s+")
_FULL_STOP = re.compile(r"\b([A-Za-z]{5,})\.\Z")
_LABEL = re.compile(
    r"""
    (?: (?:Note|Warning|Caution|Important|Tip|Example|Step) (?:\ \d[\w.]{0,5})? :
      | [A-Z]{3}[A-Za-z,.\ ]{0,30}? (?:\([\w\ ]{1,20}\)\ )? (?<=\ )(?:--?|[–—])  # ROME (AP) -
      # Any other may be half of a title, as in "Red Tide: The Return", unless a sentence follows.
      | [A-Z][\w-]{0,20} (?:\ [A-Z\d][\w.-]{0,20}){0,2} :
        (?= \s+ (?:The|An?|This|These|It|They|We|You|He|She|Your|Our) \ [a-z] )
    ) \s+ (?=[A-Z])
    """,
    re.VERBOSE,
)
_CITATIONS = re.compile(rf"(?:{CITATION})+\Z")
_TAG = re.compile(r"\s+(?:[#@][A-Za-z]\w*|https?://\S*[^\s.!?])\Z")
_LOOK_BACK = 300
_SHORTENED = ABBREVIATIONS | CAPITALISED | LEADING


def sentences(text: str) -> Iterator[Span]:
    """The sentences of a text, cut also at a tab, and at a line that ends in a full stop."""
    for start, end in sentence_spans(text):
        for gap in _SPACE.finditer(text, start, end):
            if _parts(text, gap):
                yield start, gap.start()
                start = gap.end()
        yield start, end


def _parts(text: str, gap: re.Match[str]) -> bool:
    if "\n" not in gap[0] and "\r" not in gap[0]:
        return "\t" in gap[0]
    last = _FULL_STOP.search(text, max(0, gap.start() - 40), gap.start())
    return last is not None and last[1].lower() not in _SHORTENED


def core(text: str, start: int, end: int) -> Span:
    """A sentence without its label or dateline, and its closing citations, tags and links."""
    if label := _LABEL.match(text, start, end):
        start = label.end()
    while tag := _TAG.search(text, max(start, end - _LOOK_BACK), end):
        before = text[max(start, tag.start() - 20) : tag.start()].split()
        if not before or before[-1].lower() in DANGLING:  # "at https://..." needs its address
            break
        end = tag.start()
    citations = _CITATIONS.search(text, max(start + 1, end - _LOOK_BACK), end)
    return start, citations.start() if citations else end
