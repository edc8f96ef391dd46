"""Cut a sentence's lattice into spots, at the words that every path copies.

In the minimal deterministic acceptor, what follows an arc that all paths cross cannot depend on
what came before it. So the lattice is the product of the stretches between such arcs, and an
editor who changes one stretch stays on a path.
"""

from collections import Counter, defaultdict
from collections.abc import Iterator
from itertools import pairwise

import pynini

from fstsimp.automata.acceptor import count_paths
from fstsimp.automata.building import any_of, chain
from fstsimp.dependency.rule import STRUCTURAL_KINDS
from fstsimp.documents import Change, Document
from fstsimp.simplify.derivations import Choice, Derivation, Labels, OutputToken
from fstsimp.simplify.edits import edits_between, longest_in_order
from fstsimp.simplify.machines import best_path
from fstsimp.simplify.search import Search
from fstsimp.simplify.spots import Offer, Spot, Variant
from fstsimp.text.words import is_word

# Of a spot with more variants, this many nearest the best result, and as many nearest the source.
MOST_VARIANTS = 128
_DEAREST = 10.0  # An edit that costs more is one that the model distrusts, and is not offered.


def find_spots(search: Search, best: Derivation, document: Document) -> Iterator[Spot]:
    """The spots of a sentence, with the variants that the document's markup allows."""
    if count_paths(search.before_length.copy().topsort()) == 1 and not best.choices:
        return
    lattice = _Lattice(search, best)
    for (left, before), (right, after) in pairwise(lattice.anchors()):
        found = lattice.between(left, right) if (left, right) not in lattice.settled else []
        spot = [_variant(search, lattice.offers, each, before, after) for each in found]
        spot[1:] = [variant for variant in spot[1:] if document.allows(list(variant.changes))]
        if any(variant.changes for variant in spot):
            yield _taken_apart(spot, document)


class _Lattice:
    """A search's paths, with one label for all the tokens that are spelled and spaced alike."""

    def __init__(self, search: Search, best: Derivation) -> None:
        self._best, self._size = best, len(search.sentence.tokens)
        self._paths = pynini.arcmap(search.before_length, map_type="rmweight")
        self._labels, self._numbers = search.labels, dict[tuple, int]()
        self.offers = _offers(search.labels)
        self._taken = {self.offers[choice] for choice in best.choices}
        self._from_best, self._from_source = self._weighed(-1), self._weighed(1)
        self._path = list(map(self._number, best.output))
        self.settled: set[tuple[int, int]] = set()  # anchors with nothing between, on any path

    def anchors(self) -> list[tuple[int, int]]:
        """The words that every path copies: each one's place in the best output, and its token."""
        words = pynini.arcmap(self._from_best, map_type="rmweight").project("output").rmepsilon()
        crossed = _crossed_by_all(pynini.determinize(words).minimize().topsort())
        copies = [
            (at, token.source)
            for at, token in enumerate(self._best.output)
            if self._path[at] in crossed and is_word(token.word) and self._is_copy(token)
        ]
        anchors = longest_in_order(copies)
        for (left, before), (right, after) in pairwise(anchors):
            states = crossed[self._path[right]] - crossed[self._path[left]]
            if states == right - left == after - before == 1:
                self.settled.add((left, right))
        return [(-1, -1), *anchors, (len(self._path), self._size)]

    def between(self, left: int, right: int) -> list[Derivation]:
        """The derivations that differ from the best only between two places, cut to those."""
        head, tail = self._path[: left + 1], self._path[right:]
        frame = (chain(head) + any_of(self._numbers.values()).star + chain(tail)).rmepsilon()
        found = {tuple(self._path): self._best}
        for weighed in self._from_best, self._from_source:
            paths = pynini.compose(weighed, frame.arcsort())
            words = paths.copy().project("output").rmepsilon()
            nearest = pynini.shortestpath(words, nshortest=MOST_VARIANTS, unique=True).paths()
            while not nearest.done():
                if (path := tuple(filter(None, nearest.olabels()))) not in found:
                    found[path] = self._labels.read(best_path(paths @ chain(path)) or ())
                nearest.next()
            if len(found) < MOST_VARIANTS:
                break
        return [Derivation(o[len(head) : len(o) - len(tail)], c) for o, c in found.values()]

    def _weighed(self, taken_weight: int) -> pynini.Fst:
        """From derivations to numbered tokens. Each choice that the best path lacks weighs 1."""
        fst = pynini.Fst()
        fst.set_start(fst.add_state()).set_final(0)
        for label, token in self._labels.tokens().items():
            fst.add_arc(0, pynini.Arc(label, self._number(token), 0, 0))
        for label, choice in self._labels.choices().items():
            if (taken := self.offers[choice] in self._taken) or choice.cost <= _DEAREST:
                fst.add_arc(0, pynini.Arc(label, 0, taken_weight if taken else 1, 0))
        return pynini.compose(self._paths, fst.arcsort())

    def _number(self, token: OutputToken) -> int:
        key = token.word, token.source, bool(token.choice)
        return self._numbers.setdefault(key, len(self._numbers) + 1)

    def _is_copy(self, token: OutputToken) -> bool:
        return token.source >= 0 and token == self._labels.copies[token.source]


