"""The markup inside a paragraph. Every repeat here is bounded, so that time stays linear."""

import html
import re
from collections.abc import Iterator

from fstsimp.documents.building import STAND_IN, Kind, Mark

# As in "Dickens.[5]". It is no Markdown, but it belongs to its place as a footnote's mark does.
CITATION = r"(?<=\S)\[(?:\d{1,3}|[a-z]|note[ ]\d{1,2}|citation[ ]needed)\](?![(:])"
ENTITY = r"&\#?\w{1,30};"

_BRACES = r"\{(?:[^{}\\]|\\.){0,1000}+\}"
for _ in range(3):
    _BRACES = rf"\{{(?:[^{{}}\\]|\\.|{_BRACES}){{0,1000}}+\}}"
COMMAND = rf"\\[A-Za-z@]++\*?(?:\[[^\[\]]{{0,200}}+\]|{_BRACES})*+"

_STATEMENT = (
    r"\{%.{0,500}?%\} | \{\#.{0,500}?\#\} | <%(?!=).{0,500}?%> | \{\{[\#/^!][^{}]{0,500}\}\}"
)
_VARIABLE = r"\{\{.{0,500}?\}\}\}? | <%=.{0,500}?%> | <\?.{0,500}?\?> | \$\{[^{}]{0,200}+\}"
_CODE = rf"""
      {_VARIABLE} | \\verb\*?(?P<bar>\W).{{0,500}}?(?P=bar) | {COMMAND} | {_BRACES}
    | \\\(.{{1,500}}?\\\) | \\\[.{{1,500}}?\\\] | \$\$[^$]{{1,500}}+\$\$
    | (?<![\w$])\$(?!\s)[^$]{{1,300}}+(?<=[^\s(])\$(?!\d)         # maths, but not two prices
    | \$[A-Za-z_]\w* | (?<!\d)%(?:\(\w{{1,50}}\)|\d\$)?[sd]\b       # placeholders
    | :[\w:-]{{1,40}}:`[^`]{{1,500}}+` | \[\[[^\[\]]{{1,500}}+\]\]   # a role; a wiki's link
    | (?<![\w.])[A-Za-z][\w.]*+\((?!(?:s|es|ies|ren)\))[^()]{{0,200}}+\)  # a call, not "dose(s)"
    | (?<![^\s(])(?:--[a-z][\w=-]*+|[~.]{{0,2}}/[\w.-]++/[\w./-]*\w)     # a flag; a path
"""
_TAGS = rf"""
      (?P<code_tag> <(?P<element>code|kbd|samp|var|tt)\b.{{0,1000}}?</(?P=element)> )
    | <a\s[^<>]{{0,1000}}+> (?P<anchor>.{{0,1000}}?) </a>
    | (?P<start_tag> <[A-Za-z][^<>]{{0,1000}}+> ) | (?P<end_tag> </[A-Za-z][^<>]{{0,100}}+> )
    | (?P<entity> {ENTITY} )
"""
_MARKDOWN = rf"""
      (?P<shown> \\[^\w\s(\[] | ::\Z
               | (?<!`)(?!``[^`]{{0,1000}}'')  # TeX and the Treebank open a quotation so
                 (?P<ticks>`++)(?!\ ).{{1,1000}}?(?<!`)(?P=ticks)(?!`)_{{0,2}}
               | <[a-z]{{1,20}}:[^\s<>]{{1,2000}}+> | (?:(?<!\ )\ {{2,80}}|\\)(?:\r\n?|\n)[ \t]*+ )
    | (?P<hidden> \[\^[^\]\s]{{1,100}}\] | <!--.{{0,1000}}?--> | \[[\#*\w]{{1,20}}\]_ | {CITATION} )
    | !?\[ (?P<link>(?:[^\[\]]|\[[^\[\]]{{0,500}}+\]){{0,500}}+) \]
      (?: \((?:[^()]|\([^()]{{0,500}}+\)){{0,2000}}+\) | \[[^\[\]]{{0,200}}+\] )
    | (?P<stars>\*{{1,3}}|~~) (?P<starred>[^\s*](?:.{{0,1000}}?[^\s*\\])??) (?P=stars)(?!\*)
    | \b(?P<bars>_{{1,3}}) (?P<barred>[^\s_](?:.{{0,1000}}?[^\s_\\])??) (?P=bars)\b
    | {_TAGS}
"""


def _pattern(*alternatives: str) -> re.Pattern[str]:
    return re.compile("\n|".join(alternatives), re.VERBOSE | re.DOTALL)


_ANYWHERE = rf"(?P<wall>{_STATEMENT})", rf"(?P<code>{_CODE})"
_BRACKETED = r"(?P<bracketed> \[[^\[\]]{1,200}+\] )"  # a link's name in Markdown
_BARRED_NAME = r"(?P<name> \|[\w -]{1,50}\|_{0,2} | (?<!\w)\w++(?<=_)(?<!\b_) )"

TEXT = _pattern(*_ANYWHERE, _MARKDOWN)
MARKDOWN = _pattern(*_ANYWHERE, _MARKDOWN, _BRACKETED)
RST = _pattern(*_ANYWHERE, _MARKDOWN, _BARRED_NAME)
HTML = _pattern(*_ANYWHERE, rf"(?P<entity>{ENTITY})")
TYPED = _pattern(*_ANYWHERE)  # text with no markup of its own, as in Word
LATEX = _pattern(
    r"(?P<comment> %[^\r\n]*+\s*+ | \\\\\*?(?:\[[^\[\]]{0,50}\])?\s*+ )",
    r"\\(?:emph|textbf|textit|underline)\{ (?P<starred>[^{}%]{1,1000}+) \}",
    rf"(?P<hidden> ~?(?=\\(?:cite[p]?|footnote|label|index|noindent|item)\b){COMMAND} )",
    rf"(?P<code> \$(?!\$)(?:[^$\\]|\\.){{1,1000}}+\$ | {_CODE} )",
    r"(?P<tie>~) | (?P<shown>\\.)",
)


def find_marks(
    pattern: re.Pattern[str], text: str, start: int, end: int, depth: int = 0
) -> Iterator[Mark]:
    """The marks of ``text[start:end]``, in order."""
    for found in pattern.finditer(text, start, end):
        name = found.lastgroup
        if name in ("link", "anchor", "starred", "barred") and depth < 5:
            first, last = found.span(name)
            is_link = name in ("link", "anchor")
            yield Mark(Kind.HOLD if is_link else Kind.OPEN, found.start(), first)
            yield from find_marks(pattern, text, first, last, depth + 1)
            yield Mark(Kind.RELEASE if is_link else Kind.CLOSE, last, found.end())
        else:
            yield _mark(name, found)


def _mark(name: str | None, found: re.Match[str]) -> Mark:
    if name in ("wall", "comment"):
        return Mark(Kind.WALL, *found.span(), " " * (name == "comment"))
    if name in ("start_tag", "end_tag"):
        return Mark(Kind.OPEN if name == "start_tag" else Kind.CLOSE, *found.span())
    if name == "entity":
        return Mark(Kind.ATOM, *found.span(), html.unescape(found[0]))
    shown = {"hidden": "", "tie": " ", "shown": found[0], "bracketed": found[0]}
    return Mark(Kind.ATOM, *found.span(), shown.get(name or "", STAND_IN))
