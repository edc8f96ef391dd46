"""Align a rewrite with its source by an edit transducer, and cut it into independent edits.

A hunk is a run of tokens that differ. Hunks that only make sense together, such as the two ends
of a move or the parts of a split, form one group. The parses of both texts show which those are.
"""

import re
from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import groupby, pairwise
from typing import NamedTuple

import pynini

from fstsimp.align.documents import components
from fstsimp.automata import Vocabulary
from fstsimp.automata.building import FREE
from fstsimp.check.amounts import amounts
from fstsimp.check.negations import positive
from fstsimp.english.context import Context
from fstsimp.syntax import Token
from fstsimp.text import facts
from fstsimp.text.words import is_word, words

QUOTES = words("\" “ ” `` ''")
UNCONTRACTED = {"n't": "not", "ca": "can", "wo": "will", "sha": "shall"}
_GAP = 1  # the label of a token that is deleted or inserted
_OPEN, _CONTENT, _FUNCTION, _SWAP = 0.4, 1.0, 0.5, 0.3  # A lone "the" is still worth copying.
_ROOT = -1
_OPTIONAL = words("amod advmod nmod obl appos acl advcl parataxis compound discourse dep")
_GOVERNED = words("case mark")  # The word above their head chooses them.
_GRAMMATICAL = _GOVERNED | words("aux cop det cc expl punct")


class Hunk(NamedTuple):
    """The rewrite has its ``new`` tokens in the place of the source's ``old`` ones."""

    old: range
    new: range


class Group(NamedTuple):
    """Hunks that stand or fall together, and the source tokens that they rely on."""

    hunks: tuple[Hunk, ...]
    span: range


def keys(tokens: Sequence[Token]) -> list[str]:
    """What tokens share if they count as the same, as "twelve" and "12" do."""
    forms = [uncontracted(tokens, at).lower() for at in range(len(tokens))]
    found = []
    for before, form, after in zip(["", *forms], forms, [*forms[1:], ""], strict=False):
        atom = facts.atom(form)
        if "not" in (form, after):  # "can't" is "cannot", but neither half can be copied alone
            found.append(f"{before} not" if form == "not" else f"{form} +")
        elif facts.is_number(before) and len(atom) <= 2:
            found.append(atom)
        elif value := _value(form):
            found.append(value)
        else:
            found.append('"' if form in QUOTES else form)
    return found


@lru_cache(maxsize=4096)
def _value(form: str) -> str | None:
    """The one spelling of a word that is a number and no more: "9th" for "ninth"."""
    found = amounts(form)[:1]
    if not found or found[0].text != form or found[0].units or found[0].counted:
        return None
    if form.endswith(("th", "1st", "2nd", "3rd", "first", "third")):
        return f"{found[0].value}th"
    is_plain = (
        facts.is_number(form)
        and re.fullmatch(r"[a-z-]+|[\d,.]+", form)
        and form not in facts.MEASURES
    )
    return found[0].value if is_plain else None


def uncontracted(tokens: Sequence[Token], at: int) -> str:
    """A token's form, with "can" and "not" for the halves of "can't"."""
    pair = [facts.plain(token.form).lower() for token in tokens[at : at + 2]]
    return UNCONTRACTED.get(pair[0], tokens[at].form) if "n't" in pair else tokens[at].form


def groups(context: Context, rewrite: Sequence[Token]) -> list[Group]:
    """The independent edits that together turn a sentence into its rewrite."""
    source = context.tokens
    steps, changed = _steps(context, rewrite)
    old = _arcs(source, [step.old for step in steps], changed)
    new = _arcs(rewrite, [step.new for step in steps], changed)
    moves = list(_moves(source, rewrite, steps, changed))
    # A noun for a noun, in the same role, fits whatever becomes of the words around it.
    alike = {node for node in changed if _are_alike(source, rewrite, steps[node])}
    alike -= {arc.dependent for arc in old ^ new}.union(*moves)
    found = [Group((steps[node],), steps[node].old) for node in alike]
    cells = [(node, node) for node in range(len(steps))] + moves + _ties(old, new, steps)
    for component in components(cells):
        nodes = sorted({node for node, _ in component})
        if hunks := tuple(steps[node] for node in nodes if node in changed - alike):
            start, stop = steps[nodes[0]].old.start, steps[nodes[-1]].old.stop
            # An insertion takes in the token before it, so that no other edit comes between.
            start = max(0, start - (not steps[nodes[0]].old))
            found.append(Group(hunks, range(start, max(stop, 1))))
    return sorted(found, key=lambda group: (group.hunks[0].old.start, group.hunks[0].new.start))


