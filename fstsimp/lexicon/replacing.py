"""The replacements that a lexicon offers one sentence: inflected, and only where they are safe."""

from collections.abc import Sequence
from typing import NamedTuple

from fstsimp.english.context import Context
from fstsimp.english.inflection import inflect
from fstsimp.english.replacement import is_replaceable, stutters
from fstsimp.lexicon.restrictions import Place, meets
from fstsimp.lexicon.table import Entry
from fstsimp.lexicon.transducer import Matcher
from fstsimp.text.words import words

_TAGS = {"noun": ("NN", "NNS"), "adj": ("JJ",), "adv": ("RB",)}
_TAGS["verb"] = ("VB", "VBD", "VBG", "VBN", "VBP", "VBZ")
_TAILS = words("of in on for to from with without by at under inside around between that who")
_PARTICLES = words("up out off down back away over")
_DEGREES = words("more most less least")


class Replacement(NamedTuple):
    """Write ``words`` for the tokens of ``span``, as ``entry`` says."""

    span: range
    words: list[str]
    entry: Entry


def replacements(matcher: Matcher, context: Context, faithful: bool = False) -> list[Replacement]:
    """For each span, the first entry that fits it. Spans may overlap.

    Args:
        matcher: The compiled lexicon.
        context: The parsed sentence.
        faithful: Whether to leave out near-synonyms.
    """
    spellings = [(t.form.lower(), t.lemma.lower()) for t in context.tokens]
    matches = matcher.matches([tuple(dict.fromkeys(pair)) for pair in spellings])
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
    return _distinct(context, list(found.values()))


def _head(part: str, phrase: Sequence[str]) -> int:
    """Which word of a phrase inflects."""
    if part == "verb":
        return 0
    tails = (i - 1 for i, word in enumerate(phrase) if i and word in _TAILS and part == "noun")
    return next(tails, len(phrase) - 1)


def _is_headword(place: Place, entry: Entry) -> bool:
    """Whether the tokens have the entry's part of speech, and are no piece of something else."""
    context, span = place.context, place.span
    if "-" in (context.word(span.start - 1), context.word(span.stop)):
        return False
    alone = len(span) == 1 and entry.part != "phrase"
    if not all(is_replaceable(context, index, alone) for index in span):
        return False
    if entry.part == "phrase" or (len(span) > 1 and entry.part in ("adj", "adv")):
        return "".join(context.lower[i] for i in span) == entry.headword.replace(" ", "")
    return place.tag in _TAGS[entry.part]


def _inflected(place: Place, entry: Entry) -> list[str] | None:
    new = entry.replacement.split()
    if entry.part not in ("noun", "verb"):
        return new
    head = _head(entry.part, new)
    if new[head] == "be" and place.tag in ("VBD", "VBP"):
        return None  # its form depends on the subject
    form = inflect(new[head], place.tag)
    return [*new[:head], form, *new[head + 1 :]] if form else None


def _drops_in(place: Place, entry: Entry, new: list[str]) -> bool:
    context, span = place.context, place.span
    following = context.tokens[span.stop].tag if span.stop < len(context.tokens) else ""
    if stutters(context.lower, span, new):
        return False
    if entry.part == "verb":
        splits = len(new) > 1 and new[-1] in _PARTICLES and following == "PRP"
        return not (splits or place.is_before_noun())
    if entry.part == "noun" and _head("noun", new) < len(new) - 1:
        return not (place.is_in_compound() or following == "POS" or "of" in place.words("next"))
    if entry.part in ("adj", "adv"):
        graded = context.word(span.start - 1) in _DEGREES
        return not (graded or (len(new) > 1 and place.dependents("advmod")))
    return True


def _distinct(context: Context, offered: list[Replacement]) -> list[Replacement]:
    """Drop what would merge two words that the sentence keeps apart, as in "cease or stop"."""
    owners: dict[str, Replacement] = {}
    kept = []
    for offer in offered:
        entry = offer.entry
        new = entry.replacement.split()
        word = new[_head(entry.part, new)] if entry.part == "noun" else entry.replacement
        elsewhere = any(index not in offer.span for index in context.places.get(word, ()))
        first = owners.setdefault(entry.replacement, offer)
        taken = first.entry.headword != entry.headword and first.span.stop <= offer.span.start
        if entry.part == "phrase" or not (elsewhere or taken):
            kept.append(offer)
    return kept
