"""Training pairs: read, parsed and word-aligned."""

import re
import warnings
from collections.abc import Iterable, Sequence
from copy import copy
from functools import cached_property
from os import fspath
from typing import Any, NamedTuple

from fstsimp.errors import FstsimpWarning, InputError
from fstsimp.simplify.links import clean_links
from fstsimp.simplify.reading import within_limits
from fstsimp.stsg.rule import word_key
from fstsimp.syntax import (
    Sentence,
    Tree,
    iter_cached,
    load_parser,
    project,
    read_conllu,
    read_trees,
)
from fstsimp.text import read_pairs, read_parallel, sentence_spans, write_text
from fstsimp.text.accents import composed
from fstsimp.text.reading import StrPath
from fstsimp.text.words import is_word
from fstsimp.wordalign import align_words, read_pharaoh
from fstsimp.wordalign.links import Link

MAX_TRAINING_TOKENS = 150
_NOT_LETTERS = re.compile(r"-[lr]rb-|[^\w\t]")


class ParsedText(NamedTuple):
    """One side of a pair. Projected trees are made when needed, since they fill memory."""

    sentences: tuple[Sentence, ...]
    trees: tuple[Tree, ...] = ()

    @property
    def words(self) -> list[str]:
        return [word_key(token.form) for sentence in self.sentences for token in sentence.tokens]

    def tree(self) -> Tree:
        """One tree; several sentences stand side by side under its root."""
        trees = self.trees or [project(sentence) for sentence in self.sentences]
        if len(trees) == 1:
            return trees[0]
        return Tree("ROOT", [child for tree in trees for child in tree.children]).annotate()


class Corpus:
    """Parsed pairs of normal and simple text. Make one with ``parse`` or ``read``."""

    def __init__(
        self, pairs: list[tuple[ParsedText, ParsedText]], parser: str = "builtin", jobs: int = 1
    ):
        self.pairs, self.parser, self._jobs = pairs, parser, jobs

    @classmethod
    def parse(
        cls, pairs: Iterable[tuple[str, str]], *, parser: str = "builtin", jobs: int = 1
    ) -> "Corpus":
        """Parse raw or Treebank-tokenised pairs, through the cache.

        Args:
            pairs: Each normal text with its simple one.
            parser: The parser's name.
            jobs: How many processes to use.

        Returns:
            The corpus.

        Raises:
            InputError: The parser cannot be loaded.
        """
        texts = [composed(text) for normal, simple in pairs for text in (normal, simple)]
        split = [
            [text[a:b] for a, b in sentence_spans(text)] if within_limits(text) else []
            for text in texts
        ]
        distinct = list(dict.fromkeys(part for parts in split for part in parts))
        parsed = dict(zip(distinct, iter_cached(distinct, parser, jobs), strict=True))
        sides = [_side([parsed[part] for part in parts], parser) for parts in split]
        return cls(list(zip(sides[::2], sides[1::2], strict=True)), parser, jobs)

    @classmethod
    def read(cls, paths: Iterable[StrPath], *, parser: str = "builtin", jobs: int = 1) -> "Corpus":
        """Read and parse TSV or CSV files of pairs.

        Args:
            paths: The files, with the normal text in the first column.
            parser: The parser's name.
            jobs: How many processes to use.

        Returns:
            The corpus.

        Raises:
            InputError: A file cannot be read, or a row is not a pair.
        """
        return cls.parse(read_pairs(paths), parser=parser, jobs=jobs)

    @classmethod
    def read_parallel(
        cls, normal: StrPath, simple: StrPath, *, parser: str = "builtin", jobs: int = 1
    ) -> "Corpus":
        """Read two files of lines, of CoNLL-U (.conllu) or of bracketed trees (.ptb, .mrg).

        Args:
            normal: The file of normal sentences.
            simple: The file of their simple versions, in the same order.
            parser: The parser's name.
            jobs: How many processes to use.

        Returns:
            The corpus.

        Raises:
            InputError: A file cannot be read, or the two differ in length.
        """
        if not is_treebank(normal):
            pairs = zip(*read_parallel([normal, simple]), strict=True)
            return cls.parse(pairs, parser=parser, jobs=jobs)  # type: ignore[arg-type]
        ours, theirs = _read_parses(normal, parser), _read_parses(simple, parser)
        if len(ours) != len(theirs):
            raise InputError(f"{len(theirs)} sentences here, but {len(ours)} in {normal}", simple)
        return cls(list(zip(ours, theirs, strict=True)), parser, jobs)

    @cached_property
    def links(self) -> list[list[Link]]:
        """The word links of each pair: learned on first use, unless ``read_links`` came first."""
        words = [(normal.words, simple.words) for normal, simple in self.pairs]
        return align_words(words, monolingual=True, symmetrise="intersection", jobs=self._jobs)

    def read_links(self, path: StrPath) -> None:
        """Use another aligner's Pharaoh links, made for the words of ``write_tokens``.

        Args:
            path: A file with a line of links for each pair.

        Raises:
            InputError: The file cannot be read, or does not fit the pairs.
        """
        self.links = read_pharaoh(path, [(len(a.words), len(b.words)) for a, b in self.pairs])

    def write_tokens(self, path: StrPath) -> None:
        """Write ``normal ||| simple`` lines for another aligner.

        Args:
            path: The file to write.
        """
        lines = (
            " ||| ".join(" ".join(side.words).replace("|||", "¦¦¦") for side in pair) + "\n"
            for pair in self.pairs
        )
        write_text(path, "".join(lines))

    def usable(self) -> list[int]:
        """The numbers of the pairs to learn from."""
        numbers = [
            number
            for number, pair in enumerate(self.pairs)
            if all(
                0 < sum(len(s.tokens) for s in side.sentences) <= MAX_TRAINING_TOKENS
                for side in pair
            )
        ]
        if not numbers:
            raise InputError("there are no sentence pairs to learn from")
        if skipped := len(self.pairs) - len(numbers):
            why = f"have a side that is empty or over {MAX_TRAINING_TOKENS} tokens long"
            warnings.warn(f"skipping {skipped:,} pairs that {why}", FstsimpWarning, stacklevel=2)
        return self._without_copies(numbers)

    def _without_copies(self, numbers: list[int]) -> list[int]:
        """Drop a pair that only respaces or repunctuates an earlier one.

        Corpora overlap in this way, and the copy would make a rule of one sentence seem to recur.
        """
        firsts: dict[str, str] = {}
        kept = []
        for number in numbers:
            sides = (" ".join(s.text for s in side.sentences) for side in self.pairs[number])
            text = "\t".join(sides)
            if firsts.setdefault(_NOT_LETTERS.sub("", text.lower()), text) == text:
                kept.append(number)
        return kept

    @property
    def tree_kind(self) -> str:
        return "treebank" if any(normal.trees for normal, _ in self.pairs) else "projected"

    def length_ratio(self, numbers: Sequence[int]) -> float:
        normal, simple = (
            sum(sum(map(is_word, self.pairs[n][side].words)) for n in numbers) for side in (0, 1)
        )
        return round(simple / normal, 3) if normal and simple else 1.0


