"""Which line breaks end a sentence, and which only wrap one."""

import re
from collections.abc import Iterator
from itertools import groupby

from fstsimp.text.lexicon import DANGLING, LEADING, OPENERS

_LINE = re.compile(r"([^\r\n]*)(?:\r\n|\r|\n|$)")
# A heading, a table row, a code fence or a ruled line.
_ALONE = re.compile(r"#{1,6}\s|\|.*\|$|```|~~~|([-=*_])\1{2,}$")
_BULLET = re.compile(r"[-*+]\s|[•◦▪‣●]")
MARKER = re.compile(r"\(?(?:\d{1,3}(?:\.\d{1,2})*|[a-z]|[ivx]{2,4})[.)]\s")
_FINISHED = re.compile(r"[.!?:…][\"'”’)\]]*$")
_WIDEST_WRAP = 132
_LONGEST_TITLE = 60


def blocks(text: str) -> Iterator[tuple[int, int]]:
    """Spans of running text: paragraphs, titles and list items."""
    for is_text, group in groupby(_LINE.finditer(text), lambda line: bool(line[1].strip())):
        if is_text:
            yield from _paragraph_blocks(list(group))


def _paragraph_blocks(lines: list[re.Match[str]]) -> Iterator[tuple[int, int]]:
    width = max(len(line[1]) for line in lines)
    first, in_item = 0, _is_item(lines[0][1])
    for index in range(1, len(lines)):
        line, following = lines[index - 1][1], lines[index][1].strip()
        opens = index - 1 == first or bool(_FINISHED.search(lines[index - 2][1].rstrip()[-8:]))
        if _breaks(line.strip(), following, width, opens, in_item):
            yield lines[first].start(), lines[index - 1].end(1)
            first, in_item = index, _is_item(lines[index][1])
    yield lines[first].start(), lines[-1].end(1)


def _is_item(line: str) -> bool:
    line = line.lstrip()
    return bool(_BULLET.match(line) or MARKER.match(line))


def _breaks(line: str, following: str, width: int, opens: bool, in_item: bool) -> bool:
    """Whether the break after `line` ends a block. `opens` says that a sentence starts there."""
    if _ALONE.match(line) or _ALONE.match(following) or _BULLET.match(following):
        return True
    last, word = line.rsplit(None, 1)[-1], following.split(None, 1)[0]
    # A wrapped line is full: the next word would not have fitted on it.
    is_short = len(line) + 1 + len(word) < 0.7 * width
    if MARKER.match(following):
        return in_item or is_short or bool(_FINISHED.search(last)) or word in ("1.", "1)")
    if word[0].islower() or word[0] in ",;.)" or last.endswith((",", "-")) or last in DANGLING:
        return False
    if last.endswith("."):
        return last[:-1].lower() not in LEADING and is_short and word.lower() in OPENERS
    if is_short or len(line) > _WIDEST_WRAP and width > _WIDEST_WRAP and word.lower() in OPENERS:
        return True
    return opens and len(line) <= _LONGEST_TITLE and word != "I" and word.lower() in OPENERS
