"""The restrictions that an entry may carry, and whether a place in a sentence meets them."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass

from fstsimp.english.context import Context

LISTS = ("prep", "next", "prev", "with", "head", "subj", "object")
_LISTED = re.compile(rf"({'|'.join(LISTS)})(!?)=([^\s,=;]+(?:,[^\s,=;]+)*)")
_COMPLEMENTS = ("that", "to", "ing")


@dataclass(frozen=True)
class Place:
    """Some tokens that match a headword. ``head`` is the one that inflects."""

    context: Context
    span: range
    head: int

    @property
    def tag(self) -> str:
        return self.context.tokens[self.head].tag

    @property
    def next_tag(self) -> str:
        following = self.context.tokens[self.span.stop : self.span.stop + 1]
        return following[0].tag if following else ""

    @property
    def relation(self) -> str:
        return self.context.tokens[self.head].relation

    @property
    def governor(self) -> int:
        return self.context.tokens[self.head].head

    def dependents(self, *relations: str) -> list[int]:
        """What depends on the span from outside it, by these relations or else by any."""
        context = self.context
        return [
            child
            for index in self.span
            for child in (
                context.dependents(index, *relations)
                if relations
                else context.sentence.children[index]
            )
            if child not in self.span
        ]

    def is_first(self) -> bool:
        return not any(map(self.context.is_word, range(self.span.start)))

    def is_before_noun(self) -> bool:
        head = self.governor if self.relation == "conj" else self.head
        token = self.context.tokens[head]
        return token.relation in ("amod", "compound") and token.head > self.head

    def is_passive(self) -> bool:
        verbs = [self.head, self.governor] if self.relation == "conj" else [self.head]
        auxiliaries = [self.context.dependents(verb, "aux") for verb in verbs]
        nearest = next(filter(None, auxiliaries), None)
        perfect = nearest and self.context.tokens[nearest[-1]].lemma == "have"
        return self.tag == "VBN" and not perfect

    def is_in_compound(self) -> bool:
        return self.relation == "compound" or bool(self.dependents("compound"))

    def is_modified(self) -> bool:
        before = self.context.tokens[max(0, self.span.start - 1) : self.span.start]
        looks_so = any(token.upos in ("ADJ", "NOUN", "PROPN") for token in before)
        return looks_so or self.is_in_compound() or bool(self.dependents("amod", "nummod"))

    def is_subject(self) -> bool:
        head = self.governor if self.relation == "conj" else self.head
        relative = self.dependents("acl:relcl")
        return self.context.tokens[head].relation.startswith("nsubj") or bool(relative)

    def modifies(self, *universal_tags: str) -> bool:
        return self.governor >= 0 and self.context.tokens[self.governor].upos in universal_tags

    def has_determiner(self) -> bool:
        noun = self.governor if self.is_before_noun() else self.head
        return bool(self.context.dependents(noun, "det", "nmod:poss"))

    def complements(self) -> set[str]:
        """The kinds of clause that the word governs, less one whose marker is in the span."""
        found = set()
        for clause in self.dependents("ccomp", "xcomp", "csubj", "acl"):
            token, marks = self.context.tokens[clause], self.context.dependents(clause, "mark")
            if token.relation == "acl:relcl" or any(mark in self.span for mark in marks):
                continue
            if any(self.context.lower[mark] == "to" for mark in marks):
                found.add("to")
            elif token.relation == "xcomp" and token.tag == "VBG":
                found.add("ing")
            elif token.relation != "acl" or self.context.marker(clause) in ("that", "whether"):
                found.add("that")
        return found

    def words(self, kind: str) -> set[str]:
        """The words that a restriction with a list looks among."""
        context = self.context
        if kind == "prep":
            phrases = self.dependents("obl", "nmod", "advcl", "acl")
            after = context.tokens[self.span.stop : self.span.stop + 1]
            # The parser often hangs a preposition on the wrong word.
            return {*map(context.marker, phrases), *(t.form for t in after if t.upos == "ADP")}
        tokens = [context.tokens[i] for i in _NEAR[kind](self) if 0 <= i < len(context.tokens)]
        return {word for t in tokens for word in (t.form.lower(), t.lemma.lower(), t.upos)}

    def partners(self) -> list[int]:
        """The word's dependents, and its head unless that only leads the clause around it."""
        is_clause = self.tag.startswith("VB") and self.relation in ("advcl", "ccomp", "parataxis")
        return self.dependents() if is_clause else [self.governor, *self.dependents()]

    def subjects(self) -> list[int]:
        """Who or what acts. In a passive, that is the phrase with "by"."""
        doers = self.dependents("nsubj", "obl:agent")
        return self._resolved([i for i in doers if self.context.tokens[i].relation != "nsubj:pass"])

    def objects(self) -> list[int]:
        """What is acted on, in either voice."""
        described = [self.governor] if self.relation == "acl" and self.is_passive() else []
        return self._resolved(self.dependents("obj", "nsubj:pass")) + described

    def _resolved(self, arguments: list[int]) -> list[int]:
        """Put the noun that a relative clause describes in the place of "which" or "who"."""
        tokens, relative = self.context.tokens, self.relation == "acl:relcl"
        return [self.governor if relative and tokens[i].tag[0] == "W" else i for i in arguments]


