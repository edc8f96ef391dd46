"""Word alignment. A link ``(i, j)`` joins source word i to target word j, counted from 0."""

from fstsimp.wordalign.aligner import align_words
from fstsimp.wordalign.links import error_rate
from fstsimp.wordalign.pharaoh import read_pharaoh, write_pharaoh

__all__ = ["align_words", "error_rate", "read_pharaoh", "write_pharaoh"]
