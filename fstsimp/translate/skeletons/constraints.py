"""The cuts that leave a sentence grammatical. The model chooses among these and no others.

Only modifiers can go, each with all that is below it. So subjects, objects, complements and
function words stay as long as their head does.
"""

from collections.abc import Callable

from fstsimp.english.context import CONDITIONS, DASHES, NEGATIONS, Context
from fstsimp.english.idle_words import HEDGING_ADVERBS
from fstsimp.english.modifiers import NEEDS_PHRASE
from fstsimp.english.roles import RELATIONAL, TIMES, is_in_subject, is_past_event, is_time
from fstsimp.text.words import words
from fstsimp.translate.skeletons import scopes, word_lists

PAUSES = (",", ";", ":", "-", *DASHES)
_NEGATIVE = NEGATIONS - {"without"}
_COMPARING = words("than as so too enough more less most least")


def find_cuts(context: Context) -> dict[int, range]:
    """Each word that can go with its subtree, and the tokens that the gap must then cover."""
    cuts = {}
    trusted = _is_sentence(context, context.sentence.root)
    for index, token in enumerate(context.tokens):
        span = context.spans[index]
        if token.head < 0 or not span:
            continue
        if around := [pair for pair in context.brackets if index in pair]:
            pair = max(around, key=len)
            if token.head not in pair and _is_aside(context, index, pair):
                cuts[index] = pair
        elif trusted and _is_optional(context, index):
            cuts[index] = _extent(context, index)
    return cuts


def find_roots(context: Context) -> list[int]:
    """The root, and each reported clause that could stand in its place."""
    roots = [context.sentence.root]
    if "?" in context.lower or "!" in context.lower:
        return roots
    for verb in roots:
        if _reports(context, verb):
            roots += [i for i in context.dependents(verb, "ccomp") if _stands_alone(context, i)]
    return roots


def is_set_off(context: Context, index: int) -> bool:
    """Whether punctuation parts a phrase from what comes before it."""
    return context.word(context.phrase(index).start - 1) in PAUSES


def _is_sentence(context: Context, root: int) -> bool:
    """In a fragment the parse is too likely to be wrong, so only brackets go."""
    commands = context.tokens[root].tag == "VB" and context.dependents(
        root, "obj", "ccomp", "xcomp"
    )
    return context.is_clause(root) or bool(commands)


def _reports(context: Context, verb: int) -> bool:
    helpers = {context.tokens[i].lemma for i in context.dependents(verb, "aux")}
    plain = helpers <= {"have", "be"} and not context.is_negated(verb)
    source = context.dependents(verb, "nsubj", "advmod", "obl")
    doubted = any(scopes.is_doubted(context, i) for i in source)
    return plain and not doubted and context.tokens[verb].lemma in word_lists.REPORTING


def _stands_alone(context: Context, clause: int) -> bool:
    first = context.tokens[context.spans[clause].start]
    asks = first.tag.startswith("W") and not context.dependents(clause, "advcl")
    marks = {context.lower[i] for i in context.dependents(clause, "mark")}
    return context.is_clause(clause) and marks <= {"that"} and not asks


def _is_aside(context: Context, index: int, pair: range) -> bool:
    """Not the brackets of f(x), nor ones that supply a word that the sentence needs."""
    text, start = context.sentence.text, context.tokens[pair.start].start
    needed = context.tokens[index].relation.startswith(word_lists.CORE_RELATIONS)
    after_function = pair.start and context.tokens[pair.start - 1].upos in ("ADP", "DET", "CCONJ")
    spaced = not text[start - 1 : start].strip()
    return context.lower[pair.start] == "(" and spaced and not (needed or after_function)


def _extent(context: Context, index: int) -> range:
    """The "and" of a list goes only if the items that lean on it go too."""
    start = context.spans[index].start
    if context.tokens[index].relation == "conj" and context.dependents(index, "cc"):
        for item in context.dependents(context.tokens[index].head, "conj"):
            if not context.dependents(item, "cc"):
                start = min(start, context.spans[item].start)
    return range(start, context.spans[index].stop)


def _is_optional(context: Context, index: int) -> bool:
    token = context.tokens[index]
    relation = token.relation.partition(":")[0]
    test = _TESTS.get(relation)
    if test is None or token.relation == "nmod:poss" or _is_glued(context, index):
        return False
    if _hides_a_verb(context, index) or _is_ragged(context, index):
        return False
    if relation in ("obl", "nmod", "advmod", "amod", "compound") and _is_operator(context, index):
        return False
    if scopes.is_correlative(context, index) or scopes.limits_a_ban(context, index):
        return False
    return not scopes.is_doubted(context, index) and test(context, index)


