"""Automatic skeletons, by deleting dependency subtrees (the paper's section 7.2)."""

import warnings
from collections.abc import Iterable, Iterator, Sequence
from functools import partial
from itertools import chain, tee
from typing import NamedTuple

import pynini

from fstsimp.automata import Lattice, Vocabulary
from fstsimp.automata.acceptor import relabel, with_symbols
from fstsimp.bundle import bundled
from fstsimp.english.context import Context
from fstsimp.english.detection import check_english
from fstsimp.errors import FstsimpWarning, InputError
from fstsimp.parallel import chunks, fan_out
from fstsimp.syntax import Sentence, load_parser
from fstsimp.text import sentence_spans
from fstsimp.text.reading import StrPath
from fstsimp.translate.skeletons import limits, search, spacing
from fstsimp.translate.skeletons.characters import project
from fstsimp.translate.skeletons.constraints import find_cuts, find_roots
from fstsimp.translate.skeletons.model import DeletionModel
from fstsimp.translate.skeletons.skeleton import Skeleton, Tokenise

_CHUNK = 64


class Passage(NamedTuple):
    """A text, and the spans of it that no gap may touch."""

    text: str
    fixed: tuple[spacing.Span, ...] = ()

    def fixed_tokens(self, tokens: Sequence[str]) -> set[int]:
        held = {offset for span in self.fixed for offset in range(*span)}
        spans = spacing.spans_of(self.text, tokens) if held else []
        return {index for index, span in enumerate(spans) if not held.isdisjoint(range(*span))}


class Compressor:
    """Finds the skeletons of English sentences. Get one from `load` or `train`.

    Args:
        model: The chances of each cut.
        parser: A name for `load_parser`; by default, the one that trained the model.

    Raises:
        InputError: The parser is unknown.
    """

    def __init__(self, model: DeletionModel, parser: str | None = None) -> None:
        self._model, self._parser = model, parser or model.parser
        load_parser(self._parser)  # A wrong name fails now; the weights are read at first use.

    @classmethod
    def load(cls, path: StrPath | None = None, parser: str | None = None) -> "Compressor":
        """Read a compressor.

        Args:
            path: A file that `save` wrote; by default, the bundled model.
            parser: A name for `load_parser`; by default, the one that trained the model.

        Returns:
            The compressor.

        Raises:
            InputError: The file is not a sound skeleton model, or the parser is unknown.
        """
        return cls(DeletionModel.load(bundled("skeleton.far") if path is None else path), parser)

    @classmethod
    def train(
        cls,
        pairs: Iterable[tuple[str, str]],
        *,
        parser: str | None = None,
        credit: str = "",
        jobs: int = 1,
    ) -> "Compressor":
        """Learn which phrases to delete.

        Args:
            pairs: (sentence, the same with words deleted). Other pairs are skipped, with a warning.
            parser: A name for `load_parser`.
            credit: A note on the data, which is stored in the model.
            jobs: The number of processes that parse.

        Returns:
            The compressor.

        Raises:
            InputError: No pair is usable.
        """
        from fstsimp.translate.skeletons.training import train

        return cls(train(pairs, parser or "builtin", credit, jobs))

    def save(self, path: StrPath) -> None:
        """Write the model as an archive. The same model gives the same bytes.

        Args:
            path: The file.

        Raises:
            InputError: The file cannot be written.
        """
        self._model.save(path)

    def lattice(self, sentence: str, *, length: float | None = None) -> Lattice:
        """Find every skeleton that the constraints allow, the whole sentence among them.

        Args:
            sentence: English text.
            length: The share of the tokens to aim at. Missing it adds to the cost.

        Returns:
            The lattice of the skeletons.

        Raises:
            InputError: `length` is not above 0 and at most 1.
        """
        _check_length(length)
        [sentences] = self._machines([sentence], length)
        vocabulary, fst = Vocabulary(), search.whole(0)
        for forms, machine in sentences:
            fst.concat(relabel(machine, dict(enumerate(forms, 1)), vocabulary))
        tokens = [token for forms, _ in sentences for token in forms]
        fst = with_symbols(fst.rmepsilon(), vocabulary)
        return Lattice(fst, join=partial(_join, sentence, tokens))

    def skeletons(
        self,
        lines: Iterable[str],
        tokenise: Tokenise | None = None,
        *,
        length: float | None = None,
        jobs: int = 1,
    ) -> Iterator[Skeleton]:
        """Find the best skeleton of each line.

        Each sentence of a line is cut on its own. One that is overlong, foreign or full of rare
        words is kept whole.

        Args:
            lines: English text.
            tokenise: Gives the tokens of a line, in place of the parser's.
            length: The share of the tokens to aim at.
            jobs: The number of processes.

        Returns:
            The skeletons, lazily and in order.

        Raises:
            InputError: `length` is not above 0 and at most 1.
            TypeError: `lines` is one string.
        """
        if isinstance(lines, str):
            raise TypeError("expected a list of sentences, not one string")
        texts, copies = tee(lines)
        found = find_skeletons(self, map(Passage, copies), length, jobs)
        return (
            skeleton if tokenise is None else _retokenised(line, skeleton, tokenise)
            for skeleton, line in zip(found, texts, strict=True)
        )

    def _machines(
        self, lines: Sequence[str], length: float | None
    ) -> Iterator[list[tuple[tuple[str, ...], pynini.Fst]]]:
        """For each line, the tokens and the candidates of each of its sentences."""
        split = [[line[start:end] for start, end in sentence_spans(line)] for line in lines]
        short = [text for texts in split for text in texts if limits.is_short(text)]
        parses = dict(zip(short, load_parser(self._parser).parse(short), strict=True))
        for texts in split:
            yield [self._candidates(text, parses.get(text), length) for text in texts]

    def _candidates(
        self, text: str, sentence: Sentence | None, length: float | None
    ) -> tuple[tuple[str, ...], pynini.Fst]:
        if sentence is None or len(sentence.tokens) > limits.MAX_TOKENS:
            message = f"a sentence is too long and is left whole: {text[:40]!r}"
            warnings.warn(message, FstsimpWarning, stacklevel=2)
            tokens = tuple(text.split())
            return tokens, search.whole(len(tokens))
        tokens = tuple(text[token.start : token.end] for token in sentence.tokens)
        return tokens, self._machine(sentence, length)

    def _machine(self, sentence: Sentence, length: float | None) -> pynini.Fst:
        context, size = Context(sentence), len(sentence.tokens)
        if not size or not context.is_word(sentence.root):
            return search.whole(size)
        if not check_english(sentence.text) or not limits.has_common_words(context):
            return search.whole(size)
        cuts, roots = find_cuts(context), find_roots(context)
        machine = search.candidates(context, cuts, roots, self._model.chances(context, cuts, roots))
        return machine if length is None else search.near_length(machine, size, length)


