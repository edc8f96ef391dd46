"""What a document has settled so far: which terms it has defined, and each word's replacement."""

import re
from collections.abc import Iterator

from fstsimp.english.explanations import is_explained
from fstsimp.simplify.options import Options
from fstsimp.simplify.proposals import Proposal
from fstsimp.simplify.result import Result

_DEFINITION = re.compile(r"define: (.+)")
_REPLACEMENT = re.compile(r"(?:lexicon|context): (.+) -> (.+)")


class Memory:
    """Knows edits by their rules' names, which is all that results keep of them.

    Args:
        options: Replacements are held to only where a masked model chooses among them.
        prose: The whole document, which may explain some terms itself.
    """

    def __init__(self, options: Options, prose: str) -> None:
        self._active, self._one_each = self.is_needed(options), options.context is not None
        self._prose = prose
        self._explained: dict[str, bool] = {}
        self._replacements: dict[str, str] = {}

    @staticmethod
    def is_needed(options: Options) -> bool:
        """Whether a sentence's result depends on the rest of its document."""
        return options.defines or options.context is not None

    def allowed(self, proposals: list[Proposal]) -> list[Proposal]:
        """The proposals for a sentence that agree with the document and with those before them."""
        if not self._active:
            return proposals
        kept, defined, chosen = [], set(), dict[str, str]()
        for proposal in proposals:
            rule = str(proposal.rule)
            if not self._allows(rule) or rule in defined:
                continue
            if _DEFINITION.fullmatch(rule):
                defined.add(rule)
            swap = self._one_each and _REPLACEMENT.fullmatch(rule)
            if not swap or chosen.setdefault(swap[1], swap[2]) == swap[2]:
                kept.append(proposal)
        return kept

    def agrees(self, result: Result) -> bool:
        """Whether every edit of a result is still allowed."""
        return all(map(self._allows, _rules(result)))

    def note(self, result: Result) -> None:
        """Hold the rest of the document to a result's choices."""
        for rule in _rules(result) if self._active else ():
            if term := _DEFINITION.fullmatch(rule):
                self._explained[term[1]] = True
            elif self._one_each and (swap := _REPLACEMENT.fullmatch(rule)):
                self._replacements.setdefault(swap[1], swap[2])

    def _allows(self, rule: str) -> bool:
        if term := _DEFINITION.fullmatch(rule):
            if term[1] not in self._explained:
                self._explained[term[1]] = is_explained(term[1], self._prose)
            return not self._explained[term[1]]
        swap = _REPLACEMENT.fullmatch(rule)
        return not swap or self._replacements.get(swap[1], swap[2]) == swap[2]


def _rules(result: Result) -> Iterator[str]:
    return (rule for edit in result.edits for rule in edit.rule.split(" + "))
