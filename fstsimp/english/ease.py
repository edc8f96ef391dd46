"""How much easier an edit makes a sentence. Only this gain pays for an edit.

The unit is about what a reader gains from a word that is ten times as common.
"""

from collections.abc import Iterable

from fstsimp.english.context import STOPS
from fstsimp.english.replacement import zipf
from fstsimp.text.words import is_word

_EASY, _RAREST = 4.9, 2.5  # on the Zipf scale. One easy word for another gains nothing.
_SHORT = 5  # letters
_EACH_WORD, _EACH_LETTER = 0.15, 0.1
_CHOPPY = 7  # words; a shorter sentence is no easier
_STRAIN_SCALE = 200  # so that halving a sentence of 20 words gains 1


def word_effort(words: Iterable[str]) -> float:
    """The effort of reading some lower-case words: more for each, and for rare and long ones."""
    return sum(
        _EACH_WORD
        + max(0.0, _EASY - max(zipf(word), _RAREST))
        + _EACH_LETTER * max(0, len(word) - _SHORT)
        for word in filter(is_word, words)
    )


def sentence_strain(tokens: Iterable[str]) -> float:
    """The effort of holding some sentences in mind, which grows with the square of each length."""
    lengths = [0]
    for token in tokens:
        lengths[-1] += is_word(token)
        if token in STOPS:
            lengths.append(0)
    return sum(max(length, _CHOPPY) ** 2 for length in lengths if length) / _STRAIN_SCALE
