"""Keeping Markdown's marks whole while the prose between them is edited."""

import re
from collections.abc import Callable
from dataclasses import replace

from fstsimp.simplify.options import Options
from fstsimp.simplify.reading import Parsed
from fstsimp.simplify.result import Result, apply_edits
from fstsimp.text.markdown import Prose
from fstsimp.text.words import is_word


def keeping_marks(
    prose: Prose, parsed: Parsed, options: Options
) -> tuple[Options, Callable[[Result], bool]]:
    """Options that keep a sentence's marked words, and a test that a result left them in place."""
    start = parsed.start
    spans = prose.fixed_within(start, start + len(parsed.sentence.text))
    if terms := tuple(filter(is_word, (prose.text[a:b] for a, b in spans))):
        options = replace(options, keep=options.keep + terms)

    def allows(result: Result) -> bool:
        return all(prose.may_edit(start + e.start, start + e.end) for e in result.edits)

    return options, allows


def into_source(prose: Prose, result: Result) -> Result:
    """A result for the prose, as one for the text that it came from."""
    if prose.places is None:
        return result
    edits = []
    for edit in result.edits:
        start, end = prose.place(edit.start), prose.place(edit.end)
        # A line break that moves would lose the marks of its list or quotation.
        new = re.sub(r"\s*[\r\n]\s*", " ", edit.replacement)
        original = prose.source[start:end]
        edits.append(replace(edit, start=start, end=end, original=original, replacement=new))
    text = apply_edits(prose.source, edits)
    return replace(result, source=prose.source, text=text, edits=tuple(edits))
