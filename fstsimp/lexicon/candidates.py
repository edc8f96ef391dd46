"""Possible replacements of a headword, each with the evidence for it before any context."""

import math
import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping
from difflib import SequenceMatcher

from fstsimp.lexicon.headwords import lemmas_of, tokens_of
from fstsimp.lexicon.sources import Headword, WordData, is_phrase

Rewrites = Mapping[str, Counter[str]]
_LISTED, _SYNONYM, _GLOSS, _RELATED, _REWRITTEN = 3.0, 2.5, 1.5, 1.0, 1.0
_SENSES, _LONGEST = 4, 3
_PERTAINS = re.compile(r"^.*\b(relating|pertaining|related|belonging) to (or \w+ (of )?)?")
_PADDING = re.compile(r"\(.*?\)|^(an?|the) ")


def count_rewrites(pairs: Iterable[tuple[str, str]]) -> Rewrites:
    """How often writers put some words for others, where both neighbours stayed."""
    rewrites: dict[str, Counter[str]] = defaultdict(Counter)
    for source, target in pairs:
        if source == target:
            continue
        old, new = tokens_of(source), tokens_of(target)
        for kind, a, b, c, d in SequenceMatcher(None, old, new, autojunk=False).get_opcodes():
            before, after = " ".join(old[a:b]), " ".join(new[c:d])
            short = kind == "replace" and max(b - a, d - c) <= _LONGEST
            if short and is_phrase(before) and is_phrase(after):
                rewrites[before][after] += 1
    return dict(rewrites)


def candidates(
    headword: Headword, forms: Iterable[str], data: WordData, rewrites: Rewrites
) -> dict[str, float]:
    """Each candidate's evidence, summed over WordNet, the plain-language lists and the pairs.

    Args:
        headword: The word or phrase to replace.
        forms: Its inflected forms, under which the pairs have it.
        data: WordNet and the lists.
        rewrites: What ``count_rewrites`` found.

    Returns:
        Lemmas and phrases, which need not be any easier.
    """
    lemma, part = headword
    evidence: dict[str, float] = defaultdict(float)
    for word, weight in _from_wordnet(headword, data):
        evidence[word] = max(evidence[word], weight)
    for word in dict.fromkeys(data.plain.get(lemma, ())):
        evidence[word] += _LISTED
    written: Counter[str] = Counter()
    for form in sorted({lemma, *forms}):
        for word, count in rewrites.get(form, {}).items():
            written[lemmas_of(word).get(part, word)] += count
    for word, count in written.items():
        if count > 1 or word in evidence:
            evidence[word] += _REWRITTEN * math.log1p(count * count / written.total())
    return {word: weight for word, weight in evidence.items() if is_phrase(word) and word != lemma}


def _from_wordnet(headword: Headword, data: WordData) -> Iterator[tuple[str, float]]:
    for rank, key in enumerate(data.senses.get(headword, [])[:_SENSES], 1):
        sense = data.synsets[key]
        yield from ((word, _SYNONYM / rank**0.5) for word in sense.members)
        gloss = _PADDING.sub("", _PERTAINS.sub("", sense.definition.split(";")[0])).strip()
        if len(gloss.split()) <= _LONGEST + 1:
            yield gloss, _GLOSS / rank
        for other in filter(data.synsets.__contains__, sense.related):
            yield from ((word, _RELATED / rank) for word in data.synsets[other].members[:3])
