"""The replacements that a lexicon offers one sentence: inflected, and only where they are safe."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from fstsimp.english.context import Context
from fstsimp.english.dictionary import categories, listed_form
from fstsimp.english.inflection import inflect
from fstsimp.english.mentions import is_mentioned
from fstsimp.english.replacement import is_replaceable, stutters
from fstsimp.lexicon.restrictions import Place, meets
from fstsimp.lexicon.table import Entry
from fstsimp.lexicon.transducer import Matcher
from fstsimp.syntax import Token
from fstsimp.text.words import words

Match = tuple[range, Entry]
_TAGS = {"noun": ("NN", "NNS"), "adj": ("JJ",), "adv": ("RB",)}
_TAGS["verb"] = ("VB", "VBD", "VBG", "VBN", "VBP", "VBZ")
_TAILS = words(
    "of in into on for to from with without by at under over about after against inside around "
    "between through that who taken"
)
_PARTICLES = words("up out off down back away over")
_DEGREES = words("more most less least such how")
_ARTICLES = words("a an the")
_PLURALS = words("people children men women teeth feet police")
_CLASSICAL = (("i", "us"), ("ae", "a"), ("a", "um"), ("a", "on"), ("ses", "sis"))
_NOBODY = words("no none nobody nothing neither")
_NEAR, _STEM = 6, 5  # tokens; letters


class Replacement(NamedTuple):
    """Write ``words`` for the tokens of ``span``, as ``entry`` says."""

    span: range
    words: list[str]
    entry: Entry


def replacements(matcher: Matcher, context: Context, faithful: bool = False) -> list[Replacement]:
    """For each span, the first entry that fits it, unless a longer span that holds it has one.

    Args:
        matcher: The compiled lexicon.
        context: The parsed sentence.
        faithful: Whether to leave out near-synonyms.
    """
    return fitting(matcher.matches(list(map(_spellings, context.tokens))), context, faithful)


def fitting(matches: Sequence[Match], context: Context, faithful: bool) -> list[Replacement]:
    """What ``replacements`` gives, for matches that are already known."""
    terms = [set(span) for span, entry in matches if entry.part == "term"]
    found: dict[range, Replacement] = {}
    for span, entry in matches:
        if entry.part == "term" or span in found or any(t & {*span} and t - {*span} for t in terms):
            continue
        place = Place(context, span, span[_head(entry.part, context.lower[span.start : span.stop])])
        if not (_is_headword(place, entry) and meets(place, entry.restrictions, faithful)):
            continue
        if (new := _inflected(place, entry)) and _drops_in(place, entry, new):
            found[span] = Replacement(span, new, entry)
    longest = [each for span, each in found.items() if not any({*span} < {*s} for s in found)]
    return _consistent(context, _distinct(context, longest))


def fixed_terms(matcher: Matcher, context: Context) -> list[range]:
    """Where a sentence has a term that must stay whole."""
    matches = matcher.matches(list(map(_spellings, context.tokens)))
    return [span for span, entry in matches if entry.part == "term"]


def _spellings(token: Token) -> list[str]:
    """A token's form and lemma. The parser knows few Latin and Greek plurals, so we guess those."""
    form = token.form.lower()
    endings = _CLASSICAL if token.tag == "NNS" else ()
    guesses = [form.removesuffix(old) + new for old, new in endings if form.endswith(old)]
    return list(dict.fromkeys([form, token.lemma.lower(), *guesses]))


def _head(part: str, phrase: Sequence[str]) -> int:
    """Which word of a phrase inflects."""
    if part == "verb":  # an adverb may come first, as in "badly injure"
        return int(len(phrase) > 1 and _is_adverb(phrase[0]))
    tails = (i - 1 for i, word in enumerate(phrase) if i and word in _TAILS and part == "noun")
    return next(tails, len(phrase) - 1)


