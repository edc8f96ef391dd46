"""Decide which edits to trust, and beside which words."""

import math
from collections import Counter, defaultdict
from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from difflib import SequenceMatcher
from typing import NamedTuple, TypeVar

from fstsimp.dependency.harvest.differences import Paraphrase, Sighting
from fstsimp.dependency.harvest.frames import NOUN_MODIFIERS, NUMBER, Frame
from fstsimp.dependency.harvest.usage import Occurrence, Usage
from fstsimp.english.context import NEGATIONS
from fstsimp.english.numbers import is_number
from fstsimp.english.replacement import frequency_gain, is_easier_word, zipf

K = TypeVar("K", bound=Hashable)
Swap = tuple[str, str, str]  # the old word, the new one and their class
SynonymTest = Callable[[str, str, str], bool]  # of an old word, the new words and their class

# Shares of the sightings of a swap. Verbs are joined by "and" more freely than other words.
MAX_REVERSE = 0.25
MAX_COORDINATED, MAX_COORDINATED_VERBS = 0.15, 0.3
# A rate is the share of a word's uses in which it was replaced.
MIN_RATE = 0.04
MIN_RATE_IN_CONTEXT = 0.2
MIN_USUAL_RATE = 0.06
MIN_FREE_RATE, MIN_FREE_NOUN_RATE = 0.1, 0.3  # the senses of nouns vary most between domains
MIN_USUAL_SHARE = 0.6  # of all the replacements of a word
MAX_CONTEXT_ZIPF = 6.0  # commoner words, such as "it" and "be", select no sense
MAX_CONTEXTS = 100
MAX_LIKENESS = 0.85  # of letters; above it, two words are spellings of one: "anaesthesia"
MAX_COST = 3.0


class Finding(NamedTuple):
    """A paraphrase, and where to make it: beside ``contexts``, or if ``free``, anywhere else."""

    edit: Paraphrase
    free: bool
    contexts: tuple[str, ...]
    prepositions: tuple[str, ...]
    cost: float


def approved_edits(changes: Iterable[Sighting], is_synonym: SynonymTest) -> set[Paraphrase]:
    """The edits that outside evidence vouches for."""
    edits = filter(is_simpler, {change.edit for change in changes})
    return {e for e in edits if is_synonym(e.old.word, " ".join(e.new.words), e.frame.upos)}


def plausible_changes(
    changes: Sequence[Sighting], approved: set[Paraphrase] | None = None
) -> list[Sighting]:
    """The changes that involve a word which may get a rule."""
    if approved is None:
        counts = Counter(map(_swap, changes))
        easier = {c.edit.old.word for c in changes if counts[_swap(c)] > 1 and is_simpler(c.edit)}
    else:
        easier = {edit.old.word for edit in approved}
    return [c for c in changes if not easier.isdisjoint(_swap(c)[:2])]


def is_simpler(edit: Paraphrase) -> bool:
    """Whether the new words are easier, and no opposite, negation, number or respelling."""
    words = edit.old.words + edit.new.words
    if any(map(is_number, words)) or NEGATIONS.intersection(words):
        return False
    if SequenceMatcher(None, edit.old.word, edit.new.word).ratio() > MAX_LIKENESS:
        return False
    easier = all(frequency_gain(edit.old.word, leaf.word) > 0 for leaf in edit.new.leaves)
    return easier and is_easier_word(edit.old.word, edit.new.word)


def generalise(
    changes: Sequence[Sighting], usage: Usage, size: int, approved: set[Paraphrase] | None = None
) -> list[Finding]:
    """What the changes in a corpus of ``size`` pairs give enough evidence for.

    If some edits are ``approved``, the others are dropped, and these need not recur.
    """
    evidence = _Evidence(changes, usage, size)
    findings = [
        finding
        for swap, seen in evidence.swaps.items()
        if evidence.recurs(swap) and evidence.is_one_way(swap)
        for finding in evidence.findings(swap, seen)
    ]
    if approved is None:
        return findings
    rare = approved - {finding.edit for finding in findings}
    sightings = _grouped((c for c in changes if c.edit in rare), lambda change: change.edit)
    findings = [finding for finding in findings if finding.edit in approved]
    return findings + [f for seen in sightings.values() for f in evidence.in_context(seen)]


