"""The rules of one aligned sentence pair (Chiang 2007).

A span is (source start, source end, target start, target end), with the ends excluded. A "cut"
is three spans in a row: a phrase pair, then the smaller ones that become variables 1 and 2.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numba import njit

from fstsimp.translate.training.bitext import Pair

MAX_SPAN = 10  # source words in a phrase pair that variables are cut from
MAX_SYMBOLS = 5  # on the source side of a rule with variables
MAX_PADDING = 2  # unaligned words at each edge of a phrase rule
SOURCE_WIDTH, TARGET_WIDTH = 7, 9  # symbols in any rule, so that its links fit in 63 bits

_ABSENT = (-1, -1, -1, -1)
_CUTS_A_WORD = 2000  # more than can start at one source word, given the limits above


class Found(NamedTuple):
    """Rules, one to a row. Sides are padded with 0, and a variable is its own number."""

    source: np.ndarray
    target: np.ndarray
    links: np.ndarray  # bit i * TARGET_WIDTH + j joins source symbol i to target symbol j
    keys: np.ndarray  # [rules, 3]: hashes of the rule, its source side and its target side
    tight: np.ndarray  # whether the words at the edges of its phrase pair were all aligned


def extract_rules(pairs: Sequence[Pair]) -> Found:
    """Each pair's rules. A rule is listed once for a pair, however often it can be cut from it."""
    return Found(*map(np.concatenate, zip(*map(_extract, pairs), strict=True)))


def _extract(pair: Pair) -> tuple[np.ndarray, ...]:
    linked = np.zeros((len(pair.source), len(pair.target)), bool)
    linked[pair.links[:, 0], pair.links[:, 1]] = True
    cuts = np.empty((_CUTS_A_WORD * len(pair.source), 12), np.int16)
    phrases = initial_phrases(linked)
    tight = subtract_phrases(phrases, cuts)
    total = pad_phrases(phrases, linked.sum(axis=1), linked.sum(axis=0), cuts, tight)
    source, target, links, keys, used = _spell(cuts[:total], pair.source, pair.target, linked)
    rules = len(used)
    return source[:rules], target[:rules], links[:rules], keys[:rules], used < tight


@njit(cache=True)
def initial_phrases(linked: np.ndarray) -> np.ndarray:
    """The spans, in order, that no link leaves and whose edge words are all aligned."""
    rows, columns = linked.shape
    low, high = np.full(rows, columns), np.full(rows, 0)
    before = np.full(columns + 1, 0)  # links that end left of each target position
    fertility = np.full(rows, 0)
    for j in range(columns):
        before[j + 1] = before[j]
        for i in range(rows):
            if linked[i, j]:
                low[i], high[i] = min(low[i], j), j + 1
                before[j + 1] += 1
                fertility[i] += 1
    phrases, n = np.empty((rows * MAX_SPAN, 4), np.int64), 0
    for start in range(rows):
        left, right, links = columns, 0, 0
        for i in range(start, min(rows, start + MAX_SPAN)):
            left, right, links = min(left, low[i]), max(right, high[i]), links + fertility[i]
            if fertility[start] and fertility[i] and before[right] - before[left] == links:
                phrases[n, 0], phrases[n, 1] = start, i + 1
                phrases[n, 2], phrases[n, 3] = left, right
                n += 1
    return phrases[:n]


@njit(cache=True)
def subtract_phrases(phrases: np.ndarray, cuts: np.ndarray) -> int:
    """Write each phrase pair less none, one or two of those inside it. Returns how many."""
    n = first = 0
    for p in range(len(phrases)):
        whole = _span(phrases, p)
        n = _add(cuts, n, whole, _ABSENT, _ABSENT)
        while phrases[first, 0] < whole[0]:
            first += 1
        for a in range(first, len(phrases)):
            one = _span(phrases, a)
            if one[0] >= whole[1] or one[0] - whole[0] >= MAX_SYMBOLS:
                break
            if one[1] > whole[1] or a == p:
                continue
            n = _add(cuts, n, whole, one, _ABSENT)
            for b in range(a + 1, len(phrases)):
                two = _span(phrases, b)
                if two[0] >= whole[1]:
                    break
                if two[0] > one[1] and two[1] <= whole[1]:  # variables are never adjacent
                    n = _add(cuts, n, whole, one, two)
    return n


@njit(cache=True)
def pad_phrases(
    phrases: np.ndarray, rows: np.ndarray, columns: np.ndarray, cuts: np.ndarray, n: int
) -> int:
    """From row n on, write each phrase pair widened over unaligned words. Returns the total.

    `rows` and `columns` count the links of each source and target word.
    """
    for p in range(len(phrases)):
        start, end, left, right = _span(phrases, p)
        for i in range(start - _free(rows, start - 1, -1), start + 1):
            for k in range(end, end + _free(rows, end, 1) + 1):
                for j in range(left - _free(columns, left - 1, -1), left + 1):
                    for m in range(right, right + _free(columns, right, 1) + 1):
                        if k - i + m - j > end - start + right - left:
                            n = _add(cuts, n, (i, k, j, m), _ABSENT, _ABSENT)
    return n


