"""Training batches: treebank sentences, varied as real text varies, and grouped by length."""

import random
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import torch
from torch import Tensor

from fstsimp.syntax.builtin.features import Featuriser
from fstsimp.syntax.sentence import Sentence
from fstsimp.syntax.words import STAND_IN, Word, plain_spelling

BATCH_PIECES = 700
# The share of sentences that are changed in each way.
_LOWER_CASE, _CAPITALS, _NO_FULL_STOP, _TOKENISED = 0.05, 0.02, 0.06, 0.5
# The share of names that become a code span, and of pieces that are hidden.
_VERBATIM, _MASKED = 0.01, 0.08


class Labels(NamedTuple):
    """What the network chooses from. A tag is a universal tag with a Treebank tag."""

    tags: list[tuple[str, str]]
    relations: list[str]

    @classmethod
    def of(cls, sentences: Sequence[Sentence]) -> "Labels":
        """Every label that the sentences use."""
        tokens = [token for sentence in sentences for token in sentence.tokens]
        return cls(
            sorted({(token.upos, token.tag) for token in tokens}),
            sorted({token.relation for token in tokens}),
        )


def words_of(sentence: Sentence, tokenised: bool = False) -> list[Word]:
    """A treebank sentence as the parser's input. If `tokenised`, no two words touch."""
    return [
        Word(plain_spelling(token.form) or "_", token.start, token.end + tokenised)
        for token in sentence.tokens
    ]


def batches(
    sentences: Sequence[Sentence], featuriser: Featuriser, labels: Labels, most_pieces: int
) -> Iterator[list[Tensor]]:
    """One epoch. A batch is pieces, marks, first and last pieces, heads, relations and tags."""
    tags = {tag: index for index, tag in enumerate(labels.tags)}
    relations = {relation: index for index, relation in enumerate(labels.relations)}
    examples = []
    for sentence in sentences:
        words = _varied(sentence)
        tokens = sentence.tokens[: len(words)]
        pieces, marks, first, last = featuriser(words)
        for index in range(1, len(pieces) - 1):
            if random.random() < _MASKED:
                pieces[index] = featuriser.mask
        answers = (
            [-1] + [token.head + 1 for token in tokens],
            [-1] + [relations[token.relation] for token in tokens],
            [-1] + [tags[token.upos, token.tag] for token in tokens],
        )
        if len(pieces) <= most_pieces:
            examples.append((pieces, marks, first, last, *answers))
    examples.sort(key=lambda example: len(example[0]) + 2 * random.random())
    groups: list[list[tuple[list[int], ...]]] = []
    for example in examples:
        if not groups or (len(groups[-1]) + 1) * len(example[0]) > BATCH_PIECES:
            groups.append([])
        groups[-1].append(example)
    random.shuffle(groups)
    for group in groups:
        yield [_padded(rows) for rows in zip(*group, strict=True)]


def _varied(sentence: Sentence) -> list[Word]:
    words = words_of(sentence, random.random() < _TOKENISED)
    draw = random.random()
    if draw < _LOWER_CASE + _CAPITALS:
        recase = str.lower if draw < _LOWER_CASE else str.upper
        words = [word._replace(plain=recase(word.plain)) for word in words]
    for index, token in enumerate(sentence.tokens):
        if token.upos == "PROPN" and random.random() < _VERBATIM:
            words[index] = words[index]._replace(plain=STAND_IN, verbatim=True)
    droppable = sentence.tokens[-1].relation == "punct" and not sentence.children[-1]
    if droppable and words[-1].plain == "." and random.random() < _NO_FULL_STOP:
        words.pop()
    return words


def _padded(rows: Sequence[list[int]]) -> Tensor:
    width = max(map(len, rows))
    return torch.tensor([row + [-1] * (width - len(row)) for row in rows])
