"""A small acceptor of strings in which each string has one arc of its own, to carry its score.

A string runs down a trie of prefixes, crosses its own arc, and finishes in a trie of suffixes.
So strings share both ends even when their scores, being neural, share nothing.
"""

from collections.abc import Mapping, Sequence
from itertools import chain

import numpy as np

from fstsimp.automata.arrays import Arcs


def label_rows(strings: Sequence[Sequence[str]], labels: Mapping[str, int], end: int) -> np.ndarray:
    """A row for each string: the labels of its words, then `end`, then zeros."""
    lengths = np.fromiter(map(len, strings), int, len(strings))
    rows = np.zeros((len(strings), lengths.max() + 1), np.int32)
    words = map(labels.__getitem__, chain.from_iterable(strings))
    rows[np.arange(rows.shape[1]) < lengths[:, None]] = np.fromiter(words, np.int32)
    rows[np.arange(len(rows)), lengths] = end
    return rows


def string_acceptor(rows: np.ndarray, deterministic: bool) -> Arcs:
    """The acceptor of rows of labels, which are padded with 0 and all end in one end label.

    A string's own arc writes its row + 1, and shared arcs write nothing. A deterministic
    acceptor stays among the prefixes until a string is alone. Otherwise a string crosses as soon
    as more strings share its suffix than its prefix, which takes fewer states.
    """
    lengths = (rows > 0).sum(1)[:, None]
    position = np.arange(rows.shape[1] + 1)
    left = np.maximum(lengths - position, 0)
    backwards = np.where(left > 0, np.take_along_axis(rows, np.maximum(left - 1, 0), 1), 0)
    prefix, prefix_shared = _prefixes(rows)
    suffix, suffix_shared = (np.take_along_axis(x, left, 1) for x in _prefixes(backwards[:, :-1]))
    early = (prefix_shared > (1 if deterministic else suffix_shared)) & (left > 0)
    early[:, 0] = True
    # Suffixes count down from the end, so that the order stays topological.
    node = np.where(early, prefix, 2 * prefix.size - 1 - suffix)
    used = np.zeros(2 * prefix.size, bool)
    used[node] = True
    node = (np.cumsum(used) - 1)[node]
    states = int(used.sum())

    row, column = np.nonzero(rows)
    own = early[row, column] & ~early[row, column + 1]
    source, target = node[row, column], node[row, column + 1]
    # In a trie, the node farther from the root names the arc.
    name = np.where(own, states + row, np.where(early[row, column], target, source))
    arcs = np.full(states + len(rows), -1)
    arcs[name] = np.arange(len(name))  # any of those with one name will do
    arcs = arcs[arcs >= 0]
    arcs = arcs[np.argsort(source[arcs], kind="stable")]
    labels, string = rows[row, column].astype(int), np.where(own, row + 1, 0)
    return Arcs.of(states, source[arcs], target[arcs], labels[arcs], string[arcs])


def row_order(rows: np.ndarray) -> np.ndarray:
    """The order that sorts rows of labels. As big-endian bytes, they sort in one step."""
    return np.argsort(np.ascontiguousarray(rows, ">u4").view(f"S{4 * rows.shape[1]}")[:, 0])


def _prefixes(rows: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """For each row and length: the prefix's state in the trie, and how many rows have it."""
    order = row_order(rows)  # a prefix is then new if it differs from the one above
    columns = rows[order].T
    new = np.ones(columns.shape, bool)
    new[:, 1:] = np.logical_or.accumulate(columns[:, 1:] != columns[:, :-1])
    state = np.zeros((len(rows), rows.shape[1] + 1), int)
    state[order, 1:] = np.cumsum(new).reshape(new.shape).T
    return state, np.bincount(state.ravel())[state]
