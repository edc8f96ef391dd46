"""Which sentences of a rewrite stand for which sentences of its source."""

from collections.abc import Sequence
from typing import NamedTuple

from fstsimp.align import Document, DocumentPair, align
from fstsimp.align.documents import MatrixCell, components, sides
from fstsimp.check.negations import content_words
from fstsimp.text import facts


class Counterparts(NamedTuple):
    """The indices of some source sentences, and of the sentences that rewrite them."""

    source: tuple[int, ...]
    rewrite: tuple[int, ...]


def counterparts(source: Sequence[str], rewrite: Sequence[str]) -> list[Counterparts]:
    """The aligner's groups, in the source's order. A sentence with no counterpart is in none."""
    if not source or not rewrite:
        return []
    if len(source) == 1:
        return [Counterparts((0,), tuple(range(len(rewrite))))]
    pair = DocumentPair("", Document((tuple(source),)), Document((tuple(rewrite),)))
    links = [(link.original, link.simple) for link in align(pair)[0].links]
    old, new = ([content_words(facts.pieces(s)) for s in side] for side in (source, rewrite))
    links += _near_links(links, old, new)
    return [Counterparts(*sides(cells)) for cells in components(links)]


def _near_links(
    links: list[MatrixCell], source: list[set[str]], rewrite: list[set[str]]
) -> list[MatrixCell]:
    """Links for the rewrite's sentences that the aligner left out.

    A free paraphrase, or the short half of a split, shares few letters with its source. It goes to
    the source between its neighbours' own that has most of its words.
    """
    sources_of = {j: i for i, j in links}
    linked, found = {i for i, _ in links}, []
    following = [len(source) - 1] * (len(rewrite) + 1)
    for j in reversed(range(len(rewrite))):
        following[j] = sources_of.get(j, following[j + 1])
    before = 0
    for j, own in enumerate(rewrite):
        if j not in sources_of:
            near = range(before, min(max(before, following[j]), before + 10) + 1)
            best = max(near, key=lambda i: (len(own & source[i]), i not in linked))
            if not own & source[best]:
                continue
            found.append((best, j))
            sources_of[j] = best
        before = sources_of[j]
    return found
