"""What every picture is made with. It knows shapes and text, and nothing of what they show.

Most objects draw themselves. ``word_alignment`` draws links, which are plain lists, and
``to_png`` converts any of the pictures.
"""

from fstsimp.pictures.links import word_alignment
from fstsimp.pictures.png import to_png
from fstsimp.pictures.svg import Picture

__all__ = ["Picture", "to_png", "word_alignment"]
