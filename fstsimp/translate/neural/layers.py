"""A model's decoder, run on nodes of a trie. Importing this imports torch.

transformers decodes only rectangular batches. For Marian and T5 we run the same layers with each
node attending to its ancestors' stored keys and values, so that a prefix is decoded once. Any other
model goes through its own forward pass.
"""

import math
from collections.abc import Callable, Sequence
from functools import partial
from itertools import chain
from typing import Any, NamedTuple

import numpy as np
import torch
from torch import Tensor
from torch.nn.functional import linear, rms_norm, scaled_dot_product_attention
from torch.nn.utils.rnn import pad_sequence

_PATHS_TOGETHER = 16


class Batch(NamedTuple):
    """Nodes to decode. Each decoded node has a row, and these have the last ones."""

    rows: slice
    paths: list[list[int]]  # for each node, the rows from the root down to its own
    tokens: list[int]  # of every row


def layers_of(model: Any, half: bool) -> "Layers":
    kind = {"marian": MarianLayers, "t5": T5Layers, "mt5": T5Layers}
    return kind.get(model.config.model_type, Layers)(model, half)


class Layers:
    """Any model's decoder. It reads the whole path of each deepest node in a batch.

    Attributes:
        longest: The most subwords on either side.
        memory_shape: What `decode` stores for each row.
    """

    def __init__(self, model: Any, half: bool) -> None:
        self.model, self.dtype = model, torch.bfloat16 if half else torch.float32
        limits = (getattr(model.config, x, 0) for x in ("max_position_embeddings", "n_positions"))
        self.longest: int = max(limits) or 1024
        self.memory_shape: tuple[int, ...] = (0,)
        head = model.get_output_embeddings()
        self.words = head.weight.detach()
        biases = getattr(model, "final_logits_bias", None), head.bias
        self.bias = sum(
            (x.detach().flatten() for x in biases if x is not None), self.words[:, 0] * 0
        )
        self._logits = _product([self.words], [self.bias], self.dtype)

    def encode(self, source: Sequence[int]) -> Any:
        """What `decode` needs of the source."""
        with torch.autocast("cpu", enabled=self.dtype == torch.bfloat16):
            encoded = self.model.get_encoder()(input_ids=torch.tensor([source]))
        return encoded.last_hidden_state[0].float()

    def decode(self, source: Any, memory: Tensor, batch: Batch) -> Tensor:
        """The vector of each node, whose product with `words` gives the next subword's logits."""
        inner = {path[-2] for path in batch.paths if len(path) > 1}
        paths = [path for path in batch.paths if path[-1] not in inner]
        vectors: dict[int, Tensor] = {}
        for start in range(0, len(paths), _PATHS_TOGETHER):
            group = paths[start : start + _PATHS_TOGETHER]
            tokens = [torch.tensor([batch.tokens[row] for row in path]) for path in group]
            found = self._forward(source, pad_sequence(tokens, batch_first=True))
            for path, states in zip(group, found, strict=True):
                vectors.update(zip(path, states, strict=False))
        return torch.stack([vectors[path[-1]] for path in batch.paths])

    def log_totals(self, vectors: Tensor) -> Tensor:
        """The log of the softmax's denominator after each vector."""
        # This is logsumexp in half the time, and a few rows at a time stay in the cache.
        parts = self._logits(vectors).split(4)
        return torch.cat([x[:, 0] - x.float().log_softmax(1)[:, 0] for x in parts])

    def logits(self, vectors: Tensor, tokens: Tensor) -> Tensor:
        """The logit of one subword after each vector, rounded as it is in `log_totals`."""
        left, right = (x.to(self.dtype).float() for x in (vectors, self.words[tokens]))
        bias = self.bias[tokens].to(self.dtype)
        return ((left * right).sum(1) + bias).to(self.dtype).float()

    def _forward(self, source: Tensor, tokens: Tensor) -> Tensor:
        """The model's own pass, up to the output layer, which is most of the work."""
        caught: list[Tensor] = []

        def catch(_: Any, inputs: tuple[Tensor]) -> Tensor:
            caught.append(inputs[0])
            return inputs[0][:, :0]

        with (
            self.model.get_output_embeddings().register_forward_pre_hook(catch),
            torch.autocast("cpu", enabled=self.dtype == torch.bfloat16),
        ):
            encoded = (source.expand(len(tokens), -1, -1),)
            self.model(encoder_outputs=encoded, decoder_input_ids=tokens, use_cache=False)
        return caught[0].float()


