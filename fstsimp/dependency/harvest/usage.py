"""How the corpus uses the words of some changes where it does not change them."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import partial

from fstsimp.dependency.harvest.differences import Sighting
from fstsimp.dependency.harvest.frames import Frame, LinkedPair, ParsedText, kept_words, over_chunks

Occurrence = tuple[str, Frame, tuple[str, str, str]]  # a word, its frame and its setting


@dataclass
class Usage:
    """Where words occur. Settings are kept in sets, so a repeated sentence counts once."""

    kept: set[Occurrence] = field(default_factory=set)  # left alone in a sentence that was edited
    seen: set[Occurrence] = field(default_factory=set)
    coordinated: set[tuple[str, str, str]] = field(default_factory=set)

    def add(self, other: "Usage") -> None:
        self.kept |= other.kept
        self.seen |= other.seen
        self.coordinated |= other.coordinated

    def coordinations(self) -> Counter[frozenset[str]]:
        return Counter(frozenset(found[:2]) for found in self.coordinated)


def count_usage(pairs: Sequence[LinkedPair], changes: Sequence[Sighting], jobs: int = 1) -> Usage:
    words = frozenset(p.word for change in changes for p in (change.edit.old, change.edit.new))
    usage = Usage()
    for part in over_chunks(partial(_count, words), pairs, jobs):
        usage.add(part)
    return usage


def _count(words: frozenset[str], pairs: Sequence[LinkedPair]) -> Usage:
    usage = Usage()
    for ours, theirs, links in pairs:
        normal, simple = ParsedText(ours), ParsedText(theirs)
        if normal.forms == simple.forms:
            _note(usage, normal, words, {})
        else:
            _note(usage, normal, words, kept_words(normal, simple, links))
            _note(usage, simple, words, {})
    return usage


def _note(usage: Usage, parse: ParsedText, words: frozenset[str], kept: dict[int, int]) -> None:
    for index, token in enumerate(parse.tokens):
        if (word := parse.word(index)) not in words:
            continue
        head = parse.heads[index]
        if token.relation == "conj":
            for other in (head, *parse.dependents(head, "conj")):
                if other < index and parse.word(other) in words:
                    usage.coordinated.add((word, parse.word(other), parse.kind(other - 1)))
        if framed := parse.frame(index):
            use = word, framed[0], parse.setting(index, framed[1])
            usage.seen.add(use)
            if index in kept:
                usage.kept.add(use)
