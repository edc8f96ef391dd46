"""A result as HTML: the source with its edits marked, and the rule behind each."""

from collections.abc import Sequence
from typing import Protocol

from fstsimp.pictures.svg import GREEN, GREY, INK, RED
from fstsimp.pictures.text import clip, first_of, markup

_MOST_CHARACTERS, _MOST_EDITS = 5000, 60
# Every element states its colours, since a dark theme would otherwise supply half of them.
_GROUND = f"background:white;color:{INK}"
_CELL = f'<td style="{_GROUND};text-align:left;padding:2px 12px 2px 0">'


class DrawnEdit(Protocol):
    """What a picture reads of an ``Edit``."""

    @property
    def start(self) -> int: ...
    @property
    def end(self) -> int: ...
    @property
    def original(self) -> str: ...
    @property
    def replacement(self) -> str: ...
    @property
    def rule(self) -> str: ...
    @property
    def cost(self) -> float: ...


class DrawnResult(Protocol):
    """What a picture reads of a ``Result``."""

    @property
    def source(self) -> str: ...
    @property
    def edits(self) -> Sequence[DrawnEdit]: ...
    @property
    def cost(self) -> float: ...


def result_html(result: DrawnResult) -> str:
    edits = [edit for edit in result.edits[:_MOST_EDITS] if edit.end <= _MOST_CHARACTERS]
    hidden = result.edits[len(edits) :]
    end = min(hidden[0].start if hidden else len(result.source), _MOST_CHARACTERS)
    text, at = "", 0
    for number, edit in enumerate(edits, 1):
        text += _lines(result.source[at : edit.start]) + _change(edit)
        text += f'<sup style="color:{GREY}">{number}</sup>'
        at = edit.end
    notes = [
        f"cost {result.cost:.2f}" if result.edits else "unchanged",
        first_of(len(edits), len(result.edits), "edits"),
        first_of(end, len(result.source), "characters"),
    ]
    rows = "".join(_row(number, edit) for number, edit in enumerate(edits, 1))
    return (
        f'<div style="{_GROUND};padding:10px;font-family:sans-serif;line-height:1.6">\n'
        f'<div style="white-space:pre-wrap">{text}{_lines(result.source[at:end])}</div>\n'
        + (f'<table style="margin:8px 0;table-layout:auto">\n{rows}</table>\n' if rows else "")
        + f'<small style="color:{GREY}">{"; ".join(filter(None, notes))}</small>\n</div>'
    )


def _row(number: int, edit: DrawnEdit) -> str:
    rule = markup(clip(edit.rule, 300))
    cells = [str(number), _change(edit), rule, f"{edit.cost:.2f}"]
    return "<tr>" + "".join(f"{_CELL}{cell}</td>" for cell in cells) + "</tr>\n"


def _change(edit: DrawnEdit) -> str:
    marks = ("del", edit.original, RED, "#fee2e2"), ("ins", edit.replacement, GREEN, "#dcfce7")
    return "".join(
        f'<{tag} style="color:{colour};background:{ground}">{_lines(text)}</{tag}>'
        for tag, text, colour, ground in marks
        if text
    )


def _lines(text: str) -> str:
    """Markup that keeps line breaks. Dollars are set apart, or notebooks take them for TeX."""
    lines = clip(text, _MOST_CHARACTERS).replace("\r\n", "\n").replace("\t", " ").split("\n")
    return "<br>".join(map(markup, lines)).replace("$", "<span>$</span>")
