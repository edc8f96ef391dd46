"""Which modifiers a noun can spare."""

from fstsimp.english.context import Context
from fstsimp.english.guard import word_lists
from fstsimp.english.guard.modifiers import ADJECTIVES, CLASSIFYING
from fstsimp.english.guard.scopes import is_an_event, is_particular
from fstsimp.english.guard.verb_phrases import is_in_range
from fstsimp.english.nouns import animacy
from fstsimp.english.punctuation import PAUSES, is_set_off
from fstsimp.english.roles import RELATIONAL, TIMES, is_indefinite, is_time

_NATIONS = ("an", "ish", "ese", "ch", "i", "ek", "ss")


def spares_adjective(context: Context, index: int) -> bool:
    """A listed adjective, or one for a nation, before a noun that says enough alone."""
    token, span = context.tokens[index], context.spans[index]
    head = context.tokens[token.head]
    if index > token.head:  # "a herb, useful for coughs"
        return is_set_off(context, index) and len(span) > 2
    if context.dependents(index, "conj") or not _describes(context, index):
        return False
    if head.upos not in ("NOUN", "PROPN") or _is_listed(context, index):
        return False
    vague = head.lemma.lower() in (TIMES | RELATIONAL | word_lists.LIGHT_NOUNS) - word_lists.PEOPLE
    rival = sum(other.lemma == head.lemma for other in context.tokens) > 1
    compared = not word_lists.COMPARING.isdisjoint(context.lower[span.start : span.stop])
    # "Is a big city" and "with long legs" are all about their adjectives.
    point = context.dependents(token.head, "cop") or context.marker(token.head) in ("with", "as")
    point = point or head.relation == "xcomp"
    others = set(context.dependents(token.head, "amod", "compound")) - {index}
    others |= {i for i in context.dependents(token.head, "nmod") if context.marker(i) == "of"}
    if point and context.lower[index] in ADJECTIVES and _is_a_person(context, token.head):
        point = False  # "is a famous poet" still names a trade
    return not (vague or rival or compared or (point and not others))


def _describes(context: Context, index: int) -> bool:
    """Whether an adjective tells of its noun, and does not make a term with it."""
    token, noun = context.tokens[index], context.tokens[index].head
    if token.form.istitle() and token.form.endswith(_NATIONS):
        one = context.tokens[noun].tag == "NN"
        return one and (_is_a_person(context, noun) or bool(context.dependents(noun, "cop")))
    if context.lower[index].endswith(("-year-old", "-based")) and len(context.spans[index]) == 1:
        return context.tokens[noun].upos == "PROPN" or (
            _is_a_person(context, noun) and is_particular(context, noun)
        )
    if not token.form.islower() and index:
        return False
    if context.lower[index] in CLASSIFYING:
        known = context.lower[index] == "new" or _is_one_of_many(context, noun)
        return known and is_particular(context, noun)
    return context.lower[index] in ADJECTIVES


def _is_a_person(context: Context, noun: int) -> bool:
    return context.tokens[noun].upos == "NOUN" and animacy(context, noun) == "person"


def _is_one_of_many(context: Context, noun: int) -> bool:
    return is_indefinite(context, noun) or bool(context.dependents(noun, "nummod"))


def _is_listed(context: Context, index: int) -> bool:
    span = context.spans[index]
    return bool({context.word(span.start - 1), context.word(span.stop)} & {"and", "or", "but"})


def spares_compound(context: Context, index: int) -> bool:
    """A name before the noun for a person: "a Quebec boy"."""
    token = context.tokens[index]
    head = context.tokens[token.head]
    if token.relation == "compound:prt" or index > token.head or _is_listed(context, index):
        return False
    whole = head.tag == "NNS" or bool(context.dependents(token.head, "det", "nmod:poss"))
    first = index == context.dependents(token.head, "compound", "nmod:desc")[0]
    if head.upos == "PROPN":  # a description, as in "film director Ana Ruiz"
        before = "det", "nmod:poss", "amod", "compound", "nmod:desc"
        others = [i for i in context.dependents(token.head, *before) if i != index]
        alone = all(i > index and context.tokens[i].upos == "PROPN" for i in others)
        return (
            token.tag == "NN" and alone and (token.form.islower() or len(context.spans[index]) > 1)
        )
    # In "the Loire region", the name is all that tells which.
    whole = whole and "the" not in map(context.word, context.dependents(token.head, "det"))
    vague = head.lemma in RELATIONAL | TIMES | word_lists.LIGHT_NOUNS
    return (
        context.word(index + 1) != "("
        and token.upos == "PROPN"
        and _is_a_person(context, token.head)
        and whole
        and first
        and not vague
    )


