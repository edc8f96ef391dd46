"""From words to a tokenizer's subword numbers.

A word is cut on its own, so the subwords of a prefix are a prefix of the sentence's subwords.
"""

from collections.abc import Sequence
from functools import lru_cache
from typing import Any

_UNKNOWABLE = "\ue000"  # a private-use character


def subwords_of(tokenizer: Any) -> "Subwords":
    return MarianSubwords(tokenizer) if hasattr(tokenizer, "spm_target") else Subwords(tokenizer)


class Subwords:
    """Cuts text with a transformers tokenizer.

    Attributes:
        lead: What every target starts with, such as its language's token.
        end: What every target ends with.
        start: What the decoder reads first, if the tokenizer decides that, as mBART's does.
    """

    def __init__(self, tokenizer: Any) -> None:
        self._tokenizer = tokenizer
        frame = tokenizer(text_target="")["input_ids"]
        self.end: int = tokenizer.eos_token_id
        place = frame.index(self.end) if self.end in frame else len(frame)
        self.lead: tuple[int, ...] = tuple(frame[:place])
        self.start: int | None = frame[-1] if frame[place + 1 :] else None
        self.of_word = lru_cache(100_000)(self._of_word)

    def of_source(self, prefix: str, text: str) -> list[int]:
        whole = f"{prefix.strip()} {text}".lstrip()
        return self._tokenizer(whole, split_special_tokens=True, verbose=False)["input_ids"]

    def _of_word(self, text: str, first: bool) -> tuple[int, ...]:
        """The subwords of a target word, which starts with a space unless it is attached."""
        if first or text.startswith(" "):
            numbers = self._cut(text.lstrip() if first else text)
        else:
            numbers = self._cut_attached(text)
        # A word spelled "</s>" must not end the sentence.
        return tuple(self._tokenizer.unk_token_id if n == self.end else n for n in numbers)

    def _cut(self, text: str) -> list[int]:
        options = {"add_special_tokens": False, "split_special_tokens": True, "verbose": False}
        return self._tokenizer(text, **options)["input_ids"]

    def _cut_attached(self, text: str) -> list[int]:
        """Tokenizers put a space before any text, so give that to a character they cannot know."""
        lead, numbers = self._cut(_UNKNOWABLE), self._cut(_UNKNOWABLE + text)
        runs_together = lead[-1:] == self._cut(text[:1])[-1:] == [self._tokenizer.unk_token_id]
        return numbers[len(lead) - runs_together :]


class MarianSubwords(Subwords):
    """Marian has a SentencePiece model for each side, and may have a vocabulary for each."""

    def __init__(self, tokenizer: Any) -> None:
        super().__init__(tokenizer)
        self.source_numbers = tokenizer.encoder
        self.target_numbers = getattr(tokenizer, "target_encoder", tokenizer.encoder)
        self.end, self.lead = self.target_numbers[str(tokenizer.eos_token)], ()

    def of_source(self, prefix: str, text: str) -> list[int]:
        # Not the tokenizer's own call, which would obey a "</s>" or a tag in the text.
        cutter, words = self._tokenizer.spm_source, prefix.split()
        tags = [word for word in words if word.startswith(">>")]
        text = " ".join([*(word for word in words if word not in tags), text])
        pieces = [*tags, *cutter.encode(text, out_type=str), str(self._tokenizer.eos_token)]
        return self._number(pieces, self.source_numbers)

    def _cut(self, text: str) -> list[int]:
        pieces = self._tokenizer.spm_target.encode(text, out_type=str)
        return self._number(pieces, self.target_numbers)

    def _number(self, pieces: Sequence[str], numbers: dict[str, int]) -> list[int]:
        unknown = numbers[str(self._tokenizer.unk_token)]
        return [numbers.get(piece, unknown) for piece in pieces]
