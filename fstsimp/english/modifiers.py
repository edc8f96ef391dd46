"""Whether a phrase only adds to its head, so that the sentence holds without it."""

from fstsimp.english.context import CONDITIONS, DASHES, Context
from fstsimp.english.idle_words import is_idle_adjective, is_idle_adverb
from fstsimp.english.roles import RELATIONAL, is_in_subject, is_indefinite, is_past_event, is_time
from fstsimp.text.words import words

_OPENERS = words("example instance addition fact result turn course particular contrast end")
_PLACE_MARKS = words("in on at")
_ADJUNCT_MARKS = words(
    "during after before throughout within near despite via through following under across along "
    "alongside amid upon due because using"
)
_NOUN_MARKS = words("in at near during throughout within from across around along")
# These verbs say little, or something else, without the phrase that follows.
NEEDS_PHRASE = words(
    "be put place set lay base locate situate find live lie stand sit keep leave spend involve "
    "result focus rely depend take have make get use see hold include engage invest interest "
    "concentrate divide specialize specialise bear bring play give turn remain become do call "
    "know consider spread occur appear happen pass run go come send carry throw lead rank list"
)
_LOOSE_MARKS = words("although though while whilst whereas because since as despite with after due")
_STORY_MARKS = words("after before while when because due")
HEDGES = words(
    "trend average basis term condition exception accord depend assume except exclude say claim "
    "report allege tell put believe"
)
_FRAMES = words("base compare give take see measure ask use start begin consider speak judge")
_RELATIVE_WORDS = words("which who whom whose where when")


def detail_kind(context: Context, index: int, span: range) -> str | None:
    """The kind of side detail that the phrase ``span``, headed by ``index``, is, if any."""
    token = context.tokens[index]
    relation = token.relation.partition(":")[0]
    before, after = context.word(span.start - 1), context.word(span.stop)
    closed = after in ("", ",", ".", ";", ":", *DASHES)
    if relation == "advmod":
        return "adverb" if is_idle_adverb(context, index, span) else None
    if relation == "amod":
        return "adjective" if is_idle_adjective(context, index, span) else None
    if relation == "conj" and before == after == "," and _is_middle_item(context, index, span):
        return "item"
    if relation in ("conj", "parataxis"):
        return (
            "conjunct" if after in ("", ".") and _is_last_statement(context, index, span) else None
        )
    if span.start == 0:
        parted = after == "," or (len(span) <= 4 and is_time(context, index))
        return "opener" if parted and _is_opener(context, index) else None
    closed = closed or (relation in ("obl", "nmod") and _another_follows(context, index, span))
    if index < token.head or not closed or not ends_its_phrase(context, span):
        return None
    if before in (",", *DASHES):
        return _set_off_kind(context, index, span)
    if context.widens(token.head) or is_in_subject(context, token.head):
        return None
    if context.tokens[span.start - 1].lemma in RELATIONAL:  # the parser may have missed the link
        return None
    test, kind = _TRAILING.get(relation, (None, ""))
    return kind if test and test(context, index) else None


def _another_follows(context: Context, index: int, span: range) -> bool:
    """Whether a phrase that surely belongs to the verb comes next: a date, or a second verb."""
    if context.word(span.start - 1) == ",":
        return False
    return any(
        other.start == span.stop
        and context.tokens[node].head in context.ancestors(index)
        and (
            is_time(context, node)
            or (context.tokens[node].relation == "conj" and context.is_finite(node))
        )
        and context.marker(node) not in ("to", "until", "and")
        for node, other in enumerate(context.spans)
        if other
    )


def ends_its_phrase(context: Context, span: range) -> bool:
    """False where a list seems to go on after the phrase: the parser has cut it short."""
    if context.word(span.stop) != ",":
        return True
    after = span.stop + 1
    starting = [n for n, other in enumerate(context.spans) if other and other.start == after]
    listed = any(
        context.tokens[n].relation in ("conj", "appos", "dep") and not context.is_finite(n)
        for n in starting
    )
    return not listed


def _set_off_kind(context: Context, index: int, span: range) -> str | None:
    token, inside = context.tokens[index], context.lower[span.start : span.stop]
    marker = context.marker(index)
    if token.relation == "appos" and _is_wider_place(context, index, span):
        return "region"
    if token.relation == "appos":
        return "apposition" if _is_description(context, index, span) else None
    if _RELATIVE_WORDS & set(inside[:3]) and token.relation.startswith(("acl", "advcl")):
        return "relative" if inside[0] != "when" or token.relation != "advcl" else None
    if token.relation == "acl" and token.tag in ("VBN", "VBG") and marker != "to":
        return "relative"
    if token.relation == "advcl" and CONDITIONS.isdisjoint(inside) and token.lemma not in HEDGES:
        participle = not marker and token.tag in ("VBG", "VBN") and not context.is_finite(index)
        return "clause" if participle or (marker in _LOOSE_MARKS and inside[0] == marker) else None
    if inside[0] in ("notably", "especially", "particularly", "mostly") and marker == "including":
        return "noun_modifier"
    listing = ("including", "such", "especially", "particularly", "notably", "despite", "due")
    if token.relation.startswith(("nmod", "obl")) and inside[0] in listing:
        return "noun_modifier"
    placing = (
        marker in _PLACE_MARKS | _ADJUNCT_MARKS | _NOUN_MARKS | {"with"} and inside[0] == marker
    )
    placing = placing and "or" not in inside  # "from the cell, from the tissue, or from ..."
    if token.relation in ("obl", "nmod") and placing and not context.widens(token.head):
        complete = token.relation == "nmod" or has_complement(context, token.head, index)
        return "verb_modifier" if complete and token.lemma not in HEDGES else None
    return None


