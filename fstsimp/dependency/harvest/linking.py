"""Rules that keep every word, and only say how a participle is tied to its verb.

The paper's first example is one: "reproduce, producing spores" becomes "reproduce by producing
spores".
"""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from fstsimp.dependency.harvest.frames import LinkedPair, ParsedText, over_chunks
from fstsimp.dependency.parts import Atom, Placement, Term
from fstsimp.dependency.rule import Rule
from fstsimp.syntax import Sentence

_ENOUGH_OBJECTS = 3  # to do without a list of them
_COST = 1.0


class Linking(NamedTuple):
    """``link`` took the place of the comma between a verb and a participle with an object."""

    verb: str
    participle: str
    link: str
    object: str


def linking_rules(pairs: Sequence[LinkedPair], jobs: int = 1) -> list[Rule]:
    """One rule for each verb, participle and link that the pairs show."""
    objects: dict[tuple[str, str, str], list[str]] = {}
    for found in sorted({each for part in over_chunks(_linkings, pairs, jobs) for each in part}):
        objects.setdefault(found[:3], []).append(found.object)
    return [_rule(*words, listed) for words, listed in objects.items()]


def _linkings(pairs: Sequence[LinkedPair]) -> list[Linking]:
    return [found for normal, simple, _ in pairs for found in _compare(normal, simple)]


def _compare(ours: Sequence[Sentence], theirs: Sequence[Sentence]) -> Iterator[Linking]:
    """The linking of a pair that differs in nothing else, which rules out a chance alignment."""
    old, new = ([t.form.lower() for s in side for t in s.tokens] for side in (ours, theirs))
    changed = [i for i, (a, b) in enumerate(zip(old, new, strict=False)) if a != b]
    if len(old) != len(new) or len(changed) != 1 or old[changed[0]] != ",":
        return
    normal, simple, link, word = ParsedText(ours), ParsedText(theirs), changed[0], changed[0] + 1
    if simple.heads[link] != word or simple.tokens[link].tag != "IN":
        return
    token, verb = normal.tokens[word], normal.heads[word]
    if (token.tag, token.relation) == ("VBG", "advcl") and simple.heads[word] == verb < word:
        for thing in normal.dependents(word, "obj"):
            found = Linking(normal.lemmas[verb], old[word], new[link], normal.lemmas[thing])
            if all(map(str.isalpha, found)):
                yield found


def _rule(verb: str, participle: str, link: str, objects: list[str]) -> Rule:
    head, word, comma = Term("X0"), Term("X1"), Term("X3")
    thing = Term("X2", tuple(objects) if len(objects) < _ENOUGH_OBJECTS else ())
    return Rule(
        name=f"{participle}2{link}_{participle}-{verb}",
        kind="harvested",
        cost=_COST,
        delete=(
            Atom("advcl", (Term(head.name, (verb,)), Term(word.name, (participle,), ("VBG",)))),
            Atom("punct", (Term("X4"), Term(comma.name, (",",)))),
        ),
        where=(
            Atom("previous", (word, comma)),
            Atom("before", (head, word)),
            Atom("obj", (word, thing)),
        ),
        insert=(Atom("advcl", (head, word)), Atom("mark", (word, Term("X5", (link,), ("IN",))))),
        ordering=(Placement("BEFORE", ("X5", word.name)),),
    )
