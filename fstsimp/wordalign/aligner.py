"""From sentence pairs to links: train, decode each direction, symmetrise."""

from collections.abc import Iterator, Sequence
from functools import partial
from itertools import chain
from typing import TYPE_CHECKING

from fstsimp.errors import InputError
from fstsimp.progress import track
from fstsimp.wordalign.links import SYMMETRISATIONS, Link, merge

if TYPE_CHECKING:
    from fstsimp.wordalign.corpus import Segment


def align_words(
    pairs: Sequence[tuple[Sequence[str], Sequence[str]]],
    *,
    monolingual: bool = False,
    symmetrise: str = "grow-diag-final-and",
    jobs: int = 1,
) -> list[list[Link]]:
    """Learn word alignments from sentence pairs, ignoring case.

    Args:
        pairs: (source tokens, target tokens) for each pair.
        monolingual: Add a prior for identical words, as both sides are in one language.
        symmetrise: How the two directions are merged: "intersection", "grow", "grow-diag",
            "grow-diag-final", "grow-diag-final-and", "union", "forward" or "reverse".
        jobs: The number of threads. The result does not depend on it.

    Returns:
        Each pair's sorted (source index, target index) links. A pair with an empty side has none.

    Raises:
        InputError: `symmetrise` is unknown, `jobs` is below 1, or a sentence is a string.
    """
    if symmetrise not in SYMMETRISATIONS:
        raise InputError(f"unknown symmetrisation {symmetrise!r}: use {', '.join(SYMMETRISATIONS)}")
    if jobs < 1:
        raise InputError(f"jobs must be at least 1, not {jobs}")
    from fstsimp.wordalign.corpus import Segment, cut  # numba is slow to import

    links: list[list[Link]] = [[] for _ in pairs]
    owners, segments = [], []
    for n, (source, target) in enumerate(pairs):
        if isinstance(source, str) or isinstance(target, str):
            raise InputError(f"pair {n + 1}: a sentence must be a list of tokens, not a string")
        if monolingual and _same(source, target):
            links[n] = [(i, i) for i in range(len(source))]
            continue
        for segment in cut(Segment(source, target)):
            owners.append(n)
            segments.append(segment)
    if segments:
        shared: dict[Link, Link] = {}  # millions of links, but few distinct ones
        for n, (forward, reverse) in zip(owners, _decode(segments, monolingual, jobs), strict=True):
            links[n] += [shared.setdefault(x, x) for x in merge(forward, reverse, symmetrise)]
    return links


def _same(source: Sequence[str], target: Sequence[str]) -> bool:
    return len(source) == len(target) and all(
        a.casefold() == b.casefold() for a, b in zip(source, target, strict=True)
    )


def _decode(
    segments: Sequence["Segment"], monolingual: bool, jobs: int
) -> Iterator[tuple[set[Link], set[Link]]]:
    """Train on the segments, then yield the forward and reverse links of each."""
    from fstsimp.wordalign.corpus import encode
    from fstsimp.wordalign.training import BILINGUAL, MONOLINGUAL, over_blocks, train
    from fstsimp.wordalign.viterbi import best_path, trellises

    settings = MONOLINGUAL if monolingual else BILINGUAL
    corpus = encode(segments, settings.prefix)
    model = train(corpus, settings, jobs)
    machines = chain.from_iterable(over_blocks(partial(trellises, corpus, model), corpus, jobs))
    for segment, (ahead, back) in zip(
        track(segments, "Aligning words", len(segments), unit="pairs"), machines, strict=True
    ):
        forward = enumerate(best_path(ahead, len(segment.target)).tolist(), segment.j)
        reverse = enumerate(best_path(back, len(segment.source)).tolist(), segment.i)
        yield (
            {(segment.i + i - 1, j) for j, i in forward if i},
            {(i, segment.j + j - 1) for i, j in reverse if j},
        )
