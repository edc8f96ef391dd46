"""SRT and WebVTT. A sentence may run across cues, but each word stays in its own."""

import re
from collections.abc import Iterator

from fstsimp.documents import html, inline
from fstsimp.documents.building import LINE, Builder, Kind, Mark, trimmed
from fstsimp.documents.document import Span
from fstsimp.documents.prose import Prose
from fstsimp.text.lexicon import DANGLING, OPENERS

_TIME = r"(?:\d{1,4}:)?\d\d?:\d\d?(?:[,.:]\d{1,3})?"
_TIMING = re.compile(rf"[ \t]*+{_TIME}[ \t]*+-{{1,2}}>[ \t]*+{_TIME}")
_MARKS = re.compile(
    rf"""
      (?P<comment> (?: (?:(?<=[\r\n])|\A) (?:</?[ibu]>|\{{\\[^{{}}]{{0,200}}\}})*+
                       (?: (?:[-–—]|>>|&gt;&gt;)\ *+(?:[A-Z][\w.'\#\ -]{{0,30}}:\s)?
                         | [A-Z][\w.'\#-]{{0,20}}(?:\ [A-Z\d(\#][\w.')-]{{0,20}}){{0,3}}:\s )
                     | <v[\ .][^<>]{{0,200}}+> ) )
    | (?P<hidden> \[[^\[\]]{{0,500}}+\]?:? | \([^()]{{0,500}}+\)?:? | \*[^*]{{1,200}}+\*
                | <rt>.{{0,200}}?</rt> )
    | (?P<wall> \{{[^{{}}]{{0,200}}+\}} | <\d[\d:.]{{0,15}}> )
    | (?P<start_tag> <[A-Za-z][^<>]{{0,200}}+> ) | (?P<end_tag> </[A-Za-z][^<>]{{0,50}}+> )
    | (?P<entity> {inline.ENTITY} )
    """,
    re.VERBOSE | re.DOTALL,
)
_TAGS = re.compile(r"<[^<>]{0,200}+>|\{[^{}]{0,200}+\}")
_SUNG = re.compile(r"[♪♫]|^# ")


def read_subtitles(source: str) -> Prose:
    is_vtt = source.lstrip("\ufeff").startswith("WEBVTT")
    prose = Prose(source, escapes=html.ESCAPES) if is_vtt else Prose(source, refused="[<>{}]")
    builder = Builder(prose)
    first = last = 0
    marks: list[Mark] = []
    before = ""
    for start, end in _cues(source):
        text = source[start:end]
        if _SUNG.search(text):
            before = ""
            continue
        words = _TAGS.sub("", text)
        if _runs_on(before, words):
            marks.append(Mark(Kind.WALL, last, start, " "))
        else:
            if last:
                builder.block(first, last, marks)
            first, marks = start, []
        for mark in inline.find_marks(_MARKS, text, 0, len(text)):
            if mark.kind is Kind.WALL and mark.shown:  # a new speaker starts a new sentence
                mark = mark._replace(shown="\n\n")
            marks.append(mark._replace(start=start + mark.start, end=start + mark.end))
        last, before = end, words
    if last:
        builder.block(first, last, marks)
    return builder.finish()


def _runs_on(before: str, after: str) -> bool:
    """Whether a cue may carry on the last. Many files have no full stop at a cue's end."""
    if not before.strip() or not after.strip():
        return False
    last, word = before.split()[-1], after.split()[0]
    if last.endswith((",", ".", "!", "?", "…")) or last in DANGLING:
        return True  # the sentence splitter decides
    return not (word.istitle() and word != "I" and word.rstrip(",").lower() in OPENERS)


def _cues(source: str) -> Iterator[Span]:
    """The text under each time line. Headers, notes, styles and a cue's name have none."""
    lines = list(LINE.finditer(source))
    is_timing = [bool(_TIMING.match(line[0])) for line in lines] + [False]
    start = None
    for number, line in enumerate(lines):
        is_number = is_timing[number + 1] and line[0].strip().isdigit()
        if is_timing[number] or is_number or "-->" in line[0] or not line[0].strip():
            if start is not None and start < line.start():
                yield trimmed(source, start, line.start())
            start = line.end() if is_timing[number] else None
    if start is not None and start < len(source):
        yield trimmed(source, start, len(source))
