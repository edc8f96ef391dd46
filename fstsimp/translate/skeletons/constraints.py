"""The cuts and roots among which the skeleton model chooses."""

from collections.abc import Iterator

from fstsimp.english.context import Context
from fstsimp.english.guard import cuts as guard
from fstsimp.english.guard.optional import is_optional
from fstsimp.english.guard.scopes import is_doubted
from fstsimp.text.words import words

# What these verbs report is offered as true; "deny", "fear" and "claim" are not among them.
_REPORTING = words(
    "say report announce tell add confirm reveal state show note explain write declare find "
    "indicate conclude disclose stress emphasise emphasize observe point inform learn admit "
    "acknowledge recall comment remark continue"
)


def find_cuts(context: Context) -> dict[int, range]:
    """Each word that the guard lets go with its subtree, and the words that the gap must cover."""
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
    return cuts | {index: context.spans[index] for index in _sources(context)}


def _sources(context: Context) -> Iterator[int]:
    """Phrases such as "according to police". A skeleton may leave out who reports a thing."""
    for index, token in enumerate(context.tokens):
        said = token.relation == "parataxis" and _reports(context, index)
        cited = token.relation in ("obl", "advcl") and context.marker(index) == "according"
        if (said or cited) and is_optional(context, index) and not is_doubted(context, index):
            yield index


def find_roots(context: Context) -> list[int]:
    """The root, and each reported clause that could stand in its place."""
    roots = [context.sentence.root]
    if "?" in context.lower or "!" in context.lower:
        return roots
    for verb in roots:
        if _reports(context, verb):
            roots += [i for i in context.dependents(verb, "ccomp") if _stands_alone(context, i)]
    return roots


def _reports(context: Context, verb: int) -> bool:
    helpers = {context.tokens[i].lemma for i in context.dependents(verb, "aux")}
    plain = helpers <= {"have", "be"} and not context.is_negated(verb)
    source = context.dependents(verb, "nsubj", "advmod", "obl")
    doubted = any(is_doubted(context, i) for i in source)
    return plain and not doubted and context.tokens[verb].lemma in _REPORTING


def _stands_alone(context: Context, clause: int) -> bool:
    first = context.tokens[context.spans[clause].start]
    asks = first.tag.startswith("W") and not context.dependents(clause, "advcl")
    marks = {context.lower[i] for i in context.dependents(clause, "mark")}
    return context.is_clause(clause) and marks <= {"that"} and not asks