class _Evidence:
    def __init__(self, changes: Sequence[Sighting], usage: Usage, size: int) -> None:
        self.swaps = _grouped(changes, _swap)
        self.replaced = Counter((c.edit.old.word, c.edit.frame.upos) for c in changes)
        self.changed = Counter((c.edit.old.word, c.edit.frame) for c in changes)
        self.kept = _contexts(usage.kept, lambda word, frame: (word, frame))
        self.kept_in_all = Counter((word, frame.upos) for word, frame, _ in usage.kept)
        self.seen = _contexts(usage.seen, lambda word, frame: (word, frame.relation, frame.below))
        self.coordinations = usage.coordinations()
        # Chance agreements grow with the corpus.
        self.enough = max(2, round(math.log10(max(size, 1))) - 1)

    def recurs(self, swap: Swap) -> bool:
        return len({change.setting[:2] for change in self.swaps[swap]}) >= self.enough

    def is_one_way(self, swap: Swap) -> bool:
        """Whether a swap goes from a word to its plainer synonym.

        It does not if editors make it in both directions, or writers often join the two words by
        "and".
        """
        old, new, upos = swap
        count = len(self.swaps[swap])
        coordinated = MAX_COORDINATED_VERBS if upos == "VERB" else MAX_COORDINATED
        return (
            len(self.swaps.get((new, old, upos), ())) <= MAX_REVERSE * count
            and self.coordinations[frozenset((old, new))] <= coordinated * count
        )

    def findings(self, swap: Swap, seen: list[Sighting]) -> Iterator[Finding]:
        usual_rate = self.usual_rate(swap)
        varied = len({change.context for change in seen}) > self.enough
        free = varied and usual_rate >= (MIN_FREE_NOUN_RATE if swap[2] == "NOUN" else MIN_FREE_RATE)
        for edit, here in _grouped(seen, lambda change: change.edit).items():
            if not (is_simpler(edit) and self.suits_frame(edit, len(here))):
                continue
            contexts = Counter(change.context for change in here)
            prepositions = _prepositions(here)
            rate = self.rate(edit, len(here))
            if free and len(contexts) > 1 and rate >= MIN_FREE_RATE and _can_be_free(edit.frame):
                fixed = self.set_phrases(edit, contexts, rate)
                yield Finding(edit, True, fixed, prepositions, _cost(len(seen), rate))
                continue
            if listed := self.context_list(edit, contexts, usual_rate >= MIN_USUAL_RATE):
                yield Finding(edit, False, listed, prepositions, _cost(len(here), rate))
            if contexts[NUMBER] >= self.enough and usual_rate >= MIN_USUAL_RATE:
                yield Finding(edit, False, (NUMBER,), prepositions, _cost(len(here), rate))

    def in_context(self, seen: list[Sighting]) -> Iterator[Finding]:
        """An approved edit that is too rare to generalise, held to the words it was seen beside.

        Each such word needs two of three signs: the swap was made more than once, the word is tied
        closely enough to select a sense, and writers put the new word beside it elsewhere.
        """
        edit, swap = seen[0].edit, _swap(seen[0])
        repeated = len({change.setting[:2] for change in self.swaps[swap]}) > 1
        signs = repeated + _selects_sense(edit.frame)
        kept = self.kept[edit.old.word, edit.frame]
        attested = self.seen[edit.new.word, edit.relation, edit.frame.below]
        listed = _listed(
            word
            for word, n in Counter(change.context for change in seen).items()
            if signs + (attested[word] > n) >= 2
            and n >= MIN_RATE_IN_CONTEXT * (n + kept[word])
            and zipf(word) < MAX_CONTEXT_ZIPF
        )
        if listed and self.is_one_way(swap):
            cost = _cost(len(seen), self.rate(edit, len(seen)))
            yield Finding(edit, False, listed, _prepositions(seen), cost)

    def usual_rate(self, swap: Swap) -> float:
        """A cautious rate over all frames, or 0 if the word often becomes something else."""
        old, _, upos = swap
        count, replaced = len(self.swaps[swap]), self.replaced[old, upos]
        if count < MIN_USUAL_SHARE * replaced:
            return 0.0
        return (count - math.sqrt(count)) / (replaced + self.kept_in_all[old, upos])

    def rate(self, edit: Paraphrase, count: int) -> float:
        key = edit.old.word, edit.frame
        return count / (self.changed[key] + self.kept[key].total())

    def suits_frame(self, edit: Paraphrase, count: int) -> bool:
        """Whether it is the main edit of its word in its frame. A paraphrase must recur there."""
        if (edit.old.leaves or edit.new.leaves or edit.order) and count < max(2, self.enough - 1):
            return False
        main = 2 * count > self.changed[edit.old.word, edit.frame]
        return main and self.rate(edit, count) >= MIN_RATE

    def set_phrases(self, edit: Paraphrase, contexts: Counter[str], rate: float) -> tuple[str, ...]:
        """The words beside which the old one stayed, where a change would have been likely."""
        kept = self.kept[edit.old.word, edit.frame]
        return _listed(w for w, n in kept.items() if n > 1 and n * rate > 0.7 and w not in contexts)

    def context_list(
        self, edit: Paraphrase, contexts: Counter[str], usual: bool
    ) -> tuple[str, ...]:
        """Where the edit recurred, and for a ``usual`` swap, where writers use either word."""
        kept = self.kept[edit.old.word, edit.frame]
        words = {
            w for w, n in contexts.items() if n > 1 and n >= MIN_RATE_IN_CONTEXT * (n + kept[w])
        }
        if usual:
            attested = self.seen[edit.new.word, edit.relation, edit.frame.below]
            words.update(word for word in contexts if attested[word] > 1)
            if len(contexts) > 1 and edit.frame.upos != "NOUN":
                words.update(word for word, n in kept.items() if attested[word] > n)
        return _listed(word for word in words if zipf(word) < MAX_CONTEXT_ZIPF)


