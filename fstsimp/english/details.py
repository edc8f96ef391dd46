"""Side details: the parts of a sentence that can go and leave it grammatical and true.

A learned deletion is used only if it removes whole details and nothing else.
"""

from collections.abc import Iterator
from typing import NamedTuple

from fstsimp.english.context import CONDITIONS, Context, words

KINDS = (
    "parenthesis",
    "apposition",
    "relative",
    "clause",
    "conjunct",
    "opener",
    "adverb",
    "adjective",
    "verb_modifier",
    "noun_modifier",
)

_ADVERBS = words(
    "also very quite extremely highly currently presently actually really simply "
    "eventually subsequently ultimately finally specifically particularly especially "
    "essentially basically officially formally successfully immediately directly completely "
    "entirely totally fully greatly significantly considerably substantially strongly heavily "
    "deeply quickly rapidly slowly gradually suddenly carefully clearly obviously certainly "
    "definitely indeed thus therefore hence however nevertheless nonetheless moreover furthermore "
    "additionally consequently meanwhile accordingly notably famously already then "
    "soon promptly thereafter collectively actively extensively severely dramatically truly "
    "absolutely incredibly personally naturally exactly precisely likewise similarly"
)
_OPENERS = words(
    "example instance addition fact result turn course general particular contrast end"
)
_TIMES = words(
    "year month week day time century decade morning evening night summer winter spring autumn "
    "january february march april may june july august september october november december "
    "monday tuesday wednesday thursday friday saturday sunday"
)
_ADJECTIVES = words(
    "famous well-known notable prominent renowned distinguished eminent celebrated popular "
    "important significant major substantial considerable extensive vast huge enormous massive "
    "large small tiny brief entire whole overall various numerous several particular specific "
    "actual distinct distinctive separate individual respective subsequent additional "
    "successful influential remarkable beautiful complex elaborate typical traditional "
    "historic official formal powerful intense severe dramatic unique current modern"
)
_ADJUNCT_MARKS = words("in on at during after throughout within near despite via through following")
_NOUN_MARKS = words("in at near during including such throughout within")
# These verbs say little without the phrase that follows.
_NEEDS_PHRASE = words(
    "be put place set lay base locate situate find live lie stand sit keep leave spend involve "
    "result focus rely depend take have make get use see hold include engage invest interest "
    "concentrate divide specialize specialise bear bring play give turn remain become do call "
    "know consider spread occur appear happen"
)
_RELATIONAL = words(
    "part role interest increase decrease change difference rise fall reduction decline belief "
    "participation involvement place position point stage step factor degree one those number "
    "area region member figure term word name way"
)
_LOOSE_MARKS = words("although though while whilst whereas because since as despite with after")
_DASHES = ("—", "–", "--")


class Detail(NamedTuple):
    kind: str
    words: frozenset[int]
    tokens: frozenset[int]  # the words, and the punctuation that goes with them


def find_details(context: Context) -> list[Detail]:
    """Every side detail of a sentence, widest first. They may lie inside one another."""
    found = [("parenthesis", span) for span in context.brackets if _is_aside(context, span)]
    if _is_statement(context):
        found += _phrases(context)
    details = [
        Detail(kind, frozenset(filter(context.is_word, span)), frozenset(span))
        for kind, span in found
        if _is_whole(context, span)
    ]
    return sorted((d for d in details if d.words), key=lambda d: (-len(d.words), min(d.words)))


def cover(details: list[Detail], dropped: frozenset[int]) -> list[Detail] | None:
    """The details whose words are exactly these, if there are such."""
    chosen = []
    for detail in details:
        if detail.words <= dropped:
            chosen.append(detail)
            dropped -= detail.words
    return None if dropped else chosen


def _is_statement(context: Context) -> bool:
    """Without a subject and a tensed verb, the parse is too likely to be wrong."""
    return context.is_clause(context.sentence.root) and "?" not in context.lower


def _is_aside(context: Context, span: range) -> bool:
    """Brackets that follow a word and a space: not f(x), "(a)" in a list, or a link's target."""
    text, first, last = context.sentence.text, context.tokens[span[0]], context.tokens[span[-1]]
    spaced = text[first.start - 1 : first.start].isspace()
    joined = text[last.end : last.end + 1].isalnum() or text[last.end : last.end + 1] in ("(", "[")
    label = len(span) == 3 and len(context.lower[span[1]]) == 1
    return span.start > 0 and spaced and first.form == "(" and not joined and not label


def _is_whole(context: Context, span: range) -> bool:
    """Whether a span is outside quotations, and holds both brackets of a pair or neither."""
    pairs = context.brackets + context.quotations
    if any((pair[0] in span) != (pair[-1] in span) for pair in pairs):
        return False
    return not any(pair[0] < span.start and span.stop <= pair.stop for pair in context.quotations)


