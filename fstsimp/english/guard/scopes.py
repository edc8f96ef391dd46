"""Phrases that grammar could spare, but without which a sentence says something else.

Dropping a modifier makes a statement vaguer, and so leaves it true, only where the sentence tells
of something that is so or that happened. Under a negation, a condition, a duty, a comparison or
"all", it makes the claim wider.
"""

import re

from fstsimp.english.context import CONDITIONS, NEGATIONS, Context
from fstsimp.english.guard import word_lists
from fstsimp.english.numbers import is_number
from fstsimp.english.punctuation import is_set_off
from fstsimp.english.roles import is_time
from fstsimp.text.words import words

_LIMITS = CONDITIONS | words(
    "only without except excluding subject depending whichever = + < > ≤ ≥"
)
_LIMITS_IN_BRACKETS = _LIMITS | NEGATIONS | words("some most when where under over up least")
_DOSES_AND_PRICES = words("mg mcg ml µg mg/kg £ $ €")
_SHARES = words("% percent cent")
_MEASURES = words("percentage proportion number rate share risk incidence prevalence")
_PLANNED = words("set expected scheduled slated plans")
_REPORTS = word_lists.VIEWS | words("announce confirm reveal show find admit")
_MODALS = words("may can must shall should ought need")
_OBLIGING = words("require entitle allow permit oblige eligible mean define recommend advise")
_ABBREVIATION = re.compile(r"[a-z]?[A-Z][\w&.-]{0,8}[A-Z\d][a-z.]?")


def limits_the_claim(context: Context, index: int) -> bool:
    """Whether the sentence might be false without the phrase that a token heads."""
    token, span = context.tokens[index], context.spans[index]
    relation = token.relation.partition(":")[0]
    if _is_correlative(context, index) or is_doubted(context, index) or _frames(context, index):
        return True
    said = context.lower[span.start : span.stop]
    if not _LIMITS.isdisjoint(said[:2]) or "respectively" in context.lower:
        return True
    if _tells_apart(context, index):
        return True
    if relation in ("cc", "discourse") or _only_adds(context, index):
        return not _LIMITS.isdisjoint(said) and _is_a_rule(context, context.sentence.root)
    return _is_counted(context, index) or any(
        _widens(context, node, below) for node, below in _scope(context, index)
    )


def brackets_limit(context: Context, pair: range) -> bool:
    """Whether brackets hold a limit, dose, price or abbreviation, or stand in a rule."""
    inside = context.lower[pair.start + 1 : pair.stop - 1]
    if not (_LIMITS_IN_BRACKETS.isdisjoint(inside) and _DOSES_AND_PRICES.isdisjoint(inside)):
        return True
    if _ABBREVIATION.fullmatch(context.tokens[pair.start + 1].form) and len(inside) == 1:
        return True  # later sentences may use it
    return context.word(pair.stop) in ("=", "+") or _is_a_rule(context, context.sentence.root)


def is_particular(context: Context, noun: int) -> bool:
    """Whether a noun's clause tells of an event, or of one named thing, and states no general law.

    "Towns perform functions that ..." is about all towns, and says little without its ending.
    """
    for node in [noun, *context.ancestors(noun)]:
        if is_an_event(context, node) and context.is_finite(node):
            return True
        if subjects := context.dependents(node, "nsubj"):
            subject = context.tokens[subjects[0]]
            if subject.tag.startswith("W"):
                continue
            past = context.tokens[context.tensed_verb(node)].tag == "VBD"
            return past or subject.upos == "PROPN" or subject.lemma.lower() in ("he", "she", "it")
    return False


def is_doubted(context: Context, index: int) -> bool:
    """Whether a phrase holds a word that discredits a source: "according to a false report"."""
    return any(context.lower[i] in word_lists.DOUBTING for i in context.spans[index])


def _tells_apart(context: Context, index: int) -> bool:
    """Whether a modifier names the sides of a relation: "disputes between [rival] miners"."""
    token = context.tokens[index]
    modifies = token.relation in ("amod", "compound", "nmod", "acl", "acl:relcl")
    return modifies and context.marker(token.head) == "between" and not is_set_off(context, index)


def _is_correlative(context: Context, index: int) -> bool:
    """A half of "the more, the better", or the "the" that opens it."""
    start = context.spans[index].start
    return context.lower[start] == "the" and context.tokens[start].relation == "advmod"


