"""The STSG's derivations of a sentence, with their features."""

import math
from collections.abc import Callable, Iterator

import pynini

from fstsimp.automata.building import FREE
from fstsimp.english.context import Context
from fstsimp.english.ease import sentence_strain, word_effort
from fstsimp.english.guard.cuts import Cut, cover
from fstsimp.english.replacement import fits_context, replacement_gain
from fstsimp.english.splits import is_clean_split
from fstsimp.simplify.deletions import cut_features
from fstsimp.simplify.derivations import Choice, Labels, OutputToken
from fstsimp.simplify.machines import apply, is_empty
from fstsimp.simplify.model import Model
from fstsimp.simplify.proposals import NewWord, Proposal, SpanEdit
from fstsimp.stsg import Rule
from fstsimp.stsg.flatten import Inserted, Pruning, flatten
from fstsimp.stsg.forest import Application, Forest, Subproblem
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

    def proposals(self) -> Iterator[Proposal]:
        """Each deletion of one run of tokens, and each sure replacement."""
        droppable = {index for cut in self.cuts for index in cut.tokens}
        for node, tree in enumerate(self.forest.tree.nodes):
            may_drop = not droppable.isdisjoint(range(tree.start, tree.end))
            only = _deletes_or_replaces if may_drop else _replaces
            for application in self.forest.edits(Subproblem(node, tree.label), only):
                if (choice := self.choice(application)) is None:
                    continue
                words = [NewWord(*t[:3]) for t in self.output(application, choice) if t.choice]
                span = range(min(choice.dropped), max(choice.dropped) + 1)
                if len(span) == len(choice.dropped):
                    yield Proposal(span, words, choice.rule, 0.0, choice.features, choice.evidence)

    def choice(self, application: Application) -> Choice | None:
        rule = application.rule
        check = self._check_for(rule)
        if self.guarded and check is None:
            return None
        node = self.forest.tree.nodes[application.node]
        span = range(node.start, node.end)
        parts = [part for part in application.parts if not isinstance(part, Leaf)]
        dropped = frozenset(span).difference(*map(self.forest.tokens, parts))
        choice = Choice(rule, {"grammar": application.cost}, span, dropped, dropped)
        if self.guarded or "rarity" in self.model.settings.weights["stsg"]:
            choice.features["rarity"] = -math.log(_rate(rule))
        return None if self.guarded and check and not check(choice, application) else choice

    def output(self, application: Application, choice: Choice) -> Iterator[OutputToken]:
        """The tokens that an application gives if every subtree below it is copied."""
        for part in application.parts:
            if isinstance(part, Leaf):
                yield self.new_token(part, application.rule, choice)
            else:
                for index in self.forest.tokens(part):
                    token = self.context.tokens[index]
                    if index not in choice.dropped:
                        yield OutputToken(token.form, token.tag, index)

    def new_token(self, leaf: Leaf, rule: Rule, choice: Choice) -> OutputToken:
        one_for_one = len(choice.dropped) == 1 == len(rule.new_words)
        replaced = min(choice.dropped) if one_for_one else -1
        return OutputToken(leaf.word, leaf.tag, replaced, choice)

    def _check_for(self, rule: Rule) -> Callable[[Choice, Application], bool] | None:
        """The check that each use of a rule must pass, or None if the guard allows no use."""
        if not rule.keeps_order:
            return None
        if not rule.new_words:
            return self._check_deletion
        if _splits(rule):
            return self._check_split
        often = rule.count >= self.model.settings.min_replacement_count
        trusted = often and len(rule.new_words) <= 2 and _rate(rule) >= MIN_REPLACEMENT_RATE
        trusted = _is_sure(rule) if self.sure_only else trusted
        return self._check_replacement if trusted else None

    def _written(self, choice: Choice, application: Application) -> list[OutputToken]:
        """The new words, if they stand together just where the dropped tokens stood together."""
        output, dropped = list(self.output(application, choice)), sorted(choice.dropped)
        if not dropped or dropped[-1] - dropped[0] >= len(dropped):
            return []
        at, count = dropped[0] - choice.span.start, len(application.rule.new_words)
        written = output[at : at + count]
        return written if len(written) == count and all(p.choice for p in written) else []

    def _check_split(self, choice: Choice, application: Application) -> bool:
        written, dropped = self._written(choice, application), sorted(choice.dropped)
        choice.features["learned_split"] = 1.0
        lower, at = self.context.lower, min(dropped, default=0)
        choice.features["ease"] = sentence_strain(lower) - sentence_strain(
            [*lower[:at], ".", *lower[at:]]
        )
        words = [token.word for token in written[1:]]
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
        words, old = [token.word for token in written], self.context.lower[span.start : span.stop]
        choice.features.update(replace=1.0, ease=word_effort(old) - word_effort(words))
        return fits_context(self.model.word_lm, self.context.lower, span, words)


