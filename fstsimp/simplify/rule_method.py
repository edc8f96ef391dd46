"""What the dependency rules offer one sentence, as choices with features."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

from fstsimp.dependency.generation import OutputWord
from fstsimp.dependency.rewriting import RuleUse
from fstsimp.dependency.rule import Rule
from fstsimp.dependency.search import Rewriter, Variant
from fstsimp.english.context import Context
from fstsimp.english.ease import sentence_strain, word_effort
from fstsimp.english.guard.cuts import Cut, cover
from fstsimp.english.replacement import fits_context, is_replaceable, stutters
from fstsimp.simplify.derivations import Choice, OutputToken, Rewriting
from fstsimp.simplify.doubt import can_rebuild
from fstsimp.simplify.model import Model
from fstsimp.simplify.options import Options
from fstsimp.simplify.proposals import NewWord, Proposal

# A user's rule is there to be used. Its COST can take this back.
_OWN_RULE_COST = -20.0
_NEAR_ENOUGH = ("loose",)
# The ease that comes from taking one clause out of the middle of another, whatever their lengths.
_UNTANGLED = dict.fromkeys(("relative", "apposition", "participle"), 0.2)
_ONE_POINT = 0.15  # and from any split, as each sentence then makes one point
_ECHO = 0.35  # the ease lost when a sentence opens with the same noun as the one before it
_EACH_WORD_WAITED = 0.05  # before the main verb
_ACTIVE = 0.25  # too little to pay for a change of voice that brings the verb no sooner


class RuleChoices:
    def __init__(self, model: Model, options: Options, context: Context, cuts: list[Cut]) -> None:
        self.model, self.options, self.context, self.cuts = model, options, context, cuts
        self.rewriter = Rewriter(model.rules, context, self._allows, self._is_sound)

    def rewritings(self) -> list[Rewriting]:
        exhaustive = self.options.exhaustive
        variants = [self.rewriter.exhaust()] if exhaustive else self.rewriter.variants()
        if self._has_open_quotation():  # a new sentence would land inside it
            variants = [v for v in variants if not any(step.rule.splits for step in v.steps)]
        return [self._rewriting(variant) for variant in variants]

    def _has_open_quotation(self) -> bool:
        last = len(self.context.tokens) - 1
        open_ = last in self.context.quoted and not self.context.is_mark(last)
        return open_ and not self.options.exhaustive

    def proposals(self) -> Iterator[Proposal]:
        for span, words, step in () if self.options.exhaustive else self.rewriter.local_edits():
            forms = [word.form.lower() for word in words]
            if self._fits(step.rule, span, forms):
                ease = word_effort(self.context.lower[span.start : span.stop]) - word_effort(forms)
                new = [self._item(word, span) for word in words]
                features = self._features(step.rule, ease)
                evidence = self._evidence(step, frozenset(span))
                yield Proposal(span, new, step.rule.name, 0.0, features, evidence)

    def _evidence(self, step: RuleUse, span: frozenset[int] = frozenset()) -> frozenset[int]:
        """The tokens whose parse a rule trusts. A user's rule is used whatever the doubt."""
        if self._is_own(step.rule):
            return frozenset()
        return step.touched | step.removed | span if step.rule.is_local else step.evidence

    def _item(self, word: OutputWord, span: range) -> int | NewWord:
        copied = not word.step and word.source in span
        if copied and word.form == self.context.tokens[word.source].form:
            return word.source
        return NewWord(word.form, word.tag, word.source)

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
        return self.options.uses("harvested" if rule.kind == "harvested" else "authored-rules")

    def _is_sound(self, step: RuleUse) -> bool:
        if step.loses_content and self.options.mode == "faithful":
            return False
        if self._is_own(step.rule):
            return True
        if step.rule.kind == "drop" or (step.loses_content and step.rule.kind == "harvested"):
            return bool(cover(self.context, self.cuts, step.removed))
        if not step.rule.is_local:
            # A move that no gain could pay for would only take up the place of another.
            doubted = self.model.settings.guarded and not self.options.exhaustive
            return not doubted or can_rebuild(self.context, step.evidence)
        words = [index for index in step.removed if self.context.is_word(index)]
        tokens = [self.context.tokens[index] for index in words]
        if step.rule.kind == "harvested" and any(map(self.model.is_authored, tokens)):
            return False
        if step.rule.kind in _NEAR_ENOUGH and any(map(self._is_listed, words)):
            return False  # "jets and airliners" must not become "jets and planes"
        content = step.rule.kind in ("word", "loose", "harvested") and len(words) == 1
        return all(is_replaceable(self.context, index, alone=content) for index in words)

    def _is_listed(self, index: int) -> bool:
        token = self.context.tokens[index]
        joined = token.relation == "conj" or self.context.dependents(index, "conj")
        return token.upos == "NOUN" and bool(joined)

    def _features(self, rule: Rule, ease: float) -> dict[str, float]:
        cost = rule.cost + _OWN_RULE_COST * self._is_own(rule)
        return {rule.kind: 1.0, "rule_cost": cost, "ease": ease}

    def _rewriting(self, variant: Variant) -> Rewriting:
        words = self.rewriter.words(variant)
        present = {word.source for word in words if word.step is None}
        echo = _ECHO * _echoes(variant) / max(1, len(variant.steps))
        choices = {}
        for step in variant.steps:
            about = step.touched | step.removed
            span = range(
                min(about, default=0), max(about, default=len(self.context.tokens) - 1) + 1
            )
            features = self._features(step.rule, _ease(step) - echo)
            choices[step] = Choice(
                step.rule.name, features, span, step.removed - present, self._evidence(step)
            )
        touched = frozenset().union(*(step.touched for step in variant.steps))
        return Rewriting(_output(words, choices), list(choices.values()), touched)


def _ease(step: RuleUse) -> float:
    """What a reader gains from one step: shorter sentences, or a verb that comes sooner."""
    old, *new = step.sentences
    if step.rule.is_local:
        return 0.0
    sooner = _EACH_WORD_WAITED * (_wait(old) - _wait(new[0]))
    if not step.rule.splits:
        return sooner + _ACTIVE * (step.rule.kind == "voice")
    gain = sentence_strain(old.lower) - sum(sentence_strain(each.lower) for each in new)
    # A long bracket between a subject and its verb is a tangle too.
    aside = sooner if step.rule.kind == "punctuation" else 0.0
    return gain + _ONE_POINT + _UNTANGLED.get(step.rule.kind, aside)


def _echoes(variant: Variant) -> int:
    """How often one sentence after another begins as "The town ... The town ..." does."""
    openings = [line.context.lower[:2] for line in variant.lines]
    named = [line.context.tokens[0].upos == "PROPN" for line in variant.lines]
    return sum(
        (first == second and first[0] in ("the", "a", "an")) or (name and first[0] == second[0])
        for (first, second), name in zip(pairwise(openings), named, strict=False)
    )


def _wait(context: Context) -> int:
    """The number of words before the main verb."""
    return sum(map(context.is_word, range(context.tensed_verb(context.sentence.root))))


def _output(words: Sequence[OutputWord], choices: dict[RuleUse, Choice]) -> list[OutputToken]:
    return [
        OutputToken(w.form, w.tag, w.source, choices[w.step] if w.step else None) for w in words
    ]
