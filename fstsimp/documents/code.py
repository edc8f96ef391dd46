"""Telling code and block markup from prose, where nothing says which is which."""

import re
from collections.abc import Iterable, Iterator

from fstsimp.documents.building import LINE, Builder, Kind, Mark, blanked, runs, trimmed
from fstsimp.documents.inline import COMMAND, find_marks

_OPENS_CODE = re.compile(
    r"""\s*+ (?:
        (?:\$|>>>|//|--|\#++)\ (?!\d) | /\* | \*/ | \#(?:!|include\b|define\b) | @\w++[({] | \"\"\"
      | (?:def|function|func|fn)\ \w++\ ?\( | class\ [A-Z]\w*+[:(] | from\ [\w.]++\ import\b
      | import\ [\w.]++(?:\ as\ \w++)?;?\s*+\Z | (?:var|let|const)\ \w++\ ?=
      | (?:SELECT|UPDATE|INSERT|DELETE)\b.{0,200}\b(?:FROM|SET|INTO)\b.{0,200}[a-z]
      | (?:sudo|git|pip|npm|apt|apt-get|docker|curl|echo|mkdir|chmod|grep)\ (?!.{0,500}\w\.\s*\Z)
      | (?![A-Z]{1,4}\ ?=|[a-z]\ ?=\ ?[\d.]++[,;)])[A-Za-z_][\w.\[\]"'-]*+\ *+[-+*/:]?=
      | "[^"]{1,80}"\ ?:\ ?["\[{\d] | [a-z]++_\w++: | :[\w\ -]{1,40}:\s | \.\.(?:\s|\Z)
      | [-=+|~^*\#\ ]{4,}+\s*+\Z | (?:diff\ --git|@@|\+\+\+)\  | \[[\w.:-]{1,40}\]\s*+\Z
    )""",
    re.VERBOSE,
)
# What is left of code once the inline marks, such as pairs of braces, are masked.
_HOLDS_CODE = re.compile(
    r"[{}]|-->|=>|[=!+]==?\s|&&|\|\||\w::\w|<[/?!%][A-Za-z-]|"
    r"\\[A-Za-z]|=\s*[\"']"
)
_CALL = re.compile(r"\s*+(?:return |await )?[A-Za-z_][\w.]*+\((?!s\))(?!.*[.!?]\s*\Z)")
_OPENS_SUITE = re.compile(r"(?:for|if|elif|else|while|with|try|except)\b.*:\s*+\Z")
_COLUMNS = re.compile(r"\w {4,}+\S")
_SETTING = re.compile(r"\s*+(?:- )?[a-z][\w.-]*+:(?:\s|\Z)")
_UNDERLINE = re.compile(r"([-=~^\"'`#*+.:_])\1{2,}+\s*+\Z")
_ONLY_COMMANDS = re.compile(rf"\s*+(?:{COMMAND}\s*+)++(?:%.*)?\Z", re.DOTALL)
_MASK = "X"

_FENCE = re.compile(r"[\s>]*+(?:[-*+]\s++|\d++[.)]\s++)?(`{3,}+(?=[^`]*+$)|~{3,})")
_RAW = re.compile(
    r"""\s*+ (?: <(?P<element>pre|script|style|textarea)\b | (?P<comment><!--) | (?P<php><\?php)
    | (?P<maths>\$\$|\\\[)\s*+$ | (?P<c>/\*)
    | \\begin\{(?!document|abstract|itemize|enumerate|description|frame)(?P<environment>[\w*]++)\}
    | \{%-?\s*+(?P<tag>raw|verbatim|comment|highlight)\b
    | \{\{<\s*+(?P<short>highlight|code)\b )""",
    re.VERBOSE | re.IGNORECASE,
)
_ENDS = {
    "element": "(?i)</{}>",
    "comment": "-->",
    "php": r"\?>",
    "maths": r"\$\$|\\\]",
    "c": r"\*/",
    "environment": r"\\end\{{{}\}}",
    "tag": r"end{}\s*+-?%\}}",
    "short": r"/\s*+{}\s*+>\}}\}}",
}
# In reStructuredText, the indented lines after these are a directive's body, or code.
GOVERNS_INDENT = re.compile(r"\s*+\.\.\s|.*::\s*+\Z")


