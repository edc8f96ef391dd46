"""Words made safe to show, and their widths."""

import html
import unicodedata

_LONGEST = 60
_INVISIBLE_SPELLING = "\xa0\u200c\u200d"
# In ems. Each is at least Helvetica's, with room for the wider fonts that stand in for it.
_WIDTHS = {
    **dict.fromkeys("ijl.,:;'’|! ", 0.3),
    **dict.fromkeys('frtI()[]-/\\"', 0.4),
    **dict.fromkeys("mwMW@%…", 0.95),
}


def visible(text: str) -> str:
    """Text with its control characters spelled out, since XML cannot hold most of them."""
    return "".join(
        c if c.isprintable() or c in _INVISIBLE_SPELLING else ascii(c)[1:-1] for c in text
    )


def clip(text: str, most: int = _LONGEST) -> str:
    """At most this many characters, the last an ellipsis if there were more."""
    return text if len(text) <= most else text[: most - 1] + "…"


def markup(text: str) -> str:
    """Text for XML or HTML."""
    return html.escape(visible(text))


def dot_label(text: str) -> str:
    """Text for DOT quotes, where backslashes and HTML entities would be interpreted."""
    return visible(text).replace("\\", "\\\\").replace('"', '\\"').replace("&", "&amp;")


def digraph(name: str, statements: list[str]) -> str:
    """DOT source."""
    return f"digraph {name} {{\n" + "".join(f"  {line};\n" for line in statements) + "}\n"


def measure(text: str, size: float) -> float:
    """About how wide the text is. The viewer picks the font, so nothing exact is known."""
    return size * sum(map(_width, visible(text)))


def first_of(shown: int, total: int, things: str) -> str:
    """The note for a picture that leaves something out; empty if it does not."""
    return f"showing the first {shown:,} of {total:,} {things}" if shown < total else ""


def _width(character: str) -> float:
    if unicodedata.east_asian_width(character) in "WF":
        return 1.0
    return _WIDTHS.get(character, 0.74 if character.isupper() else 0.61)
