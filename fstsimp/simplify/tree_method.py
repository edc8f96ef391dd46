"""The STSG's derivations of a sentence, with their features."""

import math
from collections.abc import Callable, Iterator
from functools import cached_property

from fstsimp.english.context import Context
from fstsimp.english.details import KINDS, Detail, cover, find_details
from fstsimp.english.replacement import fits_context, replacement_gain, zipf
from fstsimp.english.splits import is_clean_split
from fstsimp.simplify.derivations import Choice, Derivations, Piece, SpanEdit
from fstsimp.simplify.model import Model
from fstsimp.simplify.scoring import SentenceScorer
from fstsimp.stsg import Rule
from fstsimp.stsg.flatten import Inserted, Pruning, flatten
from fstsimp.stsg.forest import Application, Cell, Forest
from fstsimp.stsg.rule import Leaf
from fstsimp.syntax import Tree

PAPER_WEIGHTS = {"grammar": 1.0, "word_lm": 0.1, "tag_lm": 0.1, "length": 0.5}
GUARDED_WEIGHTS = {
    **PAPER_WEIGHTS,
    "grammar": 0.3,
    "rarity": 0.3,
    "dropped": 0.3,
    "dropped_facts": 0.1,
    "dropped_hard": -0.1,
    "dropped_share": 0.1,
    "replace": -2.0,
    "easier": -1.0,
    "learned_split": -3.0,
    **{f"drop_{kind}": -1.0 for kind in KINDS},
    # Until tuning says otherwise, what may be half the sentence's point stays.
    **{
        f"drop_{kind}": 4.0
        for kind in ("conjunct", "cut_conjunct", "cut_clause", "cut_phrase", "last_resort")
    },
}
MIN_REPLACEMENT_RATE = 0.02
SURE_COUNT, SURE_RATE = 6, 0.1
_HARD = 4.0  # on the Zipf scale: rarer than once in 100,000 words
_RATE_PRIOR = 5  # as if each source side had been left alone this many more times


class TreeChoices:
    """Turns the applications of one forest into choices.

    A guarded model lets through only those that drop side details, put an easier word for a hard
    one, or split a sentence cleanly. Faithful mode leaves only splits and sure replacements.
    """

    def __init__(
        self, model: Model, context: Context, tree: Tree, guarded: bool, mode: str
    ) -> None:
        self.model, self.context, self.forest = model, context, Forest(tree, model.grammar)
        self.guarded, self.faithful, self.concise = guarded, mode == "faithful", mode == "concise"

    @cached_property
    def details(self) -> list[Detail]:
        return [] if self.faithful else find_details(self.context, self.concise)

    def span_edits(self) -> Iterator[SpanEdit]:
        """Each deletion of one run of tokens and each replacement, to combine with other rules."""
        learned = list(self._learned_edits())
        yield from learned
        known = {edit.choice.dropped for edit in learned}
        for detail in self.details:
            if detail.tokens not in known:  # its production is too rare to have a rule
                features = {"unlearned": 1.0, f"drop_{detail.kind}": 1.0}
                features |= _weight_of(self.context, detail.words)
                span = range(min(detail.tokens), max(detail.tokens) + 1)
                yield SpanEdit(Choice(f"drop-{detail.kind}", features, span, detail.tokens), [])

    def _learned_edits(self) -> Iterator[SpanEdit]:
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
        trusted = _is_sure(rule) if self.faithful else trusted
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
        words = [piece.word for piece in written[1:]]
        return bool(written) and is_clean_split(self.context, dropped[-1] + 1, dropped, words)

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
        choice.features.update(_weight_of(self.context, words))
        for detail in details:
            name = f"drop_{detail.kind}"
            choice.features[name] = choice.features.get(name, 0) + 1
        return True

    def _check_replacement(self, choice: Choice, application: Application) -> bool:
        written = self._written(choice, application)
        if not written:
            return False
        span = range(min(choice.dropped), max(choice.dropped) + 1)
        gain = replacement_gain(self.context, span, [(p.word, p.tag) for p in written])
        if gain is None:
            return False
        choice.features.update(replace=1.0, easier=gain)
        words = [piece.word for piece in written]
        return fits_context(self.model.word_lm, self.context.lower, span, words)


def _weight_of(context: Context, words: frozenset[int]) -> dict[str, float]:
    """How much a deletion takes away, and how hard that was to read."""
    facts = [i for i in words if context.tokens[i].upos in ("PROPN", "NUM")]
    return {
        "dropped": len(words),
        "dropped_facts": len(facts),
        "dropped_hard": sum(zipf(context.lower[i]) < _HARD for i in words.difference(facts)),
        "dropped_share": 10 * len(words) / len(context.tokens),
    }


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