def _is_glued(context: Context, index: int) -> bool:
    """Whether a phrase is part of a longer word or figure, or has a loose end beside it."""
    span = context.spans[index]
    if {context.word(span.start - 1), context.word(span.stop)} & {"/", "&", "+", "=", "'s", "’s"}:
        return True
    edges = [(span.start - 1, span.start), (span.stop - 1, span.stop)]
    return any(
        context.tokens[left].end == context.tokens[right].start
        and all(context.is_word(i) or context.lower[i] == "-" for i in (left, right))
        for left, right in edges
        if left >= 0 and right < len(context.tokens)
    )


def _is_ragged(context: Context, index: int) -> bool:
    """Whether a phrase ends in a word that plainly belongs to what follows it."""
    span = context.spans[index]
    first, last = context.tokens[span.start], context.tokens[span.stop - 1]
    open_ended = last.tag in ("CC", "IN", "TO", "POS", "PRP$") or last.lemma in ("a", "an", "the")
    goes_on = span.stop < len(context.tokens) and context.is_word(span.stop)
    return len(span) > 1 and open_ended and goes_on or first.tag == "POS"


def _hides_a_verb(context: Context, index: int) -> bool:
    """Whether a phrase holds a tensed verb that nothing introduces.

    That is often a main verb which the parser has misplaced, and its subject would be stranded.
    """
    for node in context.sentence.subtree(index):
        token = context.tokens[node]
        if not context.is_finite(node) or token.relation.startswith(("aux", "cop")):
            continue
        opening = range(context.spans[node].start, node)
        led = context.dependents(node, "mark", "cc") or any(
            context.tokens[i].tag.startswith("W") for i in opening
        )
        subjects = [context.tokens[i] for i in context.dependents(node, "nsubj", "expl")]
        listed = token.relation == "conj" and node != context.dependents(token.head, "conj")[-1]
        if led or listed or (subjects and is_set_off(context, node)):
            continue
        if node == index and token.relation != "parataxis":
            if not any(subject.tag == "PRP" for subject in subjects):  # "the book she wrote"
                return True
        elif not subjects:
            return True
    return False


def _is_operator(context: Context, index: int) -> bool:
    """A negation, a question word, a comparison or a stranded preposition."""
    near = [index, *context.dependents(index, "det", "advmod", "case", "nmod:poss", "fixed")]
    return context.tokens[index].upos == "ADP" or any(
        context.lower[i] in _NEGATIVE
        or context.lower[i] == "than"
        or context.tokens[i].tag[:1] == "W"
        for i in near
    )


def _adjective(context: Context, index: int) -> bool:
    token = context.tokens[index]
    head = context.tokens[token.head]
    if index > token.head or head.upos not in ("NOUN", "PROPN") or token.tag in ("JJR", "JJS"):
        return False
    vague = head.lemma.lower() in (TIMES | RELATIONAL) - word_lists.PEOPLE
    if vague or context.lower[index] in word_lists.DEFINING:
        return False
    named = head.upos == "PROPN" and token.form[:1].isupper()
    # "Is a good idea" and "plays an important role" are about their adjectives.
    point = bool(context.dependents(token.head, "cop")) or head.lemma in word_lists.LIGHT_NOUNS
    compared = not _COMPARING.isdisjoint(context.lower[i] for i in context.spans[index])
    return not (named or point or compared or _is_listed(context, index))


def _is_listed(context: Context, index: int) -> bool:
    span = context.spans[index]
    return bool({context.word(span.start - 1), context.word(span.stop)} & {"and", "or", "but"})


def _compound(context: Context, index: int) -> bool:
    """A name before a common noun that can do without it: "a Quebec boy"."""
    token = context.tokens[index]
    head = context.tokens[token.head]
    if token.relation != "compound" or index > token.head or _is_listed(context, index):
        return False
    whole = head.tag == "NNS" or bool(context.dependents(token.head, "det", "nmod:poss"))
    first = index == context.dependents(token.head, "compound")[0]
    if head.upos == "PROPN":  # a description, as in "film director Ana Ruiz"
        alone = context.dependents(token.head, "det", "nmod:poss", "amod", "compound") == [index]
        named = context.dependents(token.head, "flat") or len(context.spans[index]) > 1
        return token.tag == "NN" and alone and bool(named)
    vague = head.lemma in RELATIONAL | TIMES | word_lists.LIGHT_NOUNS
    return token.upos == "PROPN" and head.upos == "NOUN" and whole and first and not vague


