"""Finding a user's terms among a lattice's tokens, however either was tokenised.

Both are cut into pieces finer than any tokeniser's. A term matches a run of whole tokens
with the same pieces, so "insulin's" finds ``insulin 's`` and ``insulin's`` alike.
"""

import re
import unicodedata
from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby

import pynini

from fstsimp.automata.building import trie
from fstsimp.automata.vocabulary import Vocabulary
from fstsimp.errors import InputError
from fstsimp.text.accents import composed
from fstsimp.text.words import LIGATURES

Term = str | Sequence[str]
Pieces = tuple[str, ...]

_PLAIN = str.maketrans("‘’ʼ“”", "'''\"\"") | LIGATURES
# Where English tokenisers cut between two letters or digits: do|n't, can|not, 10|mg.
_INNER_CUT = re.compile(r"(?i)(?=n't\b)|(?<=\bcan)(?=not\b)|(?<=\d)(?=[^\W\d])")
_CLITIC = re.compile(r"(?i)(.+?)(n['’]t|['’](?:s|m|d|re|ve|ll))")
_ABBREVIATION = re.compile(r"(?:[^\W\d]{1,2}\.){2,}|(?:Mrs?|Ms|Dr|Prof|St|Jr|Inc|Ltd|etc|vs)\.")
_OPENERS, _CLOSERS = "([{\"“‘'¿¡$£€", ")]}\"”’',;:!?.%…"


def pieces(text: str, ignore_case: bool) -> Pieces:
    """Runs of letters and digits, and single marks."""
    text = _INNER_CUT.sub(" ", composed(text).translate(_PLAIN))
    result: list[str] = []
    for inside_word, run in groupby(text.casefold() if ignore_case else text, _in_word):
        characters = "".join(run)
        result.extend([characters] if inside_word else characters)
    return tuple(piece for piece in result if not piece.isspace())


def _in_word(character: str) -> bool:
    return unicodedata.category(character)[0] in "LMN"


def tokenise(term: Term) -> tuple[str, ...]:
    """Split off punctuation and clitics; leave hyphenated words and abbreviations whole."""
    if not isinstance(term, str):
        return tuple(term)
    return tuple(token for chunk in term.split() for token in _split_chunk(chunk))


def _split_chunk(chunk: str) -> list[str]:
    before: list[str] = []
    after: list[str] = []
    while len(chunk) > 1 and chunk[0] in _OPENERS and not _is_clitic(chunk):
        before.append(chunk[0])
        chunk = chunk[1:]
    while len(chunk) > 1 and chunk[-1] in _CLOSERS and not _ABBREVIATION.fullmatch(chunk):
        after.insert(0, chunk[-1])
        chunk = chunk[:-1]
    clitic = _CLITIC.fullmatch(chunk)
    return [*before, *(clitic.groups() if clitic else [chunk]), *after]


def _is_clitic(chunk: str) -> bool:
    match = _CLITIC.fullmatch("x" + chunk)
    return match is not None and match[1] == "x"


def text_of(term: Term) -> str:
    """A term as one string."""
    return term if isinstance(term, str) else " ".join(term)


def find_uses(term: str, text: str, tokens: Sequence[tuple[int, int]]) -> Iterator[range]:
    """Find every use of a term in one text, ignoring case.

    This is looser than `Terms`, as it serves to protect words: a use may be a part of a token,
    and its last word may go on, so "insulin" finds "non-insulin" and "insulins".

    Args:
        term: The text to find.
        text: The text to search.
        tokens: The start and end of each of its tokens.

    Returns:
        The indices of the tokens that each use overlaps.
    """
    key = pieces(term, True)
    wanted = "".join(f" {piece}" for piece in key)
    for first, (start, end) in enumerate(tokens if key else ()):
        own = len(pieces(text[start:end], True))
        for last in range(first, len(tokens)):
            seen = pieces(text[start : tokens[last][1]], True)
            if wanted in "".join(f" {piece}" for piece in seen[: own + len(key) - 1]):
                yield range(first, last + 1)
                break
            if len(seen) >= own + len(key):
                break


def term_trie(terms: Iterable[Term], vocabulary: Vocabulary) -> pynini.Fst:
    """The acceptor of the terms' tokens, which join the vocabulary."""
    paths = (map(vocabulary.add, tokenise(term)) for term in terms)
    return trie(([(label, label, 0.0) for label in path], 0.0) for path in paths)


class Terms:
    """A set of terms, to be matched a token at a time."""

    def __init__(self, terms: Iterable[Term], ignore_case: bool) -> None:
        self.ignore_case = ignore_case
        self.whole: set[Pieces] = set()
        self.prefixes: set[Pieces] = set()
        for term in terms:
            if not (key := self.pieces(term)):
                raise InputError("a term is empty")
            self.whole.add(key)
            self.prefixes.update(key[:end] for end in range(1, len(key)))

    def pieces(self, term: Term) -> Pieces:
        """The form in which terms and tokens are compared."""
        return pieces(text_of(term), self.ignore_case)

    def advance(self, begun: frozenset[Pieces], token: Pieces) -> frozenset[Pieces] | None:
        """The matches under way after one more token, or None if it completes a term."""
        grown = {start + token for start in (*begun, ())}
        return frozenset(grown & self.prefixes) if self.whole.isdisjoint(grown) else None