class _Attention:
    """One attention module, given as its query, key, value and output layers."""

    def __init__(self, parts: Sequence[Any], heads: int, scale: float, dtype: torch.dtype) -> None:
        self._heads, self._scale = heads, scale
        self._query, self._output = _joined(parts[:1], dtype), _joined(parts[3:], dtype)
        self.keys_values = _joined(parts[1:3], dtype)

    def __call__(self, states: Tensor, memory: Tensor, bias: Tensor | None = None) -> Tensor:
        queries, keys, values = (
            part.view(1, len(part), self._heads, -1).transpose(1, 2)
            for part in (self._query(states), *memory.chunk(2, 1))
        )
        mixed = scaled_dot_product_attention(queries, keys, values, bias, scale=self._scale)
        return self._output(mixed.transpose(1, 2).reshape(len(states), -1))


class _SharingLayers(Layers):
    """A decoder that stores each node's keys and values."""

    own: list[_Attention]
    across: list[_Attention]

    def encode(self, source: Sequence[int]) -> list[Tensor]:
        encoded = super().encode(source)
        return [attention.keys_values(encoded) for attention in self.across]

    def _look_back(
        self, layer: int, states: Tensor, memory: Tensor, rows: slice, seen: Tensor, bias: Tensor
    ) -> Tensor:
        memory[rows, layer] = self.own[layer].keys_values(states)
        return self.own[layer](states, memory[:, layer].index_select(0, seen), bias)


class MarianLayers(_SharingLayers):
    def __init__(self, model: Any, half: bool) -> None:
        super().__init__(model, half)
        self._decoder = model.get_decoder()
        blocks = self._decoder.layers
        self.own = [self._attention(block.self_attn) for block in blocks]
        self.across = [self._attention(block.encoder_attn) for block in blocks]
        self._feed = [[_joined([x], self.dtype) for x in (b.fc1, b.fc2)] for b in blocks]
        self.memory_shape = len(blocks), 2 * model.config.d_model

    def decode(self, source: list[Tensor], memory: Tensor, batch: Batch) -> Tensor:
        decoder, (seen, distances) = self._decoder, _ancestors(batch.paths)
        bias = torch.where(distances < 0, -math.inf, 0.0).to(self.dtype)
        states = decoder.embed_tokens(torch.tensor(batch.tokens[batch.rows])) * decoder.embed_scale
        states += decoder.embed_positions.weight[[len(path) - 1 for path in batch.paths]]
        for layer, (block, (up, down)) in enumerate(zip(decoder.layers, self._feed, strict=True)):
            own = self._look_back(layer, states, memory, batch.rows, seen, bias)
            states = block.self_attn_layer_norm(states + own)
            read = self.across[layer](states, source[layer])
            states = block.encoder_attn_layer_norm(states + read)
            states = block.final_layer_norm(states + down(block.activation_fn(up(states))))
        return states

    def _attention(self, module: Any) -> _Attention:
        parts = module.q_proj, module.k_proj, module.v_proj, module.out_proj
        return _Attention(parts, module.num_heads, module.head_dim**-0.5, self.dtype)


