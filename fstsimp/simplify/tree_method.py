"""The STSG's derivations of a sentence, with their features."""

import math
from collections.abc import Callable, Iterator

from fstsimp.english.context import Context
from fstsimp.english.ease import sentence_strain, word_effort
from fstsimp.english.guard import Cut, cover
from fstsimp.english.replacement import fits_context, replacement_gain
from fstsimp.english.splits import is_clean_split
from fstsimp.simplify.deletions import cut_features
from fstsimp.simplify.derivations import Choice, Derivations, Piece, SpanEdit
from fstsimp.simplify.model import Model
from fstsimp.simplify.scoring import SentenceScorer
from fstsimp.stsg import Rule
from fstsimp.stsg.flatten import Inserted, Pruning, flatten
from fstsimp.stsg.forest import Application, Cell, Forest
from fstsimp.stsg.rule import Leaf
from fstsimp.syntax import Tree

MIN_REPLACEMENT_RATE = 0.02
SURE_COUNT, SURE_RATE = 6, 0.1
_RATE_PRIOR = 5  # as if each source side had been left alone this many more times


class TreeChoices:
    """Turns the applications of one forest into choices.

    A guarded model lets through only those that make some of ``cuts``, put an easier word for a
    hard one, or split a sentence cleanly. Only concise mode uses rare replacements.
    """

    def __init__(
        self, model: Model, context: Context, tree: Tree, cuts: list[Cut], guarded: bool, mode: str
    ) -> None:
        self.model, self.context, self.forest = model, context, Forest(tree, model.grammar)
        self.cuts, self.guarded, self.sure_only = cuts, guarded, mode != "concise"

    def span_edits(self) -> Iterator[SpanEdit]:
        """Each deletion of one run of tokens and each replacement, to combine with other rules."""
        for node, tree in enumerate(self.forest.tree.nodes):
            for application in self.forest.edits(Cell(node, tree.label)):
                choice = self.choice(application)
                if choice is None or not _joins_other_rules(application.rule, choice):
                    continue
                pieces = [piece for piece in self.pieces(application, choice) if piece.choice]
                choice.span = range(min(choice.dropped), max(choice.dropped) + 1)
                if len(choice.span) == len(choice.dropped):
                    yield SpanEdit(choice, pieces)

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
        if self.guarded or "rarity" in self.model.settings.weights["stsg"]:
            choice.features["rarity"] = -math.log(_rate(rule))
        return None if self.guarded and check and not check(choice, application) else choice

    def pieces(self, application: Application, choice: Choice) -> Iterator[Piece]:
        """What an application gives if all below it is copied."""
        for part in application.parts:
            if isinstance(part, Leaf):
                yield self.new_piece(part, application.rule, choice)
            else:
                for index in self.forest.tokens(part):
                    token = self.context.tokens[index]
                    if index not in choice.dropped:
                        yield Piece(token.form, token.tag, index)

    def new_piece(self, leaf: Leaf, rule: Rule, choice: Choice) -> Piece:
        one_for_one = len(choice.dropped) == 1 == len(rule.new_words)
        replaced = min(choice.dropped) if one_for_one else -1
        return Piece(leaf.word, leaf.tag, replaced, choice)

    def _check_for(self, rule: Rule) -> Callable[[Choice, Application], bool] | None:
        """The test that the guard puts a rule's uses to, or None if it allows none."""
        if not rule.keeps_order:
            return None
        if not rule.new_words:
            return self._check_deletion
        if rule.new_words[0] == "." and len(rule.new_words) <= 3:
            return self._check_split
        often = rule.count >= self.model.settings.min_replacement_count
        trusted = often and len(rule.new_words) <= 2 and _rate(rule) >= MIN_REPLACEMENT_RATE
        trusted = _is_sure(rule) if self.sure_only else trusted
        return self._check_replacement if trusted else None

    def _written(self, choice: Choice, application: Application) -> list[Piece]:
        """The new words, if they stand together just where the dropped tokens stood together."""
        pieces, dropped = list(self.pieces(application, choice)), sorted(choice.dropped)
        if not dropped or dropped[-1] - dropped[0] >= len(dropped):
            return []
        at, count = dropped[0] - choice.span.start, len(application.rule.new_words)
        written = pieces[at : at + count]
        return written if len(written) == count and all(p.choice for p in written) else []

    def _check_split(self, choice: Choice, application: Application) -> bool:
        written, dropped = self._written(choice, application), sorted(choice.dropped)
        choice.features["learned_split"] = 1.0
        lower, at = self.context.lower, min(dropped, default=0)
        choice.features["ease"] = sentence_strain(lower) - sentence_strain(
            [*lower[:at], ".", *lower[at:]]
        )
        words = [piece.word for piece in written[1:]]
        return bool(written) and is_clean_split(self.context, dropped[-1] + 1, dropped, words)

    def _check_deletion(self, choice: Choice, _: Application) -> bool:
        cuts = cover(self.context, self.cuts, choice.dropped)
        if not cuts:
            return False
        tokens = frozenset(index for cut in cuts for index in cut.tokens)
        if not choice.dropped <= tokens:
            return False
        choice.dropped = tokens
        choice.span = range(min(choice.span.start, *tokens), max(choice.span[-1], *tokens) + 1)
        choice.features.update(cut_features(self.context, cuts))
        return True

    def _check_replacement(self, choice: Choice, application: Application) -> bool:
        written = self._written(choice, application)
        if not written:
            return False
        span = range(min(choice.dropped), max(choice.dropped) + 1)
        gain = replacement_gain(self.context, span, [(p.word, p.tag) for p in written])
        if gain is None or any(self.model.is_authored(self.context.tokens[i]) for i in span):
            return False
        words, old = [piece.word for piece in written], self.context.lower[span.start : span.stop]
        choice.features.update(replace=1.0, ease=word_effort(old) - word_effort(words))
        return fits_context(self.model.word_lm, self.context.lower, span, words)


def _joins_other_rules(rule: Rule, choice: Choice) -> bool:
    """The dependency rules split better, and see a word's context. Only sure edits are added."""
    if "replace" in choice.features:
        return _is_sure(rule)
    return "learned_split" not in choice.features


def _is_sure(rule: Rule) -> bool:
    return rule.count >= SURE_COUNT and _rate(rule) >= SURE_RATE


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
        choices.new_piece(entry.leaf, entry.by.rule, made[entry.by])
        if isinstance(entry, Inserted)
        else made[entry]
        for entry in table
    ]
    return derivations
