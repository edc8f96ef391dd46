"""The target prefixes of one source, as a trie of subwords. Importing this imports torch."""

from collections.abc import Iterable, Sequence

import numpy as np
import torch

from fstsimp.translate.neural.layers import Batch, Layers
from fstsimp.translate.neural.scoring import TooLongError

ROOT = 0
_CHUNK = 128  # nodes in one pass: attention among them grows with the square


class DecoderTrie:
    """Prices each distinct prefix once. Use it under ``torch.inference_mode``.

    A node is *decoded* when the decoder has read its subword. That gives the cost of any child
    for one dot product, so a leaf is never decoded.
    """

    def __init__(self, layers: Layers, start: int) -> None:
        self._layers, self._start = layers, start
        # Decoded nodes have a row in these tables, which serve one source after another.
        self._memory = torch.empty(_CHUNK, *layers.memory_shape, dtype=layers.dtype)
        self._vectors = torch.empty(_CHUNK, layers.words.shape[1])
        self._log_totals = torch.empty(_CHUNK)

    def begin(self, source: Sequence[int]) -> None:
        """Read a source, and forget the prefixes of the one before."""
        self._check_length(len(source))
        self._source = self._layers.encode(source)
        self._children: dict[int, int] = {}  # by parent and subword; tuples would slow the GC
        self._parents, self._tokens = [ROOT], [self._start]
        self._costs = {ROOT: 0.0}
        self._paths: dict[int, list[int]] = {}  # the rows from the root down to a decoded node
        self._read: list[int] = []  # the subword of each row

    @property
    def decoded(self) -> int:
        return len(self._paths)

    def extend(self, node: int, tokens: Iterable[int]) -> int:
        """The node that these subwords lead to. Nothing is computed yet."""
        for token in tokens:
            parent, node = node, self._children.setdefault(node << 32 | token, len(self._parents))
            if node == len(self._parents):
                self._parents.append(parent)
                self._tokens.append(token)
        return node

    def costs(self, nodes: Sequence[int]) -> list[float]:
        """-log P of the subwords down to each node."""
        unpriced: set[int] = set()
        for node in nodes:
            while node not in self._costs and node not in unpriced:
                unpriced.add(node)
                node = self._parents[node]
        waiting = sorted({self._parents[node] for node in unpriced}.difference(self._paths))
        for start in range(0, len(waiting), _CHUNK):
            self._decode(waiting[start : start + _CHUNK])
        ordered = sorted(unpriced)  # parents come first
        for start in range(0, len(ordered), 8 * _CHUNK):
            self._price(ordered[start : start + 8 * _CHUNK])
        return [self._costs[node] for node in nodes]

    def cheapest(self, nodes: Sequence[int], count: int) -> list[float]:
        """The costs of at least the `count` cheapest nodes, and infinity for the others.

        An ancestor's cost bounds a node's from below, and most words lose on their first subword.
        """
        frontier = [self._frontier(node) for node in nodes]
        bounds, exact = np.array(self.costs(frontier)), np.equal(frontier, nodes)
        while True:
            known = np.sort(bounds[exact])
            limit = known[count - 1] if len(known) >= count else np.inf
            doubtful = np.flatnonzero(~exact & (bounds <= limit))
            if not len(doubtful):
                return np.where(exact, bounds, np.inf).tolist()
            chosen = doubtful[np.argsort(bounds[doubtful], kind="stable")[: 2 * count]]
            bounds[chosen], exact[chosen] = self.costs([nodes[i] for i in chosen]), True

    def _frontier(self, node: int) -> int:
        """The deepest node above this one, or itself, whose parent has a cost."""
        while self._parents[node] not in self._costs:
            node = self._parents[node]
        return node

    def _price(self, nodes: list[int]) -> None:
        parents = [self._parents[node] for node in nodes]
        rows = torch.tensor([self._paths[parent][-1] for parent in parents])
        tokens = torch.tensor([self._tokens[node] for node in nodes])
        logits = self._layers.logits(self._vectors.index_select(0, rows), tokens)
        # Rounding must not make a prefix cheaper than its parent.
        steps = (self._log_totals[rows] - logits).clamp_(min=0).tolist()
        for node, parent, step in zip(nodes, parents, steps, strict=True):
            self._costs[node] = self._costs[parent] + step

    def _decode(self, nodes: list[int]) -> None:
        """Decode nodes whose parents are decoded already or come earlier in the list."""
        rows = slice(self.decoded, self.decoded + len(nodes))
        paths: dict[int, list[int]] = {}
        for row, node in enumerate(nodes, rows.start):
            parent = self._parents[node]
            paths[node] = [*(paths.get(parent) or self._paths.get(parent, [])), row]
        self._check_length(max(map(len, paths.values())))
        self._reserve(rows.stop)
        self._read[rows.start :] = [self._tokens[node] for node in nodes]
        batch = Batch(rows, list(paths.values()), self._read)
        self._vectors[rows] = vectors = self._layers.decode(self._source, self._memory, batch)
        self._log_totals[rows] = self._layers.log_totals(vectors)
        self._paths.update(paths)

    def _reserve(self, rows: int) -> None:
        if rows > len(self._vectors):
            tables = self._vectors, self._log_totals, self._memory
            self._vectors, self._log_totals, self._memory = map(_enlarged, tables)

    def _check_length(self, length: int) -> None:
        if length > (longest := self._layers.longest):
            raise TooLongError(f"the neural model takes sentences of up to {longest} subwords")


def _enlarged(table: torch.Tensor) -> torch.Tensor:
    larger = table.new_empty(4 * len(table), *table.shape[1:])
    larger[: len(table)] = table
    return larger
