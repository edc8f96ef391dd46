"""A sentence, and which of its tokens belong to its skeleton."""

import html
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from itertools import groupby

from fstsimp.errors import InputError
from fstsimp.translate.skeletons.characters import locate, project
from fstsimp.translate.skeletons.embedding import embed
from fstsimp.translate.skeletons.marks import OPEN, marks_for, protected, unmark

Tokenise = Callable[[str], list[str]]

GAP_TYPES = ("Middle", "Mixed", "Start", "End", "Brace", "None")
_FRAME = ".!?…。\"'`“”„‘’«»()[]¿¡"


@dataclass(frozen=True)
class Skeleton:
    """The tokens of a whole sentence, each either kept or in a gap.

    Args:
        tokens: All the tokens.
        kept: For each token, whether it belongs to the skeleton.

    Raises:
        InputError: The lengths differ, or there are tokens and none is kept.
    """

    tokens: tuple[str, ...]
    kept: tuple[bool, ...]

    def __post_init__(self) -> None:
        object.__setattr__(self, "tokens", tuple(self.tokens))
        object.__setattr__(self, "kept", tuple(map(bool, self.kept)))
        if len(self.tokens) != len(self.kept):
            raise InputError(f"{len(self.tokens)} tokens need as many flags, not {len(self.kept)}")
        if self.tokens and not any(self.kept):
            raise InputError("the skeleton keeps nothing: it needs at least one word")

    @classmethod
    def from_subsequence(cls, tokens: Sequence[str], words: Sequence[str]) -> "Skeleton":
        """Find a skeleton's words in its sentence.

        Args:
            tokens: The whole sentence.
            words: The words that are kept, in order. The first one's case may differ.

        Returns:
            The match with the fewest gaps.

        Raises:
            InputError: The words are not a subsequence of the tokens.
        """
        return cls(tuple(tokens), embed(tokens, words))

    @classmethod
    def from_marked(cls, line: str, tokenise: Tokenise = str.split) -> "Skeleton":
        """Read a line whose gaps are marked ``[[like this]]``.

        Args:
            line: The marked text.
            tokenise: Gives the tokens of the text, from which the marks are removed first.

        Returns:
            The skeleton.

        Raises:
            InputError: The marks are unbalanced, nest, split a word or cover everything.
        """
        text, kept = unmark(line)
        tokens = tuple(tokenise(text))
        for token, offsets in zip(tokens, locate(tokens, text), strict=True):
            if len({kept[offset] for offset in offsets if text[offset].isalnum()}) > 1:
                raise InputError(f"a mark falls inside the word {token!r}: move it to one side")
        return cls(tokens, project(tokens, text, kept))

    @property
    def words(self) -> tuple[str, ...]:
        """The kept tokens."""
        return tuple(token for token, kept in zip(self.tokens, self.kept, strict=True) if kept)

    @property
    def gaps(self) -> list[tuple[int, int]]:
        """The (start, end) of each run of deleted tokens; the end is exclusive."""
        return [(start, end) for kept, start, end in self._runs() if not kept]

    @property
    def gap_type(self) -> str:
        """Where the gaps lie, as in the paper's Table 2, or "None".

        A kept full stop, quote or bracket at an edge does not make a gap a middle one.
        """
        kept = [index for index, flag in enumerate(self.kept) if flag]
        inner = [index for index in kept if self.tokens[index].strip(_FRAME)] or kept
        gaps = self.gaps
        if not gaps:
            return "None"
        start, end = gaps[0][0] < inner[0], gaps[-1][0] > inner[-1]
        if any(inner[0] < gap < inner[-1] for gap, _ in gaps):
            return "Mixed" if start or end else "Middle"
        return "Brace" if start and end else "Start" if start else "End"

    @property
    def compression_rate(self) -> float:
        """The share of the tokens that is kept; 1 for a blank line."""
        return sum(self.kept) / len(self.kept) if self.kept else 1.0

    def marked(self) -> str:
        """Return the tokens with each gap in ``[[...]]``, doubled if they have such brackets."""
        opening, closing = marks_for(" ".join(self.tokens))
        line = " ".join(text if kept else opening + text + closing for kept, text in self._pieces())
        return line if opening == OPEN else protected(line)

    def _repr_html_(self) -> str:
        pieces = ((kept, html.escape(text)) for kept, text in self._pieces())
        return " ".join(f"<b>{text}</b>" if kept else text for kept, text in pieces)

    def _pieces(self) -> Iterator[tuple[bool, str]]:
        return ((kept, " ".join(self.tokens[start:end])) for kept, start, end in self._runs())

    def _runs(self) -> Iterator[tuple[bool, int, int]]:
        start = 0
        for kept, run in groupby(self.kept):
            end = start + len(list(run))
            yield kept, start, end
            start = end