def _frames(context: Context, index: int) -> bool:
    """Whether a phrase says in whose view, in what story or in what case the rest holds."""
    token, marker = context.tokens[index], context.marker(index)
    if not token.relation.startswith(("obl", "advcl", "parataxis")):
        return False
    if marker in ("according", "unlike", "per") or token.lemma in word_lists.HEDGING:
        return True
    if token.relation == "advcl" and _is_a_condition(context, index):
        return True
    if token.lemma in word_lists.VIEWS and context.is_finite(index) and marker in ("", "as"):
        return True
    # "In Spain, the limit is 18" and "For adults, the dose is two tablets" state no general fact.
    opens = index < token.head and token.relation.startswith(("obl", "advcl"))
    if token.lemma.lower() in word_lists.STORIES and marker == "in":
        return opens
    if not opens or _is_background(context, index):
        return False
    # "In Kent, 300 homes were flooded" counts only those in Kent.
    parts = context.dependents(token.head, "nsubj", "obj")
    general = any(_has_a_number(context, i) or _is_a_bare_plural(context, i) for i in parts[:1])
    return not is_an_event(context, token.head) or (general and marker in ("in", "among", "for"))


def _is_a_bare_plural(context: Context, noun: int) -> bool:
    return context.tokens[noun].tag == "NNS" and not context.dependents(noun, "det", "nmod:poss")


def _is_background(context: Context, index: int) -> bool:
    """Whether a phrase gives a reason, a contrast, a date or something else that went on."""
    token, marker = context.tokens[index], context.marker(index)
    if token.relation.startswith("obl") and token.lemma in word_lists.SIGNPOSTS:
        return token.tag != "NNS"  # "in many instances" is a hedge
    if context.lower[context.spans[index].start] == "given":
        return True
    if token.relation.startswith("advcl") and marker in ("", "with"):
        return token.tag in ("VBG", "VBN") and not context.is_finite(index)
    if marker == "after" and token.upos == "PROPN" and not is_time(context, index):
        return False  # "the largest after China"
    if marker in ("after", "following") and context.restricts(token.head) and index > token.head:
        return False  # "avoided the press after May"
    if marker in ("after", "following", "amid", "as") or _is_date(context, index):
        return is_an_event(context, token.head) and not context.is_negated(token.head)
    return marker in word_lists.BACKGROUND


def _only_adds(context: Context, index: int) -> bool:
    """Whether a phrase makes a statement of its own, and so limits nothing around it."""
    token = context.tokens[index]
    relation, set_off = token.relation.partition(":")[0], is_set_off(context, index)
    if relation in ("conj", "parataxis") and context.tokens[token.head].head < 0:
        plain = not (_is_a_rule(context, token.head) or context.is_conditional(token.head))
        return context.is_clause(index) and plain
    if relation in ("appos", "acl") or token.relation == "advcl:relcl":
        # In a rule, what looks like an aside is as often one of its terms.
        ruled = _is_a_rule(context, context.sentence.root) and "relcl" not in token.relation
        return set_off and not (ruled and context.tokens[token.head].upos != "PROPN")
    describes = relation in ("amod", "compound") or token.relation == "nmod:desc"
    if context.tokens[token.head].upos == "PROPN" and describes:
        return True
    if relation == "nmod" and set_off and context.tokens[token.head].upos == "PROPN":
        return True
    if _is_a_rule(context, token.head) or _is_a_rule(context, context.sentence.root):
        return False
    if _is_date(context, index) and index < token.head and not context.is_negated(token.head):
        return is_an_event(context, token.head)
    if set_off and context.lower[context.spans[index].start] in word_lists.EXAMPLES:
        return True
    if context.marker(index) in ("despite", "although"):  # it holds whatever the clause says
        return relation in ("obl", "advcl")
    if relation not in ("obl", "advcl") or not _is_background(context, index):
        return False
    # "Did not leave because it rained" may deny only the reason, unless a comma comes between.
    parted = set_off or context.word(context.phrase(index).stop) == "," and index < token.head
    outright = context.tokens[token.head].head < 0 and not context.is_negated(token.head)
    return parted or (outright and context.marker(index) in ("after", "following", "amid"))


def _scope(context: Context, index: int) -> list[tuple[int, int]]:
    """Each word above a phrase, with its dependent that leads there, up to a statement's head."""
    steps = []
    for node in context.ancestors(index):
        # A joined clause with its own subject shares only the first one's condition.
        joined = context.tokens[index].relation == "conj" and context.is_clause(index)
        if not joined or _is_a_condition(context, node) or _is_a_rule(context, node):
            steps.append((node, index))
        own_statement = context.tokens[node].head >= 0 and _only_adds(context, node)
        if own_statement:
            break
        index = node
    return steps


