"""Find and parse the sentences of some texts, passing over those beyond the limits."""

import re
import warnings
from bisect import bisect_left
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from fstsimp.documents import read_document
from fstsimp.documents.prose import Prose
from fstsimp.documents.tables import Rows
from fstsimp.english.detection import check_english
from fstsimp.errors import FstsimpWarning
from fstsimp.simplify import framing
from fstsimp.syntax import Parser, Sentence, Tree
from fstsimp.text import sentence_spans
from fstsimp.text.words import is_word

MAX_WORDS = 250
MAX_CHARACTERS = 3000
MAX_TOKENS = 600
MAX_DEPTH = 150
_QUOTATION = re.compile(r'(?:“|(?<![^\s(])"(?=\S))(?:(?!\n\s*\n)[^"“”])+(?<=\S)["”]')
# A separator with no space after it, by a first or last cell or a full stop. Elsewhere it is more
# likely a slip of typing.
_ROW = re.compile(r'\A[\w-]+[,;]"?[A-Z][a-z]* |[a-z]{3}\.[,;]\w|[a-z]{3}[,;][\w,;-]+\Z')


class Parsed(NamedTuple):
    start: int  # in its text
    sentence: Sentence
    tree: Tree


def parse_texts(texts: Sequence[str], parser: Parser) -> list[list[Parsed]]:
    """The sentences of each text that can be simplified."""
    found = [
        (number, start, text[start:end])
        for number, text in enumerate(texts)
        for start, end, within in _spans(text)
        if not within and _is_readable(text[start:end])
    ]
    sentences = parser.parse([text for _, _, text in found])
    parsed: list[list[Parsed]] = [[] for _ in texts]
    for (number, start, _), sentence, tree in zip(
        found, sentences, parser.trees(sentences), strict=True
    ):
        if is_tractable(tree):
            parsed[number].append(Parsed(start, sentence, tree))
        else:
            _pass_over(sentence.text, f"{MAX_TOKENS} tokens or {MAX_DEPTH} levels of nesting")
    return parsed


def passages(prose: Prose) -> Iterator[Prose]:
    """Each sentence, or each cell of a table. Those of one quotation or link stay together."""
    if isinstance(prose, Rows):
        yield from (read_document(cell, "text") for cell in prose.cell_texts())
        return
    quotations, first = _quotations(prose.text), None
    for start, end in sentence_spans(prose.text):
        first = start if first is None else first
        if not _is_within(quotations, end, end) and not _is_within(prose.fixed, end, end):
            yield prose.excerpt(first, end)
            first = None


def _spans(text: str) -> Iterator[tuple[int, int, bool]]:
    """Each sentence, and whether it is in the middle of a quotation, with no mark of its own."""
    quotations = _quotations(text)
    for span in framing.sentences(text):
        yield *framing.core(text, *span), _is_within(quotations, *span)


def _quotations(text: str) -> list[tuple[int, int]]:
    return [found.span() for found in _QUOTATION.finditer(text)]


def _is_within(quotations: list[tuple[int, int]], start: int, end: int) -> bool:
    before = bisect_left(quotations, (start, 0))
    return before > 0 and end < quotations[before - 1][1]


def is_tractable(tree: Tree) -> bool:
    level, depth = [tree], 0
    while tree.end > MAX_DEPTH // 5 and (level := [c for node in level for c in node.children]):
        depth += 1
    return tree.end <= MAX_TOKENS and depth <= MAX_DEPTH


def within_limits(text: str) -> bool:
    return len(text) <= MAX_CHARACTERS and sum(map(is_word, text.split())) <= MAX_WORDS


def _is_readable(text: str) -> bool:
    return is_word(text) and _is_short(text) and not _is_row(text) and check_english(text)


def _is_row(text: str) -> bool:
    if row := bool(_ROW.search(text)):
        message = "text that looks like a row of a table is left as it is"
        warnings.warn(message, FstsimpWarning, stacklevel=1)
    return row


def _is_short(text: str) -> bool:
    if not (short := within_limits(text)):
        _pass_over(text, f"{MAX_WORDS} words or {MAX_CHARACTERS:,} characters")
    return short


def _pass_over(text: str, limit: str) -> None:
    message = f"a sentence is too long and is left as it is (the limit is {limit}): {text[:40]!r}"
    warnings.warn(message, FstsimpWarning, stacklevel=2)
