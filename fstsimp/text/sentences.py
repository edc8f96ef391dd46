"""Finding the sentences in prose."""

import re
from collections.abc import Iterator
from functools import cache
from typing import Any

from fstsimp.text import layout
from fstsimp.text.accents import composed_with_places
from fstsimp.text.lexicon import ABBREVIATIONS, BEFORE_NUMBERS, CAPITALISED, LEADING, OPENERS
from fstsimp.text.words import base_language

_CANDIDATE = re.compile(
    r"""
    (?<!`)`(?![`\s])[^`]{1,200}(?<!\s)`(?!`)      # `code` is stepped over
    | (?<![.!?…])(?P<stop>[.!?…]++)
      (?: ["'”’»)\]*_] | \[\w{1,3}\]              # closers and footnote marks
        | \ (?:''|['”’)\]]|-RRB-|-RSB-)(?=\s|$)   # closers in tokenised text
      )*+ (?=\s)
    | [。！？]++[」』”）]*+
    """,
    re.VERBOSE,
)
_NEXT_WORD = re.compile(r"\s*+(?:-LRB-|[\s\"'“‘„«¿¡(\[*_]|``|`(?=\s)){0,8}+(\w{1,40}|\S)(\.?)")
_LAST_WORD = re.compile(r"(?<![\w.'’&°/=#@])[\w.'’&°/=#@]*+$")
_DOTTED = re.compile(r"(?:[^\W\d]{1,2}\.)+[^\W\d]")
_LOOK_BACK = 40
_PYSBD_LONGEST = 20_000  # its time grows with the square of the length


def sentence_spans(text: str, lang: str = "en") -> list[tuple[int, int]]:
    """The (start, end) of each sentence in `text`, in order.

    The spans hold every character but the white space between sentences. A blank line, a
    title or a list item ends a sentence; a line break that only wraps the text does not.
    Languages that pysbd knows go to it, and the others follow the rules for English.
    """
    segmenter = _segmenter(base_language(lang))
    text, places = composed_with_places(text)
    spans = []
    for offset, end in layout.blocks(text):
        block = text[offset:end]
        start = 0
        for stop in *(_pysbd_ends(block, segmenter) if segmenter else _ends(block)), len(block):
            piece = block[start:stop]
            if sentence := piece.strip():
                first = offset + stop - len(piece.lstrip())
                spans.append((places[first], places[first + len(sentence)]))
            start = stop
    return spans


def _ends(block: str) -> Iterator[int]:
    marker = layout.MARKER.match(block, len(block) - len(block.lstrip()))
    for match in _CANDIDATE.finditer(block, marker.end() if marker else 0):
        if match[0][0] != "`" and (not match["stop"] or _is_end(block, match)):
            yield match.end()


def _is_end(block: str, match: re.Match[str]) -> bool:
    following = _NEXT_WORD.match(block, match.end())
    if following is None or following[1] in ",;:.!?)]–—":
        return False
    word, stop = following[1], match["stop"]
    before = block[max(0, match.start() - _LOOK_BACK) : match.start()]
    opens = word.istitle() and word.lower() in OPENERS and not (len(word) == 1 and following[2])
    if stop in ("...", "…") or before.endswith(". "):
        return opens and word != "I"
    if before.endswith(" ") and match[0] == ".":  # tokenised, and perhaps all in lower case
        return not _is_abbreviation(_last_word(before.rstrip()), word) or opens
    if word.islower():
        return False
    if stop != ".":
        return not before.endswith(("Yahoo", "Jeopardy", "(")) or opens
    last = _last_word(before)
    if last.lower() in LEADING and not (last.isupper() or last == "ms") or last == "v":
        return False
    return opens or not _is_abbreviation(last, word)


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


@cache
def _segmenter(lang: str) -> Any:
    if lang == "en":
        return None
    import pysbd
    from pysbd.languages import LANGUAGE_CODES

    return pysbd.Segmenter(language=lang, clean=False) if lang in LANGUAGE_CODES else None


def _pysbd_ends(block: str, segmenter: Any) -> Iterator[int]:
    if len(block) > _PYSBD_LONGEST:
        yield from _ends(block)
        return
    flat = re.sub(r"\s", " ", block)  # pysbd would end a sentence at every line break
    end = 0
    for sentence in map(str.strip, segmenter.segment(flat)):
        # pysbd drops or alters some symbols; such a sentence stays with the next one.
        if (start := flat.find(sentence, end)) >= 0:
            end = start + len(sentence)
            yield end
