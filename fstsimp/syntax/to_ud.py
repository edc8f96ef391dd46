"""Convert the ClearNLP dependencies of spaCy's English models to Universal Dependencies v2.

ClearNLP lets function words head phrases and chains conjuncts. Each step below turns one
construction round. All keep the parse a tree, whatever the parser has made of the sentence.
"""

import re
from bisect import insort

from fstsimp.syntax import english
from fstsimp.syntax.punctuation import attach_punctuation
from fstsimp.syntax.sentence import Token, ancestors

_RENAMED = {
    "acomp": "xcomp", "attr": "xcomp", "auxpass": "aux:pass", "csubjpass": "csubj:pass",
    "dobj": "obj", "intj": "discourse", "meta": "dep", "neg": "advmod", "nmod": "compound",
    "nsubjpass": "nsubj:pass", "oprd": "xcomp", "pcomp": "advcl", "pobj": "obl",
    "poss": "nmod:poss", "preconj": "cc:preconj", "predet": "det:predet", "prt": "compound:prt",
}  # fmt: skip
_SUBJECTS = ("nsubj", "nsubjpass", "csubj", "csubjpass", "expl")
_CLAUSES = ("ccomp", "xcomp", "advcl", "relcl", "acl", "pcomp", "csubj")
_REGNAL = re.compile("[IVX]+")
_DAY = re.compile(r"[0-3]?\d(st|nd|rd|th)?")
_NOMINAL_TAGS = ("NN", "PRP", "CD", "DT", "WP", "WDT", "$", "FW", "ADD", "SYM")


class _Parse:
    """Tokens whose arcs can be moved, with the lists of children kept up to date."""

    def __init__(self, tokens: list[Token]) -> None:
        self.tokens = tokens
        self.words = [token.form.lower() for token in tokens]
        # The extra list, at index -1, holds the root.
        self.children: list[list[int]] = [[] for _ in range(len(tokens) + 1)]
        for index, token in enumerate(tokens):
            self.children[token.head].append(index)

    def having(self, *relations: str) -> list[int]:
        return [i for i, token in enumerate(self.tokens) if token.relation in relations]

    def below(self, head: int, *relations: str) -> list[int]:
        return [i for i in self.children[head] if self.tokens[i].relation in relations]

    def attach(self, index: int, head: int, relation: str | None = None) -> None:
        token = self.tokens[index]
        self.children[token.head].remove(index)
        insort(self.children[head], index)
        token.head, token.relation = head, relation or token.relation

    def promote(self, child: int, relation: str, take_children: bool = True) -> None:
        """Put a child in its head's place, and the head below it with this relation."""
        old = self.tokens[child].head
        self.attach(child, self.tokens[old].head, self.tokens[old].relation)
        self.attach(old, child, relation)
        if take_children:
            for other in list(self.children[old]):
                if self.tokens[other].relation != "fixed":
                    self.attach(other, child)

    def is_nominal(self, index: int) -> bool:
        return self.tokens[index].tag.startswith(_NOMINAL_TAGS)

    def is_verb(self, index: int) -> bool:
        return self.tokens[index].tag.startswith(("V", "MD"))


def convert(tokens: list[Token]) -> None:
    """Rewrite heads and relations in place, and fill in ``upos``."""
    parse = _Parse(tokens)
    _free_punctuation(parse)
    _fixed_expressions(parse)
    _run_on_clauses(parse)
    _coordination(parse)
    _currency(parse)
    _dates(parse)
    _prepositions(parse)
    _raised_objects(parse)
    predicates = _find_predicates(parse)
    for index, token in enumerate(tokens):
        token.relation = _relation(parse, index)
    for predicate in predicates:
        parse.promote(predicate, "cop")
    _names(parse)
    attach_punctuation(tokens)
    for index, token in enumerate(tokens):
        token.upos = english.universal_tag(token, parse.words[index])


