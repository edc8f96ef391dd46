"""The prose of a Markdown text, and the way back from it to the source."""

import re
from bisect import bisect_left
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from functools import cache
from typing import Any

from fstsimp.text.reading import paragraphs

Span = tuple[int, int]

# As in "Dickens.[5]". It is no Markdown, but it belongs to its place as a footnote's mark does.
CITATION = r"(?<=\S)\[(?:\d{1,3}|[a-z]|note[ ]\d{1,2}|citation[ ]needed)\](?![(:])"

_LINE = re.compile(r"[^\r\n]*(?:\r\n|\r|\n)|[^\r\n]+")
_SIGNS = re.compile(
    r"^ {0,3}(?:#{1,6}\s|~~~|>|[-=]+[ \t]*\r?$|\[[^\]\n]{1,200}\]:|[-*+] \[)|^(?: {4}|\t)"
    r"|[`|]|\][(\[]|\[\^|\*[^\s*]|\b_+[^\s_]|~~\S|</?[A-Za-z!]|" + CITATION,
    re.MULTILINE,
)
_FRONT_MATTER = re.compile(
    r"---[ \t]*\r?\n(?=[\w-]+:)(?:.*\n){1,200}?(?:---|\.\.\.)[ \t]*\r?$", re.M
)
_FENCE = re.compile(r"[\s>]*(?:[-*+]\s+|\d+[.)]\s+)?(`{3,}(?=[^`]*$)|~{3,})")
_RAW = re.compile(r" {0,3}(?:<(pre|script|style|textarea)\b|(<!--)|(\$\$)\s*$)", re.IGNORECASE)
_GOVERNS_INDENT = re.compile(r"^[ \t]*(?:(?:[-*+]|\d+[.)]|#{1,6})\s|```)", re.MULTILINE)
_PLAIN_PROSE = re.compile(r"""\s*["“(]?[A-Z][^=<>{}_`|\\]*[.!?:]["”’)]*\s*""")
_INLINE = re.compile(
    r"""
      (?P<shown> \\[^\w\s]
               | (?<!`)(?!``[^`]{0,1000}'')  # TeX and the Treebank open a quotation so
                 (?P<ticks>`+)(?![`\ ]).{1,1000}?(?<!`)(?P=ticks)(?!`)
               | <[a-z]+:[^\s<>]{1,2000}> | (?:(?<!\ )\ {2,80}|\\)\r?\n | &\#?\w{1,30}; )
    | (?P<hidden> \[\^[^\]\s]{1,100}\] | </?[a-z][^<>]{0,1000}> | <!--.{0,1000}?-->
                | \A\[[ x]\]\  | CITATION )
    | !?\[ (?P<link>(?:[^\[\]]|\[[^\[\]]{0,500}\]){0,500}) \]
      (?: \((?:[^()]|\([^()]{0,500}\)){0,2000}\) | \[[^\[\]]{0,200}\] )
    | (?P<stars>\*{1,3}|~~) (?P<starred>[^\s*](?:.{0,1000}?[^\s*\\])??) (?P=stars)(?!\*)
    | \b(?P<bars>_{1,3}) (?P<barred>[^\s_](?:.{0,1000}?[^\s_\\])??) (?P=bars)\b
    | (?P<bracketed> \[[^\[\]]{1,200}\] )
    """.replace("CITATION", CITATION),
    re.VERBOSE | re.DOTALL | re.IGNORECASE,
)
_MOST_JOINED = 2000  # paragraphs that are held back to see a list's end


@dataclass
class Prose:
    """The running text of `source`, without its marks. A blank line parts its blocks.

    `fixed` holds the spans of `text` that carry marks, such as a link's words. With no
    `places`, the source is plain text and `text` is all of it.
    """

    source: str
    text: str
    places: list[int] | None = None  # of each gap between two characters of `text`
    fixed: list[Span] = field(default_factory=list)

    def place(self, offset: int) -> int:
        """The offset in the source: after any mark that closes there, before any that opens."""
        return offset if self.places is None else self.places[offset]

    def fixed_within(self, start: int, end: int) -> list[Span]:
        first = max(0, bisect_left(self.fixed, (start, 0)) - 1)
        near = self.fixed[first : bisect_left(self.fixed, (end + 1, 0))]
        return [span for span in near if span[1] >= start]

    def may_edit(self, start: int, end: int) -> bool:
        """Whether this span of `text` can be replaced, and leave every mark as it is."""
        return not any(
            start < b and a < end if a < b else start <= a <= end
            for a, b in self.fixed_within(start, end)
        )


