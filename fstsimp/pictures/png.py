"""SVG as PNG, with no system package and no system font."""

import re

from fstsimp.errors import FstsimpError, InputError

_ZOOM = 2.0
_MOST_PIXELS = 40e6
_SIZE = re.compile(r'<svg\b[^>]*?\swidth="([\d.]+)" height="([\d.]+)"')


def to_png(svg: str) -> bytes:
    """Convert a picture to PNG, at twice its size or at most 40 megapixels.

    Text is set in Arimo, which has Helvetica's widths. Scripts that it lacks take a font of the
    system's.

    Args:
        svg: What a ``to_svg`` returned.

    Returns:
        The bytes of the PNG file.

    Raises:
        InputError: If `svg` is not such text.
        FstsimpError: If the renderer is not installed, or fails.
    """
    from importlib.resources import files

    size = _SIZE.search(svg)
    if size is None:
        raise InputError("to_png takes the text that a to_svg returned")
    try:
        import resvg_py

        fonts = files("fontpkg_arimo").joinpath("files")
    except ImportError:
        raise FstsimpError(
            "drawing PNG needs two packages: run pip install resvg-py fontpkg-arimo"
        ) from None
    pixels = float(size[1]) * float(size[2])
    try:
        return resvg_py.svg_to_bytes(
            svg,
            zoom=min(_ZOOM, (_MOST_PIXELS / max(pixels, 1)) ** 0.5),
            font_dirs=[str(fonts)],
            style_sheet="text { font-family: Arimo }",
        )
    except ValueError as error:
        raise FstsimpError(f"the picture cannot be made a PNG ({error}): write SVG") from None
