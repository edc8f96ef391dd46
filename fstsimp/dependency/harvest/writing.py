"""Write findings as rules in the paper's form."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from fstsimp.dependency.harvest.differences import Paraphrase, Phrase
from fstsimp.dependency.harvest.frames import (
    COMPLEMENTS,
    NOT_VERBAL,
    NOUN_MODIFIERS,
    NUMBER,
    PREPOSITION_TAGS,
    Frame,
)
from fstsimp.dependency.harvest.generalising import Finding
from fstsimp.dependency.parts import Atom, Operation, Placement, Term
from fstsimp.dependency.rule import Rule

_CONTEXT, _OLD, _NEW, _ANY = Term("X0"), Term("X1"), Term("X2"), Term("_")
_OLD_AND_NEW = _OLD.name, _NEW.name
# These bring in a time or a place after almost any verb.
_ADJUNCTS = ("after", "at", "before", "by", "during", "in")


class _Form(NamedTuple):
    """Some forms of the old word, and what gives the new word the same one."""

    name: str
    tags: tuple[str, ...]
    operations: tuple[Operation, ...] = ()
    where: tuple[Atom, ...] = ()
    unless: tuple[tuple[Atom, ...], ...] = ()


def write_rules(findings: Iterable[Finding]) -> list[Rule]:
    """Rules with unique names, cheapest first."""
    rules = [
        _rule(finding, sources, form)
        for finding, sources in merge_sources(findings)
        for form in _forms(finding.edit.frame)
    ]
    rules.sort(key=lambda rule: (rule.cost, str(rule)))
    uses: Counter[str] = Counter()
    for at, rule in enumerate(rules):
        uses[rule.name] += 1
        if uses[rule.name] > 1:
            rules[at] = replace(rule, name=f"{rule.name}.{uses[rule.name]}")
    return rules


def merge_sources(findings: Iterable[Finding]) -> Iterator[tuple[Finding, tuple[str, ...]]]:
    """Findings that differ only in their old word make one rule, like the paper's ``*2BIG``."""
    groups: dict[Finding, list[Finding]] = {}
    for finding in findings:
        edit = finding.edit._replace(old=finding.edit.old._replace(word=""))
        shared = finding._replace(
            edit=edit,
            contexts=() if finding.free else finding.contexts,
            prepositions=_prepositions(finding),
        )
        groups.setdefault(shared, []).append(finding)
    for shared, group in groups.items():
        contexts = tuple(sorted({word for finding in group for word in finding.contexts}))
        yield shared._replace(contexts=contexts), tuple(sorted(f.edit.old.word for f in group))


def _prepositions(finding: Finding) -> tuple[str, ...]:
    if finding.edit.frame.upos != "VERB":
        return ()
    return tuple(sorted({*finding.prepositions, *_ADJUNCTS}))


def _forms(frame: Frame) -> list[_Form]:
    def form(tag: str) -> tuple[Operation, ...]:
        return (Operation("FORM", (_NEW.name,), (tag,)),)

    if frame.tag == "NNS":
        return [_Form("plural", ("NNS",), (Operation("AGR-NUMBER", _OLD_AND_NEW[::-1]),))]
    if frame.upos != "VERB":
        return [_Form("", (frame.tag,))]
    perfect, passive = Atom("aux", (_OLD, Term("_", ("have",)))), Atom("aux:pass", (_OLD, _ANY))
    if frame.tag == "VBN":
        # With a plain subject, it is likely to be a past tense with the wrong tag.
        active = ((perfect, replace(passive, negated=True)), (Atom("nsubj", (_OLD, _ANY)),))
        return [_Form("passive", ("VBN",), form("VBN"), unless=active)]
    # AGR-TENSE gives the tense of the whole clause, so it suits only a verb with no auxiliary.
    tense = (Operation("AGR-TENSE", _OLD_AND_NEW[::-1]),)
    return [
        _Form("", ("VBD", "VBP", "VBZ"), tense, unless=((Atom("aux*", (_OLD, _ANY)),),)),
        _Form("base", ("VB",)),
        _Form("ing", ("VBG",), form("VBG")),
        _Form("perfect", ("VBN",), form("VBN"), (perfect,), ((passive,),)),
    ]


