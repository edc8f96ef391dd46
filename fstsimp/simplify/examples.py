"""Run the examples that rules carry."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from fstsimp.dependency import Rule, RuleSet
from fstsimp.dependency.search import Rewriter
from fstsimp.english.context import Context
from fstsimp.simplify.derivations import Choice, OutputToken
from fstsimp.simplify.spacing import Layout
from fstsimp.simplify.surface import mend
from fstsimp.syntax import Parser, Sentence


class Failure(NamedTuple):
    rule: Rule
    sentence: Sentence
    expected: str
    found: str

    def __str__(self) -> str:
        tokens = self.sentence.tokens
        parse = " ".join(
            f"{t.relation}({tokens[t.head].form if t.head >= 0 else 'ROOT'}, {t.form}<{t.tag}>)"
            for t in tokens
        )
        lines = f"expected: {self.expected}", f"found:    {self.found}", f"parse:    {parse}"
        return "\n  ".join([f"{self.rule.name}: {self.sentence.text}", *lines])


def failures(ruleset: RuleSet, rules: Iterable[Rule], parser: Parser) -> Iterator[Failure]:
    """The examples that their rule, applied alone and wherever it matches, does not reproduce."""
    examples = [(rule, *example) for rule in rules for example in rule.examples]
    sentences = parser.parse([source for _, source, _ in examples])
    for (rule, _, expected), sentence in zip(examples, sentences, strict=True):
        if (found := apply_alone(ruleset, rule, sentence)) != expected:
            yield Failure(rule, sentence, expected, found)


def apply_alone(ruleset: RuleSet, rule: Rule, sentence: Sentence) -> str:
    rewriter = Rewriter(ruleset, Context(sentence), lambda other: other is rule)
    choice = Choice(rule.name, {}, range(len(sentence.tokens)))
    words = rewriter.words(rewriter.exhaust())
    output = [OutputToken(w.form, w.tag, w.source, choice if w.step else None) for w in words]
    return Layout(sentence).text(mend(output, sentence))
