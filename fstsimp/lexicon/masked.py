"""Ask a masked language model which common words could stand where a hard one does."""

from collections.abc import Sequence
from os import PathLike
from typing import Any

import numpy as np

from fstsimp.errors import InputError
from fstsimp.lexicon.difficulty import zipf
from fstsimp.lexicon.headwords import Use
from fstsimp.neural import load_pretrained

_COMMON = 3.3  # on the Zipf scale
_HINT = 1  # words each side of the unmasked copy


class MaskedModel:
    """Scores every common word that is one piece of the model's vocabulary."""

    def __init__(self, model: str | PathLike[str], half: bool = False) -> None:
        """Load a model by name or from a folder; ``half`` runs it in bfloat16."""
        self._tokenizer, self._network = load_pretrained(model, "AutoModelForMaskedLM")
        if self._tokenizer.mask_token is None:
            raise InputError("this model has no mask token", model)
        import torch
        from wordfreq import top_n_list

        common = [w for w in top_n_list("en", 30_000) if w.isalpha() and zipf(w) >= _COMMON]
        spelt = self._tokenizer([f" {w}" for w in common], add_special_tokens=False)["input_ids"]
        unknown = [self._tokenizer.unk_token_id]
        pieces = {
            w: s[0] for w, s in zip(common, spelt, strict=True) if len(s) == 1 and s != unknown
        }
        self.words = list(pieces)
        self._pieces = torch.tensor(list(pieces.values()))
        self._network.to(torch.bfloat16 if half else torch.float32)
        self._network.base_model.register_forward_hook(self._keep_masks)

    def scores(self, uses: Sequence[Use]) -> np.ndarray:
        """Log probabilities: a row for each use, and a column for each of ``words``.

        The model reads the hard word first and the masked context after it, so that it looks for
        a word that both means the same and fits.
        """
        import torch

        mask = self._tokenizer.mask_token
        hints = [" ".join([*u.left[-_HINT:], u.form, *u.right[:_HINT]]) for u in uses]
        gaps = [" ".join([*u.left, mask, *u.right]) for u in uses]
        batch = self._tokenizer(hints, gaps, padding=True, truncation=True, return_tensors="pt")
        self._masks = (batch["input_ids"] == self._tokenizer.mask_token_id).int().argmax(1)
        with torch.inference_mode():
            logits = self._network(**batch).logits[:, 0]
            return logits[:, self._pieces].float().log_softmax(1).numpy()

    def _keep_masks(self, _module: Any, _inputs: Any, output: Any) -> Any:
        """Spare the output layer, the model's largest, every position but the mask."""
        states = output.last_hidden_state
        output.last_hidden_state = states[range(len(states)), self._masks][:, None]
        return output
