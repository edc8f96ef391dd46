"""From pieces to ordinary text, in the source's own spelling and spacing."""

from collections.abc import Sequence

from fstsimp.english.context import STOPS
from fstsimp.simplify.derivations import Piece
from fstsimp.simplify.tidy import CLOSERS, OPENERS
from fstsimp.syntax import Sentence
from fstsimp.syntax.words import CLITICS
from fstsimp.text.words import is_word

_HUGS_LEFT = CLOSERS | STOPS | CLITICS | set(",;:'")


class Layout:
    """How one sentence was spaced."""

    def __init__(self, sentence: Sentence) -> None:
        self.sentence = sentence
        tokens, text = sentence.tokens, sentence.text
        ends = [0, *(token.end for token in tokens)]
        starts = [*(token.start for token in tokens), len(text)]
        self.gaps = [text[end:start] for end, start in zip(ends, starts, strict=True)]
        marks = [i for i, token in enumerate(tokens) if token.form in (",", ".") and i]
        self.tokenised = bool(marks) and all(self.gaps[i] for i in marks)

    def spell(self, pieces: Sequence[Piece]) -> list[tuple[str, str]]:
        """For each piece, the space before it and its text."""
        gaps = [self.gaps[0], *map(self._gap, pieces, pieces[1:])]
        spelled = list(zip(gaps, map(self._text, pieces), strict=False))
        for at in range(1, len(pieces)):
            # An abbreviation's full stop also ends the sentence.
            doubled = spelled[at] == ("", ".") and spelled[at - 1][1].endswith(".")
            if doubled and pieces[at].source != pieces[at - 1].source + 1:
                spelled[at] = ("", "")
        return spelled

    def text(self, pieces: Sequence[Piece]) -> str:
        return "".join([gap + text for gap, text in self.spell(pieces)]) + self.gaps[-1]

    def _text(self, piece: Piece) -> str:
        if piece.source >= 0 and (token := self.sentence.tokens[piece.source]).form == piece.word:
            return self.sentence.text[token.start : token.end]
        return piece.word

    def _gap(self, left: Piece, right: Piece) -> str:
        if left.source >= 0 and right.source == left.source + 1 and self._alike(left, right):
            return self.gaps[right.source]
        if not self.tokenised and (self._hugs_right(left) or self._hugs_left(right)):
            return ""
        # Reusing a line break keeps hard-wrapped text wrapped.
        near = [self.gaps[right.source] if right.source > 0 else ""]
        near.append(self.gaps[left.source + 1] if 0 <= left.source < len(self.gaps) - 2 else "")
        return next((gap for gap in near if "\n" in gap), " ")

    def _alike(self, *pieces: Piece) -> bool:
        """Whether words stand where words stood, and punctuation where punctuation did."""
        tokens = self.sentence.tokens
        return all(
            not p.choice or is_word(p.word) == is_word(tokens[p.source].form) for p in pieces
        )

    def _hugs_left(self, piece: Piece) -> bool:
        word = piece.word.replace("’", "'").lower()
        if piece.source <= 0:
            return piece.source < 0 and word in _HUGS_LEFT
        if word in _HUGS_LEFT - {"'"}:
            return not self.gaps[piece.source]
        return not is_word(word) and not self.gaps[piece.source] and not self._opens(piece.source)

    def _hugs_right(self, piece: Piece) -> bool:
        if piece.source < 0:
            return piece.word in OPENERS
        glued = piece.source + 2 < len(self.gaps) and not self.gaps[piece.source + 1]
        return glued and (self._opens(piece.source) or piece.word in ("—", "–", "--", "-", "/"))

    def _opens(self, index: int) -> bool:
        tokens = self.sentence.tokens
        if tokens[index].form in ('"', "'", "*", "_"):
            return index == 0 or bool(self.gaps[index]) or tokens[index - 1].form in OPENERS
        return tokens[index].form in OPENERS


def detokenise(words: Sequence[str]) -> str:
    """Ordinary spacing for words that have no source to take it from."""
    text, glue, quoted = "", True, False
    for word in words:
        closes = word.replace("’", "'") in _HUGS_LEFT or (word == '"' and quoted)
        text += word if glue or closes else f" {word}"
        quoted ^= word == '"'
        glue = word in OPENERS or (word == '"' and quoted)
    return text
