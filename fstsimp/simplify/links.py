"""Keep only the links between different words that show a real replacement."""

from collections.abc import Iterable, Iterator, Sequence

from fstsimp.wordalign.links import Link


def clean_links(
    pairs: Iterable[tuple[Sequence[str], Sequence[str], list[Link]]],
) -> Iterator[list[Link]]:
    """Drop a link between different words unless it stands alone between linked neighbours.

    Otherwise "attended" to "went to" teaches "attended -> went". A replacement also counts only
    once between the same neighbours, since articles made from one template repeat it.
    """
    seen = set()
    for normal, simple, links in pairs:
        linked = {*links, (-1, -1), (len(normal), len(simple))}
        kept = []
        for i, j in links:
            if normal[i] != simple[j]:
                alone = (i - 1, j - 1) in linked and (i + 1, j + 1) in linked
                context = (*normal[max(0, i - 1) : i + 2], simple[j])
                if (
                    not (alone and normal[i][0].isalpha() and simple[j].isalpha())
                    or context in seen
                ):
                    continue
                seen.add(context)
            kept.append((i, j))
        yield kept