@njit(cache=True)
def _span(phrases: np.ndarray, p: int) -> tuple[int, int, int, int]:
    return phrases[p, 0], phrases[p, 1], phrases[p, 2], phrases[p, 3]


@njit(cache=True)
def _free(aligned: np.ndarray, position: int, step: int) -> int:
    """How many unaligned words can be taken, from this position on."""
    n = 0
    while n < MAX_PADDING and 0 <= position < len(aligned) and not aligned[position]:
        n, position = n + 1, position + step
    return n


@njit(cache=True)
def _add(cuts: np.ndarray, n: int, whole: tuple, one: tuple, two: tuple) -> int:
    """Write a cut in row n if its rule is short enough. Returns the next free row."""
    variables = (one[0] >= 0) + (two[0] >= 0)
    source = whole[1] - whole[0] - (one[1] - one[0]) - (two[1] - two[0]) + variables
    target = whole[3] - whole[2] - (one[3] - one[2]) - (two[3] - two[2]) + variables
    if source > (MAX_SYMBOLS if variables else SOURCE_WIDTH) or target > TARGET_WIDTH:
        return n
    for k in range(4):
        cuts[n, k], cuts[n, 4 + k], cuts[n, 8 + k] = whole[k], one[k], two[k]
    return n + 1


@njit(cache=True)
def _spell(cuts: np.ndarray, sources: np.ndarray, targets: np.ndarray, linked: np.ndarray) -> tuple:
    """The distinct rules that join at least two words, and the cut that first gave each."""
    source = np.empty((len(cuts), SOURCE_WIDTH), np.int32)
    target = np.empty((len(cuts), TARGET_WIDTH), np.int32)
    links, used = np.empty(len(cuts), np.int64), np.empty(len(cuts), np.int64)
    keys = np.empty((len(cuts), 3), np.int64)
    rows, columns = np.full(SOURCE_WIDTH, 0), np.full(TARGET_WIDTH, 0)
    seen, n = np.full(2 * len(cuts) + 1, -1), 0
    for c in range(len(cuts)):
        source_key, height = _side(cuts, c, 0, sources, source, n, rows)
        target_key, width = _side(cuts, c, 2, targets, target, n, columns)
        swapped = 0 <= cuts[c, 10] < cuts[c, 6]
        key = _mix(_mix(source_key, swapped + 0), target_key)
        slot = key % len(seen)
        while seen[slot] >= 0 and seen[slot] != key:
            slot = (slot + 1) % len(seen)
        if seen[slot] == key:
            continue
        bits = 0
        for i in range(height):
            for j in range(width):
                if rows[i] >= 0 and columns[j] >= 0 and linked[rows[i], columns[j]]:
                    bits |= 1 << (i * TARGET_WIDTH + j)
        if bits:
            seen[slot], links[n], used[n] = key, bits, c
            keys[n, 0], keys[n, 1], keys[n, 2] = key, source_key, target_key
            n += 1
    return source, target, links, keys, used[:n]


@njit(cache=True, inline="always")
def _side(
    cuts: np.ndarray, c: int, at: int, words: np.ndarray, out: np.ndarray, n: int, where: np.ndarray
) -> tuple[int, int]:
    """Write one side of cut c in row n, and where its words stood. Returns its hash and length.

    The hash does not tell the variables apart: "X1 de X2" and "X2 de X1" are one target side.
    """
    position, length, key = cuts[c, at] + 0, 0, 0
    while position < cuts[c, at + 1]:
        variable = (position == cuts[c, 4 + at]) + 2 * (position == cuts[c, 8 + at])
        if variable:
            out[n, length], where[length], key = variable, -1, _mix(key, 1)
            position = cuts[c, 4 * variable + at + 1]
        else:
            out[n, length], where[length] = words[position], position
            key = _mix(key, words[position] + 0)
            position += 1
        length += 1
    for rest in range(length, out.shape[1]):
        out[n, rest] = 0
    return key, length


@njit(cache=True)
def _mix(key: int, value: int) -> int:
    """A 63-bit hash, from the finaliser of SplitMix64."""
    x = np.uint64(key) + np.uint64(value + 1) * np.uint64(0x9E3779B97F4A7C15)
    x = (x ^ (x >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    x = (x ^ (x >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
    return int(np.int64((x ^ (x >> np.uint64(31))) >> np.uint64(1)))
