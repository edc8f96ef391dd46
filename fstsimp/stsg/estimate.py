"""From aligned tree pairs to a pruned grammar of relative frequencies (section 3.3)."""

import math
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial

from fstsimp.parallel import over_slices
from fstsimp.progress import track
from fstsimp.stsg.annotate import AnnotatedTree, levels_of
from fstsimp.stsg.extract import Extracted, extract_rules
from fstsimp.stsg.fragments import is_leaf, is_variable
from fstsimp.stsg.grammar import Grammar
from fstsimp.stsg.match import match_fragments
from fstsimp.stsg.rule import Rule
from fstsimp.syntax import Tree
from fstsimp.wordalign.links import Link

TreePair = tuple[Tree, Tree, Sequence[Link]]
# Sides are joined by spaces while counting: millions of tuples would not fit in memory.
_Plain = tuple[str, str, str]  # source, state, target
_CHUNK = 1000


@dataclass(frozen=True)
class GrammarOptions:
    """What to learn, and how hard to prune it.

    Attributes:
        levels: How many levels of annotation to learn, from 1 to 4.
        deletion_only: Learn only rules that delete, as Knight and Marcu do.
        min_count: How many pairs must show a plain rule.
        min_context: How often an annotated source side must be extracted.
        max_words: The most words that either side of a rule spells out.
        max_targets: The most edits that are kept for one source side.
    """

    levels: int = 4
    deletion_only: bool = False
    min_count: int = 2
    min_context: int = 8
    max_words: int = 5
    max_targets: int = 20


def estimate_grammar(
    pairs: Sequence[TreePair], options: GrammarOptions | None = None, jobs: int = 1
) -> Grammar:
    """Learn a grammar: count the rules of every level, prune them, and compile the rest.

    Args:
        pairs: For each pair, the normal tree, the simple tree and the links between their words.
        options: What to learn. None takes the defaults.
        jobs: The number of processes. The result does not depend on it.

    Returns:
        The grammar, with relative frequencies as its probabilities.

    Raises:
        InputError: If `jobs` is below 1.
    """
    options = options or GrammarOptions()
    counts, support = _count_plain(pairs, options, jobs)
    plain = {_key(rule): rule for rule in _plain_rules(counts, support, options)}
    seen = _count_occurrences(pairs, Grammar.from_rules(plain.values()), jobs)
    plain = {key: replace(rule, seen=seen[key[0]]) for key, rule in plain.items()}
    return Grammar.from_rules([*plain.values(), *_annotated_rules(pairs, plain, options, jobs)])


def _key(rule: Rule) -> _Plain:
    return " ".join(rule.source), rule.state, " ".join(rule.target)


def _over_pairs(work: Callable, pairs: Sequence[TreePair], label: str, jobs: int) -> Iterator:
    results = over_slices(work, pairs, _CHUNK, jobs)
    return iter(
        track(results, label, math.ceil(len(pairs) / _CHUNK), unit=f"batches of {_CHUNK:,} pairs")
    )


def _extract(
    pair: TreePair, options: GrammarOptions
) -> Iterator[tuple[AnnotatedTree, Extracted, _Plain]]:
    normal, simple = AnnotatedTree(pair[0]), AnnotatedTree(pair[1])
    for rule in extract_rules(normal, simple, pair[2], deletion_only=options.deletion_only):
        source = " ".join(normal.fragment(rule.shape, 1))
        yield normal, rule, (source, rule.state, " ".join(rule.target))


def _count_plain_chunk(
    options: GrammarOptions, pairs: Iterable[TreePair]
) -> tuple[Counter, Counter]:
    counts: Counter[_Plain] = Counter()
    support: Counter[_Plain] = Counter()
    for pair in pairs:
        keys = [key for _, _, key in _extract(pair, options)]
        counts.update(keys)
        support.update(set(keys))
    return counts, support


