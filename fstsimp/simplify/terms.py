"""Find a user's terms in a sentence."""

import re
from collections.abc import Iterator

from fstsimp.stsg.rule import word_key
from fstsimp.syntax import Sentence
from fstsimp.syntax.words import LIGATURES

_JOINED = {
    "ffi": "ﬃ|fﬁ|ﬀi",
    "ffl": "ﬄ|fﬂ|ﬀl",
    "ff": "ﬀ",
    "fi": "ﬁ",
    "fl": "ﬂ",
    "st": "ﬅ|ﬆ",
}


def find_term(term: str, sentence: Sentence) -> Iterator[range]:
    """The tokens that each use overlaps, whatever its case, spacing, quotes and ligatures."""
    pattern = r"\s+".join(_pattern(part) for part in term.split())
    pattern = pattern.replace("'", "['’‘]").replace('"', '["“”]')
    for found in re.finditer(rf"(?<!\w){pattern}", sentence.text, re.IGNORECASE):
        inside = [
            index
            for index, token in enumerate(sentence.tokens)
            if token.start < found.end() and found.start() < token.end
        ]
        if inside:
            yield range(inside[0], inside[-1] + 1)


def _pattern(word: str) -> str:
    letters = re.escape(word_key(word).translate(LIGATURES))
    return re.sub("|".join(_JOINED), lambda run: f"(?:{run[0]}|{_JOINED[run[0]]})", letters)
