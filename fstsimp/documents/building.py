"""From a format's blocks and marks to its ``Prose``."""

import re
from collections.abc import Iterable, Iterator
from enum import Enum, auto
from itertools import count, repeat
from typing import Generic, NamedTuple, TypeVar

from fstsimp.documents.document import Span
from fstsimp.documents.prose import Prose

P = TypeVar("P", bound=Prose)

# The parser takes a code span for a name, which is how code, maths and variables mostly behave.
STAND_IN = "`code`"
LINE = re.compile(r"[^\r\n]*(?:\r\n|\r|\n)|[^\r\n]+")
_LINE_BREAK = re.compile(
    r"(?<![^\W\d_])(?P<head>[^\W\d_]++)[-\xad\u2010](?P<joint>[ \t]*+(?:\r\n?|\n)[ \t]*+)"
    r"(?=(?P<tail>[^\W\d_]+))(?!(?:and|or|nor|to)\b)"  # not "pre- and post-war"
    r"|(?:(?<![ \t])[ \t]++)?[\r\n][ \t\r\n]*"
)


class Kind(Enum):
    ATOM = auto()  # protected, and read as the mark's `shown`: code, an entity, a footnote's mark
    OPEN = auto()  # starts words that can be replaced in place, as emphasis does
    CLOSE = auto()
    HOLD = auto()  # starts protected words, as a link does
    RELEASE = auto()
    WALL = auto()  # no word moves across it; read as `shown`, if that is white space
    JOINT = auto()  # a line break that is read as nothing


class Mark(NamedTuple):
    kind: Kind
    start: int
    end: int
    shown: str = ""


class Builder(Generic[P]):
    """Fills an empty ``Prose``, block by block in the source's order.

    `view` is the source with spaces for what stands between a paragraph's lines, such as "> ".
    A line break is read as `wrap`: a space, unless the lines may be titles or items.
    """

    def __init__(self, prose: P, view: str | None = None, wrap: str = " ") -> None:
        self._prose, self._wrap = prose, wrap
        self.view = prose.source if view is None else view
        self._text: list[str] = []
        self._numbers = count()
        self._regions = [0]
        self._held: list[int] = []
        self._done = 0

    def block(self, start: int, end: int, marks: Iterable[Mark] = ()) -> None:
        """Add a paragraph. Its marks are in order, and do not overlap."""
        prose = self._prose
        self._regions, self._held, self._done = [next(self._numbers)], [], start
        prose.places.append(start)
        for mark in marks:
            self._copy(mark.start)
            self._mark(mark)
        self._copy(end)
        if self._held:
            prose.fixed.append((self._held[0], len(prose.locked)))
        self._add("\n\n", end, locked=True)
        prose.places.pop()

    def finish(self) -> P:
        self._prose.text = "".join(self._text)
        self._prose.places.append(len(self._prose.source))
        return self._prose

    def _mark(self, mark: Mark) -> None:
        prose, kind, at = self._prose, mark.kind, len(self._prose.locked)
        if kind is Kind.JOINT:
            prose.joints[at] = prose.source[mark.start : mark.end]
            self._skip(mark.end, opens=False, is_markup=False)
        elif mark.shown:
            self._add(mark.shown, mark.end, locked=True)
        else:
            self._skip(mark.end, opens=kind in (Kind.OPEN, Kind.HOLD))
        if kind is Kind.ATOM and not self._held:
            prose.fixed.append((at, len(prose.locked)))
        elif kind is Kind.HOLD:
            self._held.append(at)
        elif kind is Kind.RELEASE and self._held:
            first = self._held.pop()
            prose.fixed += [] if self._held else [(first, at)]
        elif kind is Kind.OPEN:
            self._regions.append(next(self._numbers))
            prose.emphases.add(self._regions[-1])
        elif kind is Kind.CLOSE and len(self._regions) > 1:
            self._regions.pop()
        elif kind in (Kind.WALL, Kind.CLOSE):
            self._regions = [next(self._numbers)]

    def _skip(self, end: int, opens: bool, is_markup: bool = True) -> None:
        prose, at, size = self._prose, len(self._prose.locked), end - self._done
        if opens or at in prose.opening:
            prose.opening[at] = prose.opening.get(at, 0) + size
        else:
            prose.places[at] = end
            if is_markup or at in prose.closing:
                prose.closing[at] = prose.closing.get(at, 0) + size
        self._done = end

    def _copy(self, end: int) -> None:
        prose = self._prose
        for found in _LINE_BREAK.finditer(self.view, self._done, end):
            if found["joint"]:
                keeps_hyphen = _is_compound(found["head"], found["tail"])
                self._verbatim(found.end("head") + keeps_hyphen)
                prose.joints[len(prose.locked)] = prose.source[slice(*found.span("joint"))]
                self._skip(found.end(), opens=False, is_markup=False)
            else:
                self._verbatim(found.start())
                prose.wraps[len(prose.locked)] = prose.source[found.start() : found.end()]
                self._add(self._wrap, found.end(), locked=bool(self._held))
        self._verbatim(end)

    def _verbatim(self, end: int) -> None:
        if end > self._done:
            self._prose.places.extend(range(self._done + 1, end + 1))
            self._append(self.view[self._done : end], end, bool(self._held))

    def _add(self, shown: str, end: int, locked: bool) -> None:
        """Characters that stand for the source up to `end`."""
        inside = self._done if shown != "\n\n" else end
        self._prose.places.extend([*repeat(inside, len(shown) - 1), end])
        self._append(shown, end, locked)

    def _append(self, text: str, end: int, locked: bool) -> None:
        self._text.append(text)
        self._prose.locked += bytes([locked]) * len(text)
        self._prose.regions.extend(repeat(self._regions[-1], len(text)))
        self._done = end


def _is_compound(head: str, tail: str) -> bool:
    """Whether a hyphen at a line's end is the word's own, as in "long-term"."""
    from wordfreq import zipf_frequency

    if tail[0].isupper() and not head.isupper():
        return True
    rarer = min(zipf_frequency(half, "en") for half in (head, tail))
    return rarer > max(3.0, zipf_frequency(head + tail, "en") + 1.5)


def blanked(source: str, spans: Iterable[Span], filler: str = " ") -> str:
    """The source at the same offsets, with these spans, which are in order, filled in."""
    parts, done = [], 0
    for start, end in spans:
        parts += [source[done:start], filler * (end - start)]
        done = end
    return "".join(parts) + source[done:]


def trimmed(text: str, start: int, end: int) -> Span:
    """A span without the white space at its ends."""
    piece = text[start:end]
    first = end - len(piece.lstrip())
    return first, first + len(piece.strip())


def runs(lines: Iterable[re.Match[str] | None]) -> Iterator[Span]:
    """The span of each run of lines that no blank line, and no None, interrupts."""
    first = last = None
    for line in (*lines, None):
        if line and line[0].strip():
            first, last = first or line, line
        elif first and last:
            yield first.start(), last.end()
            first = None
