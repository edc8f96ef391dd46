"""Find a user's terms in a sentence."""

import re
from collections.abc import Iterator

from fstsimp.stsg.rule import word_key
from fstsimp.syntax import Sentence


def find_term(term: str, sentence: Sentence) -> Iterator[range]:
    """The tokens that each occurrence overlaps, whatever its case, spacing and kind of quotes."""
    pattern = r"\s+".join(re.escape(word_key(part)) for part in term.split())
    pattern = pattern.replace("'", "['’‘]").replace('"', '["“”]')
    for found in re.finditer(rf"(?<!\w){pattern}", sentence.text, re.IGNORECASE):
        inside = [
            index
            for index, token in enumerate(sentence.tokens)
            if token.start < found.end() and found.start() < token.end
        ]
        if inside:
            yield range(inside[0], inside[-1] + 1)