class TreePairs(Sequence):
    """Some pairs of a corpus, as rule extraction takes them."""

    def __init__(self, corpus: Corpus, numbers: Sequence[int], clean: bool) -> None:
        links = corpus.links
        if clean:
            linked = zip(corpus.pairs, links, strict=True)
            links = list(clean_links((a.words, b.words, found) for (a, b), found in linked))
        self._rows = [(*corpus.pairs[number], links[number]) for number in numbers]

    def __len__(self) -> int:
        return len(self._rows)

    def __getitem__(self, index: int | slice) -> Any:
        """Two trees and their links. A slice makes no trees yet: that is a worker's job."""
        if isinstance(index, slice):
            part = copy(self)
            part._rows = self._rows[index]
            return part
        normal, simple, links = self._rows[index]
        return normal.tree(), simple.tree(), links


def _side(sentences: list[Sentence], parser: str) -> ParsedText:
    if load_parser(parser).tree_kind == "projected":
        return ParsedText(tuple(sentences))
    return ParsedText(tuple(sentences), tuple(load_parser(parser).trees(sentences)))


def is_treebank(path: StrPath) -> bool:
    return bool(re.search(r"\.(conllu|ptb|mrg)(\.gz)?$", fspath(path).lower()))


def _read_parses(path: StrPath, parser: str) -> list[ParsedText]:
    if ".conllu" in fspath(path).lower():
        return [ParsedText((sentence,)) for sentence in read_conllu(path)]
    trees = read_trees(path)
    words = [[leaf.word or "" for leaf in tree.leaves()] for tree in trees]
    sentences = load_parser(parser).parse_tokens(words)
    return [
        ParsedText((sentence,), (tree,)) for sentence, tree in zip(sentences, trees, strict=True)
    ]
