"""Ask a masked language model how well a word fills a gap."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import cached_property
from os import PathLike
from typing import Any, NamedTuple

import numpy as np

from fstsimp.errors import InputError
from fstsimp.lexicon.difficulty import zipf
from fstsimp.neural import load_pretrained
from fstsimp.parallel import chunks
from fstsimp.parallel.task import in_worker

_COMMON = 3.3  # on the Zipf scale
_BATCH = 32
# A row is padded by its own length alone, so that its scores do not depend on its batch.
_PADDED_TO = 4
_LONGEST = 100  # bytes on each side of a gap, which keeps a row within any model's reach


class Gap(NamedTuple):
    """The text on each side of a missing word, spaces included.

    The model reads ``hint`` first, as a sentence of its own.
    """

    left: str
    right: str
    hint: str = ""


class MaskedModel:
    """A masked language model, by name or from a folder.

    It runs in bfloat16 on a processor that has it, which is three times as fast.
    """

    def __init__(self, model: str | PathLike[str]) -> None:
        self._tokenizer, self._network = load_pretrained(model, "AutoModelForMaskedLM")
        if self._tokenizer.mask_token is None or not self._tokenizer.is_fast:
            raise InputError("this model has no mask token, or no fast tokenizer", model)
        import torch

        self._tokenizer.padding_side = "right"
        if getattr(torch.cpu, "_is_avx512_bf16_supported", bool)():
            self._network.to(torch.bfloat16)

    @cached_property
    def common_words(self) -> dict[str, int]:
        """Every common word that is one piece of the model's vocabulary, with that piece."""
        from wordfreq import top_n_list

        common = [w for w in top_n_list("en", 30_000) if w.isalpha() and zipf(w) >= _COMMON]
        spelt = ((word, self.pieces(f" {word}")) for word in common)
        unknown = self._tokenizer.unk_token_id
        return {word: piece for word, (piece, *more) in spelt if not more and piece != unknown}

    def pieces(self, text: str) -> list[int]:
        """A text as numbers of the model's vocabulary."""
        found = self._tokenizer(text, add_special_tokens=False)["input_ids"]
        return list(found) or [self._tokenizer.unk_token_id]

    def predictions(self, gaps: Sequence[Gap]) -> Iterator[tuple[int, np.ndarray]]:
        """Each gap's index, in any order, with the log probability of each piece in its place."""
        import torch

        for indices, batch, places in self._batches(gaps):
            with torch.inference_mode():
                logits = self._logits(batch, places)
            yield from zip(indices, logits.float().log_softmax(1).numpy(), strict=True)

    def _logits(self, batch: Any, places: list[int]) -> Any:
        """The output layer, the model's largest, is spared every position but one in each row."""

        def keep_places(_module: Any, _inputs: Any, output: Any) -> Any:
            output.last_hidden_state = output.last_hidden_state[range(len(places)), places][:, None]
            return output

        with self._network.base_model.register_forward_hook(keep_places):
            return self._network(**batch).logits[:, 0]

    def _batches(self, gaps: Sequence[Gap]) -> Iterator[tuple[list[int], Any, list[int]]]:
        """The indices of some gaps of like length, their input, and where each has its mask."""
        import torch

        if in_worker():  # threads do not survive a fork, and each process has a core to itself
            torch.set_num_threads(1)
        rows = list(map(self._encode, gaps))
        by_length = defaultdict(list)
        for index, (inputs, _) in enumerate(rows):
            by_length[len(inputs["input_ids"])].append(index)
        for indices in (chunk for alike in by_length.values() for chunk in chunks(alike, _BATCH)):
            names = rows[indices[0]][0].keys()
            batch = {name: torch.tensor([rows[i][0][name] for i in indices]) for name in names}
            yield indices, batch, [rows[i][1] for i in indices]

    def _encode(self, gap: Gap) -> tuple[Any, int]:
        left = gap.left.encode()[-_LONGEST:].decode(errors="ignore")
        right, hint = (text.encode()[:_LONGEST].decode(errors="ignore") for text in gap[1:])
        texts = [*filter(None, [hint]), left + self._tokenizer.mask_token + right]
        inputs = self._tokenizer(*texts, padding=True, pad_to_multiple_of=_PADDED_TO)
        return inputs, inputs.char_to_token(len(left), sequence_index=len(texts) - 1)