def _swap(change: Sighting) -> Swap:
    return change.edit.old.word, change.edit.new.word, change.edit.frame.upos


def _grouped(changes: Iterable[Sighting], key: Callable[[Sighting], K]) -> dict[K, list[Sighting]]:
    groups: dict[K, list[Sighting]] = {}
    for change in changes:
        groups.setdefault(key(change), []).append(change)
    return groups


def _contexts(uses: Iterable[Occurrence], key: Callable[[str, Frame], K]) -> dict[K, Counter[str]]:
    counts: dict[K, Counter[str]] = defaultdict(Counter)
    for word, frame, setting in uses:
        counts[key(word, frame)][setting[2]] += 1
    return counts


def _prepositions(changes: Iterable[Sighting]) -> tuple[str, ...]:
    return tuple(sorted({word for change in changes for word in change.prepositions}))


def _selects_sense(frame: Frame) -> bool:
    """Whether the context is what a verb acts on, or a word of the same noun phrase."""
    if frame.upos == "VERB":
        return not frame.below and frame.relation in ("obj", "obl", "nsubj:pass")
    return frame.relation in NOUN_MODIFIERS


def _can_be_free(frame: Frame) -> bool:
    """Whether a rule may go without a list of contexts. One inside a compound may not."""
    return frame.relation != "compound"


def _listed(words: Iterable[str]) -> tuple[str, ...]:
    return tuple(sorted(filter(str.isalpha, words))[:MAX_CONTEXTS])


def _cost(count: int, rate: float) -> float:
    """0 for an edit that is seen often and made often. In halves, so that rules can merge."""
    cost = 2 / math.sqrt(count) - 0.6 * math.log(rate) - 1
    return min(MAX_COST, max(0.0, round(2 * cost) / 2))
