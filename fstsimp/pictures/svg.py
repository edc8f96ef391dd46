"""A canvas that grows to fit what is drawn on it, and becomes SVG."""

from collections.abc import Iterable
from dataclasses import dataclass, field

from fstsimp.pictures.text import markup, measure

INK, GREY, PALE = "#1f2937", "#6b7280", "#d1d5db"
BLUE, GREEN, ORANGE, RED = "#2563eb", "#15803d", "#c2410c", "#b91c1c"
PAGE = 900  # pixels; a wider picture is shrunk by most notebooks

_FONTS = "Helvetica, Arial, Arimo, Liberation Sans, sans-serif"
_MARGIN = 12

Point = tuple[float, float]


@dataclass(frozen=True)
class Picture:
    """A finished drawing, which shows itself in a notebook."""

    _svg: str = field(repr=False)

    def to_svg(self) -> str:
        """The drawing, to save or to pass to ``to_png``.

        Returns:
            SVG text.
        """
        return self._svg

    def _repr_svg_(self) -> str:
        return self._svg


class Canvas:
    """Shapes in pixels, right of and below (0, 0). Keywords are SVG attributes, ``_`` for ``-``."""

    def __init__(self) -> None:
        self.width = self.height = 0.0
        self._parts: list[str] = []

    def text(
        self,
        x: float,
        y: float,
        text: str,
        size: int = 14,
        fill: str = INK,
        anchor: str = "middle",
    ) -> None:
        """One line, whose middle is at height y."""
        share = {"start": 1.0, "middle": 0.5, "end": 0.0}[anchor]
        self._cover(x + share * measure(text, size), y + 0.6 * size)
        style = _attributes(x=x, y=y + 0.35 * size, font_size=size, fill=fill, text_anchor=anchor)
        self._parts.append(f"<text {style}>{markup(text)}</text>")

    def rect(self, x: float, y: float, width: float, height: float, **style: str | float) -> None:
        self._cover(x + width, y + height)
        self._parts.append(f"<rect {_attributes(x=x, y=y, width=width, height=height, **style)}/>")

    def circle(self, x: float, y: float, radius: float, **style: str | float) -> None:
        self._cover(x + radius, y + radius)
        self._parts.append(f"<circle {_attributes(cx=x, cy=y, r=radius, **style)}/>")

    def path(self, steps: Iterable[str | Point], stroke: str = GREY, **style: str | float) -> None:
        """A path of SVG's command letters and their points."""
        data = []
        for step in steps:
            if not isinstance(step, str):
                self._cover(*step)
            data.append(step if isinstance(step, str) else ",".join(map(_number, step)))
        style = {"fill": "none", "stroke": stroke, **style}
        self._parts.append(f"<path {_attributes(d=' '.join(data), **style)}/>")

    def line(self, start: Point, end: Point, stroke: str = GREY, **style: str | float) -> None:
        self.path(["M", start, "L", end], stroke, **style)

    def place(self, other: "Canvas", x: float, y: float) -> None:
        """Copy another canvas, with its origin here."""
        self._cover(x + other.width, y + other.height)
        self._parts += [f'<g transform="translate({_number(x)} {_number(y)})">', *other._parts]
        self._parts.append("</g>")

    def append(self, other: "Canvas", gap: float = 16) -> None:
        """Copy another canvas below all that is here."""
        self.place(other, 0, self.height + gap if self._parts else 0)

    def write(self, line: str, fill: str = INK, gap: float = 3, indent: float = 0) -> None:
        """A line of small text below all that is here."""
        self.text(indent, (self.height + gap if self._parts else 0) + 7, line, 12, fill, "start")

    def caption(self, *notes: str) -> None:
        """Those notes that are not empty, below all that is here."""
        if any(notes):
            self.write("; ".join(filter(None, notes)), GREY, gap=12)

    def to_svg(self) -> str:
        """The document. Its ground is white, so that it can be read on a dark page."""
        width, height = (round(side + 2 * _MARGIN) for side in (self.width, self.height))
        size = f'width="{width}" height="{height}"'
        lines = [
            f'<svg xmlns="http://www.w3.org/2000/svg" {size} viewBox="0 0 {width} {height}">',
            f'<rect {size} fill="white"/>',
            f'<g transform="translate({_MARGIN} {_MARGIN})" font-family="{_FONTS}">',
            *self._parts,
            "</g>\n</svg>\n",
        ]
        return "\n".join(lines)

    def _cover(self, x: float, y: float) -> None:
        self.width, self.height = max(self.width, x), max(self.height, y)


def _attributes(**values: str | float) -> str:
    return " ".join(
        f'{name.replace("_", "-")}="{value if isinstance(value, str) else _number(value)}"'
        for name, value in values.items()
    )


def _number(value: float) -> str:
    return f"{round(value, 2):g}"
