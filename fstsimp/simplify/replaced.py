"""Which proposals replace a word, so that no other source need explain it or offer another."""

from fstsimp.simplify.proposals import Proposal

_FEATURES = frozenset(["lexicon", "context", "word", "loose", "phrase"])


def replaces_words(proposal: Proposal) -> bool:
    """Whether this puts plainer words, or the user's own, in the place of its span."""
    return proposal.required or not _FEATURES.isdisjoint(proposal.features)
