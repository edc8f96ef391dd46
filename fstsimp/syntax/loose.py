"""Punctuation and conjunctions, which join a projected tree after its phrases are built."""

from bisect import bisect_left
from operator import attrgetter

from fstsimp.syntax.punctuation import BRACKETS, matching_pairs
from fstsimp.syntax.sentence import Token
from fstsimp.syntax.tree import Tree, phrase_of

_SET_OFF = frozenset({"appos", "acl", "nmod", "parataxis"})
_DASHES = frozenset({"--", "—", "–"})
ASIDE_MARKS = _DASHES | {","}


def find_loose(tokens: list[Token]) -> list[int]:
    """The marks and conjunctions that head no phrase."""
    governors = {token.head for token in tokens if token.relation.partition(":")[0] != "fixed"}
    return [
        i
        for i, token in enumerate(tokens)
        if token.head >= 0
        and i not in governors
        and (
            token.relation in ("punct", "cc")
            or token.relation == "fixed" and tokens[token.head].relation == "cc"
        )
    ]  # fmt: skip


def insert_loose(top: Tree, tokens: list[Token], leaves: list[Tree], loose: list[int]) -> None:
    """Put the leaf of each loose token in the lowest phrase that spans both its neighbours."""
    _Inserter(tokens, leaves, loose).insert(top)


class _Inserter:
    def __init__(self, tokens: list[Token], leaves: list[Tree], loose: list[int]) -> None:
        self.tokens, self.leaves, self.loose = tokens, leaves, loose
        self.relations = [token.relation.partition(":")[0] for token in tokens]
        self.words = sorted(set(range(len(tokens))).difference(loose))

    def insert(self, top: Tree) -> None:
        top.start, top.end = 0, len(self.tokens)
        placed: set[int] = set()
        for opening, closing in sorted(self._pairs()):
            clear = placed.isdisjoint(range(opening, closing + 1))
            if clear and self._insert_pair(top, opening, closing):
                placed |= {opening, closing}
        for index in self.loose:
            if index not in placed:
                node = top
                while True:
                    position = bisect_left(node.children, index, key=attrgetter("start"))
                    if not position or node.children[position - 1].end <= index:
                        break
                    node = node.children[position - 1]
                node.children.insert(position, self.leaves[index])

    def _pairs(self) -> list[tuple[int, int]]:
        """Matching brackets and quotes, and the commas or dashes on both sides of a phrase."""
        tokens = self.tokens
        pairs = matching_pairs(tokens, self.loose)
        opened: dict[tuple[int, str], int] = {}
        for index in self.loose:
            head, form = tokens[index].head, tokens[index].form
            if form in ASIDE_MARKS and self.relations[head] in _SET_OFF:
                if index < head:
                    opened[head, form] = index
                elif (head, form) in opened:
                    pairs.append((opened.pop((head, form)), index))
        return pairs

    def _insert_pair(self, top: Tree, opening: int, closing: int) -> bool:
        """Make two marks sisters, round the phrases between them, if no phrase crosses them."""
        inside = self.words[bisect_left(self.words, opening) : bisect_left(self.words, closing)]
        if not inside:
            return False
        start, end, path = inside[0], inside[-1] + 1, [top]
        while True:
            children = path[-1].children
            within = [i for i, c in enumerate(children) if c.start < end and c.end > start]
            first, last = children[within[0]], children[within[-1]]
            if first.start > opening and last.end <= closing:
                break
            if first is not last:
                return False
            path.append(first)
        parts = [self.leaves[opening], *children[within[0] : within[-1] + 1], self.leaves[closing]]
        mark = self.tokens[opening]
        aside = mark.form in _DASHES or (
            mark.form == "," and self.relations[mark.head] == "parataxis"
        )
        if (mark.form in BRACKETS or aside) and len(inside) < len(self.words):
            parts = [phrase_of("PRN", parts)]
        children[within[0] : within[-1] + 1] = parts
        for node in path:
            node.start, node.end = min(node.start, opening), max(node.end, closing + 1)
        return True
