"""Word files: the prose of their paragraphs, and edits written back as tracked changes."""

from collections.abc import Iterable, Sequence

from fstsimp.documents.document import Change, Replacement
from fstsimp.documents.prose import Prose
from fstsimp.documents.word.package import Package
from fstsimp.documents.word.paragraphs import read_paragraphs, unedited_styles
from fstsimp.documents.word.tracking import Tracker
from fstsimp.errors import InputError
from fstsimp.text.reading import StrPath


class WordFile:
    """A .docx file.

    Args:
        path: The file, or "-" for standard input.

    Attributes:
        paragraphs: A ``Document`` for each paragraph of the body that has text, in tables too.
            Its source is that text and a blank line, with any tracked changes accepted.

    Raises:
        InputError: The file is missing, damaged, too large, or not a Word document.
    """

    def __init__(self, path: StrPath) -> None:
        self._package = package = Package(path)
        self._styles = unedited_styles(package.related("styles"))
        found = read_paragraphs(package.body(), self._styles)
        self.paragraphs: list[Prose] = [paragraph.prose() for paragraph in found]

    def text(self) -> str:
        """Every paragraph, headings too, and then the footnotes and endnotes."""
        parts = [self._package.related(kind) for kind in ("footnotes", "endnotes")]
        notes = (p.text + "\n\n" for n in parts if n is not None for p in read_paragraphs(n))
        return "".join([*(paragraph.source for paragraph in self.paragraphs), *notes])

    def save(self, path: StrPath, edits: Sequence[Iterable[Replacement]]) -> None:
        """Write a copy of the file, with some edits as tracked changes.

        Args:
            path: The file to write.
            edits: For each of ``paragraphs``, its result's edits, or any of them, in order.

        Raises:
            InputError: The edits do not fit the paragraphs, or the file cannot be written.
        """
        if len(edits) != len(self.paragraphs):
            count = len(self.paragraphs)
            raise InputError(f"give a list of edits for each of the {count} paragraphs")
        body = self._package.body()
        tracker = Tracker(body)
        for paragraph, own in zip(list(read_paragraphs(body, self._styles)), edits, strict=True):
            tracker.track(paragraph, [Change(e.start, e.end, e.replacement) for e in own])
        self._package.save(path, body)
