"""Rank a headword's candidates by their evidence, their ease and their fit in real contexts."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from os.path import commonprefix

import numpy as np

from fstsimp.english.contrasts import contrast
from fstsimp.lexicon.difficulty import Difficulty
from fstsimp.lexicon.headwords import Use, lemmas_of
from fstsimp.lexicon.masked import Gap, MaskedModel
from fstsimp.lexicon.sources import Headword

Fit = dict[str, float]  # a word's log probability in one context
MIN_GAIN = 0.35  # of difficulty
_KEPT, _PROPOSED = 60, 8
_FLOOR, _UNSCORED = -8.0, -6.0  # for a word outside the best, and for a phrase
_PER_NAT, _PER_GAIN, _FULL_GAIN = 0.35, 0.6, 1.5  # set by hand


def fits_in_context(model: MaskedModel, uses: Sequence[Use]) -> Iterator[tuple[Use, Fit]]:
    """The model's best common words for each use, in any order of the uses."""
    words, pieces = list(model.common_words), list(model.common_words.values())
    for index, prediction in model.predictions(list(map(_gap, uses))):
        row = prediction[pieces]
        best = np.argsort(-row, kind="stable")[: _KEPT + 1]
        # The hard word itself often takes nearly all the probability.
        best = best[[words[i] != uses[index].form for i in best]]
        shares = row[best] - np.logaddexp.reduce(row[best])
        yield uses[index], {words[i]: float(s) for i, s in zip(best, shares, strict=True)}


def _gap(use: Use) -> Gap:
    """The model reads the hard word first, so that it looks for one that means the same."""
    hint = " ".join([*use.left[-1:], use.form, *use.right[:1]])
    return Gap(" ".join([*use.left, ""]), " ".join(["", *use.right]), hint)


def rank(
    headword: Headword, evidence: Mapping[str, float], fits: Sequence[Fit], difficulty: Difficulty
) -> list[tuple[str, float]]:
    """The clearly easier candidates with their scores, best first.

    Args:
        headword: The word or phrase to replace.
        evidence: What ``candidates`` found.
        fits: The model's words in each context, if any. Its best become candidates too.
        difficulty: Says what is easier.
    """
    lemma, part = headword
    mean = _mean_fit(fits, part)
    proposed = sorted(mean, key=lambda word: -mean[word])[:_PROPOSED]
    scores = {}
    for word in dict.fromkeys([*evidence, *proposed]):
        gain = difficulty(lemma) - difficulty(word) + _shortening(lemma, word)
        if gain < MIN_GAIN or contrast(lemma, word):
            continue
        if word not in evidence and len(commonprefix([lemma, word])) > 3:
            continue  # the model copies the hard word's first piece
        fit = mean.get(word, _UNSCORED if " " in word or not fits else _FLOOR)
        scores[word] = (
            evidence.get(word, 0.0) + _PER_NAT * (fit - _FLOOR) + _PER_GAIN * min(gain, _FULL_GAIN)
        )
    return sorted(scores.items(), key=lambda item: (-item[1], item[0]))


def _shortening(old: str, new: str) -> float:
    """A wordy phrase is hard even if its words are not: "in the event that"."""
    return MIN_GAIN * max(0, old.count(" ") - new.count(" "))


def _mean_fit(fits: Sequence[Fit], part: str) -> Fit:
    """Each lemma's mean over the contexts, so that a word for just one sense scores low."""
    rows: dict[str, list[float]] = defaultdict(lambda: [_FLOOR] * len(fits))
    for index, fit in enumerate(fits):
        for word, score in fit.items():
            if lemma := word if part == "phrase" else lemmas_of(word).get(part):
                rows[lemma][index] = max(rows[lemma][index], score)
    return {lemma: sum(row) / len(row) for lemma, row in rows.items()}
