"""The cuts and roots among which the skeleton model chooses."""

from collections.abc import Iterator

from fstsimp.english.context import Context
from fstsimp.english.guard import cuts as guard
from fstsimp.english.guard.optional import is_optional
from fstsimp.english.guard.scopes import is_doubted
from fstsimp.text.words import words
from fstsimp.translate.skeletons.endings import find_endings
from fstsimp.translate.skeletons.trimmings import find_trimmings

# What these verbs report is offered as true; "deny", "fear" and "claim" are not among them.
_REPORTING = words(
    "say report announce tell add confirm reveal state show note explain write declare find "
    "indicate conclude disclose stress emphasise emphasize observe point inform learn admit "
    "acknowledge recall comment remark continue concede discover"
)
# These offer less, but a clause with "may", "might" or "could" carries its own doubt.
_SUPPOSING = words("suggest warn predict believe think fear")
_TAGS = words("said says reported reports announced confirmed told")
_HEDGES = words("may might could")


def find_cuts(context: Context) -> dict[int, range]:
    """Each word that may go with its subtree, and the words that the gap must cover."""
    cuts: dict[int, range] = {}
    for cut in guard.find_cuts(context):
        inside = [index for index in cut.span if context.is_word(index)]
        tops = [index for index in inside if context.tokens[index].head not in cut.span]
        if context.sentence.root in cut.span or cut.kind == "wrapper":
            continue
        if cut.span in context.brackets:
            cuts |= {top: cut.span for top in tops if top not in cuts}
        elif tops and cut.kind != "aside":
            cuts[tops[-1]] = range(inside[0], inside[-1] + 1)
    cuts |= {index: context.spans[index] for index in _sources(context)}
    cuts = find_trimmings(context) | cuts
    return cuts | find_endings(context, find_roots(context), cuts)


def _sources(context: Context) -> Iterator[int]:
    """Phrases such as "according to police". A skeleton may leave out who reports a thing."""
    for index, token in enumerate(context.tokens):
        tagged = token.relation == "advcl" and context.lower[index] in _TAGS
        tagged = tagged and not context.marker(index)
        said = (token.relation == "parataxis" or tagged) and _reports(context, index)
        cited = token.relation in ("obl", "advcl") and context.marker(index) == "according"
        if not (said or cited) or is_doubted(context, index):
            continue
        if _closes_a_statement(context, index) or (not tagged and is_optional(context, index)):
            yield index


def _closes_a_statement(context: Context, index: int) -> bool:
    """Whether a phrase runs from a comma after the main clause to the sentence's end."""
    root, span = context.sentence.root, context.phrase(index)
    last = span.start > root and span.stop >= context.spans[root].stop
    whole = context.is_clause(root) and context.is_projective(index)
    return last and whole and context.word(span.start - 1) == ","


def find_roots(context: Context) -> list[int]:
    """The root, and each reported clause that could stand in its place."""
    roots = [context.sentence.root]
    if "?" in context.lower or "!" in context.lower:
        return roots
    for verb in roots:
        for clause in context.dependents(verb, "ccomp", "csubj:pass"):
            hedged = any(context.lower[i] in _HEDGES for i in context.dependents(clause, "aux"))
            verbs = _REPORTING | _SUPPOSING if hedged else _REPORTING
            if _reports(context, verb, verbs) and _stands_alone(context, clause):
                roots.append(clause)
    return roots


def _reports(context: Context, verb: int, verbs: frozenset[str] = _REPORTING) -> bool:
    helpers = {context.tokens[i].lemma for i in context.dependents(verb, "aux")}
    plain = helpers <= {"have", "be"} and not context.is_negated(verb)
    source = context.dependents(verb, "nsubj", "advmod", "obl")
    doubted = any(is_doubted(context, i) for i in source)
    return plain and not doubted and context.tokens[verb].lemma in verbs


def _stands_alone(context: Context, clause: int) -> bool:
    first = context.tokens[context.spans[clause].start]
    asks = first.tag.startswith("W") and not context.dependents(clause, "advcl")
    marks = {context.lower[i] for i in context.dependents(clause, "mark")}
    # Only the clause's own "that" is dropped with the report.
    stranded = first.tag == "IN" and first.lemma == "that" and first.head != clause
    return context.is_clause(clause) and marks <= {"that"} and not (asks or stranded)
