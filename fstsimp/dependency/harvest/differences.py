"""Find the small places where the two parses of a pair differ, and all around them agrees."""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from fstsimp.dependency.harvest.frames import (
    COMPLEMENTS,
    Frame,
    LinkedPair,
    ParsedText,
    kept_words,
    over_chunks,
    side,
)

MAX_WORDS = 3
MIN_OVERLAP = 0.5  # the share of the simple side's words that the normal side must have too
# Editors blur prepositions ("across" to "in") more often than they simplify them.
_CLASSES = ("VERB", "NOUN", "ADJ", "ADV")
# Only function words may go: to lose any other would be a deletion.
_OLD_LEAVES = ("case", "compound:prt")
_NEW_LEAVES = (*_OLD_LEAVES, "obj", "advmod")
_AUTHORED = ("acl:relcl", "appos", "conj", "cc", "advcl", "mark", "parataxis")
_UNSURE = ("dep", "fixed", "flat", "compound:prt")


class FunctionWord(NamedTuple):
    """A function word that is deleted or inserted together with the replaced word."""

    word: str
    relation: str
    offset: int  # from the main word


class Phrase(NamedTuple):
    word: str
    leaves: tuple[FunctionWord, ...] = ()

    @property
    def words(self) -> list[str]:
        placed = [(0, self.word), *((leaf.offset, leaf.word) for leaf in self.leaves)]
        return [word for _, word in sorted(placed)]


class Paraphrase(NamedTuple):
    """An old phrase and its replacement, in one syntactic frame.

    ``relation`` joins the new phrase to the context word. ``order`` is the side of that word that
    it moves to, if it moves.
    """

    old: Phrase
    new: Phrase
    frame: Frame
    relation: str
    order: str


class Sighting(NamedTuple):
    """One place in the corpus where a paraphrase was made."""

    edit: Paraphrase
    context: str
    setting: tuple[str, str, str]
    prepositions: tuple[str, ...]


def find_changes(pairs: Sequence[LinkedPair], jobs: int = 1) -> list[Sighting]:
    """The distinct changes of all pairs."""
    return sorted({change for found in over_chunks(_changes, pairs, jobs) for change in found})


def _changes(pairs: Sequence[LinkedPair]) -> list[Sighting]:
    return [change for pair in pairs for change in _Comparison(pair).changes()]


