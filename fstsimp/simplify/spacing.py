"""From output tokens to ordinary text, in the source's own spelling and spacing."""

from collections.abc import Sequence

from fstsimp.english.context import STOPS
from fstsimp.english.surface import CLOSERS, OPENERS
from fstsimp.simplify.derivations import OutputToken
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

    def spell(self, output: Sequence[OutputToken]) -> list[tuple[str, str]]:
        """For each token, the space before it and its text."""
        gaps = [self.gaps[0], *map(self._gap, output, output[1:])]
        spelled = list(zip(gaps, map(self.written, output), strict=False))
        for at in range(1, len(output)):
            # An abbreviation's full stop also ends the sentence.
            doubled = spelled[at] == ("", ".") and spelled[at - 1][1].endswith(".")
            if doubled and output[at].source != output[at - 1].source + 1:
                spelled[at] = ("", "")
        return spelled

    def text(self, output: Sequence[OutputToken]) -> str:
        return "".join([gap + text for gap, text in self.spell(output)]) + self.gaps[-1]

    def written(self, token: OutputToken) -> str:
        """A token's text: the source's own spelling, if the token is unchanged."""
        if token.source >= 0 and (own := self.sentence.tokens[token.source]).form == token.word:
            return self.sentence.text[own.start : own.end]
        return token.word

    def _gap(self, left: OutputToken, right: OutputToken) -> str:
        if left.source >= 0 and right.source == left.source + 1 and self._alike(left, right):
            return self.gaps[right.source]
        if not self.tokenised and (self._hugs_right(left) or self._hugs_left(right)):
            return ""
        # Reusing a line break keeps hard-wrapped text wrapped.
        near = [self.gaps[right.source] if right.source > 0 else ""]
        near.append(self.gaps[left.source + 1] if 0 <= left.source < len(self.gaps) - 2 else "")
        return next((gap for gap in near if "\n" in gap), " ")

    def _alike(self, *output: OutputToken) -> bool:
        """Whether words stand where words stood, and punctuation where punctuation did."""
        tokens = self.sentence.tokens
        return all(
            not p.choice or is_word(p.word) == is_word(tokens[p.source].form) for p in output
        )

    def _hugs_left(self, token: OutputToken) -> bool:
        word = token.word.replace("’", "'").lower()
        if token.source <= 0:
            return token.source < 0 and word in _HUGS_LEFT
        if word in _HUGS_LEFT - {"'"}:
            return not self.gaps[token.source]
        return not is_word(word) and not self.gaps[token.source] and not self._opens(token.source)

    def _hugs_right(self, token: OutputToken) -> bool:
        if token.source < 0:
            return token.word in OPENERS
        glued = token.source + 2 < len(self.gaps) and not self.gaps[token.source + 1]
        return glued and (self._opens(token.source) or token.word in ("—", "–", "--", "-", "/"))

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
