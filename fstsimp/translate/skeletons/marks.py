"""Text in which the gaps are marked as ``[[...]]``.

Text with such brackets of its own takes doubled marks, ``[[[[...]]]]``. Those would otherwise be
nested gaps, so no line can be read both ways.
"""

import re
import warnings

from fstsimp.errors import FstsimpWarning, InputError

OPEN, CLOSE = "[[", "]]"
_ADVICE = "; if it is part of the text, mark this line's gaps as [[[[...]]]]"


def marks_for(text: str) -> tuple[str, str]:
    """The opening and the closing mark that stand apart from this text."""
    if 2 * OPEN in text or 2 * CLOSE in text:
        message = f"four brackets in a row cannot be told from a gap's mark: {text[:40]!r}"
        warnings.warn(message, FstsimpWarning, stacklevel=2)
    return (2 * OPEN, 2 * CLOSE) if OPEN in text or CLOSE in text else (OPEN, CLOSE)


def protected(marked: str) -> str:
    """Add an empty doubled gap to each line whose own brackets would pass for marks."""

    def protect(line: re.Match[str]) -> str:
        is_bare = OPEN in line[0] and 2 * OPEN not in line[0]
        return line[0] + (2 * OPEN + 2 * CLOSE) * is_bare

    return re.sub(r"[^\r\n]+", protect, marked)


def unmark(line: str) -> tuple[str, list[bool]]:
    """The line without its marks, and whether each of its characters is outside the gaps."""
    width = 4 if 2 * OPEN in line else 2
    opening, closing, advice = "[" * width, "]" * width, _ADVICE if width == 2 else ""
    text, kept = "", []
    opened, column = 0, 1
    # Of a longer run of brackets the outer ones are the mark, so a gap can hold "[1]".
    for piece in re.split(rf"(\[{{{width}}}|\]{{{width}}}(?!\]))", line):
        if piece == opening:
            if opened:
                raise InputError(
                    f"gaps cannot be nested: the {opening} at column {column} is inside the gap "
                    f"that opens at column {opened}{advice}"
                )
            opened = column
        elif piece == closing:
            if not opened:
                raise InputError(f"the {closing} at column {column} closes no gap{advice}")
            opened = 0
        else:
            text += piece
            kept += [not opened] * len(piece)
        column += len(piece)
    if opened:
        raise InputError(f"the {opening} at column {opened} is never closed with {closing}{advice}")
    return text, kept