def _is_wider_place(context: Context, index: int, span: range) -> bool:
    """The second name of "in Lyon, France"."""
    head = context.tokens[index].head
    names = all(context.tokens[i].upos == "PROPN" for i in (head, *span))
    alone = not context.dependents(head, "conj") and context.word(span.stop + 1) not in (
        "and",
        "or",
    )
    return names and alone and len(span) <= 2 and context.marker(head) in ("in", "near", "from")


def _is_description(context: Context, index: int, span: range) -> bool:
    """Names after a common noun, and the items of a list, are often parsed as appositions too."""
    token, head = context.tokens[index], context.tokens[context.tokens[index].head]
    described = token.upos == "NOUN" and (head.upos == "PROPN" or context.dependents(index, "det"))
    listed = (
        context.dependents(token.head, "conj")
        or len(context.dependents(token.head, "appos")) > 1
        or head.relation in ("conj", "appos")
        or context.word(span.stop + 1) in ("and", "or")
        or "," in context.lower[span.start : span.stop]
    )
    return bool(described) and not listed


def _is_opener(context: Context, index: int) -> bool:
    token, marker = context.tokens[index], context.marker(index)
    if token.head != context.sentence.root or not token.relation.startswith(("obl", "advcl")):
        return False
    if marker in ("although", "though", "despite", "whereas", "like", "due", "because"):
        return _leaves_no_orphan(context, index)
    if token.lemma in _OPENERS and len(context.spans[index]) <= 3:
        return True
    if token.relation == "advcl" and not marker and token.tag in ("VBN", "VBG"):
        return token.lemma not in _FRAMES | HEDGES and _leaves_no_orphan(context, index)
    if token.relation == "advcl" and token.tag == "VB" and context.lower[0] in ("to", "in"):
        needed = context.tokens[context.tensed_verb(token.head)].tag == "MD"
        return not needed and token.lemma != "be" and _leaves_no_orphan(context, index)
    dated = is_time(context, index) and marker in ("in", "on", "during", "")
    framing = dated or marker in ("after", "following", "during", "upon")
    event = is_past_event(context, token.head) and not context.widens(token.head)
    return event and framing and _leaves_no_orphan(context, index)


def _leaves_no_orphan(context: Context, index: int) -> bool:
    """False where a later pronoun may stand for a noun in the phrase."""
    span = context.spans[index]
    nouns = any(
        context.tokens[i].upos in ("NOUN", "PROPN") and not is_time(context, i) for i in span
    )
    return not (nouns and any(t.tag.startswith("PRP") for t in context.tokens[span.stop :]))


def _is_last_statement(context: Context, index: int, span: range) -> bool:
    """The second of two joined clauses or verb phrases."""
    head = context.tokens[index].head
    joined = context.lower[span.start] == "and" or context.word(span.start - 1) == ";"
    others = [i for i in context.dependents(head, "conj", "parataxis") if i != index]
    if not joined or not all(context.dependents(i, "cc") for i in others):
        return False
    added = context.tokens[head].relation == "acl:relcl" and not context.widens(head)
    if not (head == context.sentence.root or added) or context.dependents(head, "cc"):
        return False
    if added and is_in_subject(context, head):
        return False
    verb = (
        context.is_finite(index) or context.tokens[index].tag == context.tokens[head].tag == "VBN"
    )
    if not verb or context.is_negated(head) or context.is_conditional(index):
        return False
    # In "wrote and directed the film", the first verb needs the second one's object.
    return span.start - head > 2 or (bool(context.dependents(head, "cop")) and span.start > 4)


def _is_middle_item(context: Context, index: int, span: range) -> bool:
    """Neither the first nor the last of some examples, or of the events in a story."""
    head = context.tokens[index].head
    items = context.dependents(head, "conj")
    if index == items[-1] or context.dependents(index, "cc") or context.widens(head):
        return False
    if len(items) < 3 or not any(context.spans[i].start == span.stop + 1 for i in items):
        return False
    above = context.tokens[head].head
    listed = above >= 0 and context.tokens[above].lemma == "include"
    examples = listed or context.marker(head) in ("including", "such")
    return examples or (
        above < 0 and is_past_event(context, head) and is_past_event(context, index)
    )


