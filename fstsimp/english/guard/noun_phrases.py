"""Which modifiers a noun can spare."""

from fstsimp.english.context import Context
from fstsimp.english.guard import word_lists
from fstsimp.english.guard.modifiers import ADJECTIVES
from fstsimp.english.guard.verb_phrases import is_in_range
from fstsimp.english.punctuation import PAUSES, is_set_off
from fstsimp.english.roles import RELATIONAL, TIMES, is_indefinite

_NATIONS = ("an", "ish", "ese", "ch", "i", "ek", "ss")


def spares_adjective(context: Context, index: int) -> bool:
    """A listed adjective, or one for a nation, before a noun that says enough alone."""
    token, span = context.tokens[index], context.spans[index]
    head = context.tokens[token.head]
    national = token.form.istitle() and token.form.endswith(_NATIONS) and head.upos == "NOUN"
    if index > token.head or not (
        context.lower[index] in ADJECTIVES and (token.form.islower() or not index) or national
    ):
        return False
    if head.upos not in ("NOUN", "PROPN") or _is_listed(context, index):
        return False
    vague = head.lemma.lower() in (TIMES | RELATIONAL | word_lists.LIGHT_NOUNS) - word_lists.PEOPLE
    rival = sum(other.lemma == head.lemma for other in context.tokens) > 1
    compared = not word_lists.COMPARING.isdisjoint(context.lower[span.start : span.stop])
    # "Is a big city" and "with long legs" are all about their adjectives.
    point = context.dependents(token.head, "cop") or context.marker(token.head) in ("with", "as")
    others = set(context.dependents(token.head, "amod", "compound", "nmod", "acl")) - {index}
    return not (vague or rival or compared or (point and not others))


def _is_listed(context: Context, index: int) -> bool:
    span = context.spans[index]
    return bool({context.word(span.start - 1), context.word(span.stop)} & {"and", "or", "but"})


def spares_compound(context: Context, index: int) -> bool:
    """A name before a common noun that can do without it: "a Quebec boy"."""
    token = context.tokens[index]
    head = context.tokens[token.head]
    if token.relation == "compound:prt" or index > token.head or _is_listed(context, index):
        return False
    whole = head.tag == "NNS" or bool(context.dependents(token.head, "det", "nmod:poss"))
    first = index == context.dependents(token.head, "compound", "nmod:desc")[0]
    if head.upos == "PROPN":  # a description, as in "film director Ana Ruiz"
        before = "det", "nmod:poss", "amod", "compound", "nmod:desc"
        alone = context.dependents(token.head, *before) == [index]
        return (
            token.tag == "NN" and alone and (token.form.islower() or len(context.spans[index]) > 1)
        )
    # In "the Loire region", the name is all that tells which.
    whole = whole and "the" not in map(context.word, context.dependents(token.head, "det"))
    vague = head.lemma in RELATIONAL | TIMES | word_lists.LIGHT_NOUNS
    return (
        context.word(index + 1) != "("
        and token.upos == "PROPN"
        and head.upos == "NOUN"
        and whole
        and first
        and not vague
    )


def spares_modifier(context: Context, index: int) -> bool:
    token, marker = context.tokens[index], context.marker(index)
    head = context.tokens[token.head]
    if index < token.head:
        return token.relation == "nmod:desc" and spares_compound(context, index)
    if is_set_off(context, index):
        return bool(marker)
    if marker == "of" and context.dependents(token.head, "flat") and token.upos == "PROPN":
        return not context.dependents(token.head, "det")  # "Ann Berg of Leeds"
    if marker in ("", "of", "between", "per", "as", "to") or is_in_range(context, index):
        return False
    return marker not in word_lists.governed(head.lemma) and _stands_bare(context, index)


def _stands_bare(context: Context, index: int) -> bool:
    """Whether a noun still says something without the phrase that restricts it."""
    noun = context.tokens[index].head
    head = context.tokens[noun]
    if head.upos == "PROPN" or any(
        context.marker(i) == "of" for i in context.dependents(noun, "nmod") if noun < i < index
    ):
        return True
    if context.tokens[index].tag == "VBG" and context.marker(noun) in ("of", "to", "with", "in"):
        return False  # "the sight of men smoking" is not of the men
    if head.upos != "NOUN" or head.lemma in RELATIONAL | TIMES | word_lists.LIGHT_NOUNS:
        return False
    if context.is_quantified(noun) or context.is_negated(noun):
        return False
    described = bool(context.dependents(noun, "amod", "compound", "nummod"))
    return described or not context.dependents(noun, "cop")


def spares_clause(context: Context, index: int) -> bool:
    token = context.tokens[index]
    if index < token.head:
        return False
    if is_set_off(context, index):
        return context.word(context.phrase(index).start - 1) != ":"
    if context.tokens[context.spans[index].start - 1].tag in ("VBN", "IN"):
        return False  # In "a law based on which", the preposition is not the clause's own.
    clefts = any(context.lower[i] == "it" for i in context.dependents(token.head, "nsubj"))
    completes = token.relation == "acl" and context.marker(index) not in ("", "to")
    completes = completes or (
        context.marker(index) == "to" and not is_indefinite(context, token.head)
    )
    return not (clefts or completes) and _stands_bare(context, index)


def spares_apposition(context: Context, index: int) -> bool:
    head = context.tokens[index].head
    before = context.word(context.phrase(index).start - 1)
    # A list that was taken for an apposition would leave its "and" with one item.
    listed = any(i > index for i in context.dependents(head, "conj")) and before == ","
    span = context.phrase(index)
    several = (
        context.dependents(index, "conj", "appos") or len(context.dependents(head, "appos")) > 1
    )
    commas = "," in context.lower[span.start : span.stop] or context.word(span.stop + 1) in (
        "and",
        "or",
    )
    listed = listed or (
        before == "," and bool(several) and (commas or context.tokens[head].upos != "PROPN")
    )
    return index > head and before in PAUSES and not listed and not announces(context, index)


def announces(context: Context, index: int) -> bool:
    """Whether a colon leads to the very point: "There is one problem: money"."""
    return context.word(context.phrase(index).start - 1) == ":"
