"""Changes to a paragraph's text as Word's tracked deletions and insertions."""

import re
from bisect import bisect_right
from collections import defaultdict
from collections.abc import Iterator, Sequence
from copy import deepcopy
from itertools import accumulate, count, groupby

from fstsimp.documents.document import Change
from fstsimp.documents.word.package import Element
from fstsimp.documents.word.paragraphs import NOT_XML, Paragraph, Role, attribute, name_of
from fstsimp.errors import InputError

AUTHOR = "fstsimp"
_SPACE = "{http://www.w3.org/XML/1998/namespace}space"


class Tracker:
    """Marks changes in one part. They have no date, so that equal input gives equal bytes."""

    def __init__(self, root: Element) -> None:
        self._root, self._w = root, root.tag.rpartition("}")[0] + "}"
        ids = (attribute(element, "id") for element in root.iter(self._w + "*"))
        taken = {int(own) for own in ids if own.isdecimal() and len(own) < 12}
        # Notes and headers number their own changes from 0, and are not read here.
        self._ids = (str(number) for number in count(100_000) if number not in taken)

    def track(self, paragraph: Paragraph, changes: Sequence[Change]) -> None:
        by_text = _by_element(paragraph, changes)
        for run in dict.fromkeys(element.getparent() for element in by_text):
            for kind, parts in groupby(list(self._parts(run, by_text)), lambda part: part[0]):
                new = self._root.makeelement(run.tag, run.attrib)
                new.extend([*map(deepcopy, run.iterchildren("{*}rPr")), *(p[1] for p in parts)])
                run.addprevious(self._tracked(kind, new) if kind else new)
            run.getparent().remove(run)

    def _parts(
        self, run: Element, by_text: dict[Element, list[Change]]
    ) -> Iterator[tuple[str, Element]]:
        """A run's content, each part with "del", "ins", or "" if it stays."""
        for child in run.iterchildren("*"):
            if child in by_text:
                spans, done = [], 0
                for start, end, new in by_text[child]:
                    spans += [("", child.text[done:start]), ("del", child.text[start:end])]
                    spans.append(("ins", new))
                    done = end
                spans.append(("", child.text[done:]))
                yield from ((kind, self._text(kind, text)) for kind, text in spans if text)
            elif name_of(child) != "rPr":
                yield "", child

    def _text(self, kind: str, text: str) -> Element:
        tag = self._w + ("delText" if kind == "del" else "t")
        element = self._root.makeelement(tag, {_SPACE: "preserve"})
        element.text = text
        return element

    def _tracked(self, kind: str, run: Element) -> Element:
        signed = {self._w + "id": next(self._ids), self._w + "author": AUTHOR}
        element = self._root.makeelement(self._w + kind, signed)
        element.append(run)
        return element


def _by_element(paragraph: Paragraph, changes: Sequence[Change]) -> dict[Element, list[Change]]:
    """Each change, cut where the text's elements end. New text comes after the last of the old."""
    pieces = [piece for piece in paragraph.pieces if piece.text]
    starts = [0, *accumulate(len(piece.text) for piece in pieces)]
    found: dict[Element, list[Change]] = defaultdict(list)
    done = 0
    for start, end, new in changes:
        if not done <= start <= end <= starts[-1] or re.search(NOT_XML, new):
            raise InputError(f"an edit does not fit the paragraph {paragraph.text[:40]!r}")
        first, last = (bisect_right(starts, at) - 1 for at in (start, end - 1))
        touched = list(range(first, last + 1))
        if start == end:  # New words join a neighbour: one with the usual look, if there is one.
            free = [
                n for n in (last, first) if 0 <= n < len(pieces) and pieces[n].role is Role.FREE
            ]
            touched = sorted(free, key=lambda n: pieces[n].look != paragraph.usual_look)[:1]
        if not touched or any(pieces[n].role is not Role.FREE for n in touched):
            raise InputError(f"an edit changes a link or a field in {paragraph.text[:40]!r}")
        for n in touched:
            span = max(start, starts[n]) - starts[n], min(end, starts[n + 1]) - starts[n]
            found[pieces[n].element].append(Change(*span, new * (n == touched[-1])))
        done = end
    return found
