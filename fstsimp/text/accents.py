"""Some editors save an accent apart from its letter. Models know the two as one character."""

import re
from collections.abc import Iterator, Sequence
from unicodedata import category, is_normalized, normalize

# Normalising takes quadratic time in the marks on one letter, so an absurd pile is done in parts.
_PILE = re.compile(r"([^\w\s\x00-\x7f]{500})")


def composed(text: str) -> str:
    """The text in Unicode form NFC."""
    if len(text) < 1000 or text.isascii():
        return normalize("NFC", text)
    return "".join(normalize("NFC", part) for part in _PILE.split(text))


def composed_with_places(text: str) -> tuple[str, Sequence[int]]:
    """The composed text, and where each of its offsets, the end too, lies in `text`.

    The few characters that NFC lengthens are kept, so that no span of the result maps to nothing.
    """
    if is_normalized("NFC", text):
        return text, range(len(text) + 1)
    parts: list[str] = []
    places: list[int] = []
    for start, end in _letters(text):
        letter = min(composed(text[start:end]), text[start:end], key=len)
        parts.append(letter)
        places += [start, *range(end - len(letter) + 1, end)]
    return "".join(parts), [*places, len(text)]


def _letters(text: str) -> Iterator[tuple[int, int]]:
    """The span of each character with its marks, or of a Korean syllable's parts."""
    start = 0
    for end, character in enumerate(text[1:], 1):
        if category(character)[0] != "M" and not "\u1160" <= character <= "\u11ff":
            yield start, end
            start = end
    yield start, len(text)
