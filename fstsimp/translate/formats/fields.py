"""The words and numbers on a line, and errors that say which line it was."""

import math
import re
import warnings
from collections.abc import Iterable, Iterator

from fstsimp.errors import FstsimpWarning, InputError, display_name
from fstsimp.text import iter_lines
from fstsimp.text.reading import StrPath

SEPARATOR = "|||"
NUMBER = re.compile(r"[-+]?(?:[0-9]+(?:\.[0-9]*)?|\.[0-9]+)(?:[eE][-+]?[0-9]+)?")
_LARGEST = 1e20  # sums of these still fit OpenFst's 32-bit costs
_MOSES_FLOOR = 100.0  # the cost that Moses gives a probability of 0
_LISTED = 20
_WORD = re.compile(r"[^ \t\r\n]+")  # Not str.split: another tool's word may hold other spaces.


def words(text: str) -> list[str]:
    return _WORD.findall(text)


def number(text: str) -> float:
    if not NUMBER.fullmatch(text) or abs(value := float(text)) > _LARGEST:
        raise InputError(f"expected a number within ±{_LARGEST:g}, not {quote(text)}")
    return value


def probability_cost(probability: float) -> float:
    """-ln p, as Moses takes it."""
    if probability < 0:
        raise InputError(f"expected probabilities, not logarithms such as {probability:g}")
    return min(0.0 - math.log(probability), _MOSES_FLOOR) if probability else _MOSES_FLOOR


def warn_skipped(path: StrPath, message: str, names: Iterable[str]) -> None:
    """Warn, if there are names, with a list of them in the place of the message's {}."""
    if distinct := list(dict.fromkeys(names)):
        more = f" and {len(distinct) - _LISTED:,} more" * (len(distinct) > _LISTED)
        text = message.format(", ".join(distinct[:_LISTED]) + more)
        warnings.warn(f"{display_name(path)}: {text}", FstsimpWarning, 3)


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
