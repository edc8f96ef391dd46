"""Deeper cuts: phrases known by their place in the grammar alone, and not by their words."""

from fstsimp.english.context import CONDITIONS, DASHES, Context
from fstsimp.english.idle_words import HEDGING_ADVERBS
from fstsimp.english.modifiers import HEDGES, NEEDS_PHRASE, ends_its_phrase, has_complement
from fstsimp.english.roles import RELATIONAL, TIMES, is_in_subject, is_indefinite, is_past_event
from fstsimp.text.words import words

CUTS = (
    "cut_word",
    "cut_phrase",
    "cut_clause",
    "cut_conjunct",
    "cut_opener",
    "cut_aside",
    "last_resort",
)
# "A former judge" is no judge, and "the other side" is not "the side".
_CHANGING = words(
    "former future late early old new other same different similar own such next last only first "
    "main chief prime alleged supposed possible potential likely apparent so-called fake false "
    "proposed planned expected estimated suspected attempted failed retired would-be fictional "
    "high low upper lower inner outer middle mid long short full half little few many much more "
    "less several multiple certain average total good bad poor right left wrong assistant deputy "
    "vice acting honorary artificial imaginary virtual hypothetical previous following remaining "
    "mean median key past northern southern eastern western north south east west central civil "
    "common due real great invalid illegal illicit incorrect inaccurate incomplete informal "
    "indirect insufficient inadequate inactive improper irregular irrelevant invisible faulty "
    "defective missing misleading dishonest"
)
_PLACING = words("put place set lay base turn make give take keep leave use see know regard refer")
_CLAUSE_MARKS = words("after before while because although though since by despite")
_BOUND_MARKS = words(
    "of to as than into between per like except without against until about according for from "
    "with out"
)


def cut_kind(context: Context, index: int, span: range) -> str | None:
    """The kind of cut that drops the phrase ``span``, headed by ``index``, if one may."""
    token = context.tokens[index]
    relation, head = token.relation.partition(":")[0], token.head
    before, after = context.word(span.start - 1), context.word(span.stop)
    if not CONDITIONS.isdisjoint(context.lower[span.start : span.stop]):
        return None
    if _is_aside(context, index, span):
        return "cut_aside"
    if context.widens(head):
        return None
    if relation in ("amod", "advmod"):
        alone = not {before, after} & {",", "and", "or", "but"} and len(span) <= 2
        alone = alone and HEDGING_ADVERBS.isdisjoint([before, *context.lower[span.start : index]])
        return "cut_word" if alone and _is_plain_modifier(context, index) else None
    if span.start == 0:
        opens = head == context.sentence.root and relation in ("obl", "advcl") and after == ","
        framing = context.marker(index) in ("according", "in", "for", "under", "unlike", "as", "by")
        opens = opens and context.marker(index) not in ("", "with") and is_past_event(context, head)
        return "cut_opener" if opens and not framing and token.lemma not in HEDGES else None
    closed = after in ("", ",", ".", ";", *DASHES) and ends_its_phrase(context, span)
    if span.start and context.tokens[span.start - 1].lemma in RELATIONAL:
        return None
    if index < head or not closed or (is_in_subject(context, head) and before != ","):
        return None
    if _defines(context) and before != ",":
        return None
    if relation == "conj":
        return "cut_conjunct" if _is_last_of_two(context, index, span) else None
    if relation in ("obl", "nmod"):
        return "cut_phrase" if _is_loose_phrase(context, index) else None
    return (
        "cut_clause" if relation in ("acl", "advcl") and _is_loose_clause(context, index) else None
    )


def _is_aside(context: Context, index: int, span: range) -> bool:
    """A noun phrase that commas or dashes set off, and that cannot be an item of a list."""
    token, before, after = (
        context.tokens[index],
        context.word(span.start - 1),
        context.word(span.stop),
    )
    if token.relation != "appos" or before not in (",", *DASHES) or after not in (before, ".", ""):
        return False
    commas = context.lower.count(",") - (before == ",") - (after == ",")
    listed = commas and before == "," and context.dependents(token.head, "conj", "appos") != [index]
    named = context.tokens[token.head].upos == "PROPN" or before != ","
    described = token.upos != "PROPN" and context.word(span.stop + 1) not in ("and", "or")
    return named and described and not listed and context.tokens[token.head].relation != "conj"


def _defines(context: Context) -> bool:
    """Whether a sentence tells what a kind of thing is or does, and so needs all its parts."""
    root = context.sentence.root
    subjects = [context.tokens[i] for i in context.dependents(root, "nsubj")]
    named = any(token.upos == "PROPN" or token.tag == "PRP" for token in subjects)
    return not named and context.tokens[context.tensed_verb(root)].tag != "VBD"


