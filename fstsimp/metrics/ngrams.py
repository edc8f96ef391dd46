"""Tokens and n-gram counts, as SARI and BLEU both see them."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import chain

import numpy as np
from sacrebleu.tokenizers.tokenizer_13a import Tokenizer13a

from fstsimp.text.accents import composed

ORDER = 4

_tokenizer = Tokenizer13a()


def tokenize(sentence: str) -> list[str]:
    """Lower-case 13a tokens."""
    return list(chain.from_iterable(map(_word_tokens, composed(sentence).lower().split())))


@lru_cache(maxsize=1 << 16)
def _word_tokens(word: str) -> tuple[str, ...]:
    # No 13a rule looks across a space, and the candidates of a sentence share their words.
    return tuple(_tokenizer(word).split())


@dataclass
class Counts:
    """A sparse table: sentence `rows[i]` holds n-gram `grams[i]`, `counts[i]` times."""

    rows: np.ndarray
    grams: np.ndarray
    counts: np.ndarray
    shape: tuple[int, int]

    def part(self, start: int, stop: int) -> "Counts":
        """The table of some of the sentences."""
        cut = slice(*np.searchsorted(self.rows, [start, stop]))
        shape = (stop - start, self.shape[1])
        return Counts(self.rows[cut] - start, self.grams[cut], self.counts[cut], shape)

    def by_sentence(self, values: np.ndarray) -> np.ndarray:
        """Sum one value an entry over each sentence."""
        return np.bincount(self.rows, values, self.shape[0])

    def by_gram(self) -> np.ndarray:
        """How often each n-gram occurs in all the sentences."""
        return np.bincount(self.grams, self.counts, self.shape[1])


def count_ngrams(sentences: Sequence[Sequence[str]]) -> Iterator[Counts]:
    """A table for each order from 1 to ORDER."""
    tokens = list(chain.from_iterable(sentences))
    ids = {token: index for index, token in enumerate(dict.fromkeys(tokens))}
    words = np.fromiter(map(ids.__getitem__, tokens), np.int64, len(tokens))
    row_of = np.repeat(np.arange(len(sentences)), [len(sentence) for sentence in sentences])
    padded_row_of = np.append(row_of, -1)
    last, grams, size = np.arange(len(words)), words, len(ids)
    for order in range(1, ORDER + 1):
        if order > 1:  # extend each n-gram by the next word of its sentence
            fits = padded_row_of[last + 1] == row_of[last]
            last = last[fits] + 1
            distinct, grams = np.unique(grams[fits] * len(ids) + words[last], return_inverse=True)
            size = len(distinct)
        cells, counts = np.unique(row_of[last] * size + grams, return_counts=True)
        yield Counts(cells // max(size, 1), cells % max(size, 1), counts, (len(sentences), size))
