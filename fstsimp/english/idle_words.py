"""Adverbs and adjectives that a sentence can lose and stay true."""

from fstsimp.english.context import Context
from fstsimp.english.roles import RELATIONAL, TIMES, is_in_subject, is_indefinite, is_past_event
from fstsimp.text.words import words

_IDLE_ADVERBS = words(
    "very quite extremely highly currently presently actually really simply eventually "
    "subsequently ultimately finally specifically particularly especially essentially basically "
    "officially formally successfully immediately directly completely entirely totally fully "
    "greatly significantly considerably substantially strongly heavily deeply quickly rapidly "
    "slowly gradually suddenly carefully clearly obviously certainly definitely notably famously "
    "promptly collectively actively extensively severely dramatically truly absolutely incredibly "
    "personally exactly precisely commonly widely popularly steadily swiftly readily constantly "
    "continuously repeatedly explicitly openly publicly thoroughly tightly firmly closely sharply "
    "utterly remarkably exceptionally effectively consistently simultaneously recently"
)
_CONNECTIVES = words(
    "also indeed thus therefore hence however nevertheless nonetheless moreover furthermore "
    "additionally consequently meanwhile accordingly already then soon thereafter likewise "
    "similarly later instead"
)
_COMMENTS = words(
    "inevitably importantly interestingly crucially ironically sadly fortunately unfortunately "
    "curiously surprisingly naturally significantly notably overall eventually ultimately finally "
    "subsequently actually obviously clearly certainly still yet"
)
# Without one of these, a sentence claims more than it did, or something else.
HEDGING_ADVERBS = words(
    "only nearly partly partially mostly mainly largely primarily chiefly principally possibly "
    "probably likely allegedly reportedly supposedly apparently seemingly presumably purportedly "
    "arguably potentially approximately roughly virtually practically usually generally normally "
    "typically occasionally rarely frequently formerly previously originally initially falsely "
    "wrongly mistakenly incorrectly erroneously temporarily briefly slightly barely merely solely "
    "exclusively relatively comparatively respectively indirectly unofficially informally early "
    "theoretically nominally ostensibly traditionally historically locally jointly posthumously "
    "accidentally unsuccessfully loosely poorly badly differently predominantly annually daily "
    "monthly weekly equally similarly secretly legally illegally technically politically almost"
)
_IDLE_ADJECTIVES = words(
    "entire overall various particular specific actual distinct distinctive individual respective "
    "subsequent additional current"
)
# These judge or describe. Most adjectives do more: they make a term, as in "nervous breakdown".
_DESCRIBING = words(
    "famous famed well-known notable noted prominent renowned distinguished eminent celebrated "
    "acclaimed prestigious popular important substantial considerable extensive vast enormous "
    "immense massive brief lengthy successful influential remarkable beautiful elaborate "
    "intricate traditional historic official formal powerful intense severe dramatic unique "
    "professional controversial ambitious innovative spectacular impressive legendary iconic "
    "classic elegant magnificent splendid picturesque scenic attractive colorful colourful lavish "
    "ornate exclusive elite wealthy prosperous thriving busy quiet peaceful fierce violent brutal "
    "bitter tragic devastating catastrophic disastrous terrible dreadful sudden rapid swift "
    "gradual steady careful thorough detailed comprehensive systematic sophisticated advanced "
    "sturdy robust rugged sleek slender modest humble talented skilled skilful gifted brilliant "
    "outstanding excellent superb valuable useful effective efficient crucial vital essential "
    "fundamental decisive profound obvious striking notorious infamous mysterious curious unusual "
    "exotic familiar typical characteristic numerous diverse varied abundant widespread prolific "
    "eventual consequent resulting resultant ongoing continuous recent nearby adjacent "
    "neighboring neighbouring surrounding separate dedicated specialized specialised complex "
    "simple serious"
)
_SIZES = words("large small big tiny huge major significant strong")


def is_idle_adverb(context: Context, index: int, span: range) -> bool:
    word, above = context.lower[index], context.tokens[index].head
    before, after, head = context.word(index - 1), context.word(index + 1), context.tokens[above]
    if len(span) > 1 or context.is_negated(above):
        return False
    if before in ("but", "until", "since", "by", "if", "as", "so", "or", "even", "the"):
        return False
    if before in HEDGING_ADVERBS and word not in _CONNECTIVES:  # "almost completely rebuilt"
        return False
    if after in ("much", "and", "or", "enough", "well", "little", "few", "after", "before", "on"):
        return False
    # "A highly regarded poet" needs its adverb; "a very old poet" does not.
    if head.tag in ("VBN", "VBG") and head.relation == "amod":
        return False
    if index == 0 and after == "," and word in _COMMENTS:
        return True
    if word in _CONNECTIVES:
        other_name = head.lemma in ("know", "call", "refer", "spell", "name", "rename")
        placed = index < above and (head.upos == "VERB" or context.dependents(above, "cop"))
        return bool(placed) and not (other_name or context.is_conditional(above))
    if index > above or head.lemma in ("regard", "speak", "hold") or context.widens(above):
        return False
    if word in _IDLE_ADVERBS:
        return head.upos in ("VERB", "ADJ", "ADV")
    manner = word.endswith("ly") and word not in HEDGING_ADVERBS and not word.startswith("un")
    return manner and is_past_event(context, above)


def is_idle_adjective(context: Context, index: int, span: range) -> bool:
    head = context.tokens[index].head
    noun, token = context.tokens[head], context.tokens[index]
    if noun.upos != "NOUN" or index > head or noun.lemma in RELATIONAL | TIMES:
        return False
    if {context.word(span.start - 1), context.word(span.stop)} & {",", "and", "or", "but"}:
        return False
    if not (token.form.islower() and len(span) == 1) or context.widens(head):
        return False
    determined = bool(context.dependents(head, "det", "nmod:poss"))
    if token.form in _IDLE_ADJECTIVES:
        return determined
    if token.form not in _DESCRIBING | _SIZES or is_in_subject(context, head):
        return False
    if sum(other.lemma == noun.lemma for other in context.tokens) > 1:  # it tells two apart
        return False
    others = set(context.dependents(head, "compound", "amod", "nmod", "acl")) - {index}
    if noun.head < 0 or noun.relation == "appos":  # "is a big city" has nothing else to say
        return bool(others) and is_indefinite(context, head)
    # "At great speed" and "with long legs" are all adjective.
    framed = context.marker(head) in ("at", "of", "with", "on", "under", "in")
    owned = context.tokens[noun.head].lemma in ("have", "be", "become", "give", "make", "take")
    if framed or owned or token.form in _SIZES:
        return bool(context.dependents(head, "compound")) or len(others) > 1
    return determined or noun.tag == "NNS"
