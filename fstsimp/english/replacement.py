"""Whether one word may stand for another: easier, and no opposite, name or number."""

from collections.abc import Sequence
from functools import lru_cache

from fstsimp.english.context import NEGATIONS, Context
from fstsimp.english.contrasts import contrast
from fstsimp.english.dictionary import listed_zipf
from fstsimp.lm import LanguageModel
from fstsimp.text.words import words

MIN_GAIN = 0.25  # on the Zipf scale, where 1 is ten times as frequent
_WORSE_ENTRY, _WORSE_EXIT, _WORD_COST = 1.0, 2.0, 3.0  # in nats
# Aligners link these to whatever is left over.
_EMPTY = words("be is are was were been being am do does did of the a an and it that there")
_NEEDS_CLAUSE = words("say says said saying think thinks thought")
_TAKES_CLAUSE = _NEEDS_CLAUSE | words("show shows showed shown find finds found see saw told")
_NO_PASSIVE = words("have has had having get gets got getting")
_NO_OBJECT = words(
    "go goes went come comes came happen happens happened live lives lived look looking worked"
)
_NEEDS_OBJECT = words("make makes made making give gives gave use uses used created")
_NOT_REPLACED = ("CD", "PRP", "MD", "DT", "PDT", "CC", "W", "EX", "POS", "TO", "RP")


@lru_cache(maxsize=50_000)
def zipf(word: str) -> float:
    """How common a word is: log10 of its frequency in a billion words."""
    if word.isascii() and word.isalpha():
        return listed_zipf(word.lower())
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
    # "Football" is no "footballer", and "republican" is not "democratic-republican".
    if len(new) > 3 and (old.startswith(new) or old.endswith(f"-{new}")):
        return False
    return len(new) <= len(old) + 1 and frequency_gain(old, new) >= MIN_GAIN


def is_replaceable(context: Context, index: int, alone: bool = True) -> bool:
    """False for names and quoted words.

    A word that is to be replaced ``alone`` is also no number, auxiliary or part of a set phrase.
    """
    token = context.tokens[index]
    if token.tag.startswith("NNP") or index in context.quoted:
        return False
    first = not any(map(context.is_word, range(index)))
    if not (token.form.islower() or (first and token.form.istitle())):
        return False
    grammatical = token.tag.startswith(_NOT_REPLACED) or token.upos == "AUX"
    bound = token.relation == "fixed" or context.dependents(index, "fixed", "compound:prt")
    return not (alone and (grammatical or bound))


def replacement_gain(context: Context, span: range, new: Sequence[tuple[str, str]]) -> float | None:
    """How much easier some tagged words are than a span, or None if they may not replace it."""
    tokens = [context.tokens[index] for index in span]
    old, said = [context.lower[index] for index in span], [word for word, _ in new]
    if len(span) > 3 or not all(is_replaceable(context, i, len(span) == 1) for i in span):
        return None
    if len(old) == len(said) == 1:
        alike = tokens[0].tag == new[0][1] or {tokens[0].upos, new[0][1]} <= {"ADP", "IN"}
        easier = alike and is_easier_word(old[0], said[0]) and fits_frame(context, span[0], said[0])
        return frequency_gain(old[0], said[0]) if easier else None
    # Longer phrases are trusted only as prepositions, or as a participle with its preposition.
    prepositions = all(t.relation in ("case", "fixed") for t in tokens) and new[0][1] == "IN"
    opening = [token.tag for token in tokens[:2]]
    participles = opening in (["VBN", "IN"], ["VBN", "TO"]) and new[0][1] == "VBN"
    hardest, instead = min(old, key=zipf), min(said, key=zipf)
    if not (prepositions or participles) or NEGATIONS & {*old, *said} or contrast(hardest, instead):
        return None
    gain = frequency_gain(hardest, instead)
    return gain if gain > 0 and len(said) <= len(old) else None


def fits_frame(context: Context, index: int, new: str) -> bool:
    """Whether a common verb can take the complements of the verb that it replaces."""
    if context.tokens[index].upos != "VERB":
        return True
    passive = bool(context.dependents(index, "aux:pass")) or (
        context.tokens[index].tag == "VBN"
        and context.tokens[index].relation == "acl"
        and "," in context.lower[index - 1 : index]
    )
    if context.dependents(index, "ccomp"):
        return new in _TAKES_CLAUSE
    if new in _NEEDS_CLAUSE or (passive and new in _NO_PASSIVE | _NO_OBJECT):
        return False
    if context.dependents(index, "obj"):
        return new not in _NO_OBJECT
    return passive or new not in _NO_PASSIVE | _NEEDS_OBJECT


def stutters(sentence: Sequence[str], span: range, new: Sequence[str]) -> bool:
    """Whether new words would repeat a neighbour, as in "my first first service"."""
    before, after = (
        sentence[max(0, span.start - 1) : span.start],
        sentence[span.stop : span.stop + 1],
    )
    return bool(new) and (new[0] in before or new[-1] in after)


def fits_context(
    lm: LanguageModel, sentence: Sequence[str], span: range, new: Sequence[str]
) -> bool:
    """Whether new words join their neighbours about as well as the old ones did.

    A common word raises a sentence's probability wherever it stands, which hides a bad join such
    as "called as". So the words that follow are scored on their own.
    """
    if stutters(sentence, span, new):
        return False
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
