"""Marian's decoder over a trie of subwords, so that each distinct prefix is decoded once.

transformers decodes only rectangular batches. This runs the same layers, with each node
attending to its ancestors' stored keys and values. Importing it imports torch.
"""

from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np
import torch
from torch.nn.functional import linear, scaled_dot_product_attention

from fstsimp.translate.neural.scoring import TooLongError

ROOT = 0
_CHUNK = 128  # nodes in one pass: attention among them grows with the square


class DecoderTrie:
    """The target prefixes of one source. Use it under ``torch.inference_mode``.

    A node is *decoded* when the decoder has read its subword. That gives the cost of any child
    for one dot product, so a leaf is never decoded.
    """

    def __init__(self, model: Any, source: Sequence[int]) -> None:
        self._model, self._decoder = model, model.model.decoder
        self._limit = model.config.max_position_embeddings
        self._check_length(len(source))
        encoded = model.model.encoder(input_ids=torch.tensor([source])).last_hidden_state[0]
        self._source = [_keys_values(layer.encoder_attn, encoded) for layer in self._decoder.layers]
        self._children: dict[int, int] = {}  # by parent and subword; tuples would slow the GC
        self._parents, self._tokens = [ROOT], [model.config.decoder_start_token_id]
        self._costs = {ROOT: 0.0}
        # Decoded nodes have a row in the tables; a path lists the rows from the root down.
        self._paths: dict[int, list[int]] = {}
        width = model.config.d_model
        self._memories = [encoded.new_empty(_CHUNK, 2, width) for _ in self._decoder.layers]
        self._outputs, self._log_totals = torch.empty(_CHUNK, width), torch.empty(_CHUNK)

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
        vectors = self._model.lm_head.weight.index_select(0, tokens)
        logits = (self._outputs.index_select(0, rows) * vectors).sum(1)
        steps = self._log_totals[rows] - logits - self._model.final_logits_bias[0, tokens]
        # Rounding must not make a prefix cheaper than its parent.
        for node, parent, step in zip(nodes, parents, steps.clamp_(min=0).tolist(), strict=True):
            self._costs[node] = self._costs[parent] + step

    def _decode(self, nodes: list[int]) -> None:
        """Decode nodes whose parents are decoded already or come earlier in the list."""
        rows = slice(self.decoded, self.decoded + len(nodes))
        paths: dict[int, list[int]] = {}
        for row, node in enumerate(nodes, rows.start):
            parent = self._parents[node]
            paths[node] = [*(paths.get(parent) or self._paths.get(parent, [])), row]
        lengths = [len(path) for path in paths.values()]
        self._check_length(max(lengths))
        self._reserve(rows.stop)
        seen, mask = _tree_mask(list(paths.values()), lengths)
        decoder, mask = self._decoder, mask.to(self._memories[0].dtype)
        states = decoder.embed_tokens(torch.tensor([self._tokens[node] for node in nodes]))
        positions = decoder.embed_positions.weight[torch.tensor(lengths) - 1]
        states = states * decoder.embed_scale + positions
        for layer, memory, source in zip(decoder.layers, self._memories, self._source, strict=True):
            memory[rows] = _keys_values(layer.self_attn, states)
            own = _attend(layer.self_attn, states, memory.index_select(0, seen), mask)
            states = layer.self_attn_layer_norm(states + own)
            read = _attend(layer.encoder_attn, states, source)
            states = layer.encoder_attn_layer_norm(states + read)
            hidden = layer.activation_fn(layer.fc1(states))
            states = layer.final_layer_norm(states + layer.fc2(hidden))
        logits = linear(states, self._model.lm_head.weight, self._model.final_logits_bias[0])
        # This is logsumexp, in half the time.
        self._log_totals[rows] = logits[:, 0] - logits.log_softmax(1, torch.float32)[:, 0]
        self._outputs[rows] = states
        self._paths.update(paths)

    def _reserve(self, rows: int) -> None:
        if rows > len(self._outputs):
            tables = self._outputs, self._log_totals, *self._memories
            self._outputs, self._log_totals, *self._memories = map(_enlarged, tables)

    def _check_length(self, length: int) -> None:
        if length > self._limit:
            raise TooLongError(f"the neural model takes sentences of up to {self._limit} subwords")


def _enlarged(table: torch.Tensor) -> torch.Tensor:
    larger = table.new_empty(4 * len(table), *table.shape[1:])
    larger[: len(table)] = table
    return larger


def _tree_mask(paths: list[list[int]], lengths: list[int]) -> tuple[torch.Tensor, torch.Tensor]:
    """The rows on any of the paths, and a mask that leaves each path only its own."""
    seen, columns = np.unique([row for path in paths for row in path], return_inverse=True)
    mask = np.full((len(paths), len(seen)), -np.inf, np.float32)
    mask[np.repeat(np.arange(len(paths)), lengths), columns] = 0
    return torch.from_numpy(seen), torch.from_numpy(mask)


def _keys_values(attention: Any, states: torch.Tensor) -> torch.Tensor:
    return torch.stack([attention.k_proj(states), attention.v_proj(states)], 1)


def _attend(
    attention: Any, states: torch.Tensor, memory: torch.Tensor, mask: torch.Tensor | None = None
) -> torch.Tensor:
    queries, keys, values = (
        part.view(1, len(part), attention.num_heads, -1).transpose(1, 2)
        for part in (attention.q_proj(states), *memory.unbind(1))
    )
    mixed = scaled_dot_product_attention(queries, keys, values, mask)
    return attention.out_proj(mixed.transpose(1, 2).reshape(states.shape))
