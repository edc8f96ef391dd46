"""The punctuation that survives between two words that a gap makes neighbours."""

from fstsimp.english.articles import indefinite_article
from fstsimp.english.context import STOPS, Context
from fstsimp.english.punctuation import PAUSES

_PARTED = ("conj", "appos", "acl", "advcl", "parataxis", "ccomp", "obl", "nmod", "advmod", "dep")
_FRONTED = ("advcl", "obl", "advmod", "ccomp", "parataxis", "discourse", "dep", "nmod")


class Joints:
    """Joins the words of one sentence. -1 is its start, and its length is its end."""

    def __init__(self, context: Context) -> None:
        self.context = context
        self.size = len(context.tokens)
        self.pairs = context.brackets + context.quotations
        self.paired = {end for pair in context.brackets for end in (pair[0], pair[-1])}
        last = max(filter(context.is_word, range(self.size)))
        self.stops = [i for i in range(last, self.size) if _is_stop(context.lower[i])]

    def between(self, left: int, right: int, root: int) -> list[int] | None:
        """The marks to keep between two kept words, or None if they cannot be joined."""
        context, inside = self.context, range(left + 1, right)
        if not any(map(context.is_word, inside)):
            return list(inside)
        marks = self._halves(left, right)
        if marks is None or not self._article_fits(left, right):
            return None
        if self._misleads(left, right, root) or self._loses_question(left, right):
            return None
        if any(context.lower[i] in "()[]{}" and i not in self.paired for i in inside):
            return None
        if right == self.size:
            ending = self._ending(left)
            return None if ending is None else sorted(marks + ending)
        return sorted(marks + (self._pause(left, right, root) if left >= 0 else []))

    def _article_fits(self, left: int, right: int) -> bool:
        article = self.context.word(left)
        if article not in ("a", "an") or self.context.tokens[left].upos != "DET":
            return True
        return right < self.size and indefinite_article(self.context.tokens[right].form) == article

    def _misleads(self, left: int, right: int, root: int) -> bool:
        """Whether a phrase would lose the noun before it, which it may well describe."""
        context = self.context
        if left < 0 or right == self.size or context.lower[left + 1] == "(":
            return False
        return context.lower[right] == "of" or any(
            context.tokens[node].relation in ("appos", "acl:relcl")
            and context.tokens[node].head <= left
            for node in self._phrases(right, left, root)
        )

    def _loses_question(self, left: int, right: int) -> bool:
        """Whether a quotation would stay without its own question or exclamation mark."""
        return any(
            self.context.lower[i] in ("?", "!") and i not in self.stops and i in pair
            for pair in self.pairs
            if left in pair or right in pair
            for i in range(left + 1, right)
        )

    def _halves(self, left: int, right: int) -> list[int] | None:
        """A quote or bracket stays if a word inside it does, so both of a pair stay or go."""
        marks: set[int] = set()
        for pair in self.pairs:
            first, last = pair[0], pair[-1]
            ends = {i for i in (first, last) if self._is_half(pair, i)}
            if left >= first or last >= right:
                marks |= {i for i in ends if left < i < right}
            elif len(ends) < 2:  # Its other half is in another sentence, and will stay.
                return None
        return sorted(marks)

    def _is_half(self, pair: range, index: int) -> bool:
        """An open quotation runs to the sentence's edge, where any token may stand."""
        quote = self.context.is_mark(index) and self.context.lower[index] not in "()[]{}"
        return quote or pair in self.context.brackets

    def _ending(self, left: int) -> list[int] | None:
        context = self.context
        if not self.stops:  # The stop of a last "U.S." is the sentence's too.
            return None if context.lower[-1][-1] in ".:" else []
        stop = self.stops[0]
        quoted = any(left < pair.start and stop in pair for pair in self.pairs)
        if quoted and context.lower[stop] != ".":
            return None
        return (
            [] if context.lower[left].endswith(".") and context.lower[stop] == "." else self.stops
        )

    def _pause(self, left: int, right: int, root: int) -> list[int]:
        """The one comma, dash or colon that a kept phrase on either side still needs."""
        for node in self._phrases(right, left, root):
            mark = self._mark(self.context.spans[node].start, -1)
            if mark is not None and mark > left and self._opens(node, mark, left):
                return [mark]
        for node in self._phrases(left, right, root):
            mark = self._mark(self.context.spans[node].stop - 1, 1)
            if mark is not None and mark < right and self._closes(node, mark):
                return [mark]
        return []

    def _phrases(self, word: int, other: int, root: int) -> list[int]:
        """The heads of the phrases that hold one word but not the other, widest first."""
        chain = [word, *self.context.ancestors(word)]
        return [i for i in chain[: chain.index(root)] if other not in self.context.spans[i]][::-1]

    def _mark(self, word: int, step: int) -> int | None:
        """The pause next to a word, looking past quotes and brackets."""
        index = word + step
        while 0 <= index < self.size and not self.context.is_word(index):
            if self.context.lower[index] in PAUSES:
                return index
            index += step
        return None

    def _opens(self, node: int, mark: int, left: int) -> bool:
        context, token = self.context, self.context.tokens[node]
        if not token.relation.startswith(_PARTED):
            return context.lower[mark] in (";", ":")
        if node < token.head:  # as in "he, however, left"
            closed = self._mark(context.spans[node].stop - 1, 1) is not None
            return closed and (
                context.lower[mark] != "," or context.spans[token.head].start <= left
            )
        # In "Lee, 45, of York" the second comma is the age's, and leaves with it.
        shared = any(
            span and span.start > left and self._mark(span.stop - 1, 1) == mark
            and context.tokens[i].relation != "conj" and self._mark(span.start, -1) is not None
            for i, span in enumerate(context.spans)
        )  # fmt: skip
        loose = token.relation.startswith(("obl", "nmod", "advmod", "ccomp")) or (
            context.dependents(node, "cc") and not context.is_clause(node)
        )
        return not (shared and loose and context.lower[mark] not in (";", ":"))

    def _closes(self, node: int, mark: int) -> bool:
        context, token = self.context, self.context.tokens[node]
        if node < token.head:
            return token.relation.startswith(_FRONTED)
        opener = self._mark(context.spans[node].start, -1)
        paired = opener is not None and context.lower[opener] == context.lower[mark]
        return paired and token.relation != "conj"


def _is_stop(word: str) -> bool:
    return set(word) <= {*STOPS, "…"}
