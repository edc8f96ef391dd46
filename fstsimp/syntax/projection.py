"""Project Penn Treebank constituents from a UD parse.

Each word's phrase grows outwards in layers: noun phrase, prepositional phrase, verb phrases,
clause. Punctuation and conjunctions are put in afterwards, where the treebank has them.
"""

from collections.abc import Callable
from copy import copy
from functools import partial
from operator import attrgetter

from fstsimp.syntax.conventions import outer_copulas, raise_outer_copulas
from fstsimp.syntax.english import FINITE_TAGS, MONTHS
from fstsimp.syntax.lifting import projectivise
from fstsimp.syntax.loose import ASIDE_MARKS, find_loose, insert_loose
from fstsimp.syntax.punctuation import attach_punctuation
from fstsimp.syntax.sentence import Sentence, Token
from fstsimp.syntax.tree import Tree, phrase_of

_CATEGORY = {
    "ADJ": "ADJP", "ADV": "ADVP", "ADP": "PP", "SCONJ": "PP", "INTJ": "INTJ", "PART": "ADVP",
    "VERB": "VP", "AUX": "VP", "CCONJ": "CONJP",
}  # fmt: skip
_WH_TAGS = frozenset({"WDT", "WP", "WP$", "WRB"})
_SUBJECTS = frozenset({"nsubj", "csubj", "expl"})
_FUNCTION_WORDS = frozenset(
    {"det", "case", "mark", "aux", "cop", "fixed", "flat", "goeswith", "cc", "punct"}
)
_PREMODIFIERS = frozenset({"amod", "compound", "nummod"})
_NAME_PARTS = frozenset({"flat", "fixed", "goeswith", "compound", "nummod"})
_CLAUSAL = _SUBJECTS | {"cop", "aux", "mark"}
_ABOVE_PHRASE = _CLAUSAL | {"case"}
_JOINED = frozenset({"conj", "parataxis", "list"})
_NOUN_MODIFIERS = _NAME_PARTS | {"nmod", "acl", "appos", "amod", "det", "dep"}
_UNMARKED = frozenset({"nmod:unmarked", "nmod:tmod", "nmod:npmod"})
_NOTHING: frozenset[str] = frozenset()


def project(sentence: Sentence) -> Tree:
    """A tree with one leaf for each token, in order, labelled with the token's tag."""
    tokens = sentence.tokens
    if not tokens:
        return Tree("ROOT")
    if outer_copulas(tokens):
        tokens = list(map(copy, tokens))
        raise_outer_copulas(tokens)
    tokens = _with_regular_punctuation(tokens)
    builder = _Builder(tokens)
    top = builder.build()
    if top.word is not None:
        top = phrase_of("X", [top])
    insert_loose(top, tokens, builder.leaves, builder.loose)
    return Tree("ROOT", [top]).annotate()


def _with_regular_punctuation(tokens: list[Token]) -> list[Token]:
    """Treebanks differ on where the comma that closes an aside hangs, and so do parsers."""
    marks = [token for token in tokens if token.relation == "punct"]
    if sum(mark.form in ASIDE_MARKS for mark in marks) < 2 or any(
        token.relation == "punct" if token.head < 0 else tokens[token.head].relation == "punct"
        for token in tokens
    ):
        return tokens
    tokens = [copy(token) if token.relation == "punct" else token for token in tokens]
    attach_punctuation(tokens)
    return tokens