def _is_adverb(word: str) -> bool:
    return word in ("first", "often") or (word.endswith("ly") and "verb" not in categories(word))


def _is_headword(place: Place, entry: Entry) -> bool:
    """Whether the tokens have the entry's part of speech, and are no piece of something else."""
    context, span = place.context, place.span
    if "-" in (context.word(span.start - 1), context.word(span.stop)):
        return False
    alone = len(span) == 1 and entry.part != "phrase"
    if not all(is_replaceable(context, index, alone) for index in span):
        return False
    if is_mentioned(context, span, place.head):
        return False
    if entry.part in ("noun", "verb"):
        return place.tag in _TAGS[entry.part]
    if "".join(context.lower[i] for i in span) != entry.headword.replace(" ", ""):
        return False
    if entry.part == "phrase" or len(span) > 1:
        return True
    participle = entry.part == "adj" and place.tag in ("VBN", "VBG") and place.is_before_noun()
    return participle or place.tag in _TAGS[entry.part]


def _inflected(place: Place, entry: Entry) -> list[str] | None:
    new = entry.replacement.split()
    if entry.part not in ("noun", "verb"):
        return new
    head = _head(entry.part, new)
    has_do = any(place.context.tokens[i].lemma == "do" for i in place.dependents("aux"))
    if new[head] == "be" and (place.tag in ("VBD", "VBP") or has_do):
        return None  # its form depends on the subject, and it takes no "do"
    if (old := place.context.lower[place.head]) in entry.headword.split():
        if place.tag == "NNS":
            return new  # as for "personnel"
        if inflect(old, place.tag) != old:
            return None  # "found" is here the past of "find", or the tag is wrong
    form = _plural(new[head]) if place.tag == "NNS" else inflect(new[head], place.tag)
    return [*new[:head], form, *new[head + 1 :]] if form else None


def _plural(noun: str) -> str | None:
    """A noun's plural, or None for one like "courage", which would leave "are" without one."""
    if noun in _PLURALS or (noun.endswith("s") and not noun.endswith(("ss", "us", "is"))):
        return noun
    if not listed_form(noun, "NNS"):  # the library's own rules take seconds to import
        return re.sub(r"(?<=[^aeiou])y$", "ie", noun) + "s"
    form = inflect(noun, "NNS")
    return None if form == noun else form


def _drops_in(place: Place, entry: Entry, new: list[str]) -> bool:
    if stutters(place.context.lower, place.span, new) or _breaks_a_list(place, new):
        return False
    following = place.context.word(place.span.stop)
    if following in _TAILS and following in new[:-1]:
        return False  # as in "into a muscle into the thigh"
    if new[-1] == "during" and place.next_tag == "VBG":
        return False  # it takes no verb
    if "must" in new and _has_negative_subject(place):
        return False  # "nobody shall enter" forbids, where "nobody must enter" may only excuse
    if _echoes(place, new) or (new[0] == "not" and place.dependents("conj", "cc")):
        return False
    if entry.part == "verb":
        return _fits_as_verb(place, new)
    if entry.part == "noun":
        return _fits_as_noun(place, new) and not _opens_unknown_compound(place, entry)
    return entry.part == "phrase" or _fits_as_modifier(place, new)


def _echoes(place: Place, new: list[str]) -> bool:
    """Whether a new word has the stem of one close by, as in "jokingly joked"."""
    lower, span = place.context.lower, place.span
    near = [*lower[max(0, span.start - 3) : span.start], *lower[span.stop : span.stop + 3]]
    stems = {word[:_STEM] for word in near if len(word) >= _STEM}
    old = {word[:_STEM] for word in lower[span.start : span.stop]}
    return any(word[:_STEM] in stems - old for word in new)


def _opens_unknown_compound(place: Place, entry: Entry) -> bool:
    """Compounds are often technical terms, so a row must name the nouns that may follow."""
    listed = any(mark.startswith(("next=", "with=", "head=")) for mark in entry.restrictions)
    return len(place.span) == 1 and place.relation == "compound" and not listed