def _free_punctuation(parse: _Parse) -> None:
    """Make marks leaves, so that they can be attached anew, and call no word punctuation."""
    for index, token in enumerate(parse.tokens):
        if token.tag in english.PUNCTUATION_TAGS and not token.form[:1].isalnum():
            if token.head < 0 and parse.children[index]:
                children = parse.children[index]
                word = next((i for i in children if parse.words[i][:1].isalnum()), children[0])
                parse.promote(word, "punct")
            elif token.head >= 0 and token.relation != "case" and token.relation != "prep":
                token.relation = "punct"
        elif token.relation == "punct" and token.form[:1].isalnum():
            token.relation = "dep"
    for index in parse.having("punct"):
        head = parse.tokens[index].head
        while parse.tokens[head].relation == "punct":
            head = parse.tokens[head].head
        for child in list(parse.children[index]):
            parse.attach(child, head)


def _fixed_expressions(parse: _Parse) -> None:
    tokens, end = parse.tokens, 0
    for first, word in enumerate(parse.words):
        if first < end or word not in english.FIXED:
            continue
        for rest, relation in english.FIXED[word]:
            span = range(first, first + 1 + len(rest))
            if parse.words[first + 1 : span.stop] == rest and _is_fixed(parse, span, relation):
                top = tokens[min(span, key=lambda index: len(ancestors(tokens, index)))]
                keep = top.head < 0 or top.relation == "conj" or not relation
                outside = [i for each in span for i in parse.children[each] if i not in span]
                parse.attach(first, top.head, top.relation if keep else relation)
                for index in span[1:]:
                    parse.attach(index, first, "fixed")
                for index in outside:
                    clause = relation == "prep" and tokens[index].relation in _CLAUSES
                    parse.attach(index, first, "pcomp" if clause else None)
                end = span.stop
                break


def _is_fixed(parse: _Parse, span: range, relation: str) -> bool:
    """Tell "late due to rain" from "is due to start", and "up to ten" from "up to the door"."""
    tokens, words = parse.tokens, parse.words
    following = words[span.stop] if span.stop < len(words) else ""
    if words[span[1]] == "order":
        return following in ("to", "for", "that")
    if words[span[0]] in ("more", "less", "fewer", "up"):
        return tokens[span[-1]].relation == "quantmod"
    if relation == "mark":
        return tokens[span[-1]].relation == "mark"
    if relation == "prep":
        return any(parse.below(index, "pobj", "pcomp") for index in span)
    if relation == "cc":
        return any(tokens[index].relation == "cc" for index in span)
    return following != "as" and any(tokens[index].head in span for index in span)


def _run_on_clauses(parse: _Parse) -> None:
    """In "A; B" ClearNLP makes A a complement of B. UD makes B a parataxis of A."""
    for index in reversed(parse.having("ccomp")):
        head = parse.tokens[index].head
        if head < index:
            continue
        between = [parse.words[i] for i in parse.below(head, "punct") if index < i < head]
        reported = parse.tokens[head].lemma in english.REPORTING_VERBS
        if between and (";" in between or not reported) and parse.below(head, *_SUBJECTS):
            joined = [i for i in parse.below(head, "cc") if index < i < head]
            earlier = [i for i in parse.children[head] if i < index]
            parse.promote(index, "conj" if joined else "parataxis", take_children=False)
            for other in earlier:
                parse.attach(other, index)


def _coordination(parse: _Parse) -> None:
    tokens = parse.tokens
    for index in parse.having("cc"):
        head = tokens[index].head
        later = [i for i in parse.below(head, "conj") if i > index]
        if not later and head < index:  # "as well as" often holds its own conjunct.
            later = [i for i in parse.below(index, "conj", "pobj", "pcomp") if i > index]
            if later:
                parse.attach(later[0], head, "conj")
        if later and head < index:
            parse.attach(index, later[0])
    for index in parse.having("conj"):
        head = tokens[index].head
        if head > index:
            tokens[index].relation = "dep"
        while tokens[head].relation == "conj" and head < index:
            head = tokens[head].head
            parse.attach(index, head)
    for index in parse.having("cc"):
        if 0 <= tokens[index].head < index:
            _find_conjunct(parse, index)