def _steps(context: Context, rewrite: Sequence[Token]) -> tuple[list[Hunk], set[int]]:
    """The copies and hunks in order, and which of them are hunks."""
    old_keys, new_keys = keys(context.tokens), keys(rewrite)

    def differs(step: Hunk) -> bool:
        return [old_keys[i] for i in step.old] != [new_keys[j] for j in step.new]

    def joins(step: Hunk) -> bool:
        return differs(step) and not _are_alike(context.tokens, rewrite, step)

    steps: list[Hunk] = []
    for joined, run in groupby(align(context.tokens, rewrite), joins):
        parts = list(run)
        first, last = parts[0], parts[-1]
        whole = Hunk(range(first.old.start, last.old.stop), range(first.new.start, last.new.stop))
        steps += _peeled(whole, context, rewrite) if joined else parts
    return steps, {node for node, step in enumerate(steps) if differs(step)}


def _are_alike(source: Sequence[Token], rewrite: Sequence[Token], hunk: Hunk) -> bool:
    old, new = [source[at].tag for at in hunk.old], [rewrite[at].tag for at in hunk.new]
    return old == new and all(tag.startswith(("NN", "JJ", "RB", "CD")) for tag in old)


def align(source: Sequence[Token], rewrite: Sequence[Token]) -> list[Hunk]:
    """The cheapest path through ``source @ edits @ rewrite``, as copies, swaps and hunks."""
    symbols = Vocabulary(["<gap>"])
    old_keys, new_keys = keys(source), keys(rewrite)
    left = _readings(source, old_keys, set(new_keys), symbols)
    right = _readings(rewrite, new_keys, set(old_keys), symbols)
    best = pynini.shortestpath(left @ _edit_transducer(len(symbols)) @ right).paths()
    steps, i, j = [], 0, 0
    start = i, j
    for read, written in zip(best.ilabels(), best.olabels(), strict=True):
        if read > _GAP:
            steps += [Hunk(range(start[0], i), range(start[1], j))] if start != (i, j) else []
            steps.append(Hunk(range(i, i + 1), range(j, j + 1)))
            start = i + 1, j + 1
        i, j = i + bool(read), j + bool(written)
    return steps + ([Hunk(range(start[0], i), range(start[1], j))] if start != (i, j) else [])


def _peeled(hunk: Hunk, context: Context, rewrite: Sequence[Token]) -> list[Hunk]:
    """Make a hunk of its own of a phrase at either end that drops a number, so that it can stay."""
    old, new = hunk
    numbers = [at for at in old if facts.is_number(context.lower[at])] if len(old) > 1 else []
    written = stems(rewrite, range(len(rewrite)))
    lost = [at for at in numbers if stems(context.tokens, [at]).isdisjoint(written)]
    if not lost or any(facts.is_number(rewrite[at].form.lower()) for at in new):
        return [hunk]
    last = rewrite[new[-1]].upos if new else ""
    for phrase in [*context.brackets, *_modifiers(context, old, last)]:
        if len(phrase) < len(old) and any(at in phrase for at in lost):
            if phrase.start == old.start:
                rest = Hunk(old[len(phrase) :], new)
                return [Hunk(phrase, new[:0]), *_peeled(rest, context, rewrite)]
            if phrase.stop == old.stop:
                rest = Hunk(old[: -len(phrase)], new)
                return [*_peeled(rest, context, rewrite), Hunk(phrase, new[len(new) :])]
    return [hunk]


def _modifiers(context: Context, span: range, last: str) -> Iterator[range]:
    """The optional phrases in a span, with their commas, that still have a word to hang on.

    That word is outside the span, or gives way to the `last` new word, of its own part of speech.
    """
    for at in span:
        token, phrase = context.tokens[at], context.phrase(at)
        is_replaced = token.head < at and context.tokens[token.head].upos == last
        is_loose = token.relation not in ("amod", "compound")  # which lean on the next word
        if (
            is_loose
            and (token.head not in span or is_replaced)
            and token.relation.partition(":")[0] in _OPTIONAL
        ):
            start = phrase.start - (context.word(phrase.start - 1) == ",")
            stop = phrase.stop + (context.word(phrase.stop) == ",")
            if phrase.start in span and phrase.stop - 1 in span:
                yield range(max(start, span.start), min(stop, span.stop))


def _edit_transducer(size: int) -> pynini.Fst:
    """Copies any symbol, and deletes and inserts gaps. Each run of gaps pays once to open."""
    fst = pynini.Fst()
    copying, deleting, inserting = (fst.add_state() for _ in range(3))
    for state in fst.states():
        opening = _OPEN if state == copying else FREE
        fst.set_final(state).add_arc(state, pynini.Arc(0, _GAP, opening, inserting))
        if state != inserting:
            fst.add_arc(state, pynini.Arc(_GAP, 0, opening, deleting))
        for label in range(_GAP + 1, size + 1):
            fst.add_arc(state, pynini.Arc(label, label, FREE, copying))
    return fst.set_start(copying).arcsort()


