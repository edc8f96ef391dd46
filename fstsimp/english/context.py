"""Where in a sentence an edit would change what it says."""

import re
from functools import cached_property

from fstsimp.syntax import Sentence
from fstsimp.syntax.english import FINITE_TAGS
from fstsimp.syntax.punctuation import BRACKETS
from fstsimp.syntax.sentence import ancestors
from fstsimp.text.facts import NEGATIONS
from fstsimp.text.words import is_word, words

CONDITIONS = words(
    "if unless whether until till provided providing assuming whenever wherever lest suppose"
)
_NEGATIVE_VERBS = words(
    "ban bar deny prevent prohibit forbid refuse fail avoid stop lack oppose reject doubt exclude "
    "cease end restrict limit outlaw illegal unable impossible unlikely rarely seldom against "
    "except unlike instead rather"
)
_QUANTIFIERS = words(
    "all every each any anyone anybody anything everyone everybody everything few fewer most "
    "least only sole last next first second third fourth fifth sixth seventh eighth ninth tenth "
    "final same half majority percent % cent"
)
_COMPARISONS = words("than enough too")
_APART = words("conj advcl parataxis obl obj nmod acl acl:relcl nsubj appos")
STOPS = frozenset(".!?")
DASHES = ("—", "–", "--")
CLOSING_QUOTES = ('"', "”", "’", "'", "''")
_QUOTES = {"“": '”"', '"': '"”', "``": "''\"", "‘": "’'", "'": "'’", "`": "'", "«": "»"}


