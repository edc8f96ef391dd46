"""Precision, recall and F1 of sentence links against gold links."""

import warnings
from collections.abc import Iterable, Mapping
from dataclasses import dataclass

from fstsimp.align.alignment import Alignment
from fstsimp.errors import FstsimpWarning, InputError


@dataclass(frozen=True)
class LinkSet:
    """One pair's (original, simple) links, and the original sentences that nobody judged.

    `shape` is the number of sentences on each side, where it is known.
    """

    links: frozenset[tuple[int, int]]
    unjudged: frozenset[int] = frozenset()
    shape: tuple[int, int] | None = None


@dataclass(frozen=True)
class LinkScore:
    """Counts of links over all pairs. A ratio with nothing to count is 0."""

    correct: int
    predicted: int
    gold: int

    @property
    def precision(self) -> float:
        return self.correct / max(self.predicted, 1)

    @property
    def recall(self) -> float:
        return self.correct / max(self.gold, 1)

    @property
    def f1(self) -> float:
        return 2 * self.correct / max(self.predicted + self.gold, 1)


def score_links(
    predicted: Iterable[Alignment] | Mapping[str, LinkSet | Iterable[tuple[int, int]]],
    gold: Mapping[str, LinkSet],
) -> LinkScore:
    """Score links against gold links, micro-averaged over the pairs in `gold`.

    Args:
        predicted: Alignments, or (original, simple) links by the id of their pair.
        gold: From `read_gold`. Links from its unjudged originals count on neither side.

    Returns:
        The counts, with `precision`, `recall` and `f1`.

    Raises:
        InputError: The two share no id, or split a document into different numbers of sentences.
    """
    found = _by_id(predicted)
    _check_ids(found, gold)
    correct = proposed = wanted = 0
    for name, truth in gold.items():
        guess = found.get(name, LinkSet(frozenset()))
        if guess.shape and truth.shape and guess.shape != truth.shape:
            raise InputError(
                f"the pair {name!r} has {guess.shape[0]} and {guess.shape[1]} sentences, but "
                f"{truth.shape[0]} and {truth.shape[1]} in the gold; align the gold file itself"
            )
        ours, theirs = (
            {link for link in side.links if link[0] not in truth.unjudged}
            for side in (guess, truth)
        )
        correct += len(ours & theirs)
        proposed += len(ours)
        wanted += len(theirs)
    return LinkScore(correct, proposed, wanted)


def _by_id(
    predicted: Iterable[Alignment] | Mapping[str, LinkSet | Iterable[tuple[int, int]]],
) -> dict[str, LinkSet]:
    if isinstance(predicted, Mapping):
        return {
            name: links if isinstance(links, LinkSet) else LinkSet(frozenset(links))
            for name, links in predicted.items()
        }
    return {
        alignment.pair.id: LinkSet(
            frozenset((link.original, link.simple) for link in alignment.links),
            shape=(len(alignment.pair.original.sentences), len(alignment.pair.simple.sentences)),
        )
        for alignment in predicted
    }


def _check_ids(found: Mapping[str, LinkSet], gold: Mapping[str, LinkSet]) -> None:
    if found and gold and found.keys().isdisjoint(gold):
        examples = f"{next(iter(found))!r} against {next(iter(gold))!r}"
        raise InputError(f"the links and the gold share no id ({examples})")
    for names, fate in (
        (gold.keys() - found.keys(), "gold pairs that were not aligned count as missed"),
        (found.keys() - gold.keys(), "pairs without gold are not scored"),
    ):
        if names:
            message = f"{fate}: {min(names)!r} ({len(names)} in all)"
            warnings.warn(message, FstsimpWarning, stacklevel=3)