def _adverb(context: Context, index: int) -> bool:
    token, word = context.tokens[index], context.lower[index]
    head = context.tokens[token.head]
    span = context.spans[index]
    opens = index < token.head and context.word(span.stop) == ","
    if opens and (span.start == 0 or is_set_off(context, index)):
        return word not in word_lists.HEDGES
    if word in _COMPARING | word_lists.BOUND_ADVERBS | word_lists.HEDGES or token.tag in (
        "RBR",
        "RBS",
    ):
        return False
    if head.upos == "NUM" or context.word(span.start - 1) in _NEGATIVE or _inverts(context, index):
        return False
    if index < token.head:
        return word not in HEDGING_ADVERBS or head.upos == "VERB"
    if word in word_lists.LOOSE_ADVERBS and head.lemma != "be":
        return True
    return bool(_complements(context, index)) and head.lemma not in word_lists.NEEDS_MANNER


def _inverts(context: Context, index: int) -> bool:
    """Whether a fronted phrase has the verb before the subject: "In the box is a key"."""
    head = context.tokens[index].head
    verb = context.tensed_verb(head)
    later = any(subject > verb for subject in context.dependents(head, "nsubj"))
    asks = "?" in context.lower
    return index < verb and later and not (asks or context.dependents(head, "expl"))


def _complements(context: Context, index: int) -> list[int]:
    """What completes a phrase's head before the phrase comes, and can never be cut."""
    head = context.tokens[index].head
    found = context.dependents(head, "obj", "ccomp", "xcomp")
    found += [i for i in context.dependents(head, "obl") if i < index and not _oblique(context, i)]
    return [i for i in found if head < i < index]


def _oblique(context: Context, index: int) -> bool:
    token, marker = context.tokens[index], context.marker(index)
    head = context.tokens[token.head]
    if index < token.head:
        return not _inverts(context, index) and (bool(marker) or _is_date(context, index))
    if head.lemma == "be" and not context.dependents(token.head, "expl", "ccomp", "xcomp"):
        return False
    if _is_in_range(context, index) or marker in word_lists.governed(head.lemma):
        return False
    idiom = (marker, token.lemma) in word_lists.ADJUNCT_PHRASES
    if is_set_off(context, index) or marker in word_lists.ADJUNCT_MARKS or idiom:
        return head.lemma not in word_lists.NEEDS_CIRCUMSTANCE or _has_other(context, index)
    if _is_date(context, index) and marker in ("", "in", "on", "at"):
        return head.lemma not in word_lists.NEEDS_CIRCUMSTANCE or _has_other(context, index)
    if marker in ("", "of", "as", "into", "onto", "out", "between", "like"):
        return False
    if _has_other(context, index):
        setting = (
            marker in ("in", "at")
            and head.lemma in word_lists.SETTING
            and _is_named(context, index)
        )
        return head.lemma not in word_lists.PLACING or setting or _follows_phrase(context, index)
    if head.lemma in word_lists.INTRANSITIVE:
        return marker in ("in", "at", "on", "near", "from")
    if context.dependents(token.head, "cop"):
        return marker in ("in", "at") and token.upos == "PROPN"
    passive = bool(context.dependents(token.head, "aux:pass"))
    free = head.lemma not in NEEDS_PHRASE | word_lists.NEEDS_CIRCUMSTANCE | word_lists.PLACING
    placed = marker in ("in", "at", "on") and (passive or token.upos == "PROPN")
    return free and (placed or token.relation == "obl:agent" and is_past_event(context, token.head))


def _is_named(context: Context, index: int) -> bool:
    return any(context.tokens[i].upos == "PROPN" for i in context.spans[index])


def _is_date(context: Context, index: int) -> bool:
    return is_time(context, index) or context.lower[index] in word_lists.DATES


def _has_other(context: Context, index: int) -> bool:
    head = context.tokens[index].head
    return bool(context.dependents(head, "obj", "ccomp", "xcomp")) or _follows_phrase(
        context, index
    )


def _follows_phrase(context: Context, index: int) -> bool:
    """Whether an earlier phrase, which is no mere date, completes the verb."""
    head = context.tokens[index].head
    earlier = [i for i in context.dependents(head, "obl") if head < i < index]
    return bool(earlier) and not _oblique(context, earlier[0])


def _is_in_range(context: Context, index: int) -> bool:
    """Whether a phrase is half of "from A to B"."""
    head, closers = context.tokens[index].head, ("to", "through", "until", "till")
    if context.marker(index) == "from":
        return context.word(context.spans[index].stop) in closers
    before = [head, *(i for i in context.sentence.children[head] if i < index)]
    ends = context.marker(index) in closers
    return ends and any(context.marker(i) == "from" for i in before)


def _noun_modifier(context: Context, index: int) -> bool:
    token, marker = context.tokens[index], context.marker(index)
    head = context.tokens[token.head]
    if index < token.head:
        return False
    if is_set_off(context, index):
        return bool(marker)
    if marker in ("", "of", "between", "per", "as", "to") or _is_in_range(context, index):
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
    if head.upos != "NOUN" or head.lemma in RELATIONAL | TIMES | word_lists.LIGHT_NOUNS:
        return False
    if context.is_quantified(noun) or context.is_negated(noun):
        return False
    described = bool(context.dependents(noun, "amod", "compound", "nummod"))
    return described or not context.dependents(noun, "cop")