def _readings(
    tokens: Sequence[Token], own: Sequence[str], other: set[str], symbols: Vocabulary
) -> pynini.Fst:
    """The acceptor that reads each token as itself, as a gap, or as the kind of fact that it is."""
    fst = pynini.Fst()
    fst.add_states(len(tokens) + 1)
    for at, key in enumerate(own):
        arcs = [
            (symbols.add(f"={key}"), 0.0),
            (_GAP, _CONTENT if is_content(tokens[at]) else _FUNCTION),
        ]
        if key not in other and (kind := _kind_of_fact(tokens, at)):
            arcs.append((symbols.add(kind), _SWAP))
        for label, cost in arcs:
            fst.add_arc(at, pynini.Arc(label, label, cost, at + 1))
    return fst.set_start(0).set_final(len(tokens)).arcsort()


def _kind_of_fact(tokens: Sequence[Token], at: int) -> str | None:
    """A lone number, name or unit is a hunk of its own, so that it can be undone alone."""
    before, kind, after = (_word_class(tokens, near) for near in (at - 1, at, at + 1))
    is_unit = before == "NUM" and kind in ("NOUN", "SYM")
    is_lone = kind in ("NUM", "PROPN") and kind not in (before, after)
    return f"{kind} {tokens[at].relation}" if is_unit or is_lone else None


def _word_class(tokens: Sequence[Token], at: int) -> str:
    if not 0 <= at < len(tokens):
        return ""
    if facts.is_number(tokens[at].form.lower()):
        return "NUM"
    return "NOUN" if tokens[at].upos == "NUM" else tokens[at].upos  # taggers mistake some units


def is_content(token: Token) -> bool:
    """Whether a token carries meaning of its own."""
    grammatical = token.upos in ("AUX", "PRON", "DET", "ADP", "PART", "CCONJ", "SCONJ")
    return (is_word(token.form) and not grammatical) or token.form.lower() in facts.NEGATIONS


class _Arc(NamedTuple):
    """A dependency between two steps of the alignment."""

    dependent: int
    head: int
    relation: str
    shape: str  # what the neighbours of a changed word depend on: its inflection, or the word


def _arcs(tokens: Sequence[Token], sides: Sequence[range], changed: set[int]) -> set[_Arc]:
    node_of = [node for node, side in enumerate(sides) for _ in side] + [_ROOT]
    arcs = set()
    for token, node in zip(tokens, node_of, strict=False):
        relation = token.relation.partition(":")[0]
        if node != node_of[token.head] and (relation != "punct" or node in changed):
            by_word = relation in _GRAMMATICAL or token.relation == "compound:prt"
            by_word |= token.upos == "PRON" or facts.atom(token.form) == "1"
            shape = token.form.lower() if by_word else token.tag
            arcs.add(_Arc(node, node_of[token.head], relation, shape if node in changed else ""))
    return arcs


def _ties(old: set[_Arc], new: set[_Arc], steps: Sequence[Hunk]) -> list[tuple[int, int]]:
    """The ends of each dependency that only one text has, unless a whole modifier came or went."""
    differing = old ^ new
    modifiers = {arc.dependent for arc in differing if not all(steps[arc.dependent])}
    modifiers -= {arc.head for arc in differing}
    modifiers -= {arc.dependent for arc in differing if arc.relation not in _OPTIONAL | {"punct"}}
    modifiers &= {arc.dependent for arc in differing if arc.relation in _OPTIONAL}
    ties = [arc for arc in differing if arc.dependent not in modifiers]
    disturbed = {node for arc in ties for node in (arc.dependent, arc.head)}
    governed = {arc.head for arc in ties if arc.relation in _GOVERNED}
    ties += [
        arc
        for arc in old | new
        if arc.dependent in governed or (arc.relation == "nsubj" and arc.dependent in disturbed)
    ]
    return [(arc.dependent, arc.head) for arc in ties if arc.head != _ROOT]


def _moves(
    source: Sequence[Token], rewrite: Sequence[Token], steps: Sequence[Hunk], changed: set[int]
) -> Iterator[tuple[int, int]]:
    """Hunks that lose a word which another gains, and those that hold half a pair of marks."""
    gone = {node: stems(source, steps[node].old) for node in changed}
    come = {node: stems(rewrite, steps[node].new) for node in changed}
    yield from ((a, b) for a in changed for b in changed if gone[a] & come[b])
    marks = QUOTES.union(facts.BRACKETS, facts.BRACKETS.values())
    yield from pairwise(
        node
        for node in sorted(changed)
        if sum(source[i].form in marks for i in steps[node].old) % 2
        or sum(rewrite[j].form in marks for j in steps[node].new) % 2
    )


def stems(tokens: Sequence[Token], indices: Sequence[int]) -> set[str]:
    """The content words among some tokens, cut short so that "arrival" meets "arrived"."""
    content = (tokens[at] for at in indices if is_content(tokens[at]))
    pieces = (piece for token in content for piece in facts.cut(token.lemma) if is_word(piece))
    return {(positive(atom) or atom)[:5] for atom in map(facts.atom, pieces)}
