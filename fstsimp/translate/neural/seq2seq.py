"""A neural scorer made of a Hugging Face translation model. It needs the "neural" extra."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from functools import partial
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any

from fstsimp.errors import InputError, located
from fstsimp.neural import load_pretrained, require_extra
from fstsimp.translate.neural import languages
from fstsimp.translate.neural.running_text import Context, running_text, spell
from fstsimp.translate.neural.subwords import MarianSubwords, subwords_of

if TYPE_CHECKING:
    from fstsimp.translate.neural.trie import DecoderTrie

_MAX_KEPT = 20_000  # decoded subwords kept from one call to the next: 0.5 GB for OPUS-MT

# A prefix of words: its node among the subwords, its context, and the longer ones seen so far.
_Prefix = tuple[int, Context, dict[str, "_Prefix"]]


class Seq2SeqScorer:
    """A `Scorer` that runs a sequence-to-sequence model, such as T5 or Marian, on one thread.

    Work on the latest source is kept between calls, so do not share a scorer between threads.

    Args:
        model: A folder, or else a Hugging Face name, which is downloaded unless it is cached.
        source_language: A code such as "en". A model with only one source needs none.
        target_language: Likewise. The two choose the model's task prefix or language tokens.
        prefix: What to put before each source instead, such as ``>>deu<<`` or
            "translate English to German:". It may be empty.
        half: Compute in bfloat16, which is less exact, and faster only on a CPU made for it.

    Attributes:
        prefix: What is put before each source.

    Raises:
        InputError: The model cannot be found, is damaged, or lacks one of the languages.
        MissingExtraError: The "neural" extra is not installed.
    """

    def __init__(
        self,
        model: str | PathLike[str],
        source_language: str | None = None,
        target_language: str | None = None,
        *,
        prefix: str | None = None,
        half: bool = False,
    ) -> None:
        require_extra("sentencepiece")
        with _one_thread():
            tokenizer, network = load_pretrained(model, "AutoModelForSeq2SeqLM")
        folder = Path(model).expanduser()
        self._name, self.half = folder.absolute() if folder.is_dir() else model, half
        self._languages = (
            source_language or getattr(tokenizer, "source_lang", None),
            target_language or getattr(tokenizer, "target_lang", None),
        )
        with located(model):
            languages.set_languages(tokenizer, *self._languages)
            self._subwords = subwords_of(tokenizer)
            self.prefix = self._own_prefix(network.config) if prefix is None else prefix
            self._check_vocabularies(tokenizer, network)
            self._trie = self._new_trie(network)
        self._source: tuple[str, ...] | None = None
        self._empty: _Prefix

    def costs(
        self, source: Sequence[str], targets: Sequence[Sequence[str]], *, finished: bool = True
    ) -> list[float]:
        """Score translations.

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
        make = partial(type(self), prefix=self.prefix, half=self.half)
        return make, (self._name, *self._languages)

    @contextmanager
    def _reading(self, source: Sequence[str]) -> Iterator["DecoderTrie"]:
        import torch

        from fstsimp.translate.neural.trie import ROOT

        with _one_thread(), torch.inference_mode():
            if tuple(source) != self._source or self._trie.decoded > _MAX_KEPT:
                text = running_text(source, self._languages[0])
                self._trie.begin(self._subwords.of_source(self.prefix, text))
                self._source = tuple(source)
                self._empty = self._trie.extend(ROOT, self._subwords.lead), Context(), {}
            yield self._trie

    def _node(self, words: Sequence[str]) -> int:
        node, context, longer = self._empty
        for word in words:
            if word not in longer:
                text, after = spell(context, word, self._languages[1])
                tokens = self._subwords.of_word(text, longer is self._empty[2])
                longer[word] = self._trie.extend(node, tokens), after, {}
            node, context, longer = longer[word]
        return node

    def _own_prefix(self, config: Any) -> str:
        if isinstance(self._subwords, MarianSubwords):
            return languages.marian_tag(self._subwords.source_numbers, self._languages[1])
        return languages.task_prefix(config, *self._languages)

    def _check_vocabularies(self, tokenizer: Any, network: Any) -> None:
        if isinstance(self._subwords, MarianSubwords):
            sides = self._subwords.source_numbers, self._subwords.target_numbers
            for word in self.prefix.split():
                if word.startswith(">>") and word not in sides[0]:
                    raise InputError(f"the neural model has no language tag {word}")
        else:
            sides = (tokenizer.get_vocab(),) * 2
        tables = network.get_encoder().get_input_embeddings(), network.get_output_embeddings()
        for numbers, table in zip(sides, tables, strict=True):
            if not set(numbers.values()) <= set(range(len(table.weight))):
                raise InputError("the vocabulary has subwords that the weights lack")

    def _new_trie(self, network: Any) -> "DecoderTrie":
        from fstsimp.translate.neural.layers import layers_of
        from fstsimp.translate.neural.trie import DecoderTrie

        configs = network.config, network.generation_config
        starts = [getattr(config, "decoder_start_token_id", None) for config in configs]
        start = next((x for x in (self._subwords.start, *starts) if x is not None), None)
        if start is None or self._subwords.end is None:
            raise InputError("the model does not say how a translation starts and ends")
        with _one_thread():
            return DecoderTrie(layers_of(network, self.half), start)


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