def _find_conjunct(parse: _Parse, conjunction: int) -> None:
    """Hang a conjunction that the parser left with no partner on a conjunct that follows it."""
    tokens = parse.tokens
    node = conjunction + 1 + len(parse.below(conjunction, "fixed"))
    while conjunction < node < len(tokens):
        head = tokens[node].head
        if tokens[node].relation == "conj" and head < conjunction:
            if conjunction not in ancestors(tokens, node):
                parse.attach(conjunction, node)
            return
        node = head


def _currency(parse: _Parse) -> None:
    for index in parse.having("nmod", "quantmod"):
        token = parse.tokens[index]
        number = token.head
        if token.tag == "$" and number >= 0 and parse.tokens[number].tag == "CD":
            digits = [i for i in parse.children[number] if index < i < number]
            parse.promote(index, "nummod")
            for other in digits:
                parse.attach(other, number)
            if token.relation == "nummod":
                token.relation = "compound"


def _dates(parse: _Parse) -> None:
    """The day heads a date, with the month and year below it."""
    for month, word in enumerate(parse.words):
        if word in english.MONTHS and parse.tokens[month].tag == "NNP":
            numbers = parse.below(month, "nummod", "amod", "appos", "npadvmod")
            numbers = [i for i in numbers if parse.words[i][0].isdigit()]
            for index in numbers:
                parse.tokens[index].relation = "npadvmod"
            days = [i for i in numbers if abs(i - month) == 1 and _DAY.fullmatch(parse.words[i])]
            if days:
                parse.promote(days[0], "npadvmod")


def _prepositions(parse: _Parse) -> None:
    tokens = parse.tokens
    heads = {tokens[index].head for index in parse.having("pobj", "pcomp")}
    heads.update(parse.having("prep"))
    for index in sorted(heads, reverse=True):
        objects = parse.below(index, "pobj", "pcomp")
        if not objects:  # "out of the house": the inner preposition is already turned round.
            objects = [i for i in parse.below(index, "prep") if index + 1 in parse.below(i, "case")]
        if not objects or tokens[index].relation in ("case", "mark"):
            continue
        if parse.is_nominal(index) and tokens[index].tag != "SYM":
            continue
        target = next((i for i in objects if i > index), objects[0])
        clause = tokens[target].relation == "pcomp" and parse.is_verb(target)
        if tokens[index].relation in ("advmod", "amod", "npadvmod", "prt", "quantmod"):
            tokens[index].relation = "prep"
        parse.promote(target, "mark" if clause else "case")
        for other in objects:
            if other != target:
                tokens[other].relation = "appos" if other > target else "dep"


def _raised_objects(parse: _Parse) -> None:
    """In "made it easy" and "want him to go", the lower subject is the higher verb's object."""
    tokens = parse.tokens
    for index in parse.having("ccomp"):
        head = tokens[index].head
        subjects = parse.below(index, "nsubj", "nsubjpass")
        if not subjects or not head < subjects[0] < index or not parse.is_verb(head):
            continue
        verbs = [*parse.below(index, "aux", "auxpass"), index]
        finite = tokens[verbs[0]].tag in english.FINITE_TAGS
        if not finite and not parse.below(index, "mark") and not parse.below(head, "dobj"):
            parse.attach(subjects[0], head, "dobj")
            tokens[index].relation = "xcomp"


