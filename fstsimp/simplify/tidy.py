"""Mend commas, capitals and a/an where an edit touched them, and nowhere else."""

from collections.abc import Sequence

from fstsimp.english.articles import indefinite_article
from fstsimp.english.context import STOPS
from fstsimp.english.inflection import is_in_dictionary
from fstsimp.english.numbers import is_number
from fstsimp.simplify.derivations import Choice, Piece
from fstsimp.syntax import Sentence
from fstsimp.text.words import is_word

OPENERS = frozenset("([{“‘«¿¡$£€#") | {"``", "`"}
CLOSERS = frozenset(")]}”’»%") | {"''"}
PAUSES = frozenset(",;:—–") | {"--"}
# Common words that the dictionary of inflections lacks.
_NOT_LISTED = frozenset("many several few much more most other such same non anti pro ex".split())
_COMMON_ENDINGS = ("one", "body", "ing", "ed", "al", "ity", "ness", "ion", "ous", "ive")


def tidy(pieces: Sequence[Piece], choices: Sequence[Choice], sentence: Sentence) -> list[Piece]:
    dropped = {index for choice in choices for index in choice.dropped}
    kept = [p for p in pieces if p.choice is not None or p.source not in dropped]
    return _mend_articles(_mend_capitals(_mend_commas(kept), sentence), sentence)


def _were_neighbours(left: Piece, right: Piece) -> bool:
    return left.source >= 0 and right.source == left.source + 1


def _mend_commas(pieces: list[Piece]) -> list[Piece]:
    mended: list[Piece] = []
    for piece in pieces:
        last = mended[-1] if mended else None
        if last is None:
            if piece.word in PAUSES and piece.source != 0:
                continue
        elif not _were_neighbours(last, piece):
            if piece.word in PAUSES and last.word in STOPS | OPENERS:
                continue
            if piece.word == "," and last.word in PAUSES:
                continue
            if last.word in PAUSES and piece.word in STOPS | PAUSES | CLOSERS - {"”", "’", "''"}:
                mended.pop()
        mended.append(piece)
    return mended


def _mend_capitals(pieces: list[Piece], sentence: Sentence) -> list[Piece]:
    tokens = sentence.tokens
    first = next((i for i, token in enumerate(tokens) if is_word(token.form)), 0)
    shouting = sentence.text.isupper()
    begins = not tokens[first].form.islower()
    mended: list[Piece] = []
    for piece in pieces:
        word = piece.word
        if shouting and piece.choice:
            word = word.upper()
        elif begins and is_word(word):
            word = capitalise(word)
        elif piece.source == first and mended and _loses_capital(piece, mended, sentence):
            word = word[0].lower() + word[1:]
        if is_word(word):
            begins = False
        elif piece.choice and word in STOPS | {":"}:
            begins = True
        mended.append(piece if word == piece.word else piece._replace(word=word))
    return mended


def _loses_capital(piece: Piece, before: list[Piece], sentence: Sentence) -> bool:
    """Whether the source's first word, now further on, had a capital for its place alone."""
    word = piece.word
    if piece.tag.startswith("NNP") or word == "I" or word[1:] != word[1:].lower():
        return False
    after = sentence.tokens[piece.source + 1 : piece.source + 2]
    if piece.tag in ("CD", "NN") and any(token.tag == "NNP" for token in after):
        return False
    if piece.tag.startswith("JJ") and word.endswith(("an", "ish", "ese", "ch", "i", "ek", "ss")):
        return False
    if piece.tag in ("NN", "NNS", "JJ") and _is_mistagged_name(piece, sentence):
        return False
    return any(is_word(p.word) for p in before) and before[-1].tag != "``"


def _is_mistagged_name(piece: Piece, sentence: Sentence) -> bool:
    """The first word's capital tells a tagger nothing, so it misses "Cardiff" and "Delhi-based"."""
    word = piece.word.lower().partition("-")[0]
    if word in _NOT_LISTED or word.endswith(_COMMON_ENDINGS) or is_number(word):
        return False
    return not is_in_dictionary(word, sentence.tokens[piece.source].lemma)


def capitalise(word: str) -> str:
    """Give a word a capital, unless it has a spelling of its own, as "iPod" or an address has."""
    plain = word.islower() and word.replace("-", "").replace("'", "").isalpha()
    return word[0].upper() + word[1:] if plain else word


def _mend_articles(pieces: list[Piece], sentence: Sentence) -> list[Piece]:
    for at, piece in enumerate(pieces[:-1]):
        if piece.tag != "DT" or piece.word.lower() not in ("a", "an"):
            continue
        after = next((p for p in pieces[at + 1 : at + 3] if is_word(p.word)), None)
        if after is None:
            continue
        in_place = piece.source >= 0 and 0 < after.source - piece.source <= 2
        if in_place and _unchanged(pieces[at : pieces.index(after, at) + 1], sentence):
            continue
        article = indefinite_article(after.word)
        if piece.word[0] == "A":
            article = article.upper() if sentence.text.isupper() else article.capitalize()
        pieces[at] = piece._replace(word=article)
    return pieces


def _unchanged(pieces: list[Piece], sentence: Sentence) -> bool:
    start = pieces[0].source
    forms = [token.form.lower() for token in sentence.tokens[start : start + len(pieces)]]
    return [piece.word.lower() for piece in pieces] == forms
