"""A neural scorer made of a Marian (OPUS-MT) model. It needs the "neural" extra."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from functools import lru_cache
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any

from fstsimp.errors import InputError
from fstsimp.neural import require_extra
from fstsimp.translate.neural.marian_folder import check_folder, load_folder
from fstsimp.translate.neural.running_text import Context, running_text, spell

if TYPE_CHECKING:
    from fstsimp.translate.neural.marian_trie import DecoderTrie

_PRIVATE = "\ue000"
_MAX_KEPT = 20_000  # decoded subwords kept from one call to the next: 0.5 GB for OPUS-MT

# A prefix of words: its node among the subwords, its context, and the longer ones seen so far.
_Prefix = tuple[int, Context, dict[str, "_Prefix"]]


class MarianScorer:
    """A `Scorer` that runs a Marian model from a local folder, on one thread.

    Work on the latest source is kept between calls, so do not share a scorer between threads.

    Args:
        folder: A model as transformers saves it.
        language: The target's code; by default, the folder's. A model with many targets needs it as
            in its own tags: "deu" for ``>>deu<<``.
        half: Compute in bfloat16, which is less exact, and faster only on a CPU made for it.

    Raises:
        InputError: The folder is incomplete or damaged, or the model lacks the language.
        MissingExtraError: The "neural" extra is not installed.
    """

    def __init__(
        self, folder: str | PathLike[str], language: str | None = None, half: bool = False
    ) -> None:
        check_folder(Path(folder))
        require_extra("sentencepiece")
        self.folder, self.language, self.half = Path(folder).absolute(), language, half
        with _one_thread():
            tokenizer, self._model = load_folder(Path(folder), half)
        self._subwords = Subwords(tokenizer, language)
        self._check_vocabularies()
        self._source: tuple[str, ...] | None = None
        self._trie: DecoderTrie
        self._empty: _Prefix

    def costs(
        self, source: Sequence[str], targets: Sequence[Sequence[str]], *, finished: bool = True
    ) -> list[float]:
        """Score translations with the Marian model.

        Args:
            source: The words of the source, which are cut into subwords here.
            targets: The words of each translation.
            finished: False if the targets are only prefixes, and so get no end of sentence.

        Returns:
            -log P(target | source) for each target, in nats.

        Raises:
            InputError: A sentence has more subwords than the model can read.
        """
        strings = list(map(tuple, targets))
        end = [self._subwords.end] if finished else []
        with self._reading(source) as trie:
            # In sorted order, the nodes that are decoded together share most of their ancestors.
            nodes = {string: trie.extend(self._node(string), end) for string in sorted(strings)}
            return trie.costs([nodes[string] for string in strings])

    def cheapest(
        self, source: Sequence[str], prefixes: Sequence[Sequence[str]], count: int
    ) -> list[float]:
        """Score prefixes, but give up early on those that cannot be among the best.

        Args:
            source: The tokens of the source.
            prefixes: The tokens of each unfinished translation.
            count: How many of the cheapest need their exact costs.

        Returns:
            A cost for each prefix. Those of the others may be infinity.

        Raises:
            InputError: A sentence has more subwords than the model can read.
        """
        with self._reading(source) as trie:
            return trie.cheapest([self._node(prefix) for prefix in prefixes], count)

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (self.folder, self.language, self.half)

    @contextmanager
    def _reading(self, source: Sequence[str]) -> Iterator["DecoderTrie"]:
        import torch

        from fstsimp.translate.neural.marian_trie import ROOT, DecoderTrie

        with _one_thread(), torch.inference_mode():
            if tuple(source) != self._source or self._trie.decoded > _MAX_KEPT:
                self._trie = DecoderTrie(self._model, self._subwords.of_source(source))
                self._source, self._empty = tuple(source), (ROOT, Context(), {})
            yield self._trie

    def _node(self, words: Sequence[str]) -> int:
        node, context, longer = self._empty
        for word in words:
            if word not in longer:
                tokens, after = self._subwords.of_word(context, word)
                longer[word] = self._trie.extend(node, tokens), after, {}
            node, context, longer = longer[word]
        return node

    def _check_vocabularies(self) -> None:
        sides = self._subwords.source_numbers, self._subwords.target_numbers
        tables = self._model.model.encoder.embed_tokens, self._model.lm_head
        for numbers, table in zip(sides, tables, strict=True):
            if not set(numbers.values()) <= set(range(len(table.weight))):
                raise InputError("the vocabulary has subwords that the weights lack", self.folder)


class Subwords:
    """From tokens to the subword numbers of their running text."""

    def __init__(self, tokenizer: Any, language: str | None) -> None:
        self.source_numbers = tokenizer.encoder
        self.target_numbers = getattr(tokenizer, "target_encoder", tokenizer.encoder)
        self.end = self.target_numbers[str(tokenizer.eos_token)]
        self._tokenizer, self._language = tokenizer, language or tokenizer.target_lang
        self._tag = _language_tag(self.source_numbers, self._language)
        self.of_word = lru_cache(100_000)(self._of_word)

    def of_source(self, words: Sequence[str]) -> list[int]:
        # Not the tokenizer's own call, which would obey a "</s>" in the text.
        tokenizer = self._tokenizer
        pieces = _cut(tokenizer.spm_source, running_text(words, tokenizer.source_lang))
        return self._number([*self._tag, *pieces, str(tokenizer.eos_token)], self.source_numbers)

    def _of_word(self, context: Context, word: str) -> tuple[list[int], Context]:
        text, after = spell(context, word, self._language)
        cutter = self._tokenizer.spm_target
        pieces = _cut(cutter, text) if text.startswith(" ") else _cut_attached(cutter, text)
        return self._number(pieces, self.target_numbers), after

    def _number(self, pieces: Sequence[str], numbers: dict[str, int]) -> list[int]:
        unknown = numbers[str(self._tokenizer.unk_token)]
        return [numbers.get(piece, unknown) for piece in pieces]


def _cut(cutter: Any, text: str) -> list[str]:
    return cutter.encode(text, out_type=str)


def _cut_attached(cutter: Any, text: str) -> list[str]:
    """SentencePiece puts a space before any text, so give that to a character it cannot know."""
    lead, pieces = _cut(cutter, _PRIVATE), _cut(cutter, _PRIVATE + text)
    unknown = pieces[len(lead) - 1].removeprefix(lead[-1])  # unknown characters run together
    return [piece for piece in (unknown, *pieces[len(lead) :]) if piece]


def _language_tag(pieces: dict[str, int], language: str | None) -> list[str]:
    """What must start the source, for a model that translates into several languages."""
    tags = sorted(piece for piece in pieces if piece.startswith(">>") and piece.endswith("<<"))
    if len(tags) <= 1:
        return tags
    if f">>{language}<<" not in tags:
        known = ", ".join(tag[2:-2] for tag in tags)
        raise InputError(f"the neural model has several target languages; name one of: {known}")
    return [f">>{language}<<"]


@contextmanager
def _one_thread() -> Iterator[None]:
    """A thread pool would hang in a forked worker, and its size would change the rounding."""
    import torch

    threads = torch.get_num_threads()
    if threads > 1:
        torch.set_num_threads(1)
    try:
        yield
    finally:
        if threads > 1:
            torch.set_num_threads(threads)