def _crossed_by_all(fst: pynini.Fst) -> dict[int, int]:
    """The labels that every path of a sorted acceptor has on the same arc, and that arc's state."""
    found, uses, furthest = {}, Counter[int](), 0
    never = pynini.Weight.zero("tropical")
    for state in fst.states():
        arcs = [(arc.olabel, arc.nextstate) for arc in fst.arcs(state)]
        ends = [fst.num_states()] if fst.final(state) != never else []
        if furthest == state and len(arcs) == 1 and not ends:
            found[arcs[0][0]] = state
        uses.update(label for label, _ in arcs)
        furthest = max(furthest, *ends, *(target for _, target in arcs))
    return {label: state for label, state in found.items() if uses[label] == 1}


def _variant(
    search: Search, offers: dict[Choice, Offer], stretch: Derivation, before: int, after: int
) -> Variant:
    inside, written = range(before + 1, after), {token.choice for token in stretch.output}
    own = [
        choice
        for choice in stretch.choices
        if choice in written or not set(choice.dropped or choice.span).isdisjoint(inside)
    ]
    own = own or stretch.choices  # A comma or a capital may be mended far from its cause.
    edits = edits_between(stretch.output, own, search.layout, before, after) if own else ()
    at = search.sentence.start
    changes = {
        Change(at + edit.start, at + edit.end, edit.replacement): [offers[c] for c in causes]
        for edit, causes in edits
    }
    return Variant(frozenset(offers[choice] for choice in own if changes), changes)


def _taken_apart(spot: Spot, document: Document) -> Spot:
    """Neighbouring edits are found as one change. Part it, if it is the sum of what each makes."""
    alone = {offer: each.changes for each in spot if len(each.offers) == 1 for offer in each.offers}

    def parts(change: Change, causes: list[Offer]) -> dict[Change, list[Offer]]:
        start, end, new = change
        found, text, done = {}, "", start
        makers = {part: offer for offer in causes for part in alone.get(offer, ())}
        for part in sorted(makers):
            if done <= part.start and part.end <= end:
                found[part] = [makers[part]]
                text, done = text + document.text[done : part.start] + part.replacement, part.end
        return found if text + document.text[done:end] == new else {change: causes}

    return [
        Variant(offers, {p: own for each in changes.items() for p, own in parts(*each).items()})
        for offers, changes in spot
    ]


def _offers(labels: Labels) -> dict[Choice, Offer]:
    """Each rewriting has a choice of its own for a structural rule. These are one offer."""
    written = defaultdict[Choice | None, set[str]](set)
    for token in labels.tokens().values():
        written[token.choice].add(token.word.lower())
    offers = {}
    for choice in labels.choices().values():
        features = frozenset(choice.features)
        effect = tuple(sorted(choice.dropped)), tuple(sorted(written[choice]))
        is_local = features.isdisjoint(STRUCTURAL_KINDS)
        offers[choice] = Offer(str(choice.rule), choice.span, features, effect if is_local else ())
    return offers