def closer_after(line: str, closer: re.Pattern[str] | None) -> re.Pattern[str] | None:
    """What ends the verbatim block that is open after this line, given the one open before it."""
    if closer is None:
        if fence := _FENCE.match(line):
            return re.compile(rf"^[\s>]*+{fence[1]}{fence[1][0]}*+\s*+$")
        if not (raw := _RAW.match(line)):
            return None
        name = str(raw.lastgroup)
        closer, line = re.compile(_ENDS[name].format(re.escape(raw[name]))), line[raw.end() :]
    return None if closer.search(line) else closer


def verbatim_lines(lines: Iterable[str]) -> Iterator[bool]:
    """Whether each line is in a block that is never prose, and may hold blank lines."""
    closer: re.Pattern[str] | None = None
    governing = None
    for line in lines:
        indent = len(line) - len(line.lstrip())
        if governing is not None and (indent > governing or not line.strip()):
            yield True
            continue
        before, closer = closer, closer_after(line, closer)
        governing = indent if not (before or closer) and GOVERNS_INDENT.match(line) else None
        yield bool(before or closer)


def add_paragraph(
    builder: Builder, start: int, end: int, pattern: re.Pattern[str], extra: Iterable[Mark] = ()
) -> None:
    """Add a paragraph without its lines of code. If a third of its lines are code, it all is.

    The `extra` marks are those of the file's own encoding. They come first where marks overlap.
    """
    start, end = trimmed(builder.view, start, end)
    text = builder.view[start:end]
    marks = [mark._replace(start=mark.start - start, end=mark.end - start) for mark in extra]
    marks = _merged(marks, list(find_marks(pattern, text, 0, len(text))))
    masked = blanked(text, (mark[1:3] for mark in marks), _MASK)
    lines = list(LINE.finditer(masked))
    is_code = [looks_like_code(line[0], text[line.start() : line.end()]) for line in lines]
    settings = sum(bool(_SETTING.match(line[0])) for line in lines)
    if 3 * sum(is_code) >= len(lines) or 1 < settings >= len(lines) / 2:
        return
    if _OPENS_SUITE.match(lines[0][0]) and len(lines) > 1 and lines[1][0][0].isspace():
        return
    for number, line in enumerate(lines):
        is_code[number - 1] |= number > 0 and bool(_UNDERLINE.match(text, *line.span()))
    marks.reverse()
    for span in runs(None if code else line for line, code in zip(lines, is_code, strict=True)):
        first, last = trimmed(masked, *span)
        own = []
        while marks and marks[-1].end <= last:
            if (mark := marks.pop()).start >= first:
                own.append(mark._replace(start=mark.start + start, end=mark.end + start))
        builder.block(start + first, start + last, own)


def _merged(first: list[Mark], second: list[Mark]) -> list[Mark]:
    """Marks in order. Of two that overlap, the earlier stays."""
    merged: list[Mark] = []
    for mark in sorted(first + second, key=lambda mark: mark.start) if first else second:
        if not merged or merged[-1].end <= mark.start:
            merged.append(mark)
        elif mark.end > merged[-1].end:
            merged.append(Mark(Kind.ATOM, merged[-1].end, mark.end))
    return merged


def looks_like_code(masked: str, line: str) -> bool:
    """`masked` is the line with its inline marks filled in."""
    return bool(
        _OPENS_CODE.match(line)
        and not masked.startswith(_MASK * 2)
        or _HOLDS_CODE.search(masked)
        or _CALL.match(line)
        or _COLUMNS.search(masked)
    )


def is_label(block: str) -> bool:
    """Whether a block is as short as a menu's entry or a cell's value, and has no full stop."""
    return len(block.split()) < 4 and not block.rstrip().endswith((".", "!", "?"))


def is_only_commands(line: str) -> bool:
    """Whether a line is TeX with no prose outside its braces, as a heading is."""
    return bool(_ONLY_COMMANDS.match(line))
