"""Text simplification with weighted automata.

The names here load on first use, so that the command line starts quickly.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from fstsimp.errors import FstsimpError, FstsimpWarning

if TYPE_CHECKING:
    from fstsimp.automata import Lattice, transducers
    from fstsimp.simplify import Simplifier

__version__ = "0.1.0"
__all__ = ["FstsimpError", "FstsimpWarning", "Lattice", "Simplifier", "transducers"]

_HOMES = {"Lattice": "automata", "transducers": "automata", "Simplifier": "simplify"}


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'fstsimp' has no attribute {name!r}")
    return getattr(import_module(f"fstsimp.{_HOMES[name]}"), name)