class _Builder:
    """Builds the phrases of one sentence, dependents first."""

    def __init__(self, tokens: list[Token]) -> None:
        self.tokens = tokens
        self.relations = [token.relation.partition(":")[0] for token in tokens]
        self.leaves = [Tree(t.tag, None, t.form, i, i + 1, i) for i, t in enumerate(tokens)]
        self.heads = heads = [token.head for token in tokens]
        self.loose = find_loose(tokens)
        loose = set(self.loose)
        self.words = [i for i in range(len(tokens)) if i not in loose]
        for index in self.words:
            while heads[index] in loose:
                heads[index] = heads[heads[index]]
        # What each word contributes to its head's phrase: one tree, or several to splice in.
        self.built: list[list[Tree]] = [[] for _ in tokens]
        self.children: list[list[int]] = []
        self.governs: list[frozenset[str]] = []  # The relations of each word's dependents.
        # The phrase being grown, and the dependents still outside it, the nearest last.
        self.core: list[Tree] = []
        self.left: list[int] = []
        self.right: list[int] = []

    def build(self) -> Tree:
        order, self.children = projectivise(self.heads, self.words)
        self.governs = [
            frozenset([self.relations[i] for i in below]) if below else _NOTHING
            for below in self.children
        ]
        for index in reversed(order):
            self.built[index] = self._project(index)
        top = self.built[order[0]]
        return top[0] if len(top) == 1 else phrase_of("X", top)

    def _project(self, index: int) -> list[Tree]:
        token, relation, below = self.tokens[index], self.relations[index], self.children[index]
        if self._stays_bare(index):
            if not below:
                return [self.leaves[index]]
            parts = [self.leaves[index]]
            for child in below:
                parts += self.built[child]
            return sorted(parts, key=attrgetter("start"))
        category = _CATEGORY.get(token.upos, "NP")
        if not below and category != "VP":
            label = "PRT" if token.relation == "compound:prt" else category
            return [phrase_of(label, [self.leaves[index]])]
        self.core = [self.leaves[index]]
        self.left = [child for child in below if child < index]
        self.right = [child for child in reversed(below) if child > index]
        if category == "VP" and relation in _PREMODIFIERS:
            category = "ADJP"
        clausal = category == "VP" or self._has(index, _CLAUSAL)
        if category != "VP":
            self._non_verbal(index, category, clausal)
        if clausal:
            self._clause(index, category == "VP")
        if self.left or self.right:
            self._wrap(self.core[0].label, len(self.left), len(self.right))
        return self.core

    def _stays_bare(self, index: int) -> bool:
        """Whether a word, with anything below it, lies flat in its head's phrase."""
        token, relation, below = self.tokens[index], self.relations[index], self.children[index]
        if token.head < 0:
            return False
        if relation in _FUNCTION_WORDS:
            return True
        if self._is_date_part(index):
            return True
        if below:
            if relation == "advmod":  # "more than", inside a quantity
                return self.tokens[token.head].upos in ("NUM", "SYM") and all(
                    self.relations[i] in ("fixed", "case") for i in below
                )
            return (
                relation == "compound"
                and token.upos != "NUM"
                and all(self.relations[i] in _NAME_PARTS | _PREMODIFIERS for i in below)
            )
        if relation == "advmod":
            head = self.tokens[token.head]
            modifier = head.upos in ("ADJ", "ADV", "NUM") and not any(
                self.relations[i] == "cop" and (i > index or token.head > index + 1)
                for i in self.children[token.head]
            )
            return token.upos == "PART" or (modifier and index < token.head)
        if relation in _PREMODIFIERS:
            return token.relation != "compound:prt"
        return relation == "nmod" and (
            token.tag in ("PRP$", "WP$") or token.relation == "nmod:desc"
        )

    def _is_date_part(self, index: int) -> bool:
        """The treebank writes a date as one flat noun phrase."""
        token = self.tokens[index]
        if token.relation not in _UNMARKED and token.relation != "nummod":
            return False
        head = self.tokens[token.head]
        named = token.form.lower() in MONTHS or head.form.lower() in MONTHS
        return (named or token.tag == head.tag == "CD") and all(
            self._is_date_part(child) for child in self.children[index]
        )

    def _wrap(self, label: str, left: int = 0, right: int = 0) -> None:
        """Make one phrase of the core and so many dependents on each side."""
        parts = self.core
        for _ in range(left):
            parts = self.built[self.left.pop()] + parts
        for _ in range(right):
            parts += self.built[self.right.pop()]
        self.core = [phrase_of(label, parts)]

    def _until(self, side: list[int], relations: frozenset[str]) -> int:
        """How many dependents come before the nearest one with one of these relations."""
        for count, child in enumerate(reversed(side)):
            if self.relations[child] in relations:
                return count
        return len(side)

    def _through(self, side: list[int], relations: frozenset[str]) -> int:
        """How many dependents it takes to reach the farthest one with one of these relations."""
        for position, child in enumerate(side):
            if self.relations[child] in relations:
                return len(side) - position
        return 0

    def _has(self, index: int, relations: frozenset[str] | tuple[str, ...]) -> bool:
        return not self.governs[index].isdisjoint(relations)

    def _non_verbal(self, index: int, category: str, clausal: bool) -> None:
        """The phrase of a noun, adjective or adverb, up to and including its preposition."""
        tokens, relations = self.tokens, self.relations
        left = self._until(self.left, _ABOVE_PHRASE)
        while clausal and left and self._modifies_clause(self.left[-left], category):
            left -= 1
        if (
            category != "NP"
            and self._has(index, ("det", "case"))
            and not self._has(index, ("cop",))
        ):
            category = "NP" if category == "ADJP" else category
        if category == "NP":
            self._noun_phrase(index, left, clausal)
        else:
            right = self._until(self.right, _JOINED | {"advcl", "csubj"} if clausal else _JOINED)
            right = min(right, self._until(self.right, _CLAUSAL))
            self._wrap(category, left, right or self._bare_conjuncts(index))
        has_case = bool(self.left) and relations[self.left[-1]] == "case"
        self._coordinate(
            lambda i: not self._is_clause(i) and not (has_case and self._has(i, ("case",)))
        )
        if category == "NP":
            if right := self._postmodifiers(clausal):
                self._wrap("NP", 0, right)
            if self.right and tokens[self.right[-1]].tag == "POS":
                self._wrap("NP", 0, 1)
        while self.left and relations[self.left[-1]] == "case":
            outer = self._until(self.left[:-1], _ABOVE_PHRASE) if not clausal else 0
            self._wrap("PP", 1 + outer)
        if has_case:
            self._coordinate(lambda i: not self._is_clause(i))

    def _modifies_clause(self, child: int, category: str) -> bool:
        if self.relations[child] == "advmod":
            return (
                category == "NP"
                or self.built[child][0].word is None
                or self.tokens[child].upos == "PART"
            )
        return self.tokens[child].relation in ("obl", "advcl", "discourse", "parataxis")

    def _noun_phrase(self, index: int, left: int, clausal: bool) -> None:
        token = self.tokens[index]
        right = self._bare_conjuncts(index)
        for child in self.right[::-1][right:]:
            if self.relations[child] not in _NAME_PARTS and self.built[child][0].word is None:
                break
            right += 1
        if token.upos == "NUM" and self.relations[index] in ("nummod", "compound"):
            self._wrap("QP", left, right)
            return
        if token.tag == "$" and right and (left or self.built[self.right[-1]][0].label == "QP"):
            amount = self.built[self.right[-1]]
            amount[:] = [leaf for part in amount for leaf in part.leaves()]
            self._wrap(
                "QP",
                self._until(self.left[len(self.left) - left :], frozenset({"det", "amod", "nmod"})),
                right,
            )
            left, right = min(left, self._until(self.left, _ABOVE_PHRASE)), 0
        self._wrap("NP", left, right)
        if right := self._postmodifiers(clausal):
            self._wrap("NP", 0, right)

    def _bare_conjuncts(self, index: int) -> int:
        """Coordinated single words have no phrases of their own. Returns how many follow."""
        conjuncts = [child for child in self.right if self.relations[child] == "conj"]
        if not conjuncts or conjuncts != self.right[-len(conjuncts) :]:
            return 0
        upos = self.tokens[index].upos
        if any(self.children[i] or self.tokens[i].upos != upos for i in conjuncts):
            return 0
        for child in conjuncts:
            self.built[child] = [self.leaves[child]]
        return len(conjuncts)

    def _postmodifiers(self, clausal: bool) -> int:
        count = 0
        for child in reversed(self.right):
            relation = self.relations[child]
            if relation in ("conj", "case") or (clausal and relation not in _NOUN_MODIFIERS):
                break
            count += 1
        return count

    def _is_clause(self, index: int) -> bool:
        return self.tokens[index].upos in ("VERB", "AUX") or self._has(index, _CLAUSAL)

    def _coordinate(self, joins: Callable[[int], bool]) -> None:
        """Join the core with the conjuncts next to it that pass the test."""
        count = 0
        for child in reversed(self.right):
            if self.relations[child] != "conj" or not joins(child):
                break
            count += 1
        if count:
            label = self.core[0].label
            mixed = label in ("NP", "ADJP") and self.built[self.right[-1]][0].label != label
            self._wrap("UCP" if mixed else label, 0, count)

    def _clause(self, index: int, verbal: bool) -> None:
        if verbal:
            self._wrap("VP", 0, self._complements(index))
        tag = self.tokens[index].tag
        while reach := self._next_auxiliary():
            if verbal:
                self._coordinate(partial(self._shares_auxiliary, tag))
            tag = self.tokens[self.left[-reach]].tag
            self._wrap("VP", reach, 0 if verbal else self._complements(index))
            verbal = True
        self._coordinate(lambda i: self.built[i][0].label == "VP")
        self._sentence(index, tag)

    def _shares_auxiliary(self, tag: str, conjunct: int) -> bool:
        return self.tokens[conjunct].tag == tag and not self._has(conjunct, _CLAUSAL)

    def _complements(self, index: int) -> int:
        """How many dependents on the right belong in the verb phrase."""
        stop = _JOINED if self._has(index, ("conj",)) or self.heads[index] < 0 else frozenset()
        if self.heads[index] < 0:
            stop |= {"dep", "vocative", "discourse"}
        if not self._through(self.left, _SUBJECTS) and self._through(
            self.left, frozenset({"ccomp"})
        ):
            stop |= _SUBJECTS  # '"Go," said Ann' has its subject outside.
        return self._until(self.right, stop)

    def _next_auxiliary(self) -> int:
        for count, child in enumerate(reversed(self.left), 1):
            relation = self.relations[child]
            if relation in ("aux", "cop") or (
                relation == "mark" and self.tokens[child].tag == "TO"
            ):
                return count
            if relation in _CLAUSAL:
                break
        return 0

    def _sentence(self, index: int, verb_tag: str) -> None:
        """Add the subject, then a relative word or subordinator."""
        token, relation = self.tokens[index], self.relations[index]
        has_subject = self._has(index, _SUBJECTS)
        inner = self._until(self.left, frozenset({"mark"}))
        fronted = self._wh_phrase(index) if inner == len(self.left) else None
        if not has_subject and inner == len(self.left) and not fronted:
            reduced = token.relation == "acl" and verb_tag in ("VBN", "VBG", "VBD")
            if reduced or (relation == "conj" and self.core[0].label == "VP"):
                if self.left:
                    self.core = self.core[0].children
                    self._wrap("VP", len(self.left))
                return
        label = "S"
        if self._through(self.right, _SUBJECTS):
            label = "SINV"
        elif has_subject and self._inverted():
            label = "SQ"
        inner -= bool(fronted)
        self._wrap(label, inner, self._until(self.right, _JOINED))
        self._coordinate(lambda i: self.built[i][0].label != "SBAR")
        if fronted:
            self.built[self.left[0]] = [fronted]
            self._wrap("SBARQ" if label == "SQ" else "SBAR", len(self.left))
        elif self.left:
            gerund = verb_tag == "VBG" and self.tokens[self.left[-1]].form.lower() != "while"
            self._wrap("PP" if gerund else "SBAR", len(self.left))
        elif verb_tag in FINITE_TAGS and 0 <= token.head < index:
            quoted = self.core[0].start and self.tokens[self.core[0].start - 1].tag == "``"
            if relation in ("acl", "ccomp") and not quoted:
                self._wrap("SBAR")

    def _inverted(self) -> bool:
        subjects = self._through(self.left, _SUBJECTS)
        return bool(subjects) and self._through(self.left, frozenset({"aux", "cop"})) > subjects

    def _wh_phrase(self, index: int) -> Tree | None:
        """The clause's first phrase, relabelled, if a relative or question word leads it."""
        if not self.left:
            return None
        parts = self.built[self.left[0]]
        phrase = parts[0]
        span = range(phrase.start, min(phrase.end, phrase.start + 3))
        found = next((i for i in span if self.tokens[i].tag in _WH_TAGS), None)
        if (
            found is None
            or len(parts) > 1
            or self.relations[self.left[0]] in ("advcl", "csubj", "ccomp")
        ):
            return None
        if found > phrase.start and self.tokens[found - 1].tag not in ("IN", "TO"):
            return None
        if phrase.word is not None:
            return phrase_of("WHADVP", [phrase])
        for node in phrase.nodes():
            if node.start <= found < node.end and node.label in ("NP", "PP", "ADVP", "ADJP"):
                node.label = "WH" + node.label
        return phrase