def _phrases(context: Context) -> Iterator[tuple[str, range]]:
    for index, token in enumerate(context.tokens):
        span = context.spans[index]
        if token.head < 0 or not span or any(index in pair for pair in context.brackets):
            continue
        span = _with_enclosing_marks(context, span)
        kind = _kind(context, index, span)
        own = set(context.sentence.subtree(index)) if kind else set()
        if kind and all(i in own or not context.is_word(i) for i in span):
            yield kind, _with_commas(context, index, span)


def _with_enclosing_marks(context: Context, span: range) -> range:
    start, stop = span.start, span.stop
    for pair in context.brackets + context.quotations:
        if pair.start + 1 == start and pair.stop <= stop + 1:
            start = pair.start
        if pair.start >= start and pair.stop == stop + 1:
            stop = pair.stop
    return range(start, stop)


def _kind(context: Context, index: int, span: range) -> str | None:
    token = context.tokens[index]
    relation = token.relation.partition(":")[0]
    before, after = context.word(span.start - 1), context.word(span.stop)
    closed = after in ("", ",", ".", ";", ":", *_DASHES)
    if relation == "advmod":
        return "adverb" if _is_idle_adverb(context, index, span) else None
    if relation == "amod":
        return "adjective" if _is_idle_adjective(context, index, span) else None
    if relation == "conj":
        return "conjunct" if closed and _is_last_statement(context, index, span) else None
    if span.start == 0:
        return "opener" if after == "," and _is_opener(context, index) else None
    if index < token.head or not closed:
        return None
    if before in (",", ";", *_DASHES):
        return _set_off_kind(context, index, span)
    if relation == "obl" and _is_verb_adjunct(context, index):
        return "verb_modifier"
    return "noun_modifier" if relation == "nmod" and _is_noun_adjunct(context, index) else None


def _set_off_kind(context: Context, index: int, span: range) -> str | None:
    token, head = context.tokens[index], context.tokens[context.tokens[index].head]
    first, marker = context.lower[span.start], context.marker(index)
    if token.relation == "appos":
        # Names after a common noun, and items of a list, are often parsed as appositions.
        described = bool(context.dependents(index, "det", "nmod:poss")) and token.upos == "NOUN"
        listed = context.dependents(token.head, "conj") or head.relation in ("conj", "appos")
        listed = (
            listed
            or context.word(span.stop + 1) in ("and", "or")
            or "," in context.lower[span.start : span.stop]
        )
        return "apposition" if described and not listed else None
    if token.relation in ("acl:relcl", "advcl:relcl"):
        opening = context.lower[span.start : span.start + 3]
        return "relative" if {"which", "who", "whom", "whose", "where"} & set(opening) else None
    if token.relation == "acl" and token.tag in ("VBN", "VBG") and marker != "to":
        return "relative"
    if token.relation == "advcl" and not CONDITIONS & set(context.lower[span.start : span.stop]):
        participle = not marker and token.tag in ("VBG", "VBN") and not context.is_finite(index)
        loose = marker in _LOOSE_MARKS and first == marker and not _reports(context, index)
        hedge = token.lemma in ("accord", "depend", "assume", "except", "exclude")
        return "clause" if (participle or loose) and not hedge else None
    if token.relation.startswith(("nmod", "obl")) and first in ("including", "such", "especially"):
        return "noun_modifier"
    return None


def _reports(context: Context, index: int) -> bool:
    return context.tokens[index].lemma in ("say", "claim", "report", "allege", "tell", "put")


def _is_idle_adverb(context: Context, index: int, span: range) -> bool:
    token = context.tokens[index]
    if len(span) > 1 or context.lower[index] not in _ADVERBS or context.is_negated(token.head):
        return False
    if context.word(index - 1) in ("the", "but", "not", "until", "since", "by", "if", "as", "so"):
        return False
    if context.word(index + 1) in ("much", "and", "or", "enough", "well", "a", "little", "few"):
        return False
    head = context.tokens[token.head]
    # "A highly regarded poet" needs its adverb; "a very old poet" does not.
    if head.tag == "VBN" and head.relation == "amod":
        return False
    connective = not context.lower[index].endswith("ly") and context.lower[index] != "very"
    if connective or index == 0:
        return context.lower[index] != "then" or not context.is_conditional(token.head)
    attached = head.upos in ("VERB", "ADJ", "ADV") and head.lemma not in ("regard", "speak")
    return attached and (index < token.head) and not context.widens(token.head)


def _is_idle_adjective(context: Context, index: int, span: range) -> bool:
    head = context.tokens[index].head
    noun = context.tokens[head]
    if context.tokens[index].form not in _ADJECTIVES or noun.upos != "NOUN" or index > head:
        return False
    if context.word(span.stop) in (",", "and", "or") or context.word(span.start - 1) in (
        ",",
        "and",
    ):
        return False
    if noun.relation.startswith("nsubj") or noun.lemma in _RELATIONAL | _TIMES:
        return False
    # In "is a famous poet" the noun says enough; in "on a large scale" it does not.
    free = noun.relation in ("root", "appos") or context.dependents(head, "compound")
    return bool(free) and not context.widens(head)


