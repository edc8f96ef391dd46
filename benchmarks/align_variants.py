"""Document pairs with gold links, and harder ones made from them."""

import re
from collections.abc import Iterator, Sequence
from random import Random
from typing import NamedTuple

from benchmarks import DATA
from fstsimp.align import Document, DocumentPair, read_documents, read_gold
from fstsimp.text import read_lines, sentence_spans


class Line(NamedTuple):
    """A simple sentence, with the originals that it comes from."""

    paragraph: int
    text: str
    sources: tuple[int, ...] = ()
    planted: bool = False  # taken from another document


class Example(NamedTuple):
    original: Document
    lines: list[Line]
    unjudged: frozenset[int] = frozenset()

    def pair(self) -> DocumentPair:
        paragraphs: dict[int, list[str]] = {}
        for line in self.lines:
            paragraphs.setdefault(line.paragraph, []).append(line.text)
        return DocumentPair("example", self.original, Document(list(paragraphs.values())))


def sentences(text: str) -> list[str]:
    text = " ".join(text.split())
    return [text[start:end] for start, end in sentence_spans(text)]


def example_of(pair: DocumentPair, links, unjudged: frozenset[int] = frozenset()) -> Example:
    lines = [
        Line(pair.simple.paragraph_of[j], text, tuple(sorted(i for i, k in links if k == j)))
        for j, text in enumerate(pair.simple.sentences)
    ]
    return Example(pair.original, lines, unjudged)


def gold_examples(name: str, part: str) -> list[Example]:
    path = DATA / "align" / f"{name}.{part}.jsonl"
    gold = read_gold(path)
    return [example_of(p, gold[p.id].links, gold[p.id].unjudged) for p in read_documents(path)]


def abstracts() -> list[Example]:
    """Runs of 14 sentences from medical abstracts, with their rewrites for lay readers."""
    sources, targets = (read_lines(DATA / f"simplify/plaba.dev.{end}") for end in ("src", "ref0"))
    return [
        Example(
            Document([sources[start : start + 14]]),
            [Line(0, text, (i,)) for i in range(14) for text in sentences(targets[start + i])],
        )
        for start in range(0, len(sources) - 14, 100)
    ]


def planted(
    example: Example, j: int, others: Sequence[Example], random: Random, insert: bool = False
) -> Example:
    """With a sentence of another document in the place of sentence j, or before it."""
    own = {line.text for line in example.lines}
    foreign = [[line.text for line in other.lines if line.text not in own] for other in others]
    text = random.choice(random.choice([texts for texts in foreign if texts]))
    line = Line(example.lines[j].paragraph, text, planted=True)
    return example._replace(lines=[*example.lines[:j], line, *example.lines[j + (not insert) :]])


def sprinkled(example: Example, others: Sequence[Example], random: Random) -> Example:
    """With about one sentence in 14 planted."""
    for start in range(0, len(example.lines), 14):
        if (j := start + random.randrange(14)) < len(example.lines):
            example = planted(example, j, others, random, insert=random.random() < 0.3)
    return example


def thinned(example: Example, others: Sequence[Example], random: Random) -> Example:
    """A short rewrite of a long original."""
    return example._replace(lines=[line for line in example.lines if random.random() < 0.4])


def reworded(example: Example, others: Sequence[Example], random: Random) -> Example:
    """A free rewrite: some words are scrambled, the same way each time, to stand for synonyms."""
    share, seed = random.uniform(0.35, 0.75), random.random()

    def synonym(word: re.Match[str]) -> str:
        stem = word[0][:5].lower()
        fixed = Random(f"{seed}{stem}")
        scrambled = "".join(fixed.sample(stem, len(stem))) + word[0][:4:-1]
        return scrambled if fixed.random() < share else word[0]

    lines = [line._replace(text=re.sub(r"\w{4,}", synonym, line.text)) for line in example.lines]
    return example._replace(lines=lines)


def chopped(example: Example, others: Sequence[Example], random: Random) -> Example:
    """A free rewrite in very short sentences."""
    marked = random.random() < 0.5

    def parts(j: int, line: Line) -> Iterator[Line]:
        words, size = line.text.split(), random.randint(5, 8)
        for start in range(0, len(words) - 2, size)[:4]:
            yield Line(j * marked, " ".join(words[start : start + size]), line.sources)

    lines = [line for line in reworded(example, others, random).lines if len(line.sources) < 2]
    return example._replace(lines=[part for at in enumerate(lines[:14]) for part in parts(*at)])


def mismatched(example: Example, others: Sequence[Example], random: Random) -> Example:
    """With the rewrite of another document."""
    own = {line.text for line in example.lines}
    lines = [Line(*line[:2]) for line in random.choice(others).lines if line.text not in own]
    return Example(example.original, lines)


def excerpt(example: Example, others: Sequence[Example], random: Random) -> Example:
    """A few sentences, often with a planted one."""
    start = random.randrange(len(example.original.sentences))
    original = example.original.sentences[start : start + random.randint(1, 5)]
    lines = [
        Line(0, line.text, tuple(i - start for i in line.sources))
        for line in example.lines
        if line.sources and start <= line.sources[0] <= line.sources[-1] < start + len(original)
    ]
    short = Example(Document([original]), lines[:6])
    if lines and random.random() < 0.6:
        return planted(short, random.randrange(len(short.lines)), others, random)
    return short