def _replaces(rule: Rule) -> bool:
    """The dependency rules split better, and see a word's context, so only sure edits join them."""
    return _is_sure(rule) and bool(rule.new_words) and not _splits(rule)


def _deletes_or_replaces(rule: Rule) -> bool:
    return not rule.new_words or _replaces(rule)


def _splits(rule: Rule) -> bool:
    return rule.new_words[0] == "." and len(rule.new_words) <= 3


def _is_sure(rule: Rule) -> bool:
    return rule.count >= SURE_COUNT and _rate(rule) >= SURE_RATE


def _rate(rule: Rule) -> float:
    return rule.count / (max(rule.seen, rule.count) + _RATE_PRIOR)


def tree_derivations(
    choices: TreeChoices, labels: Labels, weigh: Callable[[SpanEdit], float], pruning: Pruning
) -> pynini.Fst:
    """Flatten the forest into an acceptor without weights. ``weigh`` guides the pruning."""
    made: dict[Application, Choice] = {}
    commas: dict[int, set[Choice]] = {}  # tokens that a rule copies, but the guard drops with it

    def weigh_application(application: Application) -> float | None:
        choice = choices.choice(application)
        if choice is None:
            return None
        made[application] = choice
        node = choices.forest.tree.nodes[application.node]
        parts = [part for part in application.parts if not isinstance(part, Leaf)]
        removed = set(range(node.start, node.end)).difference(*map(choices.forest.tokens, parts))
        for index in choice.dropped - removed:
            commas.setdefault(index, set()).add(choice)
        return weigh(SpanEdit(choice, list(choices.output(application, choice))))

    fst, table = flatten(choices.forest, weigh_application, pruning)
    entries = [
        choices.new_token(entry.leaf, entry.by.rule, made[entry.by])
        if isinstance(entry, Inserted)
        else made[entry]
        for entry in table
    ]
    if pairs := list(enumerate(map(labels.add, entries), len(labels.copies) + 1)):
        fst.relabel_pairs(pairs, pairs)
    fst = pynini.arcmap(fst, map_type="rmweight").rmepsilon()
    for index, droppers in commas.items():
        if not is_empty(fst):
            fst = apply(fst, _dropping(labels, index + 1, droppers))
    return fst


def _dropping(labels: Labels, token: int, droppers: set[Choice]) -> pynini.Fst:
    """The transducer that deletes a token from just those paths that have one of some choices.

    The choice may come after the token, so one branch keeps the token and forbids the choices,
    and the other deletes it and waits for one.
    """
    keeping, waiting, dropped = 1, 2, 3
    fst = pynini.Fst()
    fst.add_states(4)
    fst.set_start(0).set_final(keeping).set_final(dropped)
    for branch in keeping, waiting:
        fst.add_arc(0, pynini.Arc(0, 0, FREE, branch))
    for label, entry in enumerate(labels.entries[1:], 1):
        written, drops = 0 if label == token else label, entry in droppers
        fst.add_arc(waiting, pynini.Arc(label, written, FREE, dropped if drops else waiting))
        fst.add_arc(dropped, pynini.Arc(label, written, FREE, dropped))
        if not drops:
            fst.add_arc(keeping, pynini.Arc(label, label, FREE, keeping))
    return fst
