"""The words that may replace a hard one if its context agrees."""

from collections.abc import Iterator
from functools import cache

from fstsimp.bundle import bundled
from fstsimp.english.context import Context
from fstsimp.english.replacement import zipf
from fstsimp.lexicon.lexicon import Lexicon
from fstsimp.lexicon.replacing import Replacement, fitting
from fstsimp.lexicon.table import Entry
from fstsimp.lexicon.transducer import Matcher

# These restrictions name neighbours that show the sense. A masked model can see it without them.
_SENSE_CUES = ("with=", "next=", "prev=", "head=", "subj=", "object=")
# On the Zipf scale. Commoner words have too many senses to take an entry's word on trust.
_FEW_SENSES = 4.0


class Choices:
    """Finds the bundled synonyms of a sentence's words, and the entries that lacked only a cue."""

    def __init__(self, lexicon: Lexicon) -> None:
        self._entries = Matcher(lexicon.fst)

    def __call__(self, context: Context, faithful: bool) -> Iterator[Replacement]:
        """Every choice that passes the lexicon's own checks, inflected. A span may have several."""
        spellings = [list({t.form.lower(): 0, t.lemma.lower(): 0}) for t in context.tokens]
        listed, synonyms = self._entries.matches(spellings), _synonyms().matches(spellings)
        terms = [match for match in listed if match[1].part == "term"]
        covered = {(span, entry.part) for span, entry in synonyms}
        loosened = [
            (span, _without_cues(entry))
            for span, entry in listed
            if (span, entry.part) not in covered and _may_loosen(entry)
        ]
        matches = [m for m in dict.fromkeys([*synonyms, *loosened]) if _is_its_verb(context, *m)]
        for entry in dict.fromkeys(entry for _, entry in matches):
            own = [match for match in matches if match[1] == entry]
            yield from fitting([*terms, *own], context, faithful)


@cache
def _synonyms() -> Matcher:
    return Matcher(Lexicon.read([bundled("synonyms.tsv")]).fst)


def _is_its_verb(context: Context, span: range, entry: Entry) -> bool:
    """One verb's lemma may be a form of another, as "found" is."""
    return entry.part != "verb" or entry.headword.split()[0] == context.tokens[span.start].lemma


def _may_loosen(entry: Entry) -> bool:
    """The cues of a phrase, or of a replacement that is one, often stand for grammar."""
    alone = entry.part != "phrase" and entry.headword.isalpha() and entry.replacement.isalpha()
    return alone and entry != _without_cues(entry) and zipf(entry.headword) < _FEW_SENSES


def _without_cues(entry: Entry) -> Entry:
    kept = (mark for mark in entry.restrictions if not mark.startswith(_SENSE_CUES))
    return entry._replace(restrictions=tuple(kept))
