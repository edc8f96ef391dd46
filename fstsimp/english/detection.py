"""Whether a sentence is English at all. In doubt it is, since names and jargon look foreign."""

import re
import warnings
from functools import lru_cache

from fstsimp.english.replacement import zipf
from fstsimp.errors import FstsimpWarning

_WORD = re.compile(r"[^\W\d_]+")
_NOT_LATIN = re.compile(r"[^\W\d_\x00-\u024f\u1e00-\u1eff\ufb00-\ufb06]")
_SURELY_ENGLISH = frozenset("the and with that from which were this they have been".split())
_OTHERS = "de fr es pt it nl sv da nb fi pl cs sk sl sh ro hu tr ca id lt lv is vi fil".split()
_RARE = 3.6  # on the Zipf scale
_FLOOR = 2.0  # stands for any word that a list lacks
_MARGIN = 3.0  # another language must make the words a thousand times as likely


def check_english(sentence: str) -> bool:
    """`is_english`, with a warning if it is not. Its words never vary, so it shows once."""
    if not (english := is_english(sentence)):
        warnings.warn("text that is not English is left as it is", FstsimpWarning, stacklevel=1)
    return english


def is_english(sentence: str) -> bool:
    words = _WORD.findall(sentence)
    if not _SURELY_ENGLISH.isdisjoint(words):
        return True
    if not sentence.isascii() and 2 * len(_NOT_LATIN.findall(sentence)) > len("".join(words)):
        return False
    # Words with a capital are mostly names, which tell nothing of the language around them.
    plain = [word.lower() for word in words[:1]] + [word for word in words[1:] if word.islower()]
    if len(plain) < 3 or 4 * sum(zipf(word) < _RARE for word in plain) < len(plain):
        return True
    wanted = sum(max(zipf(word), _FLOOR) for word in plain) + _MARGIN
    return all(sum(_zipf_in(code, word) for word in plain) < wanted for code in _OTHERS)


@lru_cache(maxsize=50_000)
def _zipf_in(language: str, word: str) -> float:
    from wordfreq import zipf_frequency

    return float(zipf_frequency(word, language, wordlist="small", minimum=_FLOOR))