def _has_negative_subject(place: Place) -> bool:
    context = place.context
    verbs = {*place.span, *(context.tokens[i].head for i in place.span)} - {-1}
    verbs |= {context.tokens[v].head for v in verbs if context.tokens[v].relation == "conj"}
    subjects = [subject for verb in verbs for subject in context.dependents(verb, "nsubj")]
    said = {context.lower[i] for subject in subjects for i in context.spans[subject][:1]}
    return context.word(place.span.start - 1) == "nor" or not said.isdisjoint(_NOBODY)


def _fits_as_verb(place: Place, new: list[str]) -> bool:
    if place.is_before_noun() or place.dependents("compound:prt"):
        return False
    # A particle follows a pronoun: "pay them back".
    return not (len(new) > 1 and new[-1] in _PARTICLES and place.next_tag == "PRP")


def _fits_as_noun(place: Place, new: list[str]) -> bool:
    if new[0] in _ARTICLES and (place.tag != "NN" or place.has_determiner() or place.is_modified()):
        return False
    if _head("noun", new) == len(new) - 1:
        return True
    # "Shortness of breath" can neither modify a noun nor take another "of".
    return not (place.is_in_compound() or place.next_tag == "POS" or "of" in place.words("next"))


def _fits_as_modifier(place: Place, new: list[str]) -> bool:
    if place.context.word(place.span.start - 1) in _DEGREES:
        return False
    kinds = categories(new[-1])
    is_noun = "noun" in kinds and kinds.isdisjoint(("adj", "adv")) and place.tag == "JJ"
    if is_noun and place.next_tag == "JJ":
        return False  # "renal tubular cells" are no "kidney tubular cells"
    return not ((len(new) > 1 or is_noun) and place.dependents("advmod"))


def _breaks_a_list(place: Place, new: list[str]) -> bool:
    """Whether another member of a list leans on a word of the span.

    "Suffers from gout and from asthma" needs its first "from", and "the upper and lower
    extremities" its noun.
    """
    context, span = place.context, place.span
    first, last = context.tokens[span.start], context.tokens[span[-1]]
    if len(span) > 1 and first.relation == "conj" and first.head < span.start != place.head:
        return True
    if last.upos != "ADP" or last.form == new[-1] or last.head < 0:
        return False
    return any(
        context.marker(other) == last.form for other in context.dependents(last.head, "conj")
    )


def _distinct(context: Context, offered: list[Replacement]) -> list[Replacement]:
    """Drop what would merge two words that the sentence keeps apart, as in "cease or stop"."""
    written: dict[str, list[tuple[int, str]]] = {}
    kept = []
    for span, new, entry in offered:
        plain = entry.replacement.lower().split()
        word = plain[_head(entry.part, plain)]
        others = [(i, "") for i in context.places.get(word, ())] + written.get(word, [])
        # Two nouns name two things however far apart they are.
        reach = len(context.tokens) if entry.part == "noun" and len(plain) == 1 else _NEAR
        is_content = entry.part != "phrase" or "noun" in categories(word.removesuffix("s"))
        if not is_content or not any(
            at not in span and abs(at - span.start) <= reach and headword != entry.headword
            for at, headword in others
        ):
            kept.append(Replacement(span, new, entry))
            written.setdefault(word, []).append((span.start, entry.headword))
    return kept


def _consistent(context: Context, offered: list[Replacement]) -> list[Replacement]:
    """Drop a noun's replacement if another use of the noun stays: it would seem a second thing."""
    replaced = {index for each in offered for index in each.span}

    def stays(noun: str) -> bool:
        uses = context.places.get(noun, ())
        return any(i not in replaced and context.tokens[i].upos == "NOUN" for i in uses)

    return [each for each in offered if each.entry.part != "noun" or not stays(each.entry.headword)]