def _widens(context: Context, node: int, below: int) -> bool:
    """Whether vaguer words under ``below`` would make ``node`` claim more."""
    token, relation = context.tokens[node], context.tokens[below].relation
    if relation.startswith(("nsubj", "csubj")):
        return _is_a_condition(context, node) or not _names_particular_things(context, below, node)
    if _is_a_rule(context, node) or _is_a_condition(context, node) or token.lemma in _MEASURES:
        return True
    if relation == "ccomp" and token.lemma in _REPORTS and not _is_denied(context, node):
        return False
    if _is_denied(context, node) or _picks_from_a_kind(context, node, below):
        return True
    dated = _is_date(context, below) or (
        relation == "obl" and context.tokens[below].lemma in word_lists.OCCASIONS
    )
    if is_an_event(context, node) and (relation == "obl:agent" or dated):
        return False
    if (
        relation.startswith(("obl", "advcl"))
        and is_an_event(context, node)
        and _is_background(context, below)
    ):
        return False
    if context.is_quantified(node) and not is_time(context, node) or context.restricts(node):
        return relation != "conj" or not context.is_finite(below)
    picked = context.dependents(node, "obj", "xcomp", "advmod")
    ranked = any(i != below and _is_ranked(context, i) for i in picked)
    if context.marker(below) in ("since", "during", "after", "before"):  # "every race since 1990"
        others = context.dependents(node, "obj", "obl")
        ranked = ranked or any(i != below and context.is_quantified(i) for i in others)
    return ranked or token.lemma in word_lists.FORBIDDING


def _picks_from_a_kind(context: Context, noun: int, below: int) -> bool:
    """As in "is advised for adults who smoke", where the rest is true only of those picked."""
    restricts = context.tokens[below].relation.startswith(("acl", "nmod")) and below > noun
    whom = context.marker(noun) in ("for", "in", "to", "among")
    return (
        restricts and whom and _is_a_bare_plural(context, noun) and not is_particular(context, noun)
    )


def _is_denied(context: Context, node: int) -> bool:
    """Whether a word is negated. The "not" of a joined clause is that clause's own."""
    return context.lower[node] in NEGATIONS or context.is_negated(node)


def _is_ranked(context: Context, index: int) -> bool:
    near = [index, *context.dependents(index, "amod", "advmod")]
    return any(context.tokens[i].tag in ("JJS", "RBS") or context.lower[i] == "only" for i in near)


def _is_counted(context: Context, index: int) -> bool:
    """In "has five red cars" and "rose 3% in Europe", the phrase says what the number counts."""
    token = context.tokens[index]
    head = context.tokens[token.head]
    if token.relation in ("conj", "advcl", "advmod") or _is_date(context, token.head):
        return False
    if head.upos != "VERB":
        told = any(is_an_event(context, verb) for verb in context.ancestors(token.head)[:1])
        return _has_a_number(context, token.head) and not (told and head.tag == "NNS")
    measures = context.dependents(token.head, "obj", "obl", "nsubj")
    shares = any(context.lower[i] in _SHARES for i in measures if i != index)
    return shares and not _is_date(context, index)


def _is_date(context: Context, index: int) -> bool:
    named = context.tokens[index].upos in ("PROPN", "NUM") or context.marker(index) == ""
    dated = is_time(context, index) or context.lower[index] in word_lists.DATES
    return named and dated and context.marker(index) in ("", "in", "on", "at", "during")


def _has_a_number(context: Context, index: int) -> bool:
    numbers = [index, *context.dependents(index, "nummod")]
    return any(is_number(context.lower[i]) and not context.is_year(i) for i in numbers)


def _names_particular_things(context: Context, subject: int, verb: int) -> bool:
    """False for "babies born early", which stands for every such baby."""
    if context.is_negated(verb) or _is_a_rule(context, verb):
        return False
    pointed = {"this", "these"} & {context.lower[i] for i in context.dependents(subject, "det")}
    named = context.tokens[subject].upos == "PROPN"
    return bool(pointed) or named or is_an_event(context, verb)


def is_an_event(context: Context, verb: int) -> bool:
    """Whether a clause tells what happened, is going on or is to come, and not how things are."""
    token, tensed = context.tokens[verb], context.tokens[context.tensed_verb(verb)]
    perfect = tensed.lemma == "have" and tensed.relation == "aux"
    under_way = token.tag == "VBG" and context.is_finite(verb)
    to_come = tensed.lemma == "will" or context.lower[verb] in _PLANNED
    return token.upos == "VERB" and (tensed.tag == "VBD" or perfect or under_way or to_come)


def _is_a_rule(context: Context, verb: int) -> bool:
    """Whether a clause is an order, a duty, a permission or a definition."""
    helpers = {context.lower[i] for i in context.dependents(verb, "aux")}
    token = context.tokens[verb]
    orders = token.tag == "VB" and token.head < 0 and not context.dependents(verb, "nsubj", "expl")
    obliges = token.lemma in _OBLIGING and not is_an_event(context, verb)
    addressed = any(context.lower[i] == "you" for i in context.dependents(verb, "nsubj"))
    return orders or obliges or addressed or (bool(helpers & _MODALS) and "have" not in helpers)


def _is_a_condition(context: Context, node: int) -> bool:
    marks = {context.lower[i] for i in context.sentence.children[node]}
    habit = marks & {"when", "where", "once"} and not is_an_event(context, node)
    return bool(habit) or context.is_conditional(node) or "?" in marks
