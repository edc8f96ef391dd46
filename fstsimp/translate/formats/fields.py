"""The words and numbers on a line, and errors that say which line it was."""

import re
from collections.abc import Iterator

from fstsimp.errors import InputError
from fstsimp.text import iter_lines
from fstsimp.text.reading import StrPath

SEPARATOR = "|||"
NUMBER = re.compile(r"[-+]?(?:[0-9]+(?:\.[0-9]*)?|\.[0-9]+)(?:[eE][-+]?[0-9]+)?")
_LARGEST = 1e20  # sums of these still fit OpenFst's 32-bit costs
_WORD = re.compile(r"[^ \t\r\n]+")  # Not str.split: another tool's word may hold other spaces.


def words(text: str) -> list[str]:
    return _WORD.findall(text)


def number(text: str) -> float:
    if not NUMBER.fullmatch(text) or abs(value := float(text)) > _LARGEST:
        raise InputError(f"expected a number within ±{_LARGEST:g}, not {quote(text)}")
    return value


def quote(text: str) -> str:
    """A piece of the input, short enough for a message."""
    return repr(text if len(text) <= 40 else f"{text[:40]}...")


def check_name(name: str) -> str:
    """A feature's name, if it can be written and read back."""
    if words(name) != [name] or SEPARATOR in name:
        raise InputError(f"the feature name {name!r} cannot be empty or hold a space or |||")
    return name


def settings(path: StrPath) -> Iterator[tuple[int, str]]:
    """The numbered lines of a configuration or weights file, without comments and blank lines."""
    for line, text in enumerate(iter_lines(path), 1):
        if text := re.sub(r"(^|\s)#.*", "", text).strip():
            yield line, text