def _is_opener(context: Context, index: int) -> bool:
    token = context.tokens[index]
    if token.head != context.sentence.root:
        return False
    if token.relation == "advcl":
        return context.marker(index) in ("although", "though", "despite", "whereas")
    if not token.relation.startswith("obl"):
        return False
    if token.lemma in _OPENERS and len(context.spans[index]) <= 3:
        return True
    verb = min([token.head, *context.dependents(token.head, "aux", "cop")])
    event = context.tokens[verb].tag == "VBD" and not context.dependents(token.head, "cop")
    dated = _is_time(context, index) and context.marker(index) in ("in", "on", "during", "")
    framing = dated or context.marker(index) in ("after", "following", "despite", "during")
    return event and framing and not context.widens(token.head)


def _is_time(context: Context, index: int) -> bool:
    word = context.lower[index]
    return context.tokens[index].lemma.lower() in _TIMES or (word[:4].isdigit() and len(word) <= 5)


def _is_last_statement(context: Context, index: int, span: range) -> bool:
    """The second of two coordinated clauses or verb phrases."""
    token = context.tokens[index]
    head = token.head
    if context.lower[span.start] != "and" or context.dependents(head, "conj") != [index]:
        return False
    if head != context.sentence.root or context.dependents(head, "cc"):
        return False
    if not context.is_finite(index) or context.is_negated(head) or context.is_conditional(index):
        return False
    # In "wrote and directed the film", the first verb needs the second one's object.
    return span.start - head > 2 or (bool(context.dependents(head, "cop")) and span.start > 4)


def _is_verb_adjunct(context: Context, index: int) -> bool:
    head = context.tokens[index].head
    verb = context.tokens[head]
    if verb.upos != "VERB" or context.marker(index) not in _ADJUNCT_MARKS or context.widens(head):
        return False
    others = [i for i in context.dependents(head, "obj", "obl", "xcomp") if head < i < index]
    if not others or any(context.lower[i] in ("it", "them") for i in others):
        return False
    past = context.tokens[min([head, *context.dependents(head, "aux")])].tag == "VBD"
    if _is_time(context, index):
        return past and verb.lemma not in ("spend", "have", "take", "leave", "put", "set")
    named = context.tokens[index].upos == "PROPN" or context.marker(index) not in ("in", "on", "at")
    return past and named and verb.lemma not in _NEEDS_PHRASE


def _is_noun_adjunct(context: Context, index: int) -> bool:
    head = context.tokens[index].head
    noun = context.tokens[head]
    marker = context.marker(index)
    if marker not in _NOUN_MARKS or noun.lemma in _RELATIONAL or context.widens(head):
        return False
    if any(
        context.tokens[i].relation.startswith("nsubj") for i in [head, *context.ancestors(head)]
    ):
        return False
    if marker in ("such", "including"):
        return bool(context.dependents(head, "amod", "compound", "nummod"))
    placed = context.tokens[index].upos == "PROPN" or _is_time(context, index)
    # "It is a town in Peru" says next to nothing without its place.
    full = noun.upos == "PROPN" or len(context.dependents(head, "nmod")) > 1
    above = context.tokens[noun.head].lemma if noun.head >= 0 else ""
    return placed and full and above not in ("put", "place", "keep", "leave")


def _with_commas(context: Context, index: int, span: range) -> range:
    """Widen a span by the commas or dashes that only it needs."""
    before, after = context.word(span.start - 1), context.word(span.stop)
    pauses = (",", *_DASHES)
    if span.start == 0 or (before == ";" and after == ","):
        return range(span.start, span.stop + (after == ","))
    if context.tokens[index].relation in ("advmod", "amod") and before != after:
        alone = before == "," and after in (".", "")
        opening = after == "," and before in ("and", "but")
        return range(span.start - alone, span.stop + opening)
    if before not in (*pauses, ";"):
        return span
    both = after == before and not _needs_comma(context, index, span.stop)
    return range(span.start - 1, span.stop + both)


def _needs_comma(context: Context, index: int, comma: int) -> bool:
    """Whether the comma after a detail also ends a wider phrase, or begins the next."""
    for node in context.ancestors(index):
        token, span = context.tokens[node], context.spans[node]
        if span.stop == comma and token.head >= 0 and not token.relation.startswith("nsubj"):
            fronted = node < token.head and token.relation.startswith(("obl", "advcl", "ccomp"))
            if fronted or context.word(span.start - 1) == ",":
                return True
    starting = [n for n, span in enumerate(context.spans) if span and span.start == comma + 1]
    return any(
        0 <= context.tokens[node].head < comma
        and context.tokens[node].relation.startswith(("conj", "appos", "acl", "advcl", "parataxis"))
        for node in starting
    )
