"""Counts of rules over a corpus.

Most rules are seen once and never used, and extracting is cheaper than storing them. So the
corpus is read three times: for the hashes of the rules worth keeping, for those rules, and for
how often their sides occur in any rule at all.
"""

from collections.abc import Callable, Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np

from fstsimp.parallel import chunks, fan_out
from fstsimp.progress import track
from fstsimp.translate.patterns import VARIABLE
from fstsimp.translate.training.bitext import Pair
from fstsimp.translate.training.extraction import SOURCE_WIDTH, TARGET_WIDTH, extract_rules
from fstsimp.translate.training.keys import KeySet, repeated

CHUNK = 200  # pairs


class Singletons(NamedTuple):
    """Which of the rules that were seen once to keep: those of up to so many source symbols."""

    tight: int
    padded: int
    hierarchical: int


class Counts(NamedTuple):
    """The kept rules, laid out as in `Found`. A count is a number of sentence pairs.

    `totals` and `partners` are [rules, 2], for the source side and the target side: the summed
    counts of the rules with that side, and how many they are. They include rules not kept.
    """

    source: np.ndarray
    target: np.ndarray
    links: np.ndarray
    seen: np.ndarray
    totals: np.ndarray
    partners: np.ndarray

    def take(self, rows: np.ndarray) -> "Counts":
        return Counts(*(column[rows] for column in self))


def count_rules(pairs: Sequence[Pair], singletons: Singletons, jobs: int) -> tuple[Counts, int]:
    """The rules worth keeping, and the number of distinct rules before any was dropped."""
    kept, distinct = _choose(pairs, singletons, jobs)
    source, target, side_keys, links, seen = _collect(pairs, kept, jobs)
    totals, partners = _count_sides(pairs, side_keys, seen, jobs)
    return Counts(source, target, links, seen, totals, partners), distinct


def _choose(pairs: Sequence[Pair], singletons: Singletons, jobs: int) -> tuple[KeySet, int]:
    runs, welcome = zip(*_over(pairs, _hashes, singletons, "Finding rules", jobs), strict=True)
    again, distinct = repeated(runs)
    return KeySet(np.concatenate([again, *welcome])), distinct


def _hashes(singletons: Singletons, pairs: list[Pair]) -> tuple[np.ndarray, np.ndarray]:
    found = extract_rules(pairs)
    limits = np.where(found.tight, singletons.tight, singletons.padded)
    limits[(found.source == VARIABLE).any(axis=1)] = singletons.hierarchical
    welcome = np.count_nonzero(found.source, axis=1) <= limits
    return np.sort(found.keys[:, 0]), found.keys[welcome, 0]


def _collect(pairs: Sequence[Pair], kept: KeySet, jobs: int) -> tuple[np.ndarray, ...]:
    source = np.zeros((len(kept), SOURCE_WIDTH), np.int32)
    target = np.zeros((len(kept), TARGET_WIDTH), np.int32)
    side_keys, seen = np.zeros((len(kept), 2), np.int64), np.zeros(len(kept), np.int64)
    votes = []
    for rules, links, *sides in _over(pairs, _occurrences, kept, "Collecting rules", jobs):
        source[rules], target[rules], side_keys[rules] = sides
        np.add.at(seen, rules, 1)
        votes.append((rules, links))
    return source, target, side_keys, _commonest_links(votes), seen


def _occurrences(kept: KeySet, pairs: list[Pair]) -> tuple[np.ndarray, ...]:
    found = extract_rules(pairs)
    rules = kept.find(found.keys[:, 0])
    rows = np.flatnonzero(rules >= 0)
    columns = rules, found.links, found.source, found.target, found.keys[:, 1:]
    return tuple(column[rows] for column in columns)


def _commonest_links(votes: list[tuple[np.ndarray, np.ndarray]]) -> np.ndarray:
    """For each rule in order, the links that it had most often."""
    kinds = np.unique(np.concatenate([np.unique(links) for _, links in votes]))
    ballots = np.concatenate(
        [rules.astype(np.int64) * len(kinds) + kinds.searchsorted(links) for rules, links in votes]
    )
    ballots, counts = np.unique(ballots, return_counts=True)
    rules, kind = np.divmod(ballots, len(kinds))
    firsts = np.flatnonzero(np.diff(rules, prepend=-1))
    return kinds[np.maximum.reduceat(counts * len(kinds) + kind, firsts) % len(kinds)]


def _count_sides(
    pairs: Sequence[Pair], side_keys: np.ndarray, seen: np.ndarray, jobs: int
) -> tuple[np.ndarray, np.ndarray]:
    sides = [KeySet(keys) for keys in side_keys.T]
    sums = [np.zeros(len(side), np.int64) for side in sides]
    for hits in _over(pairs, _side_occurrences, sides, "Counting rules", jobs):
        for total, numbers in zip(sums, hits, strict=True):
            np.add.at(total, numbers, 1)
    totals, partners = np.zeros((2, len(seen), 2), np.int32)
    for n, (side, total) in enumerate(zip(sides, sums, strict=True)):
        numbers = side.find(side_keys[:, n])
        totals[:, n] = total[numbers]
        # Every rule that was not kept was seen once, so only repeats set the two figures apart.
        partners[:, n] = (total - np.bincount(numbers, seen - 1))[numbers]
    return totals, partners


def _side_occurrences(sides: list[KeySet], pairs: list[Pair]) -> list[np.ndarray]:
    keys = extract_rules(pairs).keys
    found = [side.find(keys[:, n]) for n, side in enumerate(sides, 1)]
    return [numbers[numbers >= 0] for numbers in found]


def _over(
    pairs: Sequence[Pair], function: Callable[..., Any], shared: Any, label: str, jobs: int
) -> Iterator[Any]:
    results = fan_out(function, chunks(pairs, CHUNK), jobs, setup=_share, setup_args=(shared,))
    return track(results, label, -(-len(pairs) // CHUNK), unit=f"batches of {CHUNK:,} pairs")


def _share(value: Any) -> Any:
    return value