def _is_plain_modifier(context: Context, index: int) -> bool:
    token, word = context.tokens[index], context.lower[index]
    head = context.tokens[token.head]
    if token.relation == "advmod":
        manner = word.endswith("ly") and word not in HEDGING_ADVERBS and head.relation != "amod"
        placed = index < token.head or has_complement(context, token.head, index)
        return manner and placed and head.upos == "VERB"
    if head.upos != "NOUN" or index > token.head or head.lemma in RELATIONAL | TIMES:
        return False
    if (
        not (token.form.islower() and word.isalpha())
        or word in _CHANGING
        or word.startswith(("non", "un", "anti"))
        or word.endswith(("th", "less"))
    ):
        return False
    # A noun that is left bare says too little: "a plant", "a party".
    others = len(context.dependents(token.head, "amod", "compound", "nmod")) > 1
    countable = head.tag == "NNS" or bool(context.dependents(token.head, "det", "nmod:poss"))
    rival = sum(other.lemma == head.lemma for other in context.tokens) > 1
    predicate = head.head < 0 or context.marker(token.head) == "as"
    if predicate and index + 1 == token.head:
        return False
    return (
        token.tag == "JJ" and countable and others and not (rival or is_in_subject(context, index))
    )


def _is_last_of_two(context: Context, index: int, span: range) -> bool:
    head = context.tokens[index].head
    if context.lower[span.start] != "and" or context.dependents(head, "conj") != [index]:
        return False
    if context.dependents(head, "cc") or is_in_subject(context, head):
        return False
    if context.tokens[head].upos == "VERB":
        return context.is_finite(head) and has_complement(context, head, index)
    # "Between A and B" and "consists of A and B" need both.
    above = context.tokens[context.tokens[head].head].lemma
    partial = context.marker(head) in ("including", "such", "for") or above in ("include", "have")
    return context.tokens[head].tag == "NNS" and partial


def _is_loose_phrase(context: Context, index: int) -> bool:
    head, marker = context.tokens[index].head, context.marker(index)
    above = context.tokens[head]
    if not marker or marker in _BOUND_MARKS or context.tokens[index].lemma in HEDGES:
        return False
    if above.upos == "VERB":
        return has_complement(context, head, index) and above.lemma not in NEEDS_PHRASE
    # The phrase may be part of a name, or what makes its noun "the" one.
    if above.upos == "PROPN" or "the" in map(context.word, context.dependents(head, "det")):
        return False
    others = [i for i in context.dependents(head, "amod", "compound", "nmod", "flat") if i < index]
    return above.upos == "NOUN" and bool(others) and above.lemma not in RELATIONAL


def _is_loose_clause(context: Context, index: int) -> bool:
    token = context.tokens[index]
    above = context.tokens[token.head]
    if token.lemma in HEDGES:
        return False
    if token.relation.startswith("advcl"):
        whole = has_complement(context, token.head, index) or context.dependents(token.head, "cop")
        loose = context.marker(index) in _CLAUSE_MARKS and above.lemma not in NEEDS_PHRASE
        return bool(whole) and loose
    described = token.relation == "acl:relcl" or not context.marker(index)
    known = is_indefinite(context, token.head) or above.upos == "PROPN"
    bare = above.upos == "NOUN" and not context.dependents(token.head, "amod", "compound", "nmod")
    return described and known and not bare and above.lemma not in RELATIONAL


def is_last_resort(context: Context, index: int, span: range) -> bool:
    """Whether a modifier can go when shortness matters more than detail.

    The sentence stays grammatical and no wider in its claim, but may lose much of its point.
    """
    token = context.tokens[index]
    relation, above = token.relation.partition(":")[0], context.tokens[token.head]
    before, after = context.word(span.start - 1), context.word(span.stop)
    if not CONDITIONS.isdisjoint(context.lower[span.start : span.stop]) or token.lemma in HEDGES:
        return False
    if relation == "conj":
        second = context.dependents(token.head, "conj") == [index] and above.head < 0
        whole = has_complement(context, token.head, index) or context.dependents(token.head, "cop")
        second = second and context.is_finite(index)
        return second and bool(whole) and context.lower[span.start] in ("and", "but")
    if span.start == 0:
        return relation in ("obl", "advcl") and after == "," and not context.widens(token.head)
    if before == "," and after in (",", ".", "") and relation in ("acl", "advcl", "obl", "nmod"):
        return ends_its_phrase(context, span)
    if (
        context.widens(token.head)
        or is_in_subject(context, token.head)
        or above.lemma in RELATIONAL
    ):
        return False
    if relation == "amod":
        alone = not {before, after} & {",", "and", "or", "but"} and index < token.head
        ranking = token.form.endswith("th") or token.form in _CHANGING
        return alone and token.form.islower() and not ranking
    if index < token.head or after not in ("", ",", ".", ";") or not ends_its_phrase(context, span):
        return False
    if relation in ("obl", "advcl"):
        bound = above.lemma in _PLACING or context.marker(index) in ("as", "into", "than")
        return above.upos == "VERB" and has_complement(context, token.head, index) and not bound
    if not (is_indefinite(context, token.head) or above.upos == "PROPN"):
        return False  # "the damage done to nerves" needs what picks it out
    return relation in ("nmod", "acl") and context.marker(index) not in (
        "of",
        "to",
        "that",
        "between",
    )
