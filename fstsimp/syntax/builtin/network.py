"""The network, in torch. Only training needs this module.

A word is its first and last pieces. Arcs are biaffine (Dozat and Manning 2017), and each end of
an arc also scores its length.
"""

import random
from typing import Any

import torch
from torch import Tensor, nn
from torch.nn import functional

from fstsimp.syntax.builtin.features import DISTANCES, MARKS, distances

ARC_SIZE, RELATION_SIZE, TAG_SIZE = 256, 192, 128
# What one layer makes of each word: both ends of an arc, both ends of a relation, and its tags.
ROLES = [ARC_SIZE, ARC_SIZE, RELATION_SIZE, RELATION_SIZE, TAG_SIZE]


class Dropout(nn.Module):
    """Takes each mask from a random place in one long mask: fresh ones are slow on a CPU."""

    def __init__(self, rate: float) -> None:
        super().__init__()
        self.rate = rate
        self.mask = (torch.rand(1 << 22) >= rate).bfloat16() / (1 - rate)

    def forward(self, values: Tensor) -> Tensor:
        if not self.training:
            return values
        spare = len(self.mask) - values.numel()
        if spare <= 0:  # a very wide encoder
            return functional.dropout(values, self.rate)
        start = random.randrange(spare)
        return values * self.mask[start : start + values.numel()].view_as(values)


class Layer(nn.Module):
    """One layer of BERT, with query, key and value in one matrix."""

    def __init__(self, layer: Any, heads: int, dropout: Dropout) -> None:
        super().__init__()
        attention = layer.attention.self
        parts = attention.query, attention.key, attention.value
        self.heads, self.dropout = heads, dropout
        self.attend = nn.Linear(parts[0].in_features, 3 * parts[0].out_features)
        self.attend.weight.data = torch.cat([part.weight.data for part in parts])
        self.attend.bias.data = torch.cat([part.bias.data for part in parts])
        self.mix, self.mix_norm = layer.attention.output.dense, layer.attention.output.LayerNorm
        self.widen = layer.intermediate.dense
        self.narrow, self.norm = layer.output.dense, layer.output.LayerNorm

    def forward(self, states: Tensor, padding: Tensor) -> Tensor:
        split = self.attend(states).unflatten(-1, (3, self.heads, -1)).permute(2, 0, 3, 1, 4)
        query, key, value = split.contiguous().unbind()
        # On a CPU, torch's fused attention has a far slower backward pass than this.
        scores = (query @ key.mT).float() * query.shape[-1] ** -0.5 + padding
        seen = scores.softmax(-1) @ value
        states = self.mix_norm(states + self.dropout(self.mix(seen.transpose(1, 2).flatten(2))))
        return self.norm(states + self.dropout(self.narrow(functional.gelu(self.widen(states)))))


class Network(nn.Module):
    """A pretrained BERT encoder with new layers for arcs, relations and tags."""

    def __init__(self, encoder: Any, tags: int, relations: int) -> None:
        super().__init__()
        size, embeddings = encoder.config.hidden_size, encoder.embeddings
        # These stay as they are, so that words which the treebanks lack keep their meaning.
        self.pieces = embeddings.word_embeddings.weight.detach()
        self.positions = embeddings.position_embeddings.weight.detach()
        self.marks = nn.Parameter(embeddings.token_type_embeddings.weight.data[0].repeat(MARKS, 1))
        self.norm = embeddings.LayerNorm
        self.dropout, self.role_dropout = Dropout(0.1), Dropout(0.2)
        self.layers = nn.ModuleList(
            Layer(layer, encoder.config.num_attention_heads, self.dropout)
            for layer in encoder.encoder.layer
        )
        self.roles = nn.Linear(2 * size, sum(ROLES))
        self.arc = nn.Linear(ARC_SIZE, ARC_SIZE + DISTANCES)
        self.head_reach = nn.Linear(ARC_SIZE, DISTANCES)
        self.relation = nn.Linear(3 * RELATION_SIZE, relations)
        self.relation_reach = nn.Parameter(torch.zeros(DISTANCES, relations))
        self.tag = nn.Linear(TAG_SIZE, tags)
        nn.init.zeros_(self.arc.weight)

    def forward(
        self, pieces: Tensor, marks: Tensor, first: Tensor, last: Tensor, heads: Tensor
    ) -> tuple[Tensor, Tensor, Tensor]:
        """Scores for each word's head, for its relation to the given head, and for its tags.

        Rows are sentences, padded with -1.
        """
        states = self.pieces[pieces] + self.positions[: pieces.shape[1]]
        states = self.dropout(self.norm(states + functional.embedding(marks.relu(), self.marks)))
        padding = -1e4 * (pieces < 0)[:, None, None]
        for layer in self.layers:
            states = layer(states, padding)
        words = torch.cat([_rows(states, first), _rows(states, last)], -1)
        roles = self.role_dropout(functional.gelu(self.roles(self.dropout(words))))
        dependent, head, below, above, tag = roles.split(ROLES, -1)
        ranges = torch.from_numpy(distances(first.shape[1])).expand(len(first), -1, -1)
        query, reach = self.arc(dependent).split([ARC_SIZE, DISTANCES], -1)
        arcs = (query @ head.mT).float() + reach.gather(2, ranges)
        arcs = arcs + self.head_reach(head).mT.gather(1, ranges)
        barred = (first < 0)[:, None] | torch.eye(first.shape[1], dtype=torch.bool)
        above = _rows(above, heads)
        relations = self.relation(torch.cat([below, above, below * above], -1)).float()
        chosen = ranges.gather(2, heads.relu()[..., None])[..., 0]
        relations = relations + functional.embedding(chosen, self.relation_reach)
        return arcs.masked_fill(barred, -1e4), relations, self.tag(tag).float()


def _rows(values: Tensor, indices: Tensor) -> Tensor:
    return values.gather(1, indices.relu()[..., None].expand(-1, -1, values.shape[-1]))
