"""How well a replacement suits its sentence, by a masked language model."""

import re
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from fstsimp.english.articles import indefinite_article
from fstsimp.english.replacement import zipf
from fstsimp.lexicon.masked import Gap, MaskedModel
from fstsimp.syntax import Sentence

_REACH, _HINT_REACH = 9, 4  # tokens on each side
_ARTICLE = re.compile(r"\b([Aa])n?(\s+)\Z")
_REMEMBERED = 100_000  # scores


class Swap(NamedTuple):
    """Some words for the tokens of a span."""

    sentence: Sentence
    span: range
    words: Sequence[str]


class _Question(NamedTuple):
    """The log probability of ``word`` in a gap that ``rival`` may not fill."""

    gap: Gap
    word: str
    rival: str = ""


class Fitting:
    """Scores swaps in nats. Of a phrase it scores the rarest word, and of that the first piece."""

    def __init__(self, model: MaskedModel) -> None:
        self._model = model
        self._known: dict[_Question, float] = {}

    def sense(self, swaps: Sequence[Swap]) -> list[float]:
        """How likely each is to be the other word for one that the model has just read there."""
        return self._answers([_question(swap, hinted=True) for swap in swaps])

    def idiom(self, swaps: Sequence[Swap]) -> list[float]:
        """How likely each is in its place, when the model has not seen the old word."""
        return self._answers([_question(swap, hinted=False) for swap in swaps])

    def is_one_piece(self, words: Sequence[str]) -> bool:
        """Whether the scores are those of all of these words."""
        return len(self._model.pieces(" ".join(["", *words]))) == 1

    def _answers(self, questions: list[_Question]) -> list[float]:
        if len(self._known) > _REMEMBERED:
            self._known.clear()
        asked: dict[Gap, list[_Question]] = {}
        for question in questions:
            if question not in self._known:
                asked.setdefault(question.gap, []).append(question)
        gaps = list(asked)
        for index, row in self._model.predictions(gaps):
            for question in asked[gaps[index]]:
                self._known[question] = self._answer(question, row)
        return [self._known[question] for question in questions]

    def _answer(self, question: _Question, row: np.ndarray) -> float:
        space = " " * question.gap.left[-1:].isspace()
        score = row[self._model.pieces(space + question.word)[0]]
        if question.rival:
            others = np.exp(np.delete(row, self._model.pieces(space + question.rival)[0]))
            score -= np.log(others.sum() + 1e-30)
        return round(min(float(score), 0.0), 2)


def _question(swap: Swap, hinted: bool) -> _Question:
    left, old, right = _around(swap, _REACH)
    first, *rest = swap.words
    words = [first[0].upper() + first[1:] if old[0].isupper() else first, *rest]
    left = _ARTICLE.sub(lambda found: found[1] + indefinite_article(first)[1:] + found[2], left)
    at = min(range(len(words)), key=lambda i: zipf(words[i]))
    gap = Gap(left + " ".join([*words[:at], ""]), " ".join(["", *words[at + 1 :]]) + right)
    if not hinted:
        return _Question(gap, words[at])
    return _Question(gap._replace(hint="".join(_around(swap, _HINT_REACH))), words[at], old)


def _around(swap: Swap, reach: int) -> tuple[str, ...]:
    """The text before a span, its own and that after it. How lines are wrapped does not show."""
    tokens, span = swap.sentence.tokens, swap.span
    window = tokens[max(0, span.start - reach) : span.stop + reach]
    cuts = window[0].start, tokens[span[0]].start, tokens[span[-1]].end, window[-1].end
    return tuple(re.sub(r"\s+", " ", swap.sentence.text[a:b]) for a, b in pairwise(cuts))
