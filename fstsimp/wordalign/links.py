"""Sets of links: merging the two directions, and scoring against a gold standard."""

from collections.abc import Iterable, Sequence

from fstsimp.errors import InputError

Link = tuple[int, int]

SYMMETRISATIONS = (
    "intersection",
    "grow",
    "grow-diag",
    "grow-diag-final",
    "grow-diag-final-and",
    "union",
    "forward",
    "reverse",
)
_BESIDE = ((-1, 0), (0, -1), (1, 0), (0, 1))
_AROUND = (*_BESIDE, (-1, -1), (-1, 1), (1, -1), (1, 1))


def merge(forward: set[Link], reverse: set[Link], method: str) -> list[Link]:
    """Symmetrise by one of the heuristics that Moses made standard."""
    if method == "forward" or forward == reverse:
        return sorted(forward)
    if method == "reverse":
        return sorted(reverse)
    if method == "union":
        return sorted(forward | reverse)
    links = forward & reverse
    if method == "intersection":
        return sorted(links)
    sources, targets = {i for i, _ in links}, {j for _, j in links}

    def add(i: int, j: int, free_ends: int) -> bool:
        if (i not in sources) + (j not in targets) < free_ends:
            return False
        links.add((i, j))
        sources.add(i)
        targets.add(j)
        return True

    steps = _BESIDE if method == "grow" else _AROUND
    disputed = sorted(forward - reverse) + sorted(reverse - forward)
    grown = True
    while grown:
        grown = False
        for i, j in disputed:
            if any((i + di, j + dj) in links for di, dj in steps):
                grown |= add(i, j, 1)
    if "final" in method:
        for i, j in disputed:
            add(i, j, 2 if method.endswith("and") else 1)
    return sorted(links)


def error_rate(
    links: Sequence[Iterable[Link]],
    sure: Sequence[Iterable[Link]],
    possible: Sequence[Iterable[Link]],
) -> float:
    """Compute the alignment error rate over a corpus.

    Args:
        links: The predicted links of each pair.
        sure: The gold links that each pair must have.
        possible: The gold links that it may have. Sure links always count as possible too.

    Returns:
        The rate, from 0 (best) to 1.

    Raises:
        InputError: The three have different numbers of pairs.
    """
    if not len(links) == len(sure) == len(possible):
        raise InputError(
            f"there are links for {len(links)} pairs, but sure links for {len(sure)} "
            f"and possible links for {len(possible)}"
        )
    matched = total = 0
    for row in zip(links, sure, possible, strict=True):
        found, needed, allowed = map(set, row)
        matched += len(found & needed) + len(found & (needed | allowed))
        total += len(found) + len(needed)
    return 1 - matched / total if total else 0.0