def _count_plain(
    pairs: Sequence[TreePair], options: GrammarOptions, jobs: int
) -> tuple[Counter[_Plain], Counter[_Plain]]:
    """How often each plain rule was extracted, and from how many pairs."""
    counts: Counter[_Plain] = Counter()
    support: Counter[_Plain] = Counter()
    work = partial(_count_plain_chunk, options)
    for more, wider in _over_pairs(work, pairs, "Extracting rules", jobs):
        counts.update(more)
        support.update(wider)
    return counts, support


def _plain_rules(
    counts: Counter[_Plain], support: Counter[_Plain], options: GrammarOptions
) -> Iterator[Rule]:
    totals: Counter[str] = Counter()
    by_source = defaultdict(list)
    for (source, _, _), count in counts.items():
        totals[source] += count
    for key, count in counts.items():
        if support[key] >= options.min_count:
            source, state, target = key
            cost = math.log(totals[source] / count)
            rule = Rule(tuple(source.split()), tuple(target.split()), state, cost, count=count)
            by_source[source].append(rule)
    for rules in by_source.values():
        edits = [rule for rule in rules if not rule.keeps_yield and _is_general(rule, options)]
        edits.sort(key=lambda rule: (rule.cost, rule.state, rule.target))
        # With no edit left, the decoder's own copy rule says all that there is to say.
        if edits:
            yield from edits[: options.max_targets]
            yield from (rule for rule in rules if rule.is_copy)


def _is_general(rule: Rule, options: GrammarOptions) -> bool:
    """False for a rule that memorises a long phrase or a whole sentence."""
    for side in (rule.source, rule.target):
        if sum(map(is_leaf, side)) > options.max_words:
            return False
        if side[0] in ("ROOT(", "S(") and not any(map(is_variable, side)):
            return False
    return True


def _count_occurrences_chunk(grammar: Grammar, pairs: Iterable[TreePair]) -> Counter:
    return Counter(
        tuple(labels)
        for normal, _, _ in pairs
        for _, labels in match_fragments(AnnotatedTree(normal), grammar)
    )


def _count_occurrences(pairs: Sequence[TreePair], grammar: Grammar, jobs: int) -> Counter[str]:
    """How often each source side occurs at all.

    A deep fragment is extracted only where it was edited, so p(target | source) is near 1
    however rarely the edit is made. This count tells the reranker so.
    """
    seen: Counter[tuple[int, ...]] = Counter()
    work = partial(_count_occurrences_chunk, grammar)
    for more in _over_pairs(work, pairs, "Matching rules", jobs):
        seen.update(more)
    word = grammar.vocabulary.word
    return Counter({" ".join(map(word, labels)): count for labels, count in seen.items()})


def _count_annotated_chunk(
    options: GrammarOptions,
    numbers: dict[_Plain, int],
    sources: set[str],
    pairs: Iterable[TreePair],
) -> Counter:
    return Counter(
        (level, " ".join(tree.fragment(rule.shape, level)), numbers.get(key, -1))
        for pair in pairs
        for tree, rule, key in _extract(pair, options)
        if key[0] in sources
        for level in levels_of(rule.shape, options.levels)[1:]
    )


def _annotated_rules(
    pairs: Sequence[TreePair], plain: dict[_Plain, Rule], options: GrammarOptions, jobs: int
) -> Iterator[Rule]:
    """The rules of levels 2 and up whose plain forms survived pruning."""
    if options.levels == 1:
        return
    rules = list(plain.values())
    numbers = {key: i for i, key in enumerate(plain)}
    work = partial(_count_annotated_chunk, options, numbers, {key[0] for key in plain})
    counts: Counter[tuple[int, str, int]] = Counter()
    for more in _over_pairs(work, pairs, "Annotating rules", jobs):
        counts.update(more)
    totals: Counter[tuple[int, str]] = Counter()
    for (level, source, _), count in counts.items():
        totals[level, source] += count
    for (level, source, number), count in counts.items():
        if number >= 0 and totals[level, source] >= options.min_context:
            cost = math.log(totals[level, source] / count)
            yield replace(rules[number], source=tuple(source.split()), cost=cost, level=level)
