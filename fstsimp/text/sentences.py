"""Finding the sentences in prose."""

import re
from collections.abc import Iterator
from functools import cache

from fstsimp.text import layout
from fstsimp.text.accents import composed_with_places
from fstsimp.text.languages import Language, language
from fstsimp.text.lexicon import ABBREVIATIONS, BEFORE_NUMBERS, CAPITALISED, LEADING
from fstsimp.text.words import base_language

# Time is linear in the text: every repeat here is possessive or bounded, and a candidate is judged
# by a bounded stretch before it and one word after it.
_CANDIDATE = r"""
    (?<!`)`(?![`\s])[^`]{1,200}(?<!\s)`(?!`)        # `code` is stepped over
    | (?<![.!?…STOPS])(?P<stop>[.!?…STOPS]++)
      (?: ["'”’»“«›‹)\]*_] | \[\w{1,3}\]            # closers and footnote marks
        | \ (?:''|['”’)\]]|-RRB-|-RSB-)(?=\s|$)     # closers in tokenised text
        | [\ \xa0\u202f]»(?=\s|$)                   # and in French
      )*+ (?=\s)
    | (?:[。！？｡।॥؟۔።፧։။]|(?<!\d)．){1,20}+       # other scripts' own stops
      [」』”»）)]*+ (?!(?<=[」』）])[とっ])         # but Japanese goes on after a quotation
    | (?<=[\u3040-\u9fff])[!?]++(?=[\u3040-\u9fff])
"""
_NEXT_WORD = re.compile(r"\s*+(?:-LRB-|[\s\"'“‘„«¿¡(\[*_]|``|`(?=\s)){0,8}+(\w{1,40}|\S)(\.?)")
_DIALOGUE = re.compile(r"\s*+(?:[–—]|»(?=\w))")  # opens speech in many languages
_IN_WORD = r"[\w\u0900-\u0dff.'’&°/=#@]"  # \w lacks the vowel signs of Indic scripts
_LAST_WORD = re.compile(rf"(?<!{_IN_WORD}){_IN_WORD}*+$")
_DOTTED = re.compile(r"(?:[^\W\d]{1,2}\.)+[^\W\d]")
_ORDINAL = re.compile(r"\d{1,3}|\d\d?\.\d\d?")
_LOOK_BACK = 40

_ADDRESS = re.compile(r"://|www\.|[@`=]")
_GLUED = re.compile(r"""(?:(?<=\w\w|.[)%"”])|^)[.!?]["”)]?(?=["“(]?(?:[A-Z][a-z]|[AI](?![\w.])))""")
# After a closing quote only a full stop counts: '"Why?" she asked' is one sentence.
_LOWER_START = re.compile(r"""(?<![.\s])(?:\.["”’)]?|[!?])\s++["“‘(]?[a-z]""")


def sentence_spans(text: str, lang: str = "en") -> list[tuple[int, int]]:
    """The (start, end) of each sentence in `text`, in order.

    The spans hold every character but the white space between sentences. A blank line, a
    title or a list item ends a sentence; a line break that only wraps the text does not.
    Time is linear in the length of the text.

    Args:
        text: Prose, plain or tokenised.
        lang: A code such as "de" or "pt-BR", which adds that language's abbreviations. Any code
            is accepted.

    Returns:
        Offsets into `text`, in characters.
    """
    rules = language(base_language(lang))
    text, places = composed_with_places(text)
    spans = []
    for offset, end in layout.blocks(text):
        block = text[offset:end]
        start = 0
        for stop in *_ends(block, rules), len(block):
            piece = block[start:stop]
            if sentence := piece.strip():
                first = offset + stop - len(piece.lstrip())
                spans.append((places[first], places[first + len(sentence)]))
            start = stop
    return spans


@cache
def _candidates(stops: str) -> re.Pattern[str]:
    return re.compile(_CANDIDATE.replace("STOPS", re.escape(stops)), re.VERBOSE)


def _ends(block: str, rules: Language) -> Iterator[int]:
    marker = layout.MARKER.match(block, len(block) - len(block.lstrip()))
    for match in _candidates(rules.stops).finditer(block, marker.end() if marker else 0):
        if match[0][0] != "`" and (not match["stop"] or _is_end(block, match, rules)):
            yield match.end()


def _is_end(block: str, match: re.Match[str], rules: Language) -> bool:
    dialogue = None if rules.is_english else _DIALOGUE.match(block, match.end())
    following = _NEXT_WORD.match(block, (dialogue or match).end())
    if following is None or following[1] in ",;:.!?)]–—":
        return False
    word, stop = following[1], match["stop"]
    before = block[max(0, match.start() - _LOOK_BACK) : match.start()]
    is_initial = len(word) == 1 and following[2]
    opens = word.istitle() and word.lower() in rules.openers and not is_initial
    if stop in ("...", "…") or before.endswith(". "):
        return opens and word != "I" if rules.is_english else word.istitle()
    if before.endswith(" ") and match[0] == ".":  # tokenised, and perhaps all in lower case
        return not _is_abbreviation(_last_word(before.rstrip()), word) or opens
    if word.islower():
        return False
    if stop != ".":
        return not before.endswith(("Yahoo", "Jeopardy", "(")) or opens
    last = _last_word(before)
    if last.lower() in LEADING and not (last.isupper() or last == "ms") or last == "v":
        return False
    return opens or not (_is_abbreviation(last, word) or _is_foreign_short(last, word, rules))


def _is_foreign_short(word: str, following: str, rules: Language) -> bool:
    """Whether `word` is an abbreviation or an ordinal in the text's own language."""
    return (
        word in rules.abbreviations
        or (word in rules.before_numbers and following[0].isdigit())
        or (rules.has_dotted_ordinals and _ORDINAL.fullmatch(word) is not None)
    )


def _last_word(before: str) -> str:
    match = _LAST_WORD.search(before)
    return match[0].lstrip("'’") if match else ""


def _is_abbreviation(word: str, following: str) -> bool:
    lower = word.lower()
    return (
        (len(word) == 1 and word.isalpha())
        or (lower in ABBREVIATIONS and not word.isupper())
        or (lower in CAPITALISED and word.istitle())
        or (lower in BEFORE_NUMBERS and following[0].isdigit())
        or _DOTTED.fullmatch(word) is not None
    )


def mend_sentence_starts(text: str) -> str:
    """English text with the space and the capital restored at the start of each sentence.

    This is for counting the sentences of a system's output, which may be lower-cased or have lost
    its spaces. It guesses more boldly than is safe for text that will be edited.
    """
    return _LOWER_START.sub(_capitalised, re.sub(r"\S+", _unglued, text))


def _unglued(chunk: re.Match[str]) -> str:
    return chunk[0] if _ADDRESS.search(chunk[0]) else _GLUED.sub(r"\g<0> ", chunk[0])


def _capitalised(match: re.Match[str]) -> str:
    last = _last_word(match.string[max(0, match.start() - _LOOK_BACK) : match.start()])
    if match[0][0] == "." and (last.lower() in LEADING or _is_abbreviation(last, match[0][-1])):
        return match[0]
    return match[0][:-1] + match[0][-1].upper()
