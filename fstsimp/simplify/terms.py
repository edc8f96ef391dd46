"""Find a user's terms in a sentence."""

import re
from collections.abc import Iterator

from fstsimp.stsg.rule import word_key
from fstsimp.syntax import Sentence
from fstsimp.syntax.words import LIGATURES
from fstsimp.text.accents import composed, composed_with_places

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
    pattern = r"\s+".join(_pattern(part) for part in composed(term).split())
    pattern = pattern.replace("'", "['’‘]").replace('"', '["“”]')
    text, places = composed_with_places(sentence.text)
    for found in re.finditer(rf"(?<!\w){pattern}", text, re.IGNORECASE):
        inside = [
            index
            for index, token in enumerate(sentence.tokens)
            if token.start < places[found.end()] and places[found.start()] < token.end
        ]
        if inside:
            yield range(inside[0], inside[-1] + 1)


def _pattern(word: str) -> str:
    letters = re.escape(word_key(word).translate(LIGATURES))
    return re.sub("|".join(_JOINED), lambda run: f"(?:{run[0]}|{_JOINED[run[0]]})", letters)
