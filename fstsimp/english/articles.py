"""The choice between "a" and "an"."""

import re
import unicodedata

_CONSONANT_SOUND = re.compile(
    r"eu|ew|one\b|once|oui|uni(?![dmn])|unidir|unim[eo]|unan|u[bcfgklrstv][aeiou]|ukr|ubi"
)
_SILENT_H = re.compile(r"heir|honest|honou?r|hour")
_VOWEL_NUMBER = re.compile(r"8|1[18](?:(?:,\d{3})*|\d\d)(?![\d,])")
_VOWEL_LETTERS = "AEFHILMNORSX"
_SAID_AS_WORD = re.compile(r"[^AEIOU]{1,2}[AEIOU][A-Z]{2,}")


def indefinite_article(word: str) -> str:
    """The article that goes before a word, by its first sound."""
    word = unicodedata.normalize("NFD", word)
    head = re.split(r"[-./]", word)[0]
    if word[:1].isdigit():
        vowel = bool(_VOWEL_NUMBER.match(word))
    elif len(head) == 1 or (head.isupper() and not _SAID_AS_WORD.match(head)):
        vowel = head[0].upper() in _VOWEL_LETTERS
    else:
        word = word.lower()
        vowel = bool(
            _SILENT_H.match(word) or (word[:1] in "aeiou" and not _CONSONANT_SOUND.match(word))
        )
    return "an" if vowel else "a"
