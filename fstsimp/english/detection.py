"""Whether a sentence is English at all. In doubt it is, since names and jargon look foreign."""

import re
import warnings
from functools import cache

from fstsimp.english.replacement import zipf
from fstsimp.errors import FstsimpWarning
from fstsimp.text.accents import composed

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
    sentence = composed(sentence)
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
    plain = [word.casefold() for word in plain]
    return all(sum(known.get(word, _FLOOR) for word in plain) < wanted for known in _other_words())


@cache
def _other_words() -> list[dict[str, float]]:
    """Each language's words that are not rare. wordfreq's own tables would take 120 MB."""
    from wordfreq import available_languages, cB_to_zipf, read_cBpack

    files = available_languages("small")
    scale = [cB_to_zipf(-band) for band in range(round(100 * (9 - _RARE)))]
    return [
        {w: z for band, z in zip(table, scale, strict=False) for w in band}
        for table in (read_cBpack(files[code]) for code in _OTHERS)
    ]
