"""True asides: brackets that are about a word and not about the world.

They give its sound, its spelling in another language, or its measure in other units.
"""

import re

from fstsimp.english.context import Context
from fstsimp.english.numbers import is_number
from fstsimp.text.words import words

_LANGUAGES = (
    "Afrikaans Albanian Amharic Arabic Armenian Basque Belarusian Bengali Bosnian Breton Bulgarian "
    "Burmese Cantonese Catalan Chinese Cornish Croatian Czech Danish Dutch Estonian Finnish French "
    "Frisian Gaelic Galician Georgian German Greek Gujarati Hawaiian Hebrew Hindi Hungarian "
    "Icelandic Indonesian Irish Italian Japanese Kannada Kazakh Khmer Korean Kurdish Latin Latvian "
    "Lithuanian Macedonian Malay Malayalam Maltese Mandarin Maori Marathi Mongolian Nepali Norse "
    "Norwegian Occitan Pashto Persian Polish Portuguese Punjabi Romanian Romansh Russian Sanskrit "
    "Scots Serbian Sindhi Slovak Slovene Spanish Swahili Swedish Tagalog Tamil Telugu Thai Tibetan "
    "Turkish Ukrainian Urdu Vietnamese Welsh Yiddish [Pp]inyin Hangul Hanja Cyrillic"
).split()
_LABEL = re.compile(
    rf"(?:(?:[Ii]n|Ancient|Old|Modern|Scottish|[Ss]implified|[Tt]raditional) )?"
    rf"(?:{'|'.join(_LANGUAGES)})(?: language| pronunciation)? ?:"
    r"|(?:[Pp]ronounced|IPA|[Pp]ronunciation)\b|listen\Z"
)
_PHONETIC = re.compile(r"[/\[].*[\u0250-\u02ff].*[/\]]")
# Greek letters are left out, since science writes them as symbols.
_OTHER_SCRIPT = re.compile(r"[\u0400-\u1cff\u3040-\u9fff\uac00-\ud7ff]")
# A translation or a second name is a fact, wherever it stands.
_SAYS_MORE = re.compile(
    r"\d|[\"“'‘]\w+.*[\"”'’]|\b(?:meaning|lit|literally|born|died|or|also|formerly|abbreviated)\b"
    r"|\b(?!IPA)[A-Z]{2,}\b"
)
# Weights, volumes and temperatures are left out, since they may be doses and limits.
_METRIC = words("km m kilometre kilometer metre meter hectare ha km2 km² km/h")
_IMPERIAL = words("mi mile ft foot feet yard yd acre mph")
_ALSO_IN_A_MEASURE = words("sq square 2")
_FUNCTION_WORDS = ("ADP", "SCONJ", "CCONJ", "AUX", "SYM", "DET")
_CORE = ("root", "nsubj", "csubj", "obj", "iobj", "xcomp", "ccomp", "aux", "cop", "det", "case")


def is_detachable(context: Context, pair: range) -> bool:
    """Whether brackets stand outside the grammar: not f(x), a list's "(a)" or a link's target."""
    text, first, last = context.sentence.text, context.tokens[pair[0]], context.tokens[pair[-1]]
    if first.form != "(" or not pair.start or not text[first.start - 1].isspace():
        return False
    following = text[last.end : last.end + 1]
    if following.isalnum() or following in ("(", "[") or _is_label(context, pair):
        return False
    return context.tokens[pair.start - 1].upos not in _FUNCTION_WORDS


def completes_the_sentence(context: Context, pair: range) -> bool:
    """Whether brackets hold a subject, an object or the like."""
    tops = [i for i in pair if context.is_word(i) and context.tokens[i].head not in pair]
    return not tops or any(context.tokens[i].relation.startswith(_CORE) for i in tops)


def _is_label(context: Context, pair: range) -> bool:
    inside = "".join(context.lower[pair.start + 1 : pair.stop - 1])
    return bool(re.fullmatch(r"(?:.|\d\d|[ivx]+)(?:\)\(.*)?", inside))


def parts_of(context: Context, pair: range) -> list[range]:
    """What stands in some brackets, cut at each semicolon."""
    stops = [i for i in pair if context.lower[i] == ";"]
    edges = zip([pair[0], *stops], [*stops, pair[-1]], strict=True)
    return [range(left + 1, right) for left, right in edges if right > left + 1]


def is_true_aside(context: Context, pair: range, part: range) -> bool:
    """Whether a part of some brackets only says again what stands before them."""
    tokens = context.tokens
    text = context.sentence.text[tokens[part[0]].start : tokens[part[-1]].end]
    if _converts(context, pair, part):
        return True
    if _SAYS_MORE.search(text):
        return False
    foreign = _OTHER_SCRIPT.search(text) and not re.search("[A-Za-z]", text)
    return bool(_LABEL.match(text) or _PHONETIC.fullmatch(text) or foreign)


def _converts(context: Context, pair: range, part: range) -> bool:
    """The second half of "12 miles (19 km)"."""
    inside = [context.lower[i].removesuffix("s") for i in part]
    inside[1:] = [word for word in inside[1:] if word not in _ALSO_IN_A_MEASURE]
    if len(inside) != 2 or not is_number(inside[0]) or pair.start < 2:
        return False
    units = {inside[1], context.lower[pair.start - 1].removesuffix("s")}
    return bool(units & _METRIC and units & _IMPERIAL)
