"""The STSG's derivations of a sentence, with their features."""

import math
from collections.abc import Iterator
from functools import cached_property

from fstsimp.english.context import Context
from fstsimp.english.details import KINDS, Detail, cover, find_details
from fstsimp.english.replacement import fits_context, frequency_gain, is_easier_word, is_replaceable
from fstsimp.simplify.derivations import Choice, Derivations, Piece
from fstsimp.simplify.model import Model
from fstsimp.simplify.scoring import SentenceScorer
from fstsimp.stsg import Rule
from fstsimp.stsg.flatten import Inserted, Pruning, flatten
from fstsimp.stsg.forest import Application, Forest
from fstsimp.stsg.rule import Leaf, Variable
from fstsimp.syntax import Tree

PAPER_WEIGHTS = {"grammar": 1.0, "word_lm": 0.1, "tag_lm": 0.1, "length": 0.5}
GUARDED_WEIGHTS = {
    **PAPER_WEIGHTS,
    "grammar": 0.3,
    "rarity": 0.3,
    "dropped": 0.3,
    "replace": -2.0,
    "easier": -1.0,
    **{f"drop_{kind}": -1.0 for kind in KINDS},
}
MIN_REPLACEMENT_RATE = 0.04
_RATE_PRIOR = 5  # as if each source side had been left alone this many more times


class TreeChoices:
    """Turns the applications of one forest into choices.

    A guarded model lets through only those that drop side details or put an easier word for a
    hard one.
    """

    def __init__(self, model: Model, context: Context, tree: Tree) -> None:
        self.model, self.context, self.forest = model, context, Forest(tree, model.grammar)
        self.guarded = model.settings.guarded

    @cached_property
    def details(self) -> list[Detail]:
        return find_details(self.context)

    def choice(self, application: Application) -> Choice | None:
        rule = application.rule
        if self.guarded and not (_only_drops(rule) or self._is_trusted(rule)):
            return None
        node = self.forest.tree.nodes[application.node]
        span = range(node.start, node.end)
        parts = [part for part in application.parts if not isinstance(part, Leaf)]
        dropped = frozenset(span).difference(*map(self.forest.tokens, parts))
        choice = Choice(rule, {"grammar": application.cost}, span, dropped)
        if not self.guarded:
            return choice
        choice.features["rarity"] = -math.log(_rate(rule))
        check = self._check_deletion if _only_drops(rule) else self._check_replacement
        return choice if check(choice, application) else None

    def pieces(self, application: Application, choice: Choice) -> Iterator[Piece]:
        """What an application gives if all below it is copied."""
        for part in application.parts:
            if isinstance(part, Leaf):
                yield self.new_piece(part, choice)
            else:
                for index in self.forest.tokens(part):
                    token = self.context.tokens[index]
                    if index not in choice.dropped:
                        yield Piece(token.form, token.tag, index)

    def new_piece(self, leaf: Leaf, choice: Choice) -> Piece:
        replaced = choice.span.start if len(choice.span) == 1 == len(choice.dropped) else -1
        return Piece(leaf.word, leaf.tag, replaced, choice)

    def _is_trusted(self, rule: Rule) -> bool:
        one_word = len(rule.source) == len(rule.target) == 1
        often = rule.count >= self.model.settings.min_replacement_count
        return one_word and often and _rate(rule) >= MIN_REPLACEMENT_RATE

    def _check_deletion(self, choice: Choice, _: Application) -> bool:
        words = frozenset(filter(self.context.is_word, choice.dropped))
        details = cover(self.details, words)
        if not details:
            return False
        tokens = frozenset().union(*(detail.tokens for detail in details))
        if not choice.dropped <= tokens:
            return False
        choice.dropped = tokens
        choice.span = range(min(choice.span.start, *tokens), max(choice.span[-1], *tokens) + 1)
        choice.features["dropped"] = len(words)
        for detail in details:
            name = f"drop_{detail.kind}"
            choice.features[name] = choice.features.get(name, 0) + 1
        return True

    def _check_replacement(self, choice: Choice, application: Application) -> bool:
        (leaf,), index = application.parts, choice.span.start
        if not isinstance(leaf, Leaf) or leaf.tag != self.context.tokens[index].tag:
            return False
        words = self.context.lower
        if not (is_replaceable(self.context, index) and is_easier_word(words[index], leaf.word)):
            return False
        choice.features.update(replace=1.0, easier=frequency_gain(words[index], leaf.word))
        return fits_context(self.model.word_lm, words, choice.span, [leaf.word])


def _rate(rule: Rule) -> float:
    return rule.count / (max(rule.seen, rule.count) + _RATE_PRIOR)


def _only_drops(rule: Rule) -> bool:
    """Whether a rule writes no word and keeps the order of what it keeps."""
    numbers = [part.number for part in rule.frontier if isinstance(part, Variable)]
    return numbers == sorted(set(numbers)) and not any(isinstance(p, Leaf) for p in rule.frontier)


def tree_derivations(
    choices: TreeChoices, scorer: SentenceScorer, pruning: Pruning | None
) -> Derivations:
    """Flatten the forest, each application priced by the log-linear model."""
    made: dict[Application, Choice] = {}

    def weigh(application: Application) -> float | None:
        choice = choices.choice(application)
        if choice is None:
            return None
        made[application] = choice
        return scorer.price(choice, list(choices.pieces(application, choice)))

    fst, table = flatten(choices.forest, weigh, pruning)
    derivations = Derivations(choices.context.sentence, fst)
    derivations.entries += [
        choices.new_piece(entry.leaf, made[entry.by])
        if isinstance(entry, Inserted)
        else made[entry]
        for entry in table
    ]
    return derivations
