"""Light generation: words stay in source order unless a rule moves them (section 3.5)."""

from fstsimp.dependency.draft import Draft, Unsuitable
from fstsimp.english.context import STOPS

# From left to right, the dependents that stand before their head.
_RANKS = {
    "cc": 0, "mark": 0, "discourse": 0, "nsubj": 2, "csubj": 2, "expl": 2, "aux": 3, "cop": 3,
    "advmod": 4, "case": 4, "det": 5, "nmod:poss": 5, "nummod": 6, "amod": 7, "compound": 8,
}  # fmt: skip
_FRONTED = 1


def _rank(relation: str) -> int | None:
    if relation == "compound:prt":
        return None
    return _RANKS.get(relation, _RANKS.get(relation.partition(":")[0]))


class Arranger:
    """Moves the phrases of a draft. ``loose`` holds new phrases that have no place yet."""

    def __init__(self, draft: Draft, loose: dict[int, list[int]]) -> None:
        self.draft, self.loose = draft, loose

    def place(self, how: str, nodes: list[int]) -> None:
        if how == ":":
            self._traverse(nodes[0], nodes[1:])
            return
        draft = self.draft
        anchor = nodes[1] if len(nodes) > 1 else draft.heads[nodes[0]]
        if anchor is None or anchor < 0 or anchor in draft.subtree(nodes[0]):
            raise Unsuitable
        phrase = self._take(nodes[0])
        row = draft.row_of(anchor)
        if how in ("BEFORE", "AFTER"):
            at = row.index(anchor) + (how == "AFTER")
        else:
            span = self._extent(anchor, row)
            at = span.start if how == "FIRST" else span.stop
        row[at:at] = phrase

    def _traverse(self, head: int, listed: list[int]) -> None:
        """Put a head's listed dependents in the rule's order, around the head, which stays."""
        at = listed.index(head)
        row = self.draft.row_of(head)
        slot = min((node for node in listed if node in row), key=row.index)
        landmark = self.draft.add("", "X", "X")
        row.insert(row.index(slot), landmark)
        for node in listed[:at]:
            self.place("BEFORE", [node, landmark])
        for node in reversed(listed[at + 1 :]):
            self.place("AFTER", [node, head])
        row.remove(landmark)

    def settle(self, node: int) -> None:
        """Put a phrase where English puts one of its relation."""
        draft = self.draft
        head, rank = draft.heads[node], _rank(draft.relations[node])
        if head is None or head < 0:
            raise Unsuitable
        if rank is None:
            close = draft.relations[node] in ("obj", "iobj", "compound:prt", "fixed", "flat")
            particles = [i for i in draft.dependents(head) if draft.relations[i] == "compound:prt"]
            last = max([head, *(i for i in particles if i != node and i not in self.loose)])
            self.place(*(("AFTER", [node, last]) if close else ("LAST", [node])))
            return
        phrase = self._take(node)
        row = draft.row_of(head)
        at = row.index(head)
        for other in draft.dependents(head):
            theirs = _rank(draft.relations[other])
            if other in row[:at] and (_FRONTED if theirs is None else theirs) >= rank:
                at = min(at, self._extent(other, row).start)
        row[at:at] = phrase

    def _take(self, node: int) -> list[int]:
        """Lift a phrase out of its row, with the punctuation inside and around it."""
        draft = self.draft
        if node in self.loose:
            phrase = self.loose.pop(node)
            # A new head may have been given dependents that already stand somewhere.
            for other in draft.dependents(node):
                if other not in phrase and other not in self.loose:
                    early = _rank(draft.relations[other]) is not None
                    phrase = self._take(other) + phrase if early else phrase + self._take(other)
            return phrase
        row = draft.row_of(node)
        span, words = self._extent(node, row), draft.subtree(node)
        phrase = [i for i in row[span.start : span.stop] if i in words or draft.is_mark(i)]
        if node < len(draft.old.tokens) and not draft.old.is_projective(node):
            raise Unsuitable
        after = row[span.stop] if span.stop < len(row) else None
        closing = self._has_open_aside(node)
        if after is not None and draft.tokens[after].form == "," and (closing or span.start == 0):
            row.remove(after)
        draft.remove(phrase)
        if closing:
            phrase.append(draft.add(",", ",", "PUNCT"))
            draft.attach(phrase[-1], node, "punct")
        return phrase

    def _has_open_aside(self, node: int) -> bool:
        """Whether a noun phrase ends in a part that a comma opens, as "Ann, the cook" does."""
        old = self.draft.old
        if node >= len(old.tokens) or old.is_clause(node):
            return False
        return any(
            i < len(old.tokens)
            and self.draft.relations[i] != "conj"
            and old.spans[i].stop == old.spans[node].stop
            and old.word(old.phrase(i).start - 1) == ","
            for i in self.draft.subtree(node) - {node}
        )

    def _extent(self, node: int, row: list[int]) -> range:
        """Where a phrase lies in a row. A sentence's own head takes in all but its last stop."""
        draft = self.draft
        if draft.heads[node] == -1:
            return range(len(row) - (draft.tokens[row[-1]].form in STOPS))
        words = draft.subtree(node)
        places = [at for at, each in enumerate(row) if each in words]
        first, last = row[places[0]], row[places[-1]]
        if max(first, last) >= len(draft.old.tokens) or first > last:
            return range(places[0], places[-1] + 1)
        marks = draft.old.with_marks(range(first, last + 1))
        places += [at for at, each in enumerate(row) if each in (marks[0], marks[-1])]
        return range(min(places), max(places) + 1)