def _find_predicates(parse: _Parse) -> list[int]:
    """The words that will replace a copula. Existential "be" stays a verb."""
    tokens, predicates = parse.tokens, []
    for index, token in enumerate(tokens):
        if token.lemma != "be" or not parse.children[index] or not parse.is_verb(index):
            continue
        found = parse.below(index, "acomp", "attr")
        if parse.below(index, "expl"):
            for subject in parse.below(index, "attr")[:1]:
                tokens[subject].relation = "nsubj"
            continue
        if not found and not parse.below(index, "ccomp", "xcomp"):
            found = [i for i in parse.below(index, "prep") if i > index and not parse.is_verb(i)]
            adverbs = parse.below(index, "advmod")
            found = found or [i for i in adverbs if parse.words[i] in english.PREDICATE_ADVERBS]
        if not found:
            continue
        predicate = next((i for i in found if i > index), found[0])
        predicates.append(predicate)
        if not parse.below(index, *_SUBJECTS):
            for other in found:
                if other != predicate:
                    tokens[other].relation = "nsubj" if other < index else tokens[other].relation
        _extraposed_subject(parse, index, predicate)
    return predicates


def _extraposed_subject(parse: _Parse, copula: int, predicate: int) -> None:
    """In "it is hard to say", the clause is the subject."""
    subjects = parse.below(copula, "nsubj")
    clauses = [i for i in parse.below(copula, "ccomp", "xcomp") if i > predicate]
    if subjects and clauses and parse.words[subjects[0]] == "it":
        parse.tokens[subjects[0]].relation = "expl"
        parse.tokens[clauses[0]].relation = "csubj"


def _relation(parse: _Parse, index: int) -> str:
    """The UD name of a token's arc. Copulas are still heads, so nmod and obl come out right."""
    token = parse.tokens[index]
    relation, head = token.relation, token.head
    if relation in ("prep", "agent", "dative", "pobj", "pcomp"):
        if parse.below(index, "mark"):
            return "acl" if parse.is_nominal(head) else "advcl"
        if relation == "dative" and not parse.below(index, "case"):
            return "iobj"
        if relation == "agent":
            return "obl:agent"
        partitive = parse.words[head] in english.QUANTIFIERS
        return "nmod" if partitive or parse.is_nominal(head) else "obl"
    if relation == "dobj" and parse.tokens[head].lemma in english.ADDRESSING_VERBS:
        return "iobj" if parse.below(head, "ccomp", "xcomp") else "obj"
    if relation in ("compound", "nmod") and parse.words[index] in english.NAME_ADJECTIVES:
        return "amod"
    if relation == "advmod" and parse.words[index : index + 2] == ["at", "least"]:
        return "case"
    if head == index - 1 and relation in ("appos", "nummod") and _REGNAL.fullmatch(token.form):
        return "flat"
    if relation == "npadvmod":
        return "nmod:unmarked" if parse.is_nominal(head) else "obl:unmarked"
    if relation == "aux" and token.tag == "TO":
        return "mark"
    if relation == "relcl":
        if any(parse.tokens[i].tag == "TO" for i in parse.children[index]):
            return "acl"
        return "advcl:relcl" if parse.is_verb(head) else "acl:relcl"
    if relation == "quantmod":
        return {"CD": "compound", "DT": "det"}.get(token.tag, "advmod")
    if relation == "nmod" and token.tag == "CD":
        return "nummod"
    if relation in ("ccomp", "xcomp") and parse.tokens[head].tag.startswith("NN"):
        return "acl"
    if relation == "advmod" and token.tag.startswith("NN"):
        return "obl:unmarked"
    return _RENAMED.get(relation, relation)


def _names(parse: _Parse) -> None:
    """A name with no inner structure hangs from its first word."""
    tokens = parse.tokens
    for last in range(len(tokens) - 1, 0, -1):
        if tokens[last].tag != "NNP" or tokens[last].relation in ("compound", "flat"):
            continue
        first = last
        while (
            first
            and tokens[first - 1].tag == "NNP"
            and tokens[first - 1].relation == "compound"
            and first <= tokens[first - 1].head <= last
        ):
            first -= 1
        if first == last or parse.below(last, "det", "nmod:poss"):
            continue
        if english.has_structure([token.form for token in tokens[first : last + 1]]):
            continue
        parse.attach(first, last)
        parse.promote(first, "flat")
        for index in range(first + 1, last):
            parse.attach(index, first, "flat")
