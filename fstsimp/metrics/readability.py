"""The Flesch-Kincaid grade level of English text."""

import re
import unicodedata
from collections.abc import Iterable
from functools import lru_cache

from fstsimp.text import sentence_spans
from fstsimp.text.accents import composed
from fstsimp.text.sentences import mend_sentence_starts

# Tokenised text has these as words of their own, and must score as the plain text does.
_NOT_WORDS = re.compile(r"-[LR][RSC]B-|(?<!\S)(?:n't|'(?:s|re|ve|ll|d|m))(?!\w)", re.IGNORECASE)
WORD = re.compile(r"[^\W_]+(?:(?:['’]|(?<=\d)[.,](?=\d))[^\W_]+)*")
_VOWELS = re.compile(r"[aeiouy]+")
_SILENT = re.compile(
    r"[^aeiouy]e$|[^aeiouytd]ed$|[^aeiouyscxzgh]es$|[gq]ues?$"
    r"|[aeiouy][^aeiouy]e(?:ly|ments?|ful|less|ness)$"
)
_EXTRA = re.compile(
    r"[^aeiouyl]le[sd]?$|[^aeiouyr]re[sd]?$|[^cstg]i[ao]|[ct]iat|[^gq]u[ao]|[aeiouy]ing$"
    r"|[^aeiouy]ie(?:r|st)$|iet|ism$|iu|[aeou]y[aeiou](?!d$|s$|ng$|$)"
)


def fkgl(texts: Iterable[str] | str) -> float:
    """The US school grade needed to read the texts, at least 0.

    Args:
        texts: English prose. It may be tokenised or lower-cased, or lack the space between
            sentences. Punctuation is not a word.

    Returns:
        One grade for all the texts together; 0 if they have no words.
    """
    sentences = words = syllables = 0
    for text in map(mend_sentence_starts, [texts] if isinstance(texts, str) else texts):
        for start, end in sentence_spans(text):
            sentence = composed(_NOT_WORDS.sub(" ", text[start:end]))
            found = WORD.findall(sentence.lower())
            sentences += bool(found)
            words += len(found)
            syllables += sum(map(count_syllables, found))
    if not words:
        return 0.0
    return max(0.0, 0.39 * words / sentences + 11.8 * syllables / words - 15.59)


@lru_cache(maxsize=1 << 16)
def count_syllables(word: str) -> int:
    """An estimate from the spelling of a lower-case word. A number counts as one."""
    word = unicodedata.normalize("NFD", re.split("['’]", word)[0])
    spoken_e = word.endswith("e\u0301")  # café
    word = word.encode("ascii", "ignore").decode()
    silent = not spoken_e and _SILENT.search(word) is not None
    return max(1, len(_VOWELS.findall(word)) - silent + len(_EXTRA.findall(word)))
