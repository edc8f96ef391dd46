"""All that a method needs to know of a file, whatever its format."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple, Protocol

Span = tuple[int, int]


class Change(NamedTuple):
    """The characters from ``start`` to ``end`` become ``replacement``."""

    start: int
    end: int
    replacement: str


class Replacement(Protocol):
    """A ``Change``, or an edit of a result."""

    @property
    def start(self) -> int: ...

    @property
    def end(self) -> int: ...

    @property
    def replacement(self) -> str: ...


class Document(Protocol):
    """The prose of a source, and the way back to the source.

    Spans and changes count in ``text``. Changes come in order, and do not overlap.
    """

    @property
    def source(self) -> str:
        """What a result's edits apply to."""

    @property
    def text(self) -> str:
        """The prose, without its markup. A blank line parts its blocks."""

    def protected(self, start: int, end: int) -> list[Span]:
        """The spans that touch this one and must stay as they are, such as a link's words."""

    def marked(self, start: int, end: int) -> list[Span]:
        """The spans that touch this one and carry markup, so that they cannot be deleted."""

    def allows(self, changes: Sequence[Change]) -> bool:
        """Whether these changes to one sentence can be written back."""

    def placed(self, changes: Sequence[Change]) -> list[list[Change]]:
        """For each allowed change, the changes to ``source`` that make it."""


def apply_changes(source: str, changes: Iterable[Change]) -> str:
    parts, done = [], 0
    for start, end, replacement in changes:
        parts += [source[done:start], replacement]
        done = end
    return "".join(parts) + source[done:]


def rewritten(document: Document, changes: Sequence[Change]) -> str:
    """The source, after some allowed changes to its prose."""
    return apply_changes(document.source, (c for own in document.placed(changes) for c in own))
