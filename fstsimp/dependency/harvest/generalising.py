"""Decide which edits to trust, and beside which words."""

import math
from collections import Counter, defaultdict
from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from typing import NamedTuple, TypeVar

from fstsimp.dependency.harvest.differences import Change, Edit
from fstsimp.dependency.harvest.frames import Frame
from fstsimp.dependency.harvest.usage import Usage, Use
from fstsimp.english.context import NEGATIONS
from fstsimp.english.numbers import is_number
from fstsimp.english.replacement import frequency_gain, is_easier_word

K = TypeVar("K", bound=Hashable)
Swap = tuple[str, str, str]  # the old word, the new one and their class

MAX_REVERSE = 0.25  # of the sightings of a swap
MAX_COORDINATED = 0.15
MIN_RATE = 0.04  # of the uses of a word in a frame
MIN_FREE_RATE = 0.12
MIN_FREE_SHARE = 0.5  # of all the replacements of a word
MAX_CONTEXTS = 40
MAX_COST = 3.0


class Finding(NamedTuple):
    """An edit to make beside the ``contexts``, or if it is ``free``, beside all other words."""

    edit: Edit
    free: bool
    contexts: tuple[str, ...]
    prepositions: tuple[str, ...]
    cost: float


def plausible_changes(changes: Sequence[Change]) -> list[Change]:
    """The changes of words that are sometimes made easier, more often than the other way."""
    counts = Counter(map(_swap, changes))
    easier = {
        _swap(change)[0]
        for change in changes
        if counts[_swap(change)] > 1 and is_simpler(change.edit)
    }
    return [c for c in changes if not easier.isdisjoint(_swap(c)[:2])]


def is_simpler(edit: Edit) -> bool:
    """Whether the new words are easier, and no opposite, negation or number."""
    words = edit.old.words + edit.new.words
    if any(map(is_number, words)) or NEGATIONS.intersection(words):
        return False
    easier = all(frequency_gain(edit.old.word, leaf.word) > 0 for leaf in edit.new.leaves)
    return easier and is_easier_word(edit.old.word, edit.new.word)


def generalise(changes: Sequence[Change], usage: Usage, size: int) -> list[Finding]:
    """What the changes in a corpus of ``size`` pairs give enough evidence for."""
    evidence = _Evidence(changes, usage, size)
    return [
        finding
        for swap, seen in evidence.swaps.items()
        if evidence.is_synonym(swap)
        for finding in evidence.findings(swap, seen)
    ]


class _Evidence:
    def __init__(self, changes: Sequence[Change], usage: Usage, size: int) -> None:
        self.swaps = _grouped(changes, _swap)
        self.replaced = Counter((c.edit.old.word, c.edit.frame.upos) for c in changes)
        self.changed = Counter((c.edit.old.word, c.edit.frame) for c in changes)
        self.kept = _contexts(usage.kept, lambda word, frame: (word, frame))
        self.kept_in_all = Counter((word, frame.upos) for word, frame, _ in usage.kept)
        self.seen = _contexts(usage.seen, lambda word, frame: (word, frame.relation, frame.below))
        self.coordinations = usage.coordinations()
        # Chance agreements grow with the corpus.
        self.enough = max(2, round(math.log10(max(size, 1))) - 1)
        self.many = 2 * self.enough

    def is_synonym(self, swap: Swap) -> bool:
        """Editors swap mere alternatives both ways, and writers join those with "and"."""
        old, new, upos = swap
        count = len(self.swaps[swap])
        return (
            len({change.setting[:2] for change in self.swaps[swap]}) >= self.enough
            and len(self.swaps.get((new, old, upos), ())) <= MAX_REVERSE * count
            and self.coordinations[frozenset((old, new))] <= MAX_COORDINATED * count
        )

    def findings(self, swap: Swap, seen: list[Change]) -> Iterator[Finding]:
        old, _, upos = swap
        replaced = self.replaced[old, upos]
        rate = len(seen) / (replaced + self.kept_in_all[old, upos])
        varied = len({change.context for change in seen}) >= self.many
        usual = varied and rate >= MIN_FREE_RATE and len(seen) >= MIN_FREE_SHARE * replaced
        for edit, here in _grouped(seen, lambda change: change.edit).items():
            if is_simpler(edit) and (finding := self.finding(edit, here, len(seen), usual)):
                yield finding

    def finding(self, edit: Edit, here: list[Change], count: int, usual: bool) -> Finding | None:
        kept = self.kept[edit.old.word, edit.frame]
        changed = self.changed[edit.old.word, edit.frame]
        rate = len(here) / (changed + kept.total())
        unusual = bool(edit.old.leaves or edit.new.leaves or edit.order)
        if rate < MIN_RATE or 2 * len(here) <= changed or (unusual and len(here) < self.enough):
            return None
        contexts = Counter(change.context for change in here)
        prepositions = tuple(sorted({word for change in here for word in change.prepositions}))
        if usual and len(contexts) > 1 and rate >= MIN_FREE_RATE and _can_be_free(edit.frame):
            # Words beside which it always stayed are likely to make a set phrase with it.
            fixed = [w for w, n in kept.items() if n * rate >= 0.75 and n > 1 and w not in contexts]
            return Finding(edit, True, _listed(fixed), prepositions, _cost(count, rate))
        attested = self.seen[edit.new.word, edit.relation, edit.frame.below]
        sure = [
            word
            for word, n in contexts.items()
            if n >= MIN_RATE * (n + kept[word]) and (n > 1 or attested[word] > 1)
        ]
        if not (listed := _listed(sure)):
            return None
        return Finding(edit, False, listed, prepositions, _cost(len(here), rate))


def _swap(change: Change) -> Swap:
    return change.edit.old.word, change.edit.new.word, change.edit.frame.upos


def _grouped(changes: Iterable[Change], key: Callable[[Change], K]) -> dict[K, list[Change]]:
    groups: dict[K, list[Change]] = {}
    for change in changes:
        groups.setdefault(key(change), []).append(change)
    return groups


def _contexts(uses: Iterable[Use], key: Callable[[str, Frame], K]) -> dict[K, Counter[str]]:
    counts: dict[K, Counter[str]] = defaultdict(Counter)
    for word, frame, setting in uses:
        counts[key(word, frame)][setting[2]] += 1
    return counts


def _can_be_free(frame: Frame) -> bool:
    """Compounds are set phrases, and a preposition means what its noun makes of it."""
    return frame.relation not in ("compound", "case")


def _listed(words: Iterable[str]) -> tuple[str, ...]:
    return tuple(sorted(filter(str.isalpha, words))[:MAX_CONTEXTS])


def _cost(count: int, rate: float) -> float:
    """0 for an edit that is seen often and made often. In halves, so that rules can merge."""
    cost = 2 / math.sqrt(count) - 0.6 * math.log(rate) - 1
    return min(MAX_COST, max(0.0, round(2 * cost) / 2))
