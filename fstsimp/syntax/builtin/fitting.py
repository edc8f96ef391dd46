"""Fine-tune the network on a treebank."""

from collections.abc import Iterable

import torch
from torch import Tensor
from torch.nn import functional

from fstsimp.syntax.builtin.batches import BATCH_PIECES
from fstsimp.syntax.builtin.network import Network

_ENCODER_RATE, _NEW_RATE = 4e-4, 1.5e-3
_LAYER_DECAY = 0.88  # each layer learns more slowly than the one above it
_WARM_UP = 0.03
_AVERAGE_EVERY, _AVERAGE_WEIGHT = 10, 0.03


class Fitter:
    """Takes AdamW steps, and keeps a moving average of the weights."""

    def __init__(self, network: Network) -> None:
        self.network = network
        rates = {
            weight: _ENCODER_RATE * _LAYER_DECAY**depth
            for depth, layer in enumerate([*reversed(network.layers), network.norm])
            for weight in layer.parameters()
        }
        groups: dict[tuple[float, float], list[Tensor]] = {}
        for weight in network.parameters():
            key = rates.get(weight, _NEW_RATE), 0.05 if weight.dim() > 1 else 0.0
            groups.setdefault(key, []).append(weight)
        self._optimiser = torch.optim.AdamW(
            [
                {"params": weights, "peak": rate, "weight_decay": decay}
                for (rate, decay), weights in groups.items()
            ],
            betas=(0.9, 0.98),
            fused=True,
        )
        self._steps = 0
        self.average = {name: weight.clone() for name, weight in network.state_dict().items()}
        # Without these instructions, 16-bit floats are slower than 32-bit ones.
        self._bfloat16 = bool(torch.cpu.get_capabilities().get("avx512_bf16"))

    def step(self, batch: Iterable[Tensor], progress: float) -> float:
        """Learn from one batch and return its loss. `progress` goes from 0 to 1 over the run."""
        pieces, marks, first, last, heads, relations, tags = batch
        with torch.autocast("cpu", torch.bfloat16, self._bfloat16):
            scores = self.network(pieces, marks, first, last, heads)
        losses = [
            functional.cross_entropy(
                found.flatten(0, 1), wanted.flatten(), ignore_index=-1, reduction="sum"
            )
            for found, wanted in zip(scores, (heads, relations, tags), strict=True)
        ]
        loss = (losses[0] + losses[1] + 0.5 * losses[2]) / BATCH_PIECES
        loss.backward()
        torch.nn.utils.clip_grad_norm_(self.network.parameters(), 1.0, foreach=True)
        share = min(progress / _WARM_UP, (1 - progress) / (1 - _WARM_UP))
        for group in self._optimiser.param_groups:
            group["lr"] = group["peak"] * max(share, 0.01)
        self._optimiser.step()
        self._optimiser.zero_grad()
        self._steps += 1
        if self._steps % _AVERAGE_EVERY == 0:
            weight = max(_AVERAGE_WEIGHT, min(1, 5 * _AVERAGE_EVERY / self._steps))
            for name, now in self.network.state_dict().items():
                self.average[name].lerp_(now, weight)
        return loss.item()
