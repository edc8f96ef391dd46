"""A user's own preferred terms. They are always used, and no rule edits them."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import replace
from os import PathLike

from fstsimp.automata.terms import pieces
from fstsimp.english.context import Context
from fstsimp.english.inflection import inflect
from fstsimp.errors import InputError
from fstsimp.simplify.proposals import NewWord, Proposal
from fstsimp.text import read_pairs

_INFLECTED = ("NNS", "VBD", "VBG", "VBN", "VBZ")


class Glossary:
    def __init__(self, terms: Mapping[str, str]) -> None:
        if not all(term.strip() and preferred.strip() for term, preferred in terms.items()):
            raise InputError("a glossary needs a term and a preferred term in every entry")
        self._terms = {_key(term): (term, preferred) for term, preferred in terms.items()}
        # No term has more tokens than it has runs of letters and other characters.
        self._longest = max((len(re.findall(r"\w+|\S", term)) + 1 for term in terms), default=0)

    @classmethod
    def of(cls, given: Mapping[str, str] | str | PathLike[str]) -> "Glossary":
        """From a mapping, or from a TSV or CSV file of terms and their preferred forms."""
        return cls(given if isinstance(given, Mapping) else dict(read_pairs([given])))

    def proposals(self, context: Context, kept: frozenset[int]) -> Iterator[Proposal]:
        """The longest match at each place, from the left. Terms to keep are passed over."""
        start, size = 0, len(context.tokens)
        while start < size:
            spans = (
                range(start, stop) for stop in range(min(size, start + self._longest), start, -1)
            )
            found = (self._entry(context, span) for span in spans if kept.isdisjoint(span))
            entry = next(filter(None, found), None)
            yield from [entry] if entry else []
            start = entry.span.stop if entry else start + 1

    def _entry(self, context: Context, span: range) -> Proposal | None:
        forms = [context.lower[index] for index in span]
        found, inflected = self._terms.get(_key("".join(forms))), None
        for at in {0, len(span) - 1} if found is None else ():
            token = context.tokens[span[at]]
            if span[at] == 0 and token.tag.startswith("NNP") and forms[at].endswith("s"):
                # A plural that opens a sentence is often taken for a name.
                token = replace(token, tag="NNS", lemma=forms[at][:-1])
            if token.tag in _INFLECTED and (
                at == 0 if token.upos == "VERB" else at == len(span) - 1
            ):
                lemmas = [*forms[:at], token.lemma, *forms[at + 1 :]]
                found, inflected = found or self._terms.get(_key("".join(lemmas))), token.tag
        if found is None or len(found[0].split()) > len(span):
            return None
        # "US" is not "us", and "AIDS" is not "aids".
        if found[0].isupper() and not context.tokens[span[0]].form.isupper():
            return None
        words = found[1].split()
        if inflected:
            at = -1 if inflected == "NNS" else 0
            words[at] = inflect(words[at], inflected) or words[at]
        # The first and last words stand for the term's, and so inherit the spacing around it.
        sources = [span[0], *[-1] * (len(words) - 2), span[-1]]
        tag = context.tokens[span[-1]].tag
        new = [NewWord(word, tag, source) for word, source in zip(words, sources, strict=False)]
        return Proposal(span, new, f"glossary: {found[0]}", required=True)


def _key(term: str) -> str:
    return "".join(pieces(term, ignore_case=True))
