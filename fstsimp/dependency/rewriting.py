"""Apply one rule at one place: the paper's elementary tree transfer (section 3.4)."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

from fstsimp.dependency import agreement, reference
from fstsimp.dependency.draft import Draft, Origin, Statement, Unsuitable
from fstsimp.dependency.matching import Binding
from fstsimp.dependency.ordering import Arranger
from fstsimp.dependency.parts import Operation, Replacement, Term
from fstsimp.dependency.rule import Rule
from fstsimp.english.context import DASHES, Context
from fstsimp.english.inflection import guess_tags
from fstsimp.english.punctuation import with_commas

_MAKERS = {
    "REFER": reference.refer,
    "PRONOUN": reference.pronoun,
    "POINT": reference.point,
    "COPY": reference.copy_phrase,
    "REPEAT": reference.repeat_word,
}
_CONTENT = ("NOUN", "PROPN", "VERB", "ADJ", "NUM")
_INFLECTING = frozenset({"VERB", "NOUN", "ADJ"})


@dataclass(eq=False)
class RuleUse:
    """One use of a rule. Its token numbers are those of the source sentence."""

    rule: Rule
    touched: frozenset[int] = frozenset()  # named in its changes, or copied
    removed: frozenset[int] = frozenset()
    loses_content: bool = False
    evidence: frozenset[int] = frozenset()  # if one of these hangs elsewhere, the result is wrong
    sentences: tuple[Context, ...] = ()  # the one that it rewrote, and then those that it made


class Rewritten(NamedTuple):
    step: RuleUse
    main: Statement
    others: list[tuple[str, Statement]]  # the sentences split off, each with where it goes


def rewrite(rule: Rule, line: Statement, binding: Binding) -> Rewritten | None:
    """What a rule makes of a sentence, or None if that would not be sound."""
    try:
        return _Rewriter(rule, line, binding).run()
    except Unsuitable:
        return None


class _Rewriter:
    def __init__(self, rule: Rule, line: Statement, binding: Binding) -> None:
        self.rule, self.line, self.nodes = rule, line, dict(binding)
        self.step = RuleUse(rule)
        self.draft = Draft(line, self.step)
        self.loose: dict[int, list[int]] = {}
        self.replaced: set[int] = set()
        self.splits: list[tuple[int, str]] = []

    def run(self) -> Rewritten:
        self.find_antecedents()
        self.operate(*_MAKERS)
        self.change_relations()
        self.operate("SPLIT")
        self.operate("MOVE")
        if self.rule.replace:
            self.replace_words(self.rule.replace)
        roots = self.roots()
        self.arrange()
        self.operate("FORM", "AGR-TENSE")
        self.operate("AGR-NUMBER", "CASE")
        self.sweep(roots)
        main = self.draft.line(self.draft.rows[0], roots[0], self.line.bound)
        others = [
            (where, self.draft.line(row, root, where == "NEXT"))
            for (root, where), row in zip(self.splits, self.draft.rows[1:], strict=True)
        ]
        lines = self.line, main, *(line for _, line in others)
        self.step.sentences = tuple([line.context for line in lines])
        return Rewritten(self.step, main, others)

    def find_antecedents(self) -> None:
        for operation in self.rule.operations:
            if operation.name == "SPLIT":
                phrase = set(self.line.context.phrase(self.nodes[operation.names[0]]))
                first = operation.values[0] == "BEFORE"
                self.draft.antecedents = set() if first else self.draft.antecedents - phrase

    def operate(self, *names: str) -> None:
        for operation in self.rule.operations:
            if operation.name in names:
                self.apply(operation)

    def apply(self, operation: Operation) -> None:
        draft, name = self.draft, operation.name
        if name in _MAKERS:
            head, phrase = _MAKERS[name](draft, self.nodes[operation.names[1]])
            self.nodes[operation.names[0]], self.loose[head] = head, phrase
            return
        node, *other = (self.nodes[each] for each in operation.names)
        if name == "MOVE":
            self.move(node, other[0])
        elif name == "SPLIT":
            self.split(node, operation.values[0])
        elif name == "AGR-TENSE":
            agreement.agree_in_tense(draft, node, other[0])
        elif name == "AGR-NUMBER":
            agreement.agree_in_number(draft, node, other[0])
        elif name == "FORM":
            agreement.set_form(draft, node, operation.values[0])
        else:
            agreement.set_case(draft, node, operation.values[0])

    def change_relations(self) -> None:
        for atom in self.rule.delete:
            self.draft.attach(self.nodes[atom.terms[1].name], None)
        for atom in self.rule.insert:
            head, dependent = (self.node_for(term, atom.name) for term in atom.terms)
            self.draft.attach(dependent, head, atom.name)

    def node_for(self, term: Term, relation: str) -> int:
        if term.name not in self.nodes:
            *leading, word = term.words[0].split()
            phrase = [self.draft.add(each, *guess_tags(each, (), "")) for each in leading]
            node = self.nodes[term.name] = self.draft.add(
                word, *guess_tags(word, term.tags, relation)
            )
            for each in phrase:
                self.draft.attach(each, node, "fixed")
            self.loose[node] = [*phrase, node]
        return self.nodes[term.name]

    def move(self, old: int, new: int) -> None:
        """Give ``new`` the other relations of ``old``, and its place if it has none."""
        draft = self.draft
        if draft.heads[new] in (None, old):
            draft.attach(new, draft.heads[old], draft.relations[old])
        for dependent in draft.dependents(old):
            if dependent != new:
                draft.attach(dependent, new)
        draft.attach(old, None)
        self.replaced.add(old)
        if new in self.loose:
            row, phrase = draft.row_of(old), self.loose.pop(new)
            row[row.index(old) : row.index(old)] = phrase
            if draft.origins[new].source < 0:
                draft.origins[new] = Origin(draft.origins[old].source, self.step)

    def replace_words(self, replacement: Replacement) -> None:
        draft, old = self.draft, self.line.context
        span = [self.nodes[term.name] for term in replacement.terms]
        model = self.inflected_word(replacement)
        top = min(span, key=lambda node: (draft.is_mark(node), len(old.ancestors(node))))
        like = old.tokens[top if model is None else model]
        words = [at for at, word in enumerate(replacement.words) if word[-1].isalnum()] or [0]
        at = words[-1] if like.upos in ("NOUN", "ADJ") else words[0]
        new = [draft.add(word, *guess_tags(word, (), "")) for word in replacement.words]
        word = replacement.words[at]
        form = word if model is None else agreement.inflect_like(word, old, model)
        head = new[at] = draft.add(form, like.tag, like.upos, word.lower())
        for place, node in enumerate(new):
            draft.attach(
                node, None if node == head else head, "fixed" if place in words else "punct"
            )
        self.loose[head] = new
        for node in [top, *(node for node in span if node != top)]:
            self.move(node, head)
        if len(new) > 1 or len(span) > 1:  # the first new word stands where the first old one did
            draft.origins[head] = Origin(-1, self.step)
            draft.origins[new[0]] = Origin(self.line.origins[span[0]].source, self.step)

    def inflected_word(self, replacement: Replacement) -> int | None:
        """The word whose inflection a replacement takes. Untagged ones must be as written."""
        model = None
        for term in replacement.terms:
            node = self.nodes[term.name]
            if model is None and not term.not_tags and not _INFLECTING.isdisjoint(term.tags):
                model = node
            elif term.is_literal and self.line.context.lower[node] not in term.word_set:
                raise Unsuitable
        return model

    def split(self, node: int, where: str) -> None:
        """Cut a phrase out, with the punctuation that sets it off, to make a sentence of it."""
        old, draft = self.line.context, self.draft
        if old.tokens[node].head < 0 or not old.is_projective(node):
            raise Unsuitable
        inner = old.phrase(node)
        outer = with_commas(old, node, inner)
        if (old.word(inner.start), old.word(inner.stop - 1)) == ("(", ")"):
            inner = inner[1:-1]
        elif old.word(outer.start - 1) in (";", ":", "-", *DASHES):
            outer = range(outer.start - 1, outer.stop)
        row = [each for each in draft.rows[0] if each in inner]
        draft.remove(outer)
        draft.rows.append(row)
        if (head := draft.heads[node]) is not None and head in row:
            node = head  # the rule has put one of the phrase's own words on top
        draft.attach(node, -1)
        self.splits.append((node, where))

    def roots(self) -> list[int]:
        """The head of each row's sentence."""
        draft, split = self.draft, [node for node, _ in self.splits]
        main = [i for i, head in enumerate(draft.heads) if head == -1 and i not in split]
        if not main:  # the old root now depends on another word
            node, seen = self.line.context.sentence.root, set()
            while (head := draft.heads[node]) is not None and node not in seen:
                seen.add(node)
                node = head
            if node in seen:
                raise Unsuitable
            draft.attach(node, -1)
            main = [node]
        roots = [main[0], *split]
        if any(root not in row for root, row in zip(roots, draft.rows, strict=True)):
            raise Unsuitable
        return roots

    def arrange(self) -> None:
        draft = self.draft
        arranger = Arranger(draft, self.loose)
        for placement in self.rule.ordering:
            arranger.place(placement.how, [self.nodes[name] for name in placement.names])
        # Heads first, so that each dependent finds its head in place.
        waiting = [self.nodes[atom.terms[1].name] for atom in self.rule.insert]
        for _ in range(len(waiting)):
            for node in waiting:
                head = draft.heads[node]
                row = next((row for row in draft.rows if head in row), None)
                if row is not None and node not in row:
                    arranger.settle(node)

    def sweep(self, roots: list[int]) -> None:
        """Take out the words that no sentence reaches any more, and note what was done."""
        draft, old = self.draft, self.line.context
        trees = [draft.subtree(root) for root in roots]
        alive = set().union(*trees)
        dead = {i for i in range(len(old.tokens)) if i not in alive and not draft.is_mark(i)}
        gone = set(dead)
        for node in dead - self.replaced:
            span = old.phrase(node)
            if old.tokens[node].head not in dead and all(i in dead for i in span if old.is_word(i)):
                aside = self.rule.is_local or old.tokens[node].relation == "advmod"
                gone.update(with_commas(old, node, span) if aside else span)
        marks = [i for i, head in enumerate(draft.heads) if head is None and draft.is_mark(i)]
        draft.remove(
            [
                *(gone - alive),
                *marks,
                *(i for i in self.added() if i not in alive and not draft.is_mark(i)),
            ]
        )
        for tree, row in zip(trees, draft.rows, strict=True):
            if tree != {node for node in row if node in tree or not draft.is_mark(node)}:
                raise Unsuitable
        self.note(dead)

    def added(self) -> range:
        return range(len(self.line.origins), len(self.draft.tokens))

    def note(self, dead: set[int]) -> None:
        step, old, origins = self.step, self.line.context, self.line.origins
        present = {node for row in self.draft.rows for node in row}
        named = [
            self.nodes[t.name] for atom in self.rule.delete + self.rule.insert for t in atom.terms
        ]
        changed = [i for i in range(len(origins)) if self.draft.origins[i].step is step]
        sources = [self.draft.origins[i].source for i in [*named, *changed, *self.added()]]
        step.touched = frozenset(sources) - {-1}
        step.removed = frozenset(o.source for i, o in enumerate(origins) if i not in present) - {-1}
        step.evidence = frozenset(origins[i].source for i in self.needed_arcs()) - {-1}
        lost = dead - self.replaced
        step.loses_content = self.rule.kind == "drop" or any(
            old.tokens[i].upos in _CONTENT
            and old.tokens[i].relation not in ("case", "mark", "fixed", "cc")
            for i in lost
        )

    def needed_arcs(self) -> set[int]:
        old = self.line.context
        needed = {self.nodes[name] for name in self.rule.trusted_variables}
        if self.line.origins[old.sentence.root].step is None and not self.rule.is_local:
            needed.add(old.sentence.root)
        for operation in self.rule.operations:
            if operation.name == "SPLIT":
                needed.update(_edge_arcs(old, self.nodes[operation.names[0]]))
        return {node for node in needed if self.line.origins[node].step is None}


def _edge_arcs(old: Context, node: int) -> Iterator[int]:
    """The clauses at the far edge of a phrase, which the parser may have put on the wrong side."""
    span = old.phrase(node)
    if old.tokens[node].relation in ("conj", "parataxis") or old.lower[span.start] == "(":
        return
    after = next(filter(old.is_word, range(span.stop, len(old.tokens))), None)
    for other, token in enumerate(old.tokens):
        if other <= node or not (its := old.spans[other]):
            continue
        closing = its.stop == old.spans[node].stop and token.upos == "VERB"
        joined = token.relation == "conj" and old.is_finite(other)
        following = its.start == after and token.head < span.start
        if following or (closing and (joined or old.word(its.start - 1) == ",")):
            yield other
