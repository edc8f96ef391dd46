"""Text simplification with weighted automata.

The names here load on first use, so that the command line starts quickly.
"""

from typing import TYPE_CHECKING

from fstsimp.errors import FstsimpError, FstsimpWarning
from fstsimp.lazy import lazy_names

if TYPE_CHECKING:
    from fstsimp.automata import Lattice, transducers
    from fstsimp.simplify import Simplifier

__version__ = "0.1.0"
__all__ = ["FstsimpError", "FstsimpWarning", "Lattice", "Simplifier", "transducers"]

__getattr__ = lazy_names(
    __name__, {"Lattice": "automata", "transducers": "automata", "Simplifier": "simplify"}
)
