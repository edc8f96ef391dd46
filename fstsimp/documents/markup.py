"""The plain paragraphs of reStructuredText and LaTeX."""

import re

from fstsimp.documents import code, inline
from fstsimp.documents.building import LINE, Builder, runs
from fstsimp.documents.prose import Prose

# An indented line, a line block, a table, a doctest, a field, an option, or a comment.
_RST_OTHER = re.compile(r"[ \t|]|\+[-=]|=+ +=|>>>|:\S|--?\w|\.\.\s|__ ")
_RST_ITEM = re.compile(r"(?:[-*+•]|(?:\d{1,3}|#)[.)]) +")
_RST_RULE = re.compile(r"([^\w\s])\1{2,}+(?: +=+)*+\s*+\Z")
_RST_ESCAPES = {ord(mark): "\\" + mark for mark in "*`|"}

_TEX_ITEM = re.compile(r"\s*+\\item\b")
_TEX_SKIPPED = re.compile(r"\s*+(?:%|\\(?:begin|end|(?:sub)*section|chapter|bibitem)\b)")
_TEX_BRACE = re.compile(r"\\.|%.*|([{}])")
_TEX_ESCAPES = {ord(mark): "\\" + mark for mark in "%&#_$"}


def read_rst(source: str) -> Prose:
    """Paragraphs at the margin, and list items."""
    builder = Builder(Prose(source, escapes=_RST_ESCAPES))
    in_table = False
    for start, end in runs(LINE.finditer(source)):
        lines = list(LINE.finditer(source, start, end))
        rules = [line[0] for line in lines if _RST_RULE.match(line[0])]
        if rules and " =" in rules[-1]:  # a simple table goes on until a rule ends a paragraph
            in_table = not _RST_RULE.match(lines[-1][0])
        if rules or in_table:
            continue
        if _RST_ITEM.match(lines[0][0]):
            items = [m for line in lines if (m := _RST_ITEM.match(source, line.start()))]
            for item, stop in zip(items, [*(m.start() for m in items[1:]), end], strict=True):
                code.add_paragraph(builder, item.end(), stop, inline.RST)
        elif not any(_RST_OTHER.match(line[0]) for line in lines):
            code.add_paragraph(builder, start, end, inline.RST)
    return builder.finish()


def read_latex(source: str) -> Prose:
    """Paragraphs after the preamble, outside braces and all but a few environments."""
    builder = Builder(Prose(source, escapes=_TEX_ESCAPES, refused=r"[{}\\^~]"))
    body = max(0, source.find(r"\begin{document}"))
    if not body and re.search(r"^\\documentclass\b", source, re.MULTILINE):
        body = len(source)
    lines = list(LINE.finditer(source, body))
    kept: list[re.Match[str] | None] = []
    depth, in_prose = 0, False
    for line, verbatim in zip(lines, code.verbatim_lines(m[0] for m in lines), strict=True):
        # Braces that opened in a paragraph of prose are its own; the inline marks hold them.
        skipped = verbatim or (depth > 0 and not in_prose) or bool(_TEX_SKIPPED.match(line[0]))
        skipped = skipped or (not depth and code.is_only_commands(line[0]))
        if _TEX_ITEM.match(line[0]):
            kept.append(None)
        kept.append(None if skipped else line)
        in_prose = not skipped and bool(line[0].strip())
        if not verbatim:
            braces = _TEX_BRACE.findall(line[0])
            depth = max(0, depth + braces.count("{") - braces.count("}"))
    for span in runs(kept):
        code.add_paragraph(builder, *span, inline.LATEX)
    return builder.finish()
