"""Whether a learned rule that writes a full stop leaves two sound sentences."""

from collections.abc import Sequence

from fstsimp.english.context import Context
from fstsimp.english.nouns import pronoun_for

_JOINERS = frozenset({",", ";", "and", "but"})


def is_clean_split(
    context: Context, start: int, dropped: Sequence[int], new: Sequence[str]
) -> bool:
    """``new`` is written after the stop, for the ``dropped`` tokens just before ``start``."""
    root = context.sentence.root
    lost = [context.lower[index] for index in dropped]
    if not _JOINERS.issuperset(lost) or ("but" in lost) != ("but" in new):
        return False
    second = context.dependents(root, "conj", "parataxis")
    if len(second) != 1 or not dropped or not dropped[0] <= context.spans[second[0]].start <= start:
        return False
    if context.spans[second[0]].stop < len(context.tokens) - 2 or dropped[0] - root < 2:
        return False
    if not (_is_plain_statement(context, root) and context.is_finite(second[0])):
        return False
    subject = [word for word in new if word != "but"]
    if context.is_clause(second[0]):
        return not subject and context.is_projective(second[0])
    shared = context.dependents(root, "nsubj")
    verb = context.tensed_verb(second[0])
    tags = {context.tokens[i].tag for i in (verb, context.tensed_verb(root))}
    # After "has eaten" or "was built", a bare "played" may be a participle.
    sure = verb != second[0] or (len(tags) == 1 and not context.dependents(root, "aux"))
    return sure and verb == start and bool(shared) and subject == [pronoun_for(context, shared[0])]


def _is_plain_statement(context: Context, verb: int) -> bool:
    subjects = context.dependents(verb, "nsubj")
    return context.is_clause(verb) and not (
        context.is_negated(verb)
        or context.is_conditional(verb)
        or context.dependents(verb, "ccomp", "cc")
        or any(map(context.is_quantified, subjects))
        or verb in context.quoted
        or "?" in context.lower
    )
