"""What the dependency rules offer one sentence, as choices with features."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from fstsimp.dependency.generation import Word
from fstsimp.dependency.rewriting import Step
from fstsimp.dependency.rule import LOCAL_KINDS, STRUCTURAL_KINDS, Rule
from fstsimp.dependency.search import Rewriter, Variant
from fstsimp.english.context import Context
from fstsimp.english.replacement import fits_context, is_replaceable, stutters
from fstsimp.simplify.derivations import Choice, Piece, SpanEdit
from fstsimp.simplify.model import Model
from fstsimp.simplify.options import Options

RULE_WEIGHTS = {
    "rule_cost": 1.0,
    **dict.fromkeys(STRUCTURAL_KINDS, -5.0),
    **dict.fromkeys(LOCAL_KINDS, -4.0),
    "harvested": -3.0,
}
# A user's rule is there to be used. Its COST can take this back.
_OWN_RULE_COST = -20.0
_NEAR_ENOUGH = ("loose",)


class Rewriting(NamedTuple):
    """The whole sentence after some structural rules. ``touched`` tokens can only be swapped."""

    pieces: list[Piece]
    choices: list[Choice]
    touched: frozenset[int]


class RuleChoices:
    def __init__(self, model: Model, options: Options, context: Context) -> None:
        self.model, self.options, self.context = model, options, context
        self.rewriter = Rewriter(model.rules, context, self._allows, self._is_sound)

    def rewritings(self) -> list[Rewriting]:
        exhaustive = self.options.exhaustive
        variants = [self.rewriter.exhaust()] if exhaustive else self.rewriter.variants()
        return [self._rewriting(variant) for variant in variants]

    def span_edits(self) -> Iterator[SpanEdit]:
        for span, words, step in () if self.options.exhaustive else self.rewriter.local_edits():
            if self._fits(step.rule, span, [word.form.lower() for word in words]):
                choice = self._choice(step, span, step.removed)
                yield SpanEdit(choice, _pieces(words, {step: choice}))

    def _fits(self, rule: Rule, span: range, forms: list[str]) -> bool:
        if self._is_own(rule):
            return True
        # An authored rule names its own frame. A harvested one has seen only a few.
        if rule.kind == "harvested":
            return fits_context(self.model.word_lm, self.context.lower, span, forms)
        return not stutters(self.context.lower, span, forms)

    def _is_own(self, rule: Rule) -> bool:
        return id(rule) in self.model.own_rules

    def _allows(self, rule: Rule) -> bool:
        if self._is_own(rule):
            return True
        if self.options.mode == "faithful" and rule.kind in _NEAR_ENOUGH:
            return False
        return self.options.uses("harvested" if rule.kind == "harvested" else "authored")

    def _is_sound(self, step: Step) -> bool:
        if step.loses_content and self.options.mode == "faithful":
            return False
        if self._is_own(step.rule) or not step.rule.is_local:
            return True
        words = [index for index in step.removed if self.context.is_word(index)]
        if step.rule.kind in _NEAR_ENOUGH and any(map(self._is_listed, words)):
            return False  # "jets and airliners" must not become "jets and planes"
        content = step.rule.kind in ("word", "loose", "harvested") and len(words) == 1
        return all(is_replaceable(self.context, index, alone=content) for index in words)

    def _is_listed(self, index: int) -> bool:
        token = self.context.tokens[index]
        joined = token.relation == "conj" or self.context.dependents(index, "conj")
        return token.upos == "NOUN" and bool(joined)

    def _choice(self, step: Step, span: range, dropped: frozenset[int]) -> Choice:
        rule = step.rule
        cost = rule.cost + _OWN_RULE_COST * self._is_own(rule)
        return Choice(rule.name, {rule.kind: 1.0, "rule_cost": cost}, span, dropped)

    def _rewriting(self, variant: Variant) -> Rewriting:
        words = self.rewriter.words(variant)
        present = {word.source for word in words if word.step is None}
        choices = {}
        for step in variant.steps:
            about = step.touched | step.removed
            span = range(
                min(about, default=0), max(about, default=len(self.context.tokens) - 1) + 1
            )
            choices[step] = self._choice(step, span, step.removed - present)
        touched = frozenset().union(*(step.touched for step in variant.steps))
        return Rewriting(_pieces(words, choices), list(choices.values()), touched)


def _pieces(words: Sequence[Word], choices: dict[Step, Choice]) -> list[Piece]:
    return [Piece(w.form, w.tag, w.source, choices[w.step] if w.step else None) for w in words]
