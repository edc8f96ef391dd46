"""The steps of training, in order."""

import re
from collections.abc import Iterable, Sequence

from fstsimp.errors import InputError
from fstsimp.lm import LanguageModel, estimate
from fstsimp.translate.model import Model
from fstsimp.translate.preparing import Preparer, learn_cases
from fstsimp.translate.training.bitext import clean, encode, tokenise
from fstsimp.translate.training.extraction import MAX_SPAN
from fstsimp.translate.training.features import WEIGHTS
from fstsimp.translate.training.selection import learn_grammar
from fstsimp.wordalign import align_words

_LARGE_TEXT = 1_000_000  # words, beyond which trigrams seen once make a model slow to load


def train(
    pairs: Sequence[tuple[str, str]],
    source_language: str,
    target_language: str,
    *,
    order: int = 4,
    full_nesting: bool = False,
    monolingual: Iterable[str] = (),
    jobs: int = 1,
) -> Model:
    """Learn a Hiero model from a bitext.

    Args:
        pairs: (source, target) sentences of plain text.
        source_language: A code such as "en", which chooses the tokenising rules.
        target_language: The same for the target side.
        order: The order of the language model.
        full_nesting: Let a variable hold any rule, and not only a phrase rule.
        monolingual: More target-language sentences, for the language model and the truecaser.
        jobs: The number of processes. The result does not depend on it.

    Returns:
        A model with untuned weights.

    Raises:
        InputError: A language is not a code, a pair is not two strings, or no pair is usable.
    """
    pairs = list(pairs)  # a zip() would be used up by the check
    _check(pairs, [source_language, target_language], monolingual)
    sources = tokenise([pair[0] for pair in pairs], source_language, jobs)
    targets = tokenise([pair[1] for pair in pairs], target_language, jobs)
    usable = clean(sources, targets)
    targets += tokenise(monolingual, target_language, jobs)
    source = Preparer(source_language, learn_cases(sources))
    target = Preparer(target_language, learn_cases(targets))
    sources = [source.truecase(tokens) for tokens in sources]
    targets = [target.truecase(tokens) for tokens in targets]
    lm = _language_model(targets, order)
    sentences = [(sources[n], targets[n]) for n in usable]
    bitext = encode(sentences, align_words(sentences, jobs=jobs))
    grammar = learn_grammar(bitext, full_nesting, jobs)
    return Model(grammar, {"hiero": WEIGHTS}, lm, source, target, MAX_SPAN, full_nesting)


def _language_model(sentences: list[list[str]], order: int) -> LanguageModel:
    floors = [1, 1, 2] if sum(map(len, sentences)) > _LARGE_TEXT else None
    arpa = estimate(filter(None, sentences), order, min_counts=floors)
    return LanguageModel.from_bytes(arpa.encode())


def _check(
    pairs: Sequence[tuple[str, str]], languages: list[str], monolingual: Iterable[str]
) -> None:
    for language in languages:
        if not isinstance(language, str) or not re.fullmatch("[a-z]{2,3}", language):
            raise InputError(f"a language is named by its code, such as 'en', not {language!r}")
    if isinstance(monolingual, str):
        raise InputError("the monolingual text must be a list of sentences, not one string")
    for number, pair in enumerate(pairs, 1):
        is_two = isinstance(pair, tuple | list) and len(pair) == 2
        if not is_two or not all(isinstance(side, str) for side in pair):
            raise InputError(f"pair {number} must be two strings: a sentence and its translation")
