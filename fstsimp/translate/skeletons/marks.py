"""Text in which the gaps are marked as ``[[...]]``."""

import re

from fstsimp.errors import InputError

OPEN, CLOSE = "[[", "]]"
# Of three brackets in a row the outer two are the mark, so a gap can hold "[1]".
_MARK = re.compile(r"(\[\[|\]\](?!\]))")


def unmark(line: str) -> tuple[str, list[bool]]:
    """The line without its marks, and whether each of its characters is outside the gaps."""
    text, kept = "", []
    opened, column = 0, 1
    for piece in _MARK.split(line):
        if piece == OPEN:
            if opened:
                raise InputError(
                    f"gaps cannot be nested: the [[ at column {column} is inside the gap "
                    f"that opens at column {opened}"
                )
            opened = column
        elif piece == CLOSE:
            if not opened:
                raise InputError(f"the ]] at column {column} closes no gap")
            opened = 0
        else:
            text += piece
            kept += [not opened] * len(piece)
        column += len(piece)
    if opened:
        raise InputError(f"the [[ at column {opened} is never closed with ]]")
    return text, kept
