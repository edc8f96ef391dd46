"""The STSG's derivations of a sentence, with their features."""

import math
from collections.abc import Callable, Iterator
from functools import cached_property

from fstsimp.english.context import Context
from fstsimp.english.details import KINDS, Detail, cover, find_details
from fstsimp.english.replacement import fits_context, frequency_gain, is_easier_word, is_replaceable
from fstsimp.english.splits import is_clean_split
from fstsimp.simplify.derivations import Choice, Derivations, Piece
from fstsimp.simplify.model import Model
from fstsimp.simplify.scoring import SentenceScorer
from fstsimp.stsg import Rule
from fstsimp.stsg.flatten import Inserted, Pruning, flatten
from fstsimp.stsg.forest import Application, Forest
from fstsimp.stsg.rule import Leaf
from fstsimp.syntax import Tree

PAPER_WEIGHTS = {"grammar": 1.0, "word_lm": 0.1, "tag_lm": 0.1, "length": 0.5}
GUARDED_WEIGHTS = {
    **PAPER_WEIGHTS,
    "grammar": 0.3,
    "rarity": 0.3,
    "dropped": 0.3,
    "replace": -2.0,
    "easier": -1.0,
    "split": -3.0,
    **{f"drop_{kind}": -1.0 for kind in KINDS},
}
MIN_REPLACEMENT_RATE = 0.02
_RATE_PRIOR = 5  # as if each source side had been left alone this many more times


class TreeChoices:
    """Turns the applications of one forest into choices.

    A guarded model lets through only those that drop side details, put an easier word for a hard
    one, or split a sentence cleanly.
    """

    def __init__(self, model: Model, context: Context, tree: Tree) -> None:
        self.model, self.context, self.forest = model, context, Forest(tree, model.grammar)
        self.guarded = model.settings.guarded

    @cached_property
    def details(self) -> list[Detail]:
        return find_details(self.context)

    def choice(self, application: Application) -> Choice | None:
        rule = application.rule
        check = self._check_for(rule)
        if self.guarded and check is None:
            return None
        node = self.forest.tree.nodes[application.node]
        span = range(node.start, node.end)
        parts = [part for part in application.parts if not isinstance(part, Leaf)]
        dropped = frozenset(span).difference(*map(self.forest.tokens, parts))
        choice = Choice(rule, {"grammar": application.cost}, span, dropped)
        if not self.guarded or check is None:
            return choice
        choice.features["rarity"] = -math.log(_rate(rule))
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

    def _check_for(self, rule: Rule) -> Callable[[Choice, Application], bool] | None:
        """The test that the guard puts a rule's uses to, or None if it allows none."""
        if not rule.keeps_order:
            return None
        if not rule.new_words:
            return self._check_deletion
        if rule.new_words[0] == "." and len(rule.new_words) <= 3:
            return self._check_split
        one_word = len(rule.source) == len(rule.target) == 1
        often = rule.count >= self.model.settings.min_replacement_count
        trusted = one_word and often and _rate(rule) >= MIN_REPLACEMENT_RATE
        return self._check_replacement if trusted else None

    def _check_split(self, choice: Choice, application: Application) -> bool:
        pieces = list(self.pieces(application, choice))
        written = [at for at, piece in enumerate(pieces) if piece.choice]
        first, after = written[0], written[-1] + 1
        if after - first != len(written) or not 0 < first < after < len(pieces):
            return False
        start, dropped = pieces[after].source, sorted(choice.dropped)
        if dropped != list(range(pieces[first - 1].source + 1, start)):
            return False
        choice.features["split"] = 1.0
        return is_clean_split(self.context, start, dropped, application.rule.new_words[1:])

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