class Context:
    """The brackets, quotations and scopes of one parsed sentence."""

    def __init__(self, sentence: Sentence) -> None:
        self.sentence = sentence
        self.tokens = sentence.tokens
        self.lower = [token.form.lower() for token in sentence.tokens]
        # What rules have asked of it. Each entry holds its question, so that the id stays taken.
        self.answers: dict[tuple[int, ...], tuple[object, bool]] = {}

    @cached_property
    def spans(self) -> list[range]:
        """From the first word of each token's subtree to its last, less outer punctuation."""
        first = [i if self.is_word(i) else len(self.tokens) for i in range(len(self.tokens))]
        last = [i if self.is_word(i) else -1 for i in range(len(self.tokens))]
        order = [self.sentence.root]
        for node in order:
            order.extend(self.sentence.children[node])
        for node in reversed(order[1:]):
            head = self.tokens[node].head
            first[head], last[head] = min(first[head], first[node]), max(last[head], last[node])
        return [range(a, b + 1) for a, b in zip(first, last, strict=True)]

    @cached_property
    def brackets(self) -> list[range]:
        """Each pair of brackets, with what is between them."""
        pairs: list[range] = []
        open_at: list[int] = []
        for index, word in enumerate(self.lower):
            if word in BRACKETS:
                open_at.append(index)
            elif open_at and word == BRACKETS[self.lower[open_at[-1]]]:
                pairs.append(range(open_at.pop(), index + 1))
        return pairs

    @cached_property
    def quotations(self) -> list[range]:
        """Each quotation with its marks. One may begin before the sentence or end after it."""
        pairs: list[range] = []
        open_at: list[int] = []
        for index, word in enumerate(self.lower):
            single = word in ("'", "’")
            if word not in _QUOTES and word not in ("”", "’", "''", "»"):
                continue
            if open_at and word in _QUOTES[self.lower[open_at[-1]]] and not self._opens(index):
                pairs.append(range(open_at.pop(), index + 1))
            elif word in _QUOTES and (self._opens(index) or not (single or self._closes(index))):
                open_at.append(index)
            elif not single:
                pairs.append(range(index + 1))
        return pairs + [range(start, len(self.tokens)) for start in open_at]

    @cached_property
    def quoted(self) -> frozenset[int]:
        return frozenset(index for span in self.quotations for index in span)

    @cached_property
    def places(self) -> dict[str, list[int]]:
        """Where each word and each lemma occurs, in lower case."""
        places: dict[str, list[int]] = {}
        for index, token in enumerate(self.tokens):
            for word in {self.lower[index], token.lemma.lower()}:
                places.setdefault(word, []).append(index)
        return places

    def phrase(self, index: int) -> range:
        """A token's subtree, with the brackets and quotation marks that belong to it."""
        return self.with_marks(self.spans[index] or range(index, index + 1))

    def with_marks(self, span: range) -> range:
        start, stop = span.start, span.stop
        for pair in sorted(self.brackets + self.quotations, key=len):
            closes = pair.stop > stop and not any(map(self.is_word, range(stop, pair.stop)))
            if pair.start + 1 == start and (closes or pair.stop <= stop):
                start = pair.start
            if closes and start <= pair.start < stop:
                stop = pair.stop
        return range(start, stop)

    def is_projective(self, index: int) -> bool:
        """Whether a phrase is in one piece, and cuts no brackets or quotation in two."""
        own, span = set(self.sentence.subtree(index)), self.phrase(index)
        pairs = self.brackets + self.quotations
        if any((pair[0] in span) != (pair[-1] in span) for pair in pairs):
            return False
        return all(i in own or not self.is_word(i) for i in span)

    def _opens(self, index: int) -> bool:
        token, text = self.tokens[index], self.sentence.text
        before, after = text[token.start - 1 : token.start], text[token.end : token.end + 1]
        return not before.strip(" \t\n\xa0([—:") and bool(after.strip()) and after not in ",.;:"

    def _closes(self, index: int) -> bool:
        start = self.tokens[index].start
        return bool(self.sentence.text[start - 1 : start].strip())

    def is_word(self, index: int) -> bool:
        """A sign that is read aloud counts too."""
        word = self.lower[index]
        return is_word(word) or word in ("%", "$", "£", "€", "&")

    def is_mark(self, index: int) -> bool:
        """Whether a token is a bracket or a quotation mark."""
        return self.lower[index] in (
            *BRACKETS,
            *BRACKETS.values(),
            *_QUOTES,
            *CLOSING_QUOTES,
            "»",
        )

    def word(self, index: int) -> str:
        """A token in lower case, or nothing beyond the sentence's ends."""
        return self.lower[index] if 0 <= index < len(self.lower) else ""

    def dependents(self, index: int, *relations: str) -> list[int]:
        """A token's dependents by these relations or their subtypes."""
        return [
            child
            for child in self.sentence.children[index]
            if (relation := self.tokens[child].relation) in relations
            or relation.partition(":")[0] in relations
        ]

    def marker(self, index: int) -> str:
        """The preposition or conjunction that introduces a phrase."""
        found = self.dependents(index, "case", "mark")
        return self.lower[found[0]] if found else ""

    def ancestors(self, index: int) -> list[int]:
        return ancestors(self.tokens, index)

    def is_negated(self, index: int) -> bool:
        """Whether a word, or one of its arguments, carries a negation."""
        near = [index, *self.sentence.children[index]]
        for argument in self.dependents(index, "nsubj", "obj", "advmod"):
            near += self.sentence.children[argument]
        return any(self.lower[i] in NEGATIONS for i in near)

    def is_conditional(self, index: int) -> bool:
        """Whether a clause is a condition, or holds only under one."""
        clauses = [index, *self.dependents(index, "advcl")]
        return any(
            self.lower[child] in CONDITIONS
            for clause in clauses
            for child in self.sentence.children[clause]
        )

    def is_quantified(self, index: int) -> bool:
        """Whether a phrase picks out all, the most or the only one of something."""
        near = [index, *self.sentence.children[index]]
        near += [
            i for c in self.dependents(index, "amod", "nummod") for i in self.sentence.subtree(c)
        ]
        return any(
            self.lower[i] in _QUANTIFIERS
            or self.tokens[i].tag in ("JJS", "RBS")
            or (self.lower[i][0].isdigit() and self.lower[i].endswith(("st", "nd", "rd", "th")))
            for i in near
        )

    def widens(self, index: int) -> bool:
        """Whether dropping a modifier of this word could make a true sentence false.

        "The oldest church in Wales" is not "the oldest church", and "does not work on Sundays"
        is not "does not work".
        """
        chain = [index, *self.ancestors(index)]
        arguments = self.dependents(index, "nsubj", "obj", "advmod", "xcomp")
        return any(map(self.is_quantified, chain + arguments)) or any(
            self.is_negated(node) or self.is_conditional(node) or self.restricts(node)
            for node in chain
        )

    def restricts(self, index: int) -> bool:
        """Whether a word rules something out, or makes a comparison."""
        near = [index, *self.sentence.children[index]]
        near = [i for i in near if i == index or self.tokens[i].relation not in _APART]
        return any(
            (self.tokens[i].lemma in _NEGATIVE_VERBS and not self._is_plain_noun(i))
            or self.lower[i] in _COMPARISONS
            or self.tokens[i].tag in ("JJR", "RBR")
            for i in near
        )

    def _is_plain_noun(self, index: int) -> bool:
        """A bus stop and the end of May rule nothing out."""
        token = self.tokens[index]
        return token.upos in ("NOUN", "PROPN") and token.lemma in ("stop", "end", "bar")

    def is_clause(self, index: int) -> bool:
        """Whether a token heads a tensed clause with a subject of its own."""
        return bool(self.dependents(index, "nsubj", "csubj", "expl")) and self.is_finite(index)

    def is_finite(self, index: int) -> bool:
        return self.tokens[self.tensed_verb(index)].tag in FINITE_TAGS

    def tensed_verb(self, index: int) -> int:
        """The first verb of the clause that a token heads."""
        return min(self.dependents(index, "aux", "cop"), default=index)

    def is_year(self, index: int) -> bool:
        return bool(re.fullmatch(r"(1\d|20)\d\ds?", self.lower[index]))
