"""Pharaoh files: a line for each pair, holding links such as ``0-0 2-1``."""

import re
from collections.abc import Iterable, Sequence
from os import PathLike

from fstsimp.errors import InputError, located
from fstsimp.text import read_lines, write_text
from fstsimp.wordalign.links import Link

_LINK = re.compile(r"([0-9]{1,9})-([0-9]{1,9})")


def read_pharaoh(
    path: str | PathLike[str], lengths: Sequence[tuple[int, int]] | None = None
) -> list[list[Link]]:
    """Read word links such as ``0-0 2-1``, with a line for each pair.

    Args:
        path: The file.
        lengths: Each pair's numbers of source and target words, to check the links against.

    Returns:
        Each line's links, sorted.

    Raises:
        InputError: A link is malformed, or the file does not fit `lengths`.
    """
    lines = read_lines(path)
    if lengths is not None:
        # A blank line is a pair with no links, except beyond the last pair.
        while len(lines) > len(lengths) and not lines[-1].strip():
            lines.pop()
        if len(lines) != len(lengths):
            cause = f"there are {len(lines)} lines of links for {len(lengths)} sentence pairs"
            raise InputError(cause, path, min(len(lines), len(lengths)) + 1)
    rows = []
    for index, line in enumerate(lines):
        with located(path, index + 1):
            rows.append(_parse(line, None if lengths is None else lengths[index]))
    return rows


def _parse(line: str, lengths: tuple[int, int] | None) -> list[Link]:
    links = set()
    for field in line.split():
        found = _LINK.fullmatch(field)
        if not found:
            raise InputError(f"expected a link such as 3-4, not {field[:40]!r}")
        i, j = int(found[1]), int(found[2])
        if lengths is not None and (i >= lengths[0] or j >= lengths[1]):
            raise InputError(
                f"the link {field} is outside a pair of {lengths[0]} and {lengths[1]} words; "
                "links count from 0, source first, over the same tokens"
            )
        links.add((i, j))
    return sorted(links)


def write_pharaoh(path: str | PathLike[str], links: Iterable[Iterable[Link]]) -> None:
    """Write word links atomically, with a line for each pair.

    Args:
        path: The file.
        links: The (source index, target index) links of each pair.

    Raises:
        InputError: The file cannot be written.
    """
    write_text(path, "".join(" ".join(f"{i}-{j}" for i, j in sorted(row)) + "\n" for row in links))
