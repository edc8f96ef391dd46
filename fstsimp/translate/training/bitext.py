"""The training text: tokenised, cleaned of pairs that would mislead, and turned into numbers."""

import sys
import warnings
from collections.abc import Iterable, Sequence
from itertools import chain
from typing import NamedTuple

import numpy as np

from fstsimp.errors import FstsimpWarning, InputError
from fstsimp.parallel import chunks, fan_out
from fstsimp.progress import track
from fstsimp.translate.patterns import FIRST_WORD
from fstsimp.translate.preparing import Preparer

MAX_TOKENS = 100
_MAX_RATIO, _SLACK = 2.5, 3  # the slack lets one word translate as several

Tokens = Sequence[str]


class Pair(NamedTuple):
    """Word labels, and links as [links, 2]."""

    source: np.ndarray
    target: np.ndarray
    links: np.ndarray


class Bitext(NamedTuple):
    """Aligned pairs. Word i of a vocabulary has the label ``FIRST_WORD + i``."""

    pairs: list[Pair]
    source_words: list[str]
    target_words: list[str]


def tokenise(lines: Iterable[str], language: str, jobs: int) -> list[list[str]]:
    done = fan_out(_tokenise, chunks(lines, 2000), jobs, setup=Preparer, setup_args=(language,))
    total = len(lines) if isinstance(lines, Sequence) else None
    sentences = track(
        chain.from_iterable(done), f"Tokenising ({language})", total, unit="sentences"
    )
    return [list(map(sys.intern, tokens)) for tokens in sentences]


def clean(sources: Sequence[Tokens], targets: Sequence[Tokens]) -> list[int]:
    """The indices of the pairs to learn rules from. Warns of the others."""
    usable: list[int] = []
    dropped: dict[str, list[int]] = {}
    for n, (source, target) in enumerate(zip(sources, targets, strict=True)):
        fault = _fault(*sorted([len(source), len(target)]))
        (dropped.setdefault(fault, []) if fault else usable).append(n)
    reasons = "; ".join(
        f"{len(found):,} {fault} (first: pair {found[0] + 1})" for fault, found in dropped.items()
    )
    if not usable:
        raise InputError(f"there is no sentence pair to train on{reasons and ': '}{reasons}")
    if dropped:
        summary = f"left out {len(sources) - len(usable):,} of {len(sources):,} pairs: {reasons}"
        warnings.warn(summary, FstsimpWarning, stacklevel=3)
    return usable


def encode(
    sentences: Sequence[tuple[Tokens, Tokens]], links: Sequence[Sequence[tuple[int, int]]]
) -> Bitext:
    sources: dict[str, int] = {}
    targets: dict[str, int] = {}
    pairs = [
        Pair(
            _labels(source, sources),
            _labels(target, targets),
            np.array(linked, np.int32).reshape(-1, 2),
        )
        for (source, target), linked in zip(sentences, links, strict=True)
    ]
    return Bitext(pairs, list(sources), list(targets))


def _tokenise(preparer: Preparer, lines: list[str]) -> list[list[str]]:
    return [preparer.tokenise(line) for line in lines]


def _fault(shorter: int, longer: int) -> str | None:
    if shorter == 0:
        return "with an empty side"
    if longer > MAX_TOKENS:
        return f"with a side of over {MAX_TOKENS} tokens"
    if longer > _MAX_RATIO * shorter + _SLACK:
        return "with sides of very different lengths"
    return None


def _labels(tokens: Tokens, labels: dict[str, int]) -> np.ndarray:
    return np.array([labels.setdefault(w, FIRST_WORD + len(labels)) for w in tokens], np.int32)
