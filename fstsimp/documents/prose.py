"""The ``Document`` of every format that is stored as text."""

import re
from array import array
from bisect import bisect_left
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, MutableSequence, Sequence
from dataclasses import dataclass, field
from functools import cached_property, partial
from itertools import compress

from fstsimp.documents.document import Change, Span

_WORD = re.compile(r"\w+")
_STOP = re.compile(r"[.!?](?!\w)|\n\n")
_CHUNK = re.compile(r"\S+")
_BREAK = re.compile(r"(?<! ) *+[\r\n\t][ \r\n\t]*")
# At the start of a line, these would make it a list item, a heading, a quotation or a blank.
_OPENS_BLOCK = re.compile(r"[ \t]*(?:[-+*#>=|\r\n]|\d+[.)]\s|\.\. |\Z)")


@dataclass
class Prose:
    """Prose, with the place in the source of each of its characters.

    An offset names the gap before a character of `text`. A region is a stretch that words may
    neither leave nor enter, such as an emphasis or a subtitle's cue.
    """

    source: str
    text: str = ""
    escapes: Mapping[int, str] = field(default_factory=dict)  # for str.translate
    refused: str | None = None  # a pattern of what the format cannot spell
    # For each offset, its place: after any markup that closes there, before any that opens.
    places: MutableSequence[int] = field(default_factory=partial(array, "q"))
    regions: MutableSequence[int] = field(default_factory=partial(array, "q"))
    locked: bytearray = field(default_factory=bytearray)  # for each character
    fixed: list[Span] = field(default_factory=list)  # the protected spans; some are empty
    emphases: set[int] = field(default_factory=set)  # those regions that are
    opening: dict[int, int] = field(default_factory=dict)  # length of the markup after a place
    closing: dict[int, int] = field(default_factory=dict)  # length of the markup before a place
    wraps: dict[int, str] = field(default_factory=dict)  # spaces that stand for a line break
    joints: dict[int, str] = field(default_factory=dict)  # line breaks inside a word

    def protected(self, start: int, end: int) -> list[Span]:
        first = max(0, bisect_left(self.fixed, (start, 0)) - 1)
        near = self.fixed[first : bisect_left(self.fixed, (end + 1, 0))]
        return [span for span in near if span[1] >= start]

    def marked(self, start: int, end: int) -> list[Span]:
        return [
            (at, at + 1)
            for at in range(start, end)
            if self.locked[at] or at in self.opening or at + 1 in self.closing
        ]

    def allows(self, changes: Sequence[Change]) -> bool:
        parts = [part for change in changes for part in self._parts(change)]
        return all(map(self._fits, parts)) and self._keeps_regions(parts)

    def placed(self, changes: Sequence[Change]) -> list[list[Change]]:
        groups = [self._parts(change) for change in changes]
        limits = iter([*(part.start for group in groups for part in group), len(self.text)][1:])
        done, placed = 0, []
        for group in groups:
            own = []
            for part in group:
                part = self._with_room(part, done, next(limits))
                own.append(self._in_source(part))
                done = part.end
            placed.append(own)
        return placed

    def _parts(self, change: Change) -> list[Change]:
        """A change across markup, as from "an *enormous*" to "a huge", is made word by word."""
        old = list(_CHUNK.finditer(self.text, change.start, change.end))
        new = change.replacement.split()
        if len(old) != len(new) or len(new) < 2 or self._fits(change):
            return [change]
        if old[0].start() != change.start or old[-1].end() != change.end:
            return [change]
        if change.replacement != change.replacement.strip():
            return [change]
        pairs = zip(old, new, strict=True)
        return [Change(*word.span(), other) for word, other in pairs if word[0] != other]

    def _fits(self, change: Change) -> bool:
        start, end, new = change
        if end >= len(self.text) or any(self.locked[start:end]):
            return False
        if any(at in self.opening or at in self.closing for at in range(start + 1, end)):
            return False
        for a, b in self.protected(start, end):
            if (start < b and a < end) if a < b else start <= a <= end:
                return False
        if start == end and self.locked[start] and (not start or self.locked[start - 1]):
            return False
        if self.refused and re.search(self.refused, new):
            return False
        return self._keeps_edges(change) and not self._splits_emphasis(change)

    def _splits_emphasis(self, change: Change) -> bool:
        """Whether a new full stop would leave an emphasis over parts of two sentences."""
        if not _STOP.search(change.replacement):
            return False
        stop = _STOP.search(self.text, change.end)
        return any(
            at in self.closing for at in range(change.end, stop.start() if stop else 0)
        ) and (self.regions[change.start] in self.emphases)

    def _keeps_edges(self, change: Change) -> bool:
        """Emphasis cannot open or close on a space, and no line may take on a new meaning."""
        start, end, new = change
        ends_line = end in self.wraps or self.locked[end] and self.text[end].isspace()
        rest = new + ("\n" if ends_line else self.text[end : end + 8])
        if start < end and start in self.opening and rest[0].isspace():
            return False
        if start < end and end in self.closing and not (new or self.text[start - 1])[-1].strip():
            return False
        opens_line = not start or start - 1 in self.wraps or self.locked[start - 1]
        after_space = not start or self.text[start - 1].isspace()
        return not (opens_line and after_space and _OPENS_BLOCK.match(rest))

    def _keeps_regions(self, changes: Sequence[Change]) -> bool:
        """Whether no word moves to another region, and none loses all its words."""
        surplus: dict[int, Counter[str]] = defaultdict(Counter)
        letters: Counter[int] = Counter()
        for start, end, new in changes:
            region, old = self._region(start, end), self.text[start:end]
            surplus[region].update(_WORD.findall(new.lower()))
            surplus[region].subtract(_WORD.findall(old.lower()))
            letters[region] += sum(map(str.isalnum, old)) - sum(map(str.isalnum, new))
        gained = {word for counts in surplus.values() for word in +counts}
        if any(word in gained for counts in surplus.values() for word in -counts):
            return False
        return not any(0 < lost >= self._letters[region] for region, lost in letters.items())

    def _region(self, start: int, end: int) -> int:
        if start < end:
            return self.regions[start]
        if start in self.opening:  # the new words go before the markup
            return self.regions[start - 1] if start and start not in self.closing else -1
        return self.regions[
            start - 1 if self.locked[start] and start not in self.closing else start
        ]

    @cached_property
    def _letters(self) -> Counter[int]:
        return Counter(compress(self.regions, map(str.isalnum, self.text)))

    def _breaks(self, start: int, end: int) -> Iterator[tuple[int, str]]:
        for at in range(start, end):
            if at > start and at in self.joints:
                yield at - start, self.joints[at]
            if at in self.wraps:
                yield at - start, self.wraps[at]

    def _with_room(self, change: Change, low: int, high: int) -> Change:
        """Take in a space beside a change, if it holds a line break and has no space for it."""
        start, end, new = change
        new = _BREAK.sub(" ", new)
        if any(self._breaks(start, end)) and " " not in new:
            stop = end + 1 + (self.text[end] in ",.;:!?")
            if stop <= high and self._is_spare(end, stop):
                return Change(start, stop, new + self.text[end:stop])
            if start > low and self._is_spare(start - 1, start):
                return Change(start - 1, end, " " + new)
        return Change(start, end, new)

    def _is_spare(self, start: int, end: int) -> bool:
        """Whether a span has no markup, and ends in a plain space."""
        if any(at in self.opening or at in self.closing for at in range(start, end + 1)):
            return False
        is_space = self.text[end - 1] == " " and end - 1 not in self.wraps
        return is_space and not any(self.locked[start:end])

    def _in_source(self, change: Change) -> Change:
        start, end, new = change
        first, last = self.places[start], self.places[end]
        if start < end:
            first += self.opening.get(start, 0)
            last -= self.closing.get(end, 0)
        return Change(first, last, self._spelled(change))

    def _spelled(self, change: Change) -> str:
        """The replacement, escaped, with each line break at the space nearest to where it was."""
        start, end, new = change
        pieces = [character.translate(self.escapes) for character in new]
        around = self.text[start - 1] + new + self.text[end : end + 8]
        ends_line = end in self.wraps or self.locked[end]
        spaces = [
            at
            for at, character in enumerate(new)
            if character == " " and around[at].strip() and around[at + 2].strip()
            if not _OPENS_BLOCK.match(around, at + 2) and not (ends_line and at + 1 == len(new))
        ]
        for offset, spelling in self._breaks(start, end):
            if spelling.startswith("="):  # a soft break of quoted-printable needs no space
                pieces.append(spelling)
            elif spaces:
                spaces.remove(at := min(spaces, key=lambda space: abs(space - offset)))
                pieces[at] = spelling
        return "".join(pieces)

    def shift(self, prefix: str) -> None:
        """Put something that is no prose, such as a byte-order mark, before the source."""
        self.source = prefix + self.source
        self.places = array("q", (place + len(prefix) for place in self.places))

    def excerpt(self, start: int, end: int) -> "Prose":
        """A document of these characters and their inline markup, without what parts its lines."""
        part = Prose("", self.text[start:end] + "\n", self.escapes, self.refused)
        part.regions, part.locked = self.regions[start : end + 1], self.locked[start:end] + b"\1"
        part.fixed = [(max(0, a - start), b - start) for a, b in self.protected(start, end)]
        part.emphases = self.emphases.intersection(part.regions)
        spellings, size = [], 0
        for at in range(start, end):
            spelling = self.source[self.places[at] : self.places[at + 1]]
            if at in self.opening:
                part.opening[at - start] = self.opening[at]
            if at + 1 in self.closing:
                part.closing[at + 1 - start] = self.closing[at + 1]
            if at in self.wraps or at + 1 in self.joints or self.text[at].isspace():
                before, after = self.opening.get(at, 0), self.closing.get(at + 1, 0)
                spelling = spelling[:before] + self.text[at] + spelling[len(spelling) - after :]
            if at in self.wraps:
                part.wraps[at - start] = self.text[at]
            part.places.append(size)
            spellings.append(spelling)
            size += len(spelling)
        part.places.extend((size, size))
        part.source = "".join(spellings)
        return part
