"""A random draw of a model's harvested rules, each with real sentences that it edits, to read.

python -m benchmarks.harvested SEED [--count 100] [--model FAR] [--usable]

Sentences that no rule was learned from come first. A rule that fires in none of them is shown on
its training text, marked "train". A rule is usable unless the lexicon or an authored rule has an
entry for each word that it replaces: the simplifier then uses that entry instead.
"""

import argparse
import random
import re
from collections import defaultdict
from itertools import islice

from benchmarks import DATA
from fstsimp.dependency import RuleSet
from fstsimp.dependency.search import Rewriter
from fstsimp.english.context import Context
from fstsimp.english.inflection import INFLECTED_TAGS, inflect
from fstsimp.english.replacement import fits_context, is_replaceable
from fstsimp.simplify.model import Model
from fstsimp.syntax import Token, load_parser
from fstsimp.text import read_lines, read_pairs

TRIED, SHOWN, MARGIN = 25, 2, 7


class Sentences:
    """Sentences by the words that they hold, so that only likely ones are parsed."""

    def __init__(self, texts):
        self.texts = list(dict.fromkeys(text for text in texts if len(text) < 300))
        self.numbers = defaultdict(set)
        for number, text in enumerate(self.texts):
            for word in re.findall("[a-z]+", text.lower()):
                self.numbers[word].add(number)

    def with_any(self, term):
        tags = term.tags or INFLECTED_TAGS
        forms = {inflect(word, tag) or word for word in term.words for tag in tags}
        forms.update(term.words if set(term.tags).isdisjoint(INFLECTED_TAGS) else ())
        return set().union(*(self.numbers[form] for form in forms))

    def for_rule(self, rule):
        needs = [term for term in rule.delete[0].terms if term.words and not term.not_words]
        numbers = set.intersection(*map(self.with_any, needs))
        return [self.texts[number] for number in sorted(numbers)[:TRIED]]


def held_out():
    files = DATA / "compress/news.train.tsv.gz", *sorted(DATA.glob("translate/news.*train*.tsv.gz"))
    raw = [line for path in sorted(DATA.glob("raw/*.txt")) for line in read_lines(path)[1::2]]
    return raw + [source for source, _ in read_pairs(files)]


def training_text():
    return [source for source, _ in read_pairs(sorted(DATA.glob("simplify/*.train.tsv.gz")))]


def firings(model, rule, texts):
    """The rule's edits that pass the simplifier's tests of names, quotations and fluency."""
    rules = RuleSet([("drawn.rules", str(rule))])
    for text in texts:
        context = Context(load_parser().parse([text])[0])
        for span, words, step in Rewriter(rules, context).local_edits():
            new, lower = [word.form.lower() for word in words], context.lower
            free = all(
                is_replaceable(context, i, False) for i in step.removed if context.is_word(i)
            )
            if free and fits_context(model.word_lm, lower, span, new):
                left, right = lower[: span.start][-MARGIN:], lower[span.stop :][:MARGIN]
                yield " ".join([*left, "[", *lower[span.start : span.stop], ">", *new, "]", *right])


def is_usable(model, rule):
    old = [word for term in rule.delete[0].terms if term.name == "X1" for word in term.words]
    return not all(model.is_authored(Token(word, word, "X", "X", -1, "root", 0, 0)) for word in old)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("seed", type=int)
    parser.add_argument("--count", type=int, default=100)
    parser.add_argument("--model")
    parser.add_argument("--usable", action="store_true", help="draw only from the usable rules")
    arguments = parser.parse_args()
    model = Model.load(arguments.model)
    rules = [rule for rule in model.rules if rule.kind == "harvested"]
    usable = [rule for rule in rules if is_usable(model, rule)]
    print(f"{len(rules)} harvested rules, {len(usable)} usable")
    pool = usable if arguments.usable else rules
    sets = {"held out": Sentences(held_out()), "train": Sentences(training_text())}
    for rule in random.Random(arguments.seed).sample(pool, min(arguments.count, len(pool))):
        found = (
            f"{name}: {line}"
            for name, sentences in sets.items()
            for line in firings(model, rule, sentences.for_rule(rule))
        )
        print(rule.name, "(usable)" * (rule in usable), str(rule.delete[0])[:100])
        for line in islice(found, SHOWN):
            print("   ", line)


if __name__ == "__main__":
    main()