def _noun_clause(context: Context, index: int) -> bool:
    token = context.tokens[index]
    if index < token.head:
        return False
    if is_set_off(context, index):
        return context.word(context.phrase(index).start - 1) != ":"
    if context.tokens[context.spans[index].start - 1].tag in ("VBN", "IN"):
        return False  # In "a law based on which", the preposition is not the clause's own.
    clefts = any(context.lower[i] == "it" for i in context.dependents(token.head, "nsubj"))
    completes = token.relation == "acl" and context.marker(index) not in ("", "to")
    return not (clefts or completes) and _stands_bare(context, index)


def _adverbial_clause(context: Context, index: int) -> bool:
    token, marker = context.tokens[index], context.marker(index)
    head = context.tokens[token.head]
    if (
        marker in CONDITIONS
        or marker == "than"
        or context.lower[context.spans[index].start] == "the"
    ):
        return False
    if index < token.head:
        return not _inverts(context, index)
    if head.lemma == "be" and not context.dependents(token.head, "expl", "ccomp", "xcomp"):
        return False
    if is_set_off(context, index):
        return True
    earlier = context.lower[context.spans[token.head].start : context.spans[index].start]
    if marker in ("as", "that", "to", "for") and not _COMPARING.isdisjoint(earlier):
        return False
    timed = context.lower[context.spans[index].start] == "when"
    if marker in word_lists.CLAUSE_MARKS or timed or (marker == "as" and context.is_clause(index)):
        return head.lemma not in word_lists.NEEDS_CIRCUMSTANCE or _has_other(context, index)
    bound = marker in word_lists.governed(head.lemma) or marker in ("of", "that", "from", "into")
    whole = _has_other(context, index) or head.lemma in word_lists.INTRANSITIVE - {
        "fail",
        "continue",
    }
    return whole and not bound and head.lemma not in word_lists.PLACING


def _apposition(context: Context, index: int) -> bool:
    head = context.tokens[index].head
    before = context.word(context.phrase(index).start - 1)
    # A list that was taken for an apposition would leave its "and" with one item.
    listed = any(i > index for i in context.dependents(head, "conj")) and before == ","
    return index > head and before in PAUSES and not listed and not _announces(context, index)


def _announces(context: Context, index: int) -> bool:
    """Whether a colon leads to the very point: "There is one problem: money"."""
    return context.word(context.phrase(index).start - 1) == ":"


def _conjunct(context: Context, index: int) -> bool:
    token = context.tokens[index]
    first, span = token.head, context.spans[index]
    head = context.tokens[first]
    earlier = context.lower[: span.start]
    if index < first or not word_lists.PAIRING.isdisjoint(earlier):
        return False
    opener = context.lower[span.start]
    if "?" in context.lower and context.is_clause(index):  # It may be what asks the question.
        return False
    if context.is_clause(index) and context.is_clause(first):
        return opener in ("and", "but", "so", "yet") or is_set_off(context, index)
    if opener in ("or", "nor") or (opener == "but" and context.is_negated(first)):
        return False
    if head.upos == "VERB" or context.dependents(first, "cop"):
        # In "bought and sold houses", the object serves both verbs.
        second = context.dependents(first, "conj")[0]
        complete = head.upos != "VERB" or context.spans[second].start > first + 2
        return token.upos in ("VERB", "AUX") and complete
    if head.relation not in ("obj", "obl", "nmod") or is_in_subject(context, first):
        return False
    shared = bool(context.dependents(index, "nmod", "acl", "compound")) and head.tag != "NNS"
    return head.upos == token.upos == "NOUN" and not shared and len(span) > 2


def _parataxis(context: Context, index: int) -> bool:
    if index < context.tokens[index].head:
        return context.word(context.phrase(index).stop) in PAUSES
    return is_set_off(context, index) and not (_announces(context, index) or "?" in context.lower)


def _opening_conjunction(context: Context, index: int) -> bool:
    first = not any(map(context.is_word, range(index)))
    return first and context.lower[index] in ("and", "but", "so", "yet")


def _interjection(context: Context, index: int) -> bool:
    return context.word(context.spans[index].stop) == ","


_TESTS: dict[str, Callable[[Context, int], bool]] = {
    "amod": _adjective,
    "compound": _compound,
    "advmod": _adverb,
    "obl": _oblique,
    "nmod": _noun_modifier,
    "acl": _noun_clause,
    "advcl": _adverbial_clause,
    "appos": _apposition,
    "conj": _conjunct,
    "parataxis": _parataxis,
    "cc": _opening_conjunction,
    "discourse": _interjection,
}
