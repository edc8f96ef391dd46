"""Constituent alignment and rule extraction (section 3.1 of the paper)."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import accumulate
from operator import or_
from typing import NamedTuple

from fstsimp.stsg.annotate import LEAF, OPEN, SHUT, VARIABLE, AnnotatedTree, Shape
from fstsimp.stsg.fragments import CLOSE, Fragment, is_leaf, leaf_of
from fstsimp.wordalign.links import Link

# Deleting one of these is a fact about the word ("assemble in packs"), not about its tag.
_FUNCTION_TAGS = frozenset({"IN", "TO", "RP", "MD", "POS", "WDT", "WP", "WRB", "EX"})


class Extracted(NamedTuple):
    shape: Shape
    state: str
    target: Fragment


def align_constituents(
    normal: AnnotatedTree, simple: AnnotatedTree, links: Sequence[Link]
) -> dict[int, int]:
    """Map normal nodes to simple nodes that cover exactly the same word links.

    Nested nodes can cover the same links. Then parents go with parents and children with
    children, which is the paper's restriction.
    """
    simple_chains = _chains(simple, [j for _, j in links])
    aligned = {0: 0}
    for covered, chain in _chains(normal, [i for i, _ in links]).items():
        if covered in simple_chains:
            aligned.update(_pair_chains(normal, chain, simple, simple_chains[covered]))
    return aligned


def _chains(tree: AnnotatedTree, ends: list[int]) -> dict[int, list[int]]:
    """Nodes below the root, lowest first, by the set of links that they cover."""
    at_word = [0] * len(tree.leaves)
    for link, word in enumerate(ends):
        at_word[word] |= 1 << link
    before = [0, *accumulate(at_word, or_)]
    chains = defaultdict(list)
    for index in range(len(tree.nodes) - 1, 0, -1):
        node = tree.nodes[index]
        if covered := before[node.end] ^ before[node.start]:
            chains[covered].append(index)
    return chains


def _pair_chains(
    normal: AnnotatedTree, chain: list[int], simple: AnnotatedTree, others: list[int]
) -> Iterator[tuple[int, int]]:
    if len(chain) == len(others):
        yield from zip(chain, others, strict=True)
        return
    # Labels decide. Staying on one simple node gives rules such as NP(NP:0 PP:1) -> NP:0.
    labels = [simple.nodes[other].label for other in others]
    at = 0
    yield chain[0], others[0]
    for index in chain[1:]:
        label = normal.nodes[index].label
        if label in labels[at + 1 :]:
            at = labels.index(label, at + 1)
        if label == labels[at]:
            yield index, others[at]


def extract_rules(
    normal: AnnotatedTree,
    simple: AnnotatedTree,
    links: Sequence[Link],
    *,
    deletion_only: bool = False,
) -> Iterator[Extracted]:
    """The maximally general rules: cut both trees at every aligned pair of nodes.

    With ``deletion_only``, keep just Knight and Marcu's: a production less some children.
    """
    aligned = align_constituents(normal, simple, links)
    linked = {i for i, _ in links}
    for top, other in aligned.items():
        cuts = {aligned[index]: index for index in _frontier(normal, top, aligned)}
        inserts = any(
            is_leaf(symbol) and leaf_of(symbol).word[:1].isalnum()
            for symbol in _target(simple, other, dict.fromkeys(cuts, 0))
        )
        # A rule that writes words must name the words that they replace.
        spelled = _Spelling(everything=inserts, function_words=not deletion_only)
        shape = tuple(_source(normal, top, aligned, linked, spelled))
        variables = [step // 4 for step in shape if step % 4 == VARIABLE]
        numbers = {there: variables.index(here) for there, here in cuts.items()}
        rule = Extracted(shape, simple.nodes[other].label, tuple(_target(simple, other, numbers)))
        if not deletion_only or _only_deletes(normal, rule):
            yield rule


class _Spelling(NamedTuple):
    """Which unaligned words a rule spells out. The others become deleted variables."""

    everything: bool
    function_words: bool


def _frontier(tree: AnnotatedTree, top: int, aligned: dict[int, int]) -> Iterator[int]:
    for child in tree.children[top]:
        if child in aligned:
            yield child
        else:
            yield from _frontier(tree, child, aligned)


def _source(
    tree: AnnotatedTree, top: int, aligned: dict[int, int], linked: set[int], spelled: _Spelling
) -> Iterator[int]:
    if tree.nodes[top].word is not None:
        yield 4 * top + LEAF
        return
    yield 4 * top + OPEN
    for child in tree.children[top]:
        node = tree.nodes[child]
        named = spelled.everything or (spelled.function_words and node.label in _FUNCTION_TAGS)
        if child in aligned or (not named and linked.isdisjoint(range(node.start, node.end))):
            yield 4 * child + VARIABLE
        else:
            yield from _source(tree, child, aligned, linked, spelled)
    yield 4 * top + SHUT


def _target(tree: AnnotatedTree, top: int, numbers: dict[int, int]) -> Iterator[str]:
    node = tree.nodes[top]
    if top in numbers:
        yield f"?{node.label}:{numbers[top]}"
    elif node.word is not None:
        proper = node.label.startswith("NNP") or node.word == "I"
        yield f"{node.label}({'_'.join(node.word.split()) if proper else tree.words[node.start]})"
    else:
        yield f"{node.label}("
        for child in tree.children[top]:
            yield from _target(tree, child, numbers)
        yield CLOSE


def _only_deletes(tree: AnnotatedTree, rule: Extracted) -> bool:
    top = rule.shape[0] // 4
    if rule.shape != tree.production(top) or rule.state != tree.nodes[top].label:
        return False
    if len(rule.shape) == 1:
        return tuple(s.lower() for s in rule.target) == (tree.symbol(rule.shape[0], 1).lower(),)
    children = (f"?{tree.nodes[c].label}:{n}" for n, c in enumerate(tree.children[top]))
    return all(symbol in children for symbol in rule.target[1:-1] or rule.target)