def spares_modifier(context: Context, index: int) -> bool:
    token, marker = context.tokens[index], context.marker(index)
    head = context.tokens[token.head]
    if index < token.head:
        return token.relation == "nmod:desc" and (
            _is_an_office(context, index) or spares_compound(context, index)
        )
    if is_set_off(context, index):
        return bool(marker)
    if marker == "of" and context.dependents(token.head, "flat") and token.upos == "PROPN":
        return not context.dependents(token.head, "det")  # "Ann Berg of Leeds"
    if marker in ("such", "like", "including") and head.tag == "NNS":
        vague = head.lemma in RELATIONAL | word_lists.LIGHT_NOUNS
        return not vague or bool(context.dependents(token.head, "amod", "compound"))
    if marker in ("", "of", "between", "per", "as", "to") or is_in_range(context, index):
        return False
    return marker not in word_lists.governed(head.lemma) and _stands_bare(context, index)


def _is_an_office(context: Context, index: int) -> bool:
    """A post of several words before a full name, as in "Finance Minister Ana Ruiz"."""
    name, span = context.tokens[index].head, context.spans[index]
    full = context.tokens[name].upos == "PROPN" and bool(context.dependents(name, "flat"))
    return (
        full
        and len(span) > 1
        and span.start == context.spans[name].start + bool(context.marker(name))
    )


def _stands_bare(context: Context, index: int) -> bool:
    """Whether a noun still says something without the phrase that restricts it."""
    noun = context.tokens[index].head
    head = context.tokens[noun]
    if head.upos == "PROPN":
        # "The Prize for Physics" and "Bats in a Belfry" are names as a whole.
        titled = context.marker(index) in ("for", "on", "with") or is_indefinite(context, index)
        return not titled
    described = bool(context.dependents(noun, "amod", "compound", "nummod"))
    one = head.tag == "NN" and is_indefinite(context, noun) and described
    predicate = bool(context.dependents(noun, "cop")) or head.relation == "xcomp"
    if not (is_particular(context, noun) or (_is_classed(context, noun) if predicate else one)):
        return False
    if any(context.marker(i) == "of" for i in context.dependents(noun, "nmod") if noun < i < index):
        return True
    if not (_is_one_of_many(context, noun) or _is_identified(context, index)):
        return False
    if context.tokens[index].tag == "VBG" and context.marker(noun) in ("of", "to", "with", "in"):
        return False  # "the sight of men smoking" is not of the men
    if head.upos != "NOUN" or head.lemma in RELATIONAL | TIMES | word_lists.LIGHT_NOUNS:
        return False
    if context.is_quantified(noun) or context.is_negated(noun):
        return False
    owned = head.relation == "obj" and context.tokens[head.head].lemma == "have"
    # "Happens in countries" says nothing.
    anywhere = head.tag == "NNS" and context.marker(noun) in ("in", "at", "on")
    anywhere = anywhere and not context.dependents(noun, "det", "nmod:poss")
    return described or not (predicate or owned or anywhere)


def _is_classed(context: Context, noun: int) -> bool:
    """Whether a noun is the class in a definition: "Gout is a painful disease that ..."."""
    subjects = {context.tokens[i].lemma for i in context.dependents(noun, "nsubj")}
    plain = context.dependents(noun, "cop") and not context.marker(noun)
    return bool(plain) and context.tokens[noun].lemma not in subjects


def _is_identified(context: Context, index: int) -> bool:
    """Whether a reader knows which thing a definite noun means, without the phrase after it."""
    token = context.tokens[index]
    named = token.upos == "PROPN" or is_time(context, index)
    if named and token.relation == "nmod" and context.marker(index) in ("in", "at", "near", "on"):
        return True
    verb = context.tokens[token.head].head
    if context.marker(index) in ("in", "at") and verb >= 0 and is_an_event(context, verb):
        return True
    return bool(context.dependents(token.head, "nmod:poss", "compound", "amod"))


def spares_clause(context: Context, index: int) -> bool:
    token = context.tokens[index]
    if index < token.head:
        return False
    if is_set_off(context, index):
        return context.word(context.phrase(index).start - 1) != ":"
    if context.tokens[context.spans[index].start - 1].tag in ("VBN", "IN"):
        return False  # In "a law based on which", the preposition is not the clause's own.
    noun = context.tokens[token.head]
    above = context.tokens[noun.head].lemma if noun.relation == "obj" else ""
    if above in word_lists.RESULTING and context.spans[index].start == index:
        return False
    clefts = any(context.lower[i] == "it" for i in context.dependents(token.head, "nsubj"))
    clefts = clefts and token.relation == "acl:relcl" and not is_indefinite(context, token.head)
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