class _Comparison:
    def __init__(self, pair: LinkedPair) -> None:
        self.normal, self.simple, self.links = (
            ParsedText(pair[0]),
            ParsedText(pair[1]),
            set(pair[2]),
        )
        self.kept = kept_words(self.normal, self.simple, pair[2])
        self.partners = {**dict(sorted(self.links)), -1: -1}

    def changes(self) -> Iterator[Sighting]:
        if len(self.kept) >= MIN_OVERLAP * len(self.simple):
            for old, new in (*self.gaps(), *self.moved_words()):
                if change := self.change(old, new):
                    yield change

    def gaps(self) -> Iterator[tuple[range, range]]:
        """Runs of words that stand between the same kept neighbours."""
        ends = [(-1, -1), *sorted(self.kept.items()), (len(self.normal), len(self.simple))]
        for (i, j), (next_i, next_j) in pairwise(ends):
            old, new = range(i + 1, next_i), range(j + 1, next_j)
            if not (0 < len(old) <= MAX_WORDS and 0 < len(new) <= MAX_WORDS):
                continue  # which leaves out pure deletions and insertions
            if len(old) == len(new) > 1 and self.links.issuperset(zip(old, new, strict=True)):
                yield from (
                    (range(a, a + 1), range(b, b + 1)) for a, b in zip(old, new, strict=True)
                )
            yield old, new

    def moved_words(self) -> Iterator[tuple[range, range]]:
        """Replaced words that also cross to the other side of their head."""
        for i, j in sorted(self.links):
            ours, theirs = self.normal.heads[i], self.simple.heads[j]
            crosses = (i - ours) * (j - theirs) < 0 and abs(j - theirs) == 1
            if crosses and i not in self.kept and self.kept.get(ours) == theirs:
                yield range(i, i + 1), range(j, j + 1)

    def change(self, old: range, new: range) -> Sighting | None:
        normal, simple = self.normal, self.simple
        i, j = _top(normal, old), _top(simple, new)
        if not self.is_replacement(i, j) or not (framed := normal.frame(i)):
            return None
        frame, context = framed
        if (partner := self.kept.get(context)) is None:
            return None
        head, dependent = (partner, j) if frame.below else (j, partner)
        before = _phrase(normal, old, i, context, _OLD_LEAVES)
        after = _phrase(simple, new, j, partner, _NEW_LEAVES)
        if not (before and after and simple.heads[dependent] == head):
            return None
        relation = simple.tokens[dependent].relation
        recased = any(leaf.relation == "case" for leaf in before.leaves + after.leaves)
        if relation != frame.relation and not (
            recased and {relation, frame.relation} == {"obj", "obl"}
        ):
            return None
        if is_authored(frame) or not self.rest_agrees(i, j, {context, *old}, {partner, *new}):
            return None
        order = "" if side(i, context) == side(j, partner) else side(j, partner)
        if order and not frame.order:
            return None
        edit = Paraphrase(before, after, frame, relation, order)
        setting = normal.setting(i, context)
        return Sighting(edit, normal.kind(context), setting, tuple(normal.prepositions(i)))

    def is_replacement(self, i: int, j: int) -> bool:
        """Whether two words are of one class, and neither has only moved."""
        ours, theirs = self.normal.tokens[i], self.simple.tokens[j]
        if ours.upos not in _CLASSES or ours.upos != theirs.upos:
            return False
        if ours.upos != "VERB" and ours.tag != theirs.tag:
            return False
        if self.normal.is_bare_passive(i) != self.simple.is_bare_passive(j):
            return False
        if not (_is_plain(self.normal, i) and _is_plain(self.simple, j)):
            return False
        return not (
            self.normal.lemmas[i] in self.simple.lemmas
            or self.simple.lemmas[j] in self.normal.lemmas
        )

    def rest_agrees(self, i: int, j: int, old: set[int], new: set[int]) -> bool:
        """Whether the words' other relations can simply be moved. A change of voice cannot."""
        ours = [k for k in self.normal.children[i] if k not in old]
        theirs = [k for k in self.simple.children[j] if k not in new]
        if _core(self.normal, ours) != _core(self.simple, theirs):
            return False
        return all(
            self.partners.get(k, -1) in theirs
            for k in ours
            if _core(self.normal, [k]) and k in self.kept
        )


def is_authored(frame: Frame) -> bool:
    """Whether an edit would act on a relation that the authored rules own, or on a doubtful one."""
    return frame.relation in _AUTHORED + _UNSURE


def _core(parse: ParsedText, nodes: list[int]) -> list[str]:
    relations = (parse.tokens[node].relation for node in nodes)
    return sorted(each for each in relations if each in (*COMPLEMENTS, "obl:agent"))


def _is_plain(parse: ParsedText, index: int) -> bool:
    form = parse.tokens[index].form
    return form.isalpha() and (form.islower() or (index == 0 and form.istitle()))


def _top(parse: ParsedText, span: range) -> int:
    """The word of a run that the others hang on."""
    tops = [index for index in span if parse.heads[index] not in span]
    return min(tops or span, key=lambda index: parse.tokens[index].relation == "case")


def _phrase(
    parse: ParsedText, span: range, top: int, context: int, allowed: tuple[str, ...]
) -> Phrase | None:
    leaves = []
    for index in span:
        if index == top:
            continue
        relation = parse.tokens[index].relation
        head = context if relation == "case" else top
        if relation not in allowed or parse.heads[index] != head or not _is_plain(parse, index):
            return None
        if relation == "case" and parse.heads[context] != top:
            return None
        leaves.append(FunctionWord(parse.forms[index], relation, index - top))
    return Phrase(parse.word(top), tuple(leaves))
