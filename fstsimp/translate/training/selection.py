"""Which rules make the grammar. The filters follow those of HiFST (Iglesias et al. 2009)."""

import numpy as np

from fstsimp.errors import InputError
from fstsimp.translate.grammar import Grammar
from fstsimp.translate.patterns import FIRST_WORD, VARIABLE, build_trie
from fstsimp.translate.ragged import Ragged
from fstsimp.translate.training.bitext import Bitext
from fstsimp.translate.training.counting import Counts, Singletons, count_rules
from fstsimp.translate.training.extraction import MAX_SYMBOLS, SOURCE_WIDTH, TARGET_WIDTH
from fstsimp.translate.training.features import RULE_WEIGHTS, score
from fstsimp.translate.training.lexicon import Lexicon

MAX_TARGETS = 30  # for one source side
MIN_SHARE = 0.01  # of its source side's count, for a rule with variables


def learn_grammar(bitext: Bitext, full_nesting: bool, jobs: int) -> Grammar:
    """Extract, count, score and filter. Probabilities come from the counts before filtering."""
    if not any(len(pair.links) for pair in bitext.pairs):
        raise InputError("no words could be aligned: check that the pairs are translations")
    words = sum(len(pair.source) for pair in bitext.pairs)
    counts, distinct = count_rules(bitext.pairs, _singletons(words), jobs)
    useless = (counts.source == VARIABLE).any(axis=1)
    rare = counts.seen < MIN_SHARE * counts.totals[:, 0]
    useless &= rare if full_nesting else rare | glue_can_replace(counts.source, counts.target)
    counts = counts.take(np.flatnonzero(~useless))
    features = score(counts, distinct, Lexicon(bitext))
    rows = _best_targets(counts.source, features)
    return _assemble(counts.take(rows), features[rows], bitext)


def glue_can_replace(source: np.ndarray, target: np.ndarray) -> np.ndarray:
    """Whether each rule is one run of words, with any variables at the same ends on both sides."""
    ends = []
    for side in source, target:
        last = side[np.arange(len(side)), np.count_nonzero(side, axis=1) - 1]
        ends.append(np.minimum([side[:, 0], last], FIRST_WORD))
    variables = ((source > 0) & (source < FIRST_WORD)).sum(axis=1)
    return (ends[0] == ends[1]).all(axis=0) & ((ends[0] < FIRST_WORD).sum(axis=0) == variables)


def _singletons(words: int) -> Singletons:
    """The smaller the corpus, the more it needs the rules that it has only once."""
    if words <= 10_000:
        return Singletons(tight=SOURCE_WIDTH, padded=SOURCE_WIDTH, hierarchical=MAX_SYMBOLS)
    if words <= 500_000:
        return Singletons(tight=4, padded=3, hierarchical=0)
    return Singletons(tight=3, padded=1, hierarchical=0)


def _best_targets(source: np.ndarray, features: np.ndarray) -> np.ndarray:
    """The rows to keep: grouped by source side, and cheapest first."""
    # Column by column, since the last bits of a matrix product vary between machines.
    costs = sum(w * column for w, column in zip(RULE_WEIGHTS.vector, features.T, strict=True))
    order = np.lexsort([costs, *source.T[::-1]])
    firsts = _first_rules(source[order])
    ranks = np.arange(len(order)) - np.repeat(firsts[:-1], np.diff(firsts))
    return order[ranks < MAX_TARGETS]


def _first_rules(source: np.ndarray) -> np.ndarray:
    changes = np.diff(source, axis=0, prepend=np.int32(0)).any(axis=1)
    return np.append(np.flatnonzero(changes), len(source))


def _assemble(counts: Counts, features: np.ndarray, bitext: Bitext) -> Grammar:
    first_rules = _first_rules(counts.source)
    source_words, patterns = _compact(counts.source[first_rules[:-1]], bitext.source_words)
    patterns.values[patterns.values < FIRST_WORD] = VARIABLE
    target_words, targets = _compact(counts.target, bitext.target_words)
    kinds, which = np.unique(counts.links, return_inverse=True)
    links = Ragged.from_rows([_positions(bits) for bits in kinds.tolist()]).take(which)
    return Grammar(
        RULE_WEIGHTS.names,
        build_trie(patterns),
        source_words,
        target_words,
        first_rules,
        targets,
        features,
        links,
    )


def _compact(sides: np.ndarray, words: list[str]) -> tuple[list[str], Ragged]:
    """The sides without their padding, labelled over just the words that they use."""
    values = sides[sides > 0]
    used = np.zeros(FIRST_WORD + len(words), bool)
    used[:FIRST_WORD] = used[values] = True
    labels = (np.cumsum(used) - 1).astype(np.int32)
    kept = [words[i] for i in np.flatnonzero(used[FIRST_WORD:])]
    return kept, Ragged.from_lengths(labels[values], np.count_nonzero(sides, axis=1))


def _positions(bits: int) -> list[int]:
    places = [place for place in range(bits.bit_length()) if bits >> place & 1]
    return [position for place in places for position in divmod(place, TARGET_WIDTH)]