def find_skeletons(
    compressor: Compressor, passages: Iterable[Passage], length: float | None, jobs: int
) -> Iterator[Skeleton]:
    """The best skeleton of each passage, lazily."""
    _check_length(length)
    work = ((chunk, length) for chunk in chunks(passages, _CHUNK))
    setup_args = compressor._model, compressor._parser
    return chain.from_iterable(fan_out(_best, work, jobs, setup=Compressor, setup_args=setup_args))


def _best(compressor: Compressor, work: tuple[list[Passage], float | None]) -> list[Skeleton]:
    passages, length = work
    machines = compressor._machines([passage.text for passage in passages], length)
    found = []
    for passage, sentences in zip(passages, machines, strict=True):
        tokens = tuple(token for forms, _ in sentences for token in forms)
        fixed = passage.fixed_tokens(tokens)
        kept: list[bool] = []
        for forms, machine in sentences:
            needed = [index for index in range(len(forms)) if len(kept) + index in fixed]
            if needed:
                machine = search.keeping(machine, len(forms), needed)
            chosen = set(search.best(machine) if machine.num_states() else range(len(forms)))
            kept += [index in chosen for index in range(len(forms))]
        found.append(Skeleton(tokens, tuple(kept)))
    return found


def _retokenised(line: str, skeleton: Skeleton, tokenise: Tokenise) -> Skeleton:
    characters = [False] * len(line)
    for (start, end), kept in zip(
        spacing.spans_of(line, skeleton.tokens), skeleton.kept, strict=True
    ):
        characters[start:end] = [kept] * (end - start)
    tokens = tuple(tokenise(line))
    flags = project(tokens, line, characters) if skeleton.gaps else ()
    return Skeleton(tokens, flags if any(flags) else (True,) * len(tokens))


def _join(text: str, tokens: Sequence[str], words: Sequence[str]) -> str:
    try:
        return spacing.kept_text(text, Skeleton.from_subsequence(tokens, words)).strip()
    except InputError:  # A transducer has since written words of its own.
        return " ".join(words)


def _check_length(length: float | None) -> None:
    if length is not None and not 0 < length <= 1:
        raise InputError(f"the length must be above 0 and at most 1, not {length}")