_NEAR: dict[str, Callable[[Place], list[int]]] = {
    "next": lambda place: [place.span.stop],
    "prev": lambda place: [place.span.start - 1],
    "with": Place.partners,
    "head": lambda place: [place.governor],
    "subj": Place.subjects,
    "object": Place.objects,
}
_TESTS: dict[str, Callable[[Place], object]] = {
    "attr": Place.is_before_noun,
    "pred": lambda place: not place.is_before_noun(),
    "nodet": lambda place: not place.has_determiner(),
    "det": lambda place: place.has_determiner() or place.tag == "NNS",
    "obj": lambda place: place.dependents("obj") or place.is_passive(),
    "noobj": lambda place: not (place.dependents("obj") or place.is_passive()),
    "active": lambda place: not place.is_passive(),
    "passive": Place.is_passive,
    "nopart": lambda place: place.tag != "VBN",
    "that": lambda place: "that" in place.complements(),
    "to": lambda place: "to" in place.complements(),
    "sg": lambda place: place.tag != "NNS",
    "pl": lambda place: place.tag == "NNS",
    "alone": lambda place: not place.is_in_compound(),
    "bare": lambda place: not place.is_modified(),
    "nosubj": lambda place: not place.is_subject(),
    "early": lambda place: place.head < place.governor,
    "late": lambda place: place.head > place.governor >= 0,
    "ofverb": lambda place: place.modifies("VERB"),
    "ofadj": lambda place: place.modifies("ADJ", "ADV"),
    "start": Place.is_first,
    "nostart": lambda place: not place.is_first(),
}
MARKS = (*_TESTS, *(f"+{kind}" for kind in _COMPLEMENTS), "near")


def is_restriction(text: str) -> bool:
    """Whether this is one of ``MARKS``, or a list such as ``prep!=of,for``."""
    return text in MARKS or bool(_LISTED.fullmatch(text))


def meets(place: Place, restrictions: Sequence[str], faithful: bool) -> bool:
    """Whether every restriction holds, and the entry allows each clause that the word governs."""
    if faithful and "near" in restrictions:
        return False
    if place.complements() - {mark.removeprefix("+") for mark in restrictions}:
        return False
    return all(_holds(place, restriction) for restriction in restrictions)


def _holds(place: Place, restriction: str) -> bool:
    if listed := _LISTED.fullmatch(restriction):
        kind, negated, words = listed.groups()
        return place.words(kind).isdisjoint(words.split(",")) == bool(negated)
    return restriction not in _TESTS or bool(_TESTS[restriction](place))
