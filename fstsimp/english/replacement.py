"""Whether one word may stand for another: easier, and no opposite, name or number."""

from collections.abc import Sequence
from functools import lru_cache

from fstsimp.english.context import NEGATIONS, Context, words
from fstsimp.english.contrasts import contrast
from fstsimp.lm import LanguageModel

MIN_GAIN = 0.25  # on the Zipf scale, where 1 is ten times as frequent
_WORSE_ENTRY, _WORSE_EXIT, _WORD_COST = 1.0, 2.0, 3.0  # in nats
# Aligners link these to whatever is left over.
_EMPTY = words("be is are was were been being am do does did of the a an and it that there")
_NOT_REPLACED = ("NNP", "CD", "PRP", "MD", "DT", "PDT", "CC", "W", "EX", "POS", "TO", "RP")


@lru_cache(maxsize=50_000)
def zipf(word: str) -> float:
    """How common a word is: log10 of its frequency in a billion words."""
    from wordfreq import zipf_frequency

    return float(zipf_frequency(word, "en", wordlist="small"))


def frequency_gain(old: str, new: str) -> float:
    # The list ends near 3, and how far a word lies beyond that matters little.
    return max(zipf(new), 2.5) - max(zipf(old), 2.5)


def is_easier_word(old: str, new: str) -> bool:
    """Whether ``new`` is a commoner word that does not say something else outright."""
    if not (old.replace("-", "").isalpha() and new.isalpha() and new.islower()):
        return False
    if len(old) < 4 or new in _EMPTY or {old, new} & NEGATIONS or contrast(old, new):
        return False
    return len(new) <= len(old) + 1 and frequency_gain(old, new) >= MIN_GAIN


def is_replaceable(context: Context, index: int) -> bool:
    """False for names, numbers, auxiliaries, quoted words and parts of fixed phrases."""
    token = context.tokens[index]
    if token.tag.startswith(_NOT_REPLACED) or token.upos == "AUX" or index in context.quoted:
        return False
    first = not any(map(context.is_word, range(index)))
    if not (token.form.islower() or (first and token.form.istitle())):
        return False
    return token.relation != "fixed" and not context.dependents(index, "fixed", "compound:prt")


def fits_context(
    lm: LanguageModel, sentence: Sequence[str], span: range, new: Sequence[str]
) -> bool:
    """Whether new words join their neighbours about as well as the old ones did.

    A common word raises a sentence's probability wherever it stands, which hides a bad join such
    as "called as". So the words that follow are scored on their own.
    """
    before = sentence[max(0, span.start - 2) : span.start]
    after = sentence[span.stop : span.stop + 1]

    def costs(middle: Sequence[str]) -> tuple[float, float]:
        entry = lm.cost([*before, *middle], start=False, end=False)
        return entry, lm.cost([*before, *middle, *after], start=False, end=False) - entry

    (old_entry, old_exit), (new_entry, new_exit) = (
        costs(sentence[span.start : span.stop]),
        costs(new),
    )
    extra_words = max(0, len(new) - len(span))
    enters = new_entry - old_entry <= _WORSE_ENTRY + _WORD_COST * extra_words
    return enters and new_exit - old_exit <= _WORSE_EXIT