def _rule(finding: Finding, sources: tuple[str, ...], form: _Form) -> Rule:
    edit, frame = finding.edit, finding.edit.frame
    excepted = finding.free and bool(finding.contexts)
    context = Term(_CONTEXT.name, finding.contexts, not_words=excepted)
    if finding.contexts == (NUMBER,):
        context = Term(_CONTEXT.name, tags=("CD",))
    old = Term(_OLD.name, sources, form.tags)
    new = Term(_NEW.name, (edit.new.word,), (frame.upos,))
    gone, added = _leaves(edit.old, _OLD, 3), _leaves(edit.new, _NEW, 3 + len(edit.old.leaves))
    return Rule(
        name=_name(edit, sources, form),
        kind="harvested",
        cost=finding.cost,
        delete=(_edge(frame.relation, frame.below, context, old), *gone),
        where=(*_required(edit, gone), *form.where),
        unless=(*_excluded(finding), *form.unless),
        insert=(_edge(edit.relation, frame.below, _CONTEXT, new), *added),
        ordering=tuple(_ordering(edit, added)),
        # The old word is deleted but not inserted, so its other relations move.
        operations=(Operation("MOVE", _OLD_AND_NEW), *form.operations),
    )


def _name(edit: Paraphrase, sources: tuple[str, ...], form: _Form) -> str:
    old = edit.old._replace(word=sources[0] if len(sources) == 1 else "*")
    name = f"{'_'.join(old.words)}2{'_'.join(edit.new.words)}"
    return "-".join(filter(None, (name, edit.frame.relation, form.name)))


def _edge(relation: str, below: bool, context: Term, word: Term) -> Atom:
    return Atom(relation, (context, word) if below else (word, context))


def _leaves(phrase: Phrase, main: Term, first: int) -> list[Atom]:
    return [
        Atom(
            leaf.relation,
            (_CONTEXT if leaf.relation == "case" else main, Term(f"X{number}", (leaf.word,))),
        )
        for number, leaf in enumerate(phrase.leaves, first)
    ]


def _required(edit: Paraphrase, gone: Sequence[Atom]) -> Iterator[Atom]:
    """The parts of the frame that must be there."""
    frame = edit.frame
    for relation in frame.complements:
        if relation != frame.relation:
            yield Atom(relation, (_OLD, _ANY))
    if frame.order:
        yield Atom("before", (_OLD, _CONTEXT) if frame.order == "BEFORE" else (_CONTEXT, _OLD))
    if frame.preposition:
        yield Atom("next", (_OLD, Term("P", (frame.preposition,))))
    if frame.relation == "obl" and not frame.below:
        yield Atom("case", (_CONTEXT, Term("P")))
    if not gone and any(leaf.relation == "case" for leaf in edit.new.leaves):
        yield Atom("preceded", (_CONTEXT, _OLD))


def _excluded(finding: Finding) -> Iterator[tuple[Atom, ...]]:
    """The UNLESS conditions that keep a rule out of other frames."""
    frame = finding.edit.frame
    absent = [relation for relation in COMPLEMENTS if relation not in frame.complements]
    if frame.upos == "NOUN" and (frame.below or frame.relation not in NOUN_MODIFIERS):
        absent += NOUN_MODIFIERS
    yield (Atom("|".join(absent), (_OLD, _ANY)),)
    if not frame.preposition:
        yield (Atom("next", (_OLD, Term("_", tags=PREPOSITION_TAGS))),)
    if frame.upos in ("ADJ", "ADV"):  # the new word may not take the old one's company
        yield (Atom("advmod|cc|conj", (_OLD, _ANY)),)
    if frame.relation == "amod" and frame.below:  # adjectives have an order, which is lexical
        yield (Atom("previous", (_OLD, Term("_", tags=("ADJ", "NOUN")))),)
    if frame.upos == "VERB":
        yield (Atom("|".join(NOT_VERBAL), (_ANY, _OLD)),)
        phrase, other = Term("O"), Term("_", finding.prepositions, not_words=True)
        yield (
            Atom("obl", (_OLD, phrase)),
            Atom("before", (_OLD, phrase)),
            Atom("case", (phrase, other)),
        )


def _ordering(edit: Paraphrase, added: Sequence[Atom]) -> Iterator[Placement]:
    """Where the simple side put the new words, if that is not just in the old word's place."""
    if edit.order:
        yield Placement(edit.order, (_NEW.name, _CONTEXT.name))
    names = {
        leaf.offset: atom.terms[1].name for leaf, atom in zip(edit.new.leaves, added, strict=True)
    }
    for offset in sorted(names, key=abs):
        inner = names.get(offset - 1 if offset > 0 else offset + 1, _NEW.name)
        yield Placement("AFTER" if offset > 0 else "BEFORE", (names[offset], inner))
