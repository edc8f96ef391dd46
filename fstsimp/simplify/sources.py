"""The protocol of edit sources: a parsed sentence in, priced and named edits out."""

from collections.abc import Iterable, Mapping, Sequence
from functools import cached_property
from types import MappingProxyType

from fstsimp.english.context import Context
from fstsimp.english.guard.cuts import Cut
from fstsimp.errors import InputError
from fstsimp.simplify.deletions import allowed_cuts
from fstsimp.simplify.derivations import Choice, Rewriting
from fstsimp.simplify.proposals import Proposal, check
from fstsimp.simplify.reading import Parsed
from fstsimp.simplify.terms import find_term


class ParsedSentence:
    """A sentence to simplify, as an edit source sees it.

    Attributes:
        text: The sentence.
        tokens: Its tokens, with their lemmas, tags, heads and relations.
        tree: Its constituency tree.
        context: Its brackets, quotations, phrases and scopes.
        mode: "faithful", "balanced" or "concise".
        keep: The tokens of each term to keep. The guarantees protect them from every source.
        start: Where the sentence begins in the prose that holds it.
        rewrites: The name and the text of each rewrite of it that ``propose`` gave.
    """

    def __init__(
        self,
        parsed: Parsed,
        mode: str,
        keep: Iterable[str] = (),
        rewrites: Sequence[tuple[str, str]] = (),
    ) -> None:
        self.start, sentence, self.tree = parsed
        self.text, self.tokens, self.context = sentence.text, sentence.tokens, Context(sentence)
        self.mode, self.rewrites = mode, rewrites
        self.keep = [span for term in keep for span in find_term(term, sentence)]

    @cached_property
    def cuts(self) -> list[Cut]:
        """The deletions that the guard allows in this mode."""
        return allowed_cuts(self.context, self.mode)


class EditSource:
    """Offers edits to the search. Subclass it, and override only what you need.

    Any object with a ``propose`` method will also do. To run on a cluster, it must pickle.

    Attributes:
        weights: The weight of each feature that this source brings. Where the model has a weight
            of the same name, the model's is used.
    """

    weights: Mapping[str, float] = MappingProxyType({})

    def propose(self, sentence: ParsedSentence) -> Iterable[Proposal | Rewriting]:
        """Offer edits to one sentence.

        Args:
            sentence: The sentence, its parse and the mode.

        Returns:
            Any number of proposals, which may overlap. The dependency rules also offer
            rewritings of the whole sentence, to which the proposals are then applied.
        """
        return ()

    def review(
        self, sentences: Sequence[ParsedSentence], proposals: list[list[Proposal]]
    ) -> list[list[Proposal]]:
        """See a batch of sentences after every source has proposed, to veto, reprice or add edits.

        Sources review in their order, the built-in ones first.

        Args:
            sentences: The batch.
            proposals: For each sentence, the proposals of all sources.

        Returns:
            For each sentence, the proposals that go on.
        """
        return proposals

    def features(self, sentence: ParsedSentence, edit: Choice) -> Mapping[str, float]:
        """Add features to an edit of any source, structural edits included.

        Args:
            sentence: The sentence.
            edit: Has the edit's ``rule``, ``span``, ``evidence`` and ``features``.

        Returns:
            Values to add to the edit's features.
        """
        return {}


def as_source(given: object) -> EditSource:
    """A user's object as an ``EditSource``, with the default for each method that it lacks."""
    if isinstance(given, EditSource):
        return given
    if isinstance(given, type) or not callable(getattr(given, "propose", None)):
        raise InputError(f"an edit source must be an object with a propose method, not {given!r}")
    source = EditSource()
    for name in "weights", "propose", "review", "features":
        if hasattr(given, name):
            setattr(source, name, getattr(given, name))
    return source


def gather(
    sources: Sequence[EditSource], sentences: Sequence[ParsedSentence]
) -> list[tuple[list[Rewriting], list[Proposal]]]:
    """What all the sources offer each sentence, after all have reviewed the proposals."""
    offers = [[o for source in sources for o in source.propose(each)] for each in sentences]
    rewritings = [[o for o in offered if isinstance(o, Rewriting)] for offered in offers]
    proposals = [[o for o in offered if not isinstance(o, Rewriting)] for offered in offers]
    _check_all(sentences, proposals)
    for source in sources:
        if getattr(source.review, "__func__", None) is not EditSource.review:
            proposals = source.review(sentences, proposals)
            _check_all(sentences, proposals)
    return list(zip(rewritings, proposals, strict=True))


def _check_all(sentences: Sequence[ParsedSentence], proposals: list[list[Proposal]]) -> None:
    if not isinstance(proposals, list) or len(proposals) != len(sentences):
        raise InputError("an edit source's review must return a list with a list for each sentence")
    for sentence, proposed in zip(sentences, proposals, strict=True):
        for proposal in proposed:
            check(proposal, len(sentence.tokens))
