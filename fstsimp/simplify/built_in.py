"""The edit sources that come with a model, and which of them the options call for."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from fstsimp.simplify.definitions import Defining, bundled_definitions
from fstsimp.simplify.deletions import unlearned_deletions
from fstsimp.simplify.derivations import Rewriting
from fstsimp.simplify.doubt import ParseDoubt
from fstsimp.simplify.glossary import Glossary
from fstsimp.simplify.hard_words import LexiconEntries
from fstsimp.simplify.model import Model
from fstsimp.simplify.options import Options
from fstsimp.simplify.proposals import Proposal
from fstsimp.simplify.rule_method import RuleChoices
from fstsimp.simplify.sources import EditSource, ParsedSentence
from fstsimp.simplify.tree_method import TreeChoices


def built_in_sources(model: Model, options: Options) -> list[EditSource]:
    """The sources for some options. The stsg method edits the tree itself, and needs no rules."""
    sources: list[EditSource] = []
    if options.method != "stsg":
        sources.append(DependencyRules(model, options))
        if options.uses("tree-rules"):
            sources.append(TreeGrammar(model))
        if options.uses("deletions"):
            sources.append(GuardDeletions())
        if options.uses("lexicon"):
            sources.append(LexiconEntries(model.lexicon))
    if model.settings.guarded and not options.exhaustive:
        sources.append(ParseDoubt())
    if options.glossary:
        sources.append(GlossaryTerms(options.glossary))
    if options.context is not None:
        from fstsimp.simplify.context_words import ContextWords

        sources.append(ContextWords(options.context, model.lexicon))
    if options.defines:
        tables = [options.definitions, bundled_definitions() if options.define else None]
        sources.append(Defining(list(filter(None, tables))))
    return sources


@dataclass
class DependencyRules(EditSource):
    """The authored, harvested and user's rules: rewritings of the sentence, and local edits."""

    model: Model
    options: Options

    def propose(self, sentence: ParsedSentence) -> Iterator[Proposal | Rewriting]:
        rules = RuleChoices(self.model, self.options, sentence.context, sentence.cuts)
        yield from rules.proposals()
        yield from rules.rewritings()


@dataclass
class TreeGrammar(EditSource):
    """The tree grammar's deletions, and in a model without a lexicon its surest replacements.

    Those are only frequent, not checked: Wikipedia's pairs make every "goalkeeper" a "player".
    """

    model: Model

    def propose(self, sentence: ParsedSentence) -> Iterator[Proposal]:
        context, tree, cuts = sentence.context, sentence.tree, sentence.cuts
        replaces = not self.model.lexicon
        if cuts or replaces:  # matching the grammar is a fifth of a sentence's time
            found = TreeChoices(self.model, context, tree, cuts, True, sentence.mode).proposals()
            yield from (proposal for proposal in found if replaces or not proposal.words)


class GuardDeletions(EditSource):
    """Each deletion that the guard allows, unless the tree grammar has learned its price."""

    def propose(self, sentence: ParsedSentence) -> Iterator[Proposal]:
        return unlearned_deletions(sentence.context, sentence.cuts)

    def review(
        self, sentences: Sequence[ParsedSentence], proposals: list[list[Proposal]]
    ) -> list[list[Proposal]]:
        return list(map(_without_learned, proposals))


def _without_learned(proposals: list[Proposal]) -> list[Proposal]:
    learned = {proposal.span for proposal in proposals if "grammar" in proposal.features}
    return [p for p in proposals if "unlearned" not in p.features or p.span not in learned]


@dataclass
class GlossaryTerms(EditSource):
    """A user's preferred terms, as required edits."""

    glossary: Glossary

    def propose(self, sentence: ParsedSentence) -> Iterator[Proposal]:
        return self.glossary.proposals(sentence.context, frozenset().union(*sentence.keep))