def has_complement(context: Context, verb: int, index: int) -> bool:
    """Whether a verb has something else between it and a phrase."""
    others = [i for i in context.dependents(verb, "obj", "obl", "xcomp") if verb < i < index]
    others = [i for i in others if context.word(context.spans[i].start - 1) != ","]
    return bool(others) and not any(context.lower[i] in ("it", "them") for i in others)


def _is_verb_adjunct(context: Context, index: int) -> bool:
    verb, marker = context.tokens[index].head, context.marker(index)
    lemma = context.tokens[verb].lemma
    if context.tokens[verb].upos != "VERB" or not has_complement(context, verb, index):
        return False
    if context.tokens[context.spans[index].start].tag == "RB":  # "only in 1900", "even in winter"
        return False
    if not is_past_event(context, verb):
        particular = context.tokens[index].upos == "PROPN" and marker in _PLACE_MARKS | _NOUN_MARKS
        return particular and marker != "from" and lemma not in NEEDS_PHRASE
    if is_time(context, index) and (marker in _PLACE_MARKS or marker == "during"):
        return lemma not in ("spend", "take", "leave", "put", "set")
    named = marker in _PLACE_MARKS and context.tokens[index].upos == "PROPN"
    named = named or context.tokens[index].relation == "obl:agent"
    return (named or marker in _ADJUNCT_MARKS) and lemma not in NEEDS_PHRASE


def _is_circumstance(context: Context, index: int) -> bool:
    """When or why a past event happened."""
    verb = context.tokens[index].head
    if not (is_past_event(context, verb) and has_complement(context, verb, index)):
        return False
    if context.dependents(verb, "aux:pass") and context.tokens[index].tag == "VB":
        return False  # "was chosen in May to lead" needs its infinitive
    first = context.lower[context.spans[index].start]
    purpose = context.marker(index) in ("to", "in") and context.tokens[index].tag == "VB"
    free = context.tokens[verb].lemma not in NEEDS_PHRASE and verb == context.sentence.root
    return free and (first in _STORY_MARKS or purpose)


def _says_enough(context: Context, noun: int, index: int) -> bool:
    """ "It is a town" says next to nothing; "it is a market town in Peru" can lose more."""
    token = context.tokens[noun]
    others = [i for i in context.dependents(noun, "amod", "compound", "nmod", "acl") if i < index]
    above = context.tokens[token.head].lemma if token.head >= 0 else ""
    vague = token.lemma in RELATIONAL or token.relation == "conj"
    return bool(others) and not vague and above not in ("put", "place", "keep", "leave", "take")


def _is_noun_adjunct(context: Context, index: int) -> bool:
    noun, marker = context.tokens[index].head, context.marker(index)
    if context.tokens[noun].upos == "PROPN":
        placed = context.tokens[index].upos == "PROPN" or is_time(context, index)
        return placed and marker in ("in", "near") and context.tokens[noun].head >= 0
    if marker in ("such", "including"):
        counted = context.dependents(noun, "amod", "compound", "nummod")
        return bool(counted) and context.tokens[noun].lemma not in RELATIONAL
    placed = context.tokens[index].upos == "PROPN" or is_time(context, index)
    unique = context.tokens[noun].head < 0 and not is_indefinite(context, noun)
    added = (
        marker in ("with", "by") and is_indefinite(context, noun) and _is_particular(context, noun)
    )
    return (
        (added or (placed and marker in _NOUN_MARKS))
        and not unique
        and _says_enough(context, noun, index)
    )


def _is_added_description(context: Context, index: int) -> bool:
    """A relative clause with no comma, on a noun that names no particular one."""
    noun, token = context.tokens[index].head, context.tokens[index]
    clause = token.relation == "acl:relcl" or (
        token.tag in ("VBN", "VBG") and not context.marker(index)
    )
    plain = (
        context.tokens[noun].relation in ("obj", "obl")
        and context.tokens[noun].lemma not in RELATIONAL
    )
    enough = is_indefinite(context, noun) and (plain or _says_enough(context, noun, index))
    return clause and enough and _is_particular(context, noun)


def _is_particular(context: Context, noun: int) -> bool:
    """Whether a noun describes one named thing, or took part in one past event."""
    verb = context.tokens[noun].head
    if verb < 0:  # "A square is a flat shape that ..." is a definition, and needs all its parts
        subjects = context.dependents(noun, "nsubj")
        return all(context.tokens[i].upos in ("PROPN", "PRON") for i in subjects)
    if verb != context.sentence.root or context.tokens[verb].lemma in ("refer", "mean", "need"):
        return False
    named = any(context.tokens[i].upos == "PROPN" for i in context.dependents(verb, "nsubj"))
    return named or is_past_event(context, verb)


_TRAILING = {
    "obl": (_is_verb_adjunct, "verb_modifier"),
    "advcl": (_is_circumstance, "circumstance"),
    "nmod": (_is_noun_adjunct, "noun_modifier"),
    "acl": (_is_added_description, "description"),
}
