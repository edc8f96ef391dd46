"""What sentence splitting needs to know about a language other than English."""

import re
from dataclasses import dataclass
from functools import cache

from fstsimp.text.lexicon import OPENERS
from fstsimp.text.words import words

# Marks that end a sentence in one language only: the Greek question mark, and what people type
# for the Armenian full stop and the danda.
_STOPS = {"el": ";", "hy": ":", "hi": "|"}

# These have no list in Moses, and borrow that of a language with much the same abbreviations.
_BORROWED = {"bg": "ru", "kk": "ru", "uk": "ru", "da": "sv", "no": "sv", "nb": "sv"}

# Moses lists numbers too, but a sentence may well end with one: "no século XX."
_NO_ABBREVIATION = re.compile(r"#|^(?:\d+|[IVX]+|[ivx]+)$")

_MORE_ABBREVIATIONS = {
    "bg": "гр бул ул проф доц акад инж св вж напр",
    "da": "hr Hr ca nr kl jf mht pga evt f.eks inkl",
    "de": "Abb Abs Bd Hr Hrsg Kap Str Tsd bspw gem geb inkl lt zzgl",
    "es": "Avda Dña Sres Sras aprox dpto",
}

_GERMAN_OPENERS = words("""
    der die das den dem des ein eine einen einem einer er sie es wir ich du ihr man sein seine ihre
    dies diese dieser dieses im in am an auf aus bei mit nach seit von vor zu zum zur für um und
    aber oder denn doch auch dann danach da dort hier so jetzt nun heute damals deshalb daher darum
    dabei dazu trotzdem außerdem als wenn weil wie was wer wo warum viele alle nur noch
""")


@dataclass(frozen=True)
class Language:
    """The defaults are for English."""

    is_english: bool = True
    abbreviations: frozenset[str] = frozenset()  # beyond the English ones; case counts
    before_numbers: frozenset[str] = frozenset()  # abbreviations only before a number
    openers: frozenset[str] = frozenset(OPENERS)
    stops: str = ""
    # Only German needs this for "am 3. Mai": elsewhere a lower-case word follows the ordinal.
    has_dotted_ordinals: bool = False


@cache
def language(code: str) -> Language:
    """The facts for a code without a region. Any code is accepted."""
    if code == "en":
        return Language()
    entries = [*_moses_prefixes(_BORROWED.get(code, code))]
    entries += _MORE_ABBREVIATIONS.get(code, "").split()
    return Language(
        is_english=False,
        abbreviations=frozenset(e for e in entries if not _NO_ABBREVIATION.search(e)),
        before_numbers=frozenset(e.split()[0] for e in entries if "#NUMERIC_ONLY#" in e),
        openers=frozenset(_GERMAN_OPENERS if code == "de" else OPENERS),
        stops=_STOPS.get(code, ""),
        has_dotted_ordinals=code == "de",
    )


def _moses_prefixes(code: str) -> list[str]:
    from sacremoses.corpus import NonbreakingPrefixes

    prefixes = NonbreakingPrefixes()
    return list(prefixes.words(code)) if code in prefixes.available_langs else []
