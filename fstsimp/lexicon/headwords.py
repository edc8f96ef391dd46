"""Find the hard words and phrases of some texts: how often each is used, and where."""

import re
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import lru_cache
from itertools import chain, zip_longest
from typing import NamedTuple

from fstsimp.lexicon.sources import Headword, WordData, is_phrase

Tagger = Callable[[list[Sequence[str]]], Iterable[Sequence[str]]]  # words to Treebank tags
_TOKEN = re.compile(r"\w+(?:['’-]\w+)*|\S")
_PARTS = {"NN": "noun", "VB": "verb", "JJ": "adj", "RB": "adv"}
_UNIVERSAL = {"NOUN": "noun", "VERB": "verb", "ADJ": "adj", "ADV": "adv"}
_REACH, _KEPT, _LONGEST = 5, 6, 5  # words each side; uses of a form; words in a phrase
_SMALL_TEXT = 100_000  # words: one use in a shorter text says little about its rate


class Use(NamedTuple):
    """A word or phrase as it was written, between its neighbours."""

    left: tuple[str, ...]
    form: str
    right: tuple[str, ...]


@dataclass
class Usage:
    """Uses in a million words (the mean over the texts), their number, and some of them."""

    rate: float = 0.0
    count: float = 0.0
    uses: list[Use] = field(default_factory=list)


def tokens_of(sentence: str) -> list[str]:
    """A sentence's words and marks. Hyphens and apostrophes stay inside words."""
    return _TOKEN.findall(sentence)


@lru_cache(maxsize=200_000)
def lemmas_of(form: str) -> dict[str, str]:
    """A form's lemma for each part of speech that the dictionary of inflections knows."""
    from lemminflect import getAllLemmas

    return {_UNIVERSAL[p]: found[0] for p, found in getAllLemmas(form).items() if p in _UNIVERSAL}


def readings(form: str, data: WordData) -> dict[str, str]:
    """A form's lemma for each part of speech that it can have. A phrase is its own lemma."""
    found = {p: form for p in _UNIVERSAL.values() if (form, p) in data.senses}
    if " " in form:
        return found or {"phrase": form}
    if not found and (form.removesuffix("s"), "noun") in data.senses:
        found["noun"] = form.removesuffix("s")
    return found | lemmas_of(form)


def find_headwords(
    texts: Sequence[Iterable[str]],
    data: WordData,
    phrases: Iterable[str],
    is_hard: Callable[[str], bool],
    tagger: Tagger,
) -> dict[Headword, Usage]:
    """Count the hard words of some texts. Each text weighs the same, whatever its length.

    Args:
        texts: Each is a run of sentences.
        data: Says which parts of speech a word can have.
        phrases: The phrases to look for.
        is_hard: Says which lemmas to keep.
        tagger: Tags a few uses of each form whose part of speech is in doubt.

    Returns:
        The usage of each headword that the texts write in lower case.
    """
    forms = {
        form: usage
        for form, usage in _count_forms(texts, set(phrases)).items()
        if " " in form or any(map(is_hard, readings(form, data).values() or [form]))
    }
    doubtful = [u for f in forms if len(readings(f, data)) != 1 for u in forms[f].uses]
    tagged = tagger([(*use.left, use.form, *use.right) for use in doubtful])
    tags = {use: row[len(use.left)] for use, row in zip(doubtful, tagged, strict=True)}
    found: dict[Headword, Usage] = defaultdict(Usage)
    for form, usage in sorted(forms.items(), key=lambda item: -item[1].rate):
        known = readings(form, data)
        for use in usage.uses:
            part = _PARTS.get(tags[use][:2], "phrase") if use in tags else next(iter(known))
            lemma = known.get(part) if known else form
            if lemma and (" " in lemma or is_hard(lemma)):
                share = found[lemma, part]
                share.rate += usage.rate / len(usage.uses)
                share.count += usage.count / len(usage.uses)
                share.uses.append(use)
    return dict(found)


def _count_forms(texts: Sequence[Iterable[str]], phrases: set[str]) -> dict[str, Usage]:
    forms: dict[str, Usage] = defaultdict(Usage)
    samples: dict[str, list[list[Use]]] = defaultdict(list)
    openings = {phrase.split()[0] for phrase in phrases if " " in phrase}
    for text in texts:
        counts: Counter[str] = Counter()
        kept: dict[str, list[Use]] = defaultdict(list)
        size = 0
        for tokens in map(tokens_of, text):
            size += len(tokens)
            for form, start, stop in _forms(tokens, phrases, openings):
                counts[form] += 1
                # Uses 1, 2, 4, 8 and so on come from different parts of the text.
                if counts[form].bit_count() == 1:
                    left, right = tokens[max(0, start - _REACH) : start], tokens[stop:][:_REACH]
                    kept[form].append(Use(tuple(left), form, tuple(right)))
        for form, count in counts.items():
            forms[form].rate += 1e6 * count / max(size, _SMALL_TEXT) / len(texts)
            forms[form].count += count
            samples[form].append(kept[form][::-1])
    for form, usage in forms.items():
        in_turn = filter(None, chain.from_iterable(zip_longest(*samples[form])))
        usage.uses = list(dict.fromkeys(in_turn))[: min(_KEPT, int(usage.count).bit_length())]
    return {form: usage for form, usage in forms.items() if is_phrase(form)}


def _forms(
    tokens: list[str], phrases: set[str], openings: set[str]
) -> Iterator[tuple[str, int, int]]:
    for start, token in enumerate(tokens):
        if len(token) > 2 and token.islower():
            yield token, start, start + 1
        first = token.lower() if start == 0 else token
        if first in openings:
            for stop in range(start + 2, min(start + _LONGEST, len(tokens)) + 1):
                if (phrase := " ".join([first, *tokens[start + 1 : stop]])) in phrases:
                    yield phrase, start, stop
