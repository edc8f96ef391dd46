"""A spot as questions for an editor. Each has the original words and some offers as its answers."""

import re
from dataclasses import dataclass

from fstsimp.documents import Change
from fstsimp.documents.document import Span, apply_changes
from fstsimp.simplify.spots import Offer, Spot

_PLAIN_WORDS = re.compile(r"\w[\w\s'’-]*")
_WORDS_BEFORE = re.compile(r"(?:\S+\s+)?\S*\Z")
_WORDS_AFTER = re.compile(r"\S*(?:\s+\S+)?")
_CONTEXT, _LONGEST_LABEL = 40, 140  # characters


@dataclass
class Decision:
    """Offers that change the same words, and never go together. Each has the changes it makes."""

    offers: dict[Offer, list[Change]]

    @property
    def span(self) -> Span:
        changes = [change for own in self.offers.values() for change in own]
        return min(c.start for c in changes), max(c.end for c in changes)

    def mark(self, text: str, sentence: Span) -> Span:
        """The words to point at while no offer is taken. An insertion takes a neighbour."""
        start, end, _ = next(iter(self.offers.values()))[0]
        if text[start:end].strip():
            return start, end
        before = re.search(r"\S+\s*\Z", text[max(sentence[0], start - _CONTEXT) : start])
        return (start - len(before[0]), end) if before else (start, end + 1)

    def labels(self, text: str, sentence: Span) -> list[str]:
        """How the words read as they were, and after each offer."""
        labels = self._spelled(text, *self.span)
        if all(map(_PLAIN_WORDS.fullmatch, labels)):
            return labels
        (start, end), (first, last) = self.span, sentence
        before = _WORDS_BEFORE.search(text, max(first, start - _CONTEXT), start)
        after = _WORDS_AFTER.match(text, end, min(last, end + _CONTEXT))
        start, end = before.start() if before else start, after.end() if after else end
        labels = self._spelled(text, start, end)
        return ["… " * (start > first) + label + " …" * (end < last) for label in labels]

    def _spelled(self, text: str, start: int, end: int) -> list[str]:
        moved = (
            [Change(a - start, b - start, new) for a, b, new in changes]
            for changes in [[], *self.offers.values()]
        )
        return [_shortened(apply_changes(text[start:end], changes)) for changes in moved]


def find_decisions(spot: Spot) -> list[Decision]:
    """A spot's decisions, in the text's order. The best result's offers come first in theirs."""
    decisions: list[Decision] = []

    def order(offer: Offer) -> tuple:
        place = offer.span.start, offer.span.stop
        return offer not in spot[0].offers, place, offer.rule, offer.effect

    for offer in sorted({offer for variant in spot for offer in variant.offers}, key=order):
        having = [variant for variant in spot if offer in variant.offers]
        alone = min(having, key=lambda variant: len(variant.offers))
        changes = [c for c, causes in alone.changes.items() if offer in causes]
        new = Decision({offer: changes or list(alone.changes)})
        partners = frozenset().union(*(variant.offers for variant in having))
        rivals = (d for d in decisions if partners.isdisjoint(d.offers) and _clash(d, new))
        if rival := next(rivals, None):
            rival.offers |= new.offers
        else:
            decisions.append(new)
    return sorted(decisions, key=lambda decision: decision.span)


def _clash(one: Decision, other: Decision) -> bool:
    """Whether two are about much the same words. A word inside a dropped clause is not."""
    (a, b), (c, d) = one.span, other.span
    return 2 * (min(b, d) - max(a, c)) >= max(b, d) - min(a, c)


def _shortened(label: str) -> str:
    label, half = " ".join(label.split()), _LONGEST_LABEL // 2
    if len(label) <= _LONGEST_LABEL:
        return label
    return f"{label[:half].rsplit(' ', 1)[0]} … {label[-half:].split(' ', 1)[-1]}"