def find_prose(source: str, markdown: bool | None = None) -> Prose:
    """With `markdown` None, marks count where they are met, and indented prose is no code."""
    plain = _plain(source)
    if markdown is False or markdown is None and not _SIGNS.search(plain):
        return Prose(source, source)
    characters: list[str] = []
    places: list[int] = []
    fixed: list[Span] = []
    for offsets in _paragraphs(plain, strict=bool(markdown)):
        raw = "".join([source[offset] for offset in offsets])
        shown, gaps, spans = _without_marks(raw, strict=bool(markdown))
        fixed += [(len(places) + start, len(places) + end) for start, end in spans]
        offsets.append(offsets[-1] + 1)
        places += [offsets[gap] for gap in gaps] + offsets[-1:]
        characters += [shown, "\n\n"]
    return Prose(source, "".join(characters), [*places, len(source)], fixed)


def whole_blocks(lines_with_ends: Iterable[str]) -> Iterator[str]:
    """Like `paragraphs`, but a code block, or a list item and its indented rest, stays in one."""
    held: list[str] = []
    closer: re.Pattern[str] | None = None
    for number, paragraph in enumerate(paragraphs(lines_with_ends)):
        goes_on = held and paragraph[0] in " \t" and _GOVERNS_INDENT.search(_plain(held[0]))
        if held and not closer and not (goes_on and len(held) < _MOST_JOINED):
            yield "".join(held)
            held = []
        held.append(paragraph)
        lines = _LINE.findall(paragraph)
        if number == 0 and _FRONT_MATTER.match(_plain(paragraph) + "---"):
            closer, lines = re.compile(r"^(?:---|\.\.\.)\s*$"), lines[1:]
        for line in lines:
            closer = _closer(line) if closer is None else _unless_closed(closer, line)
    if held:
        yield "".join(held)


def _plain(text: str) -> str:
    """The text, at the same offsets, with no lone CR or no-break space to hide its marks."""
    return re.sub(r"\r(?!\n)", "\n", text).replace("\xa0", " ")


def _closer(line: str) -> re.Pattern[str] | None:
    """What ends the block that this line opens, if blank lines do not."""
    if fence := _FENCE.match(line):
        return re.compile(rf"^[\s>]*{fence[1]}{fence[1][0]}*\s*$")
    if raw := _RAW.match(line):
        closer = re.compile(f"(?i)</{raw[1]}>" if raw[1] else "-->" if raw[2] else r"\$\$")
        return _unless_closed(closer, line[raw.end() :])
    return None


def _unless_closed(closer: re.Pattern[str], line: str) -> re.Pattern[str] | None:
    return None if closer.search(line) else closer


def _paragraphs(source: str, strict: bool) -> Iterator[list[int]]:
    """The offsets of each paragraph's characters, without the marks of its list or quotation."""
    lines = list(_LINE.finditer(source))
    front = _FRONT_MATTER.match(source)
    strict = strict or bool(re.search(r"^ {0,3}(?:#{1,6}\s|```)", source, re.MULTILINE))
    tokens = _parser(strict).parse(source)
    for opening, inline in zip(tokens, tokens[1:], strict=False):
        if opening.type != "paragraph_open" or inline.content.startswith("$$"):
            continue
        own = lines[slice(*inline.map)]
        if front and own[0].start() < front.end() or not strict and _is_code(opening, own):
            continue
        offsets: list[int] = []
        for line, content in zip(own, inline.content.split("\n"), strict=False):
            start = max(0, line[0].rfind(content.strip()))
            offsets += range(line.start() + start, line.end())
        while offsets and source[offsets[-1]].isspace():
            offsets.pop()
        if offsets:
            yield offsets


def _is_code(opening: Any, lines: list[re.Match[str]]) -> bool:
    indented = opening.level == 0 and all(line[0].startswith(("    ", "\t")) for line in lines)
    return indented and not _PLAIN_PROSE.fullmatch("".join(line[0] for line in lines))


def _without_marks(raw: str, strict: bool) -> tuple[str, list[int], list[Span]]:
    """The words of a paragraph, where each gap between them is in it, and the marked spans."""
    shown: list[str] = []
    gaps, spans, done = [0], [], 0
    for mark in _INLINE.finditer(raw):
        if mark["bracketed"] and not strict:  # a link's name in Markdown, but prose elsewhere
            continue
        inner = mark["link"] or mark["starred"] or mark["barred"]
        words = _without_marks(inner, strict)[0] if inner else mark["shown"] or mark["bracketed"]
        words = words or ""
        shown += [raw[done : mark.start()], words]
        gaps += range(done + 1, mark.start() + 1)
        spans.append((len(gaps) - 1, len(gaps) - 1 + len(words)))
        gaps += [mark.start()] * len(words)
        gaps[-1] = done = mark.end()
    gaps += range(done + 1, len(raw) + 1)
    return "".join([*shown, raw[done:]]), gaps, spans


@cache
def _parser(indented_code: bool) -> Any:
    from markdown_it import MarkdownIt

    parser = MarkdownIt("commonmark").enable("table")
    parser.core.ruler.disable(["inline", "text_join"])  # they give no offsets
    return parser if indented_code else parser.disable("code")
