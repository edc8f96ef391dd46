"""A sentence's lattice as an editor sees it: places that can be settled apart from each other."""

from typing import NamedTuple

from fstsimp.documents import Change


class Offer(NamedTuple):
    """One use of one rule, the same in every rewriting of the sentence that has it."""

    rule: str
    span: range
    features: frozenset[str]  # their names, which tell what kind of rule it is
    effect: tuple = ()  # what it drops and writes, if the rule may have other uses here


class Variant(NamedTuple):
    """One way to write a spot. ``changes`` count in the prose, and each has its causes."""

    offers: frozenset[Offer]
    changes: dict[Change, list[Offer]]


# The first variant is the best result's. Any variant of each spot, together, make a path.
Spot = list[Variant]
