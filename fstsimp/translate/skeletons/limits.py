"""The sentences that are left whole."""

from statistics import median

from fstsimp.english.context import Context

MAX_WORDS = 150
MAX_TOKENS = 250
MAX_CHARACTERS = 2000
_COMMON = 4.0  # on the Zipf scale: ten uses in a million words


def is_short(text: str) -> bool:
    """Whether a text is worth parsing."""
    return len(text) <= MAX_CHARACTERS and len(text.split()) <= MAX_WORDS


def has_common_words(context: Context) -> bool:
    """Whether at least half the words are common in English. A parse of jargon is a guess."""
    from wordfreq import zipf_frequency

    plain = [t.form for t in context.tokens if t.form.isalpha() and t.form.islower()]
    return len(plain) < 4 or median(zipf_frequency(word, "en") for word in plain) >= _COMMON
