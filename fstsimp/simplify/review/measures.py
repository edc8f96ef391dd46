"""What makes a text hard: its grade level's counts, its long sentences and its rare words."""

import re
from collections.abc import Iterable

from fstsimp.english.ease import word_effort
from fstsimp.english.inflection import is_in_dictionary
from fstsimp.metrics.readability import WORD, count_syllables
from fstsimp.text import sentence_spans

LONG_SENTENCE = 25  # words; plain-language guides ask for no more
_HARD_EFFORT = 2.2
_ENDING = re.compile(r"(?:ies|ied|es|s|ed|ing|ly)\Z")


def counts(text: str) -> tuple[list[int], int]:
    """The words in each sentence, and the syllables in all."""
    sentences = [WORD.findall(text[a:b].lower()) for a, b in sentence_spans(text)]
    syllables = sum(count_syllables(word) for words in sentences for word in words)
    return [len(words) for words in sentences if words], syllables


def hard_words(texts: Iterable[str]) -> list[str]:
    """The rare words of some sentences, as they are spelled there. Names are not among them."""
    found = set()
    for text in texts:
        for number, word in enumerate(WORD.findall(text)):
            if word.islower() or (not number and word.istitle() and is_in_dictionary(word)):
                found.add(word)
    return sorted(word for word in found if word.isalpha() and _is_hard(word.lower()))


def _is_hard(word: str) -> bool:
    """A form of an easy word is easy, however rare the form."""
    stem = _ENDING.sub("", word)
    stems = filter(is_in_dictionary, [stem, stem + "e", stem + "y", stem[:-1]] * (stem != word))
    return len(word) > 3 and all(word_effort([each]) >= _HARD_EFFORT for each in [word, *stems])
