"""What ``fstsimp simplify`` writes for an editor: a review page, or Word's tracked changes."""

from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING

from fstsimp.cli.streams import Source, opened
from fstsimp.errors import InputError

if TYPE_CHECKING:
    from fstsimp.documents.word import WordFile
    from fstsimp.simplify import Simplifier
    from fstsimp.simplify.report import Report


def editors_writer(
    source: Source, report: "Report", output: str | None, jobs: int
) -> "Callable[[Simplifier], None] | None":
    """What writes the output, if that is for an editor. It is chosen before the model loads."""
    from fstsimp.documents.formats import WORD, by_name

    if output is None or by_name(output) != WORD:
        return partial(_write_page, source, output, jobs) if report.form == "html" else None
    if source.word is None:
        raise InputError("tracked changes need a Word file as the input", output)
    if report.by_sentence or report.form != "text":
        raise InputError("a Word file cannot hold --explain, --nbest or --format", output)
    return partial(_track_changes, source.word, output, jobs)


def _write_page(source: Source, output: str | None, jobs: int, simplifier: "Simplifier") -> None:
    from fstsimp.simplify.review.page import render_page, reviewed

    with opened(output) as stream:
        documents = reviewed(simplifier, source.documents(), jobs=jobs)
        stream.write(render_page(documents, source.text_name, source.encoding))


def _track_changes(word: "WordFile", output: str, jobs: int, simplifier: "Simplifier") -> None:
    word.save(output, [best.edits for [best] in simplifier.stream(word.paragraphs, jobs=jobs)])