class T5Layers(_SharingLayers):
    def __init__(self, model: Any, half: bool) -> None:
        super().__init__(model, half)
        config, self._decoder = model.config, model.get_decoder()
        self._blocks = [tuple(block.layer) for block in self._decoder.block]
        self.own = [self._attention(block[0].SelfAttention) for block in self._blocks]
        self.across = [self._attention(block[1].EncDecAttention) for block in self._blocks]
        self._feed = [self._feed_forward(block[2].DenseReluDense) for block in self._blocks]
        self.memory_shape = len(self._blocks), 2 * config.num_heads * config.d_kv
        scaled = getattr(config, "scale_decoder_outputs", config.tie_word_embeddings)
        self._scale = config.d_model**-0.5 if scaled and config.model_type == "t5" else 1.0
        # For each head, the bias of each distance, and last that of a node on another path.
        relative = self._blocks[0][0].SelfAttention.compute_bias(self.longest, 1)[0, :, :, 0]
        self._biases = torch.cat([relative.detach(), relative[:, :1].detach() - math.inf], 1)
        self._biases = self._biases.to(self.dtype)

    def decode(self, source: list[Tensor], memory: Tensor, batch: Batch) -> Tensor:
        seen, distances = _ancestors(batch.paths)
        columns = distances.flatten() % self._biases.shape[1]
        bias = self._biases.gather(1, columns.expand(len(self._biases), -1))
        bias = bias.view(1, -1, *distances.shape)
        states = self._decoder.embed_tokens(torch.tensor(batch.tokens[batch.rows]))
        for layer, (own, across, feed) in enumerate(self._blocks):
            normed = self._norm(own.layer_norm, states)
            states += self._look_back(layer, normed, memory, batch.rows, seen, bias)
            states += self.across[layer](self._norm(across.layer_norm, states), source[layer])
            states += self._feed[layer](self._norm(feed.layer_norm, states))
        return self._norm(self._decoder.final_layer_norm, states) * self._scale

    def _norm(self, norm: Any, states: Tensor) -> Tensor:
        return rms_norm(states, norm.weight.shape, norm.weight, norm.variance_epsilon).to(
            self.dtype
        )

    def _attention(self, module: Any) -> _Attention:
        return _Attention((module.q, module.k, module.v, module.o), module.n_heads, 1.0, self.dtype)

    def _feed_forward(self, module: Any) -> Callable[[Tensor], Tensor]:
        down = _joined([module.wo], self.dtype)
        if hasattr(module, "wi"):
            up = _joined([module.wi], self.dtype)
            return lambda states: down(module.act(up(states)))
        gate, up = _joined([module.wi_0], self.dtype), _joined([module.wi_1], self.dtype)
        return lambda states: down(module.act(gate(states)) * up(states))


def _ancestors(paths: list[list[int]]) -> tuple[Tensor, Tensor]:
    """The rows on any of the paths, and how far each lies from each path's end: -1 if off it."""
    lengths = np.fromiter(map(len, paths), int)
    seen, columns = np.unique(np.fromiter(chain.from_iterable(paths), int), return_inverse=True)
    owners = np.repeat(np.arange(len(paths)), lengths)
    distances = np.full((len(paths), len(seen)), -1)
    distances[owners, columns] = np.cumsum(lengths)[owners] - 1 - np.arange(len(owners))
    return torch.from_numpy(seen), torch.from_numpy(distances)


def _joined(layers: Sequence[Any], dtype: torch.dtype) -> Callable[[Tensor], Tensor]:
    """Linear layers of one input as one layer, with their outputs side by side."""
    biases = [layer.bias for layer in layers if layer.bias is not None]
    return _product([layer.weight for layer in layers], biases, dtype)


def _product(
    weights: list[Tensor], biases: list[Tensor], dtype: torch.dtype
) -> Callable[[Tensor], Tensor]:
    """A linear layer. It can be twice as fast if oneDNN lays its weights out in advance."""
    weight = torch.cat(weights).detach().to(dtype)
    bias = torch.cat(biases).detach().to(dtype) if any(x.any() for x in biases) else None
    try:
        packed = torch.ops.mkldnn._reorder_linear_weight(weight, 128)
        options = {"W": packed, "B": bias, "attr": "none", "scalars": [], "algorithm": ""}
        apply = partial(torch.ops.mkldnn._linear_pointwise.default, **options)
        apply(weight[:1])
    except (AttributeError, RuntimeError):  # this torch, or this CPU, lacks it
        apply = partial(linear, weight=weight, bias=bias)
    return lambda states: apply(states.to(dtype))
