"""Find a user's terms in a sentence."""

from collections.abc import Iterator

from fstsimp.automata.terms import find_uses
from fstsimp.syntax import Sentence


def find_term(term: str, sentence: Sentence) -> Iterator[range]:
    """The tokens that each use overlaps, whatever its case, spacing, quotes and ligatures."""
    return find_uses(term, sentence.text, [(token.start, token.end) for token in sentence.tokens])
